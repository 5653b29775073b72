"""The commissioning check of a whole site. It sends no SET."""

import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import NamedTuple

from field_bridge.commissioning import (
    Finding,
    detector_findings,
    disagrees,
    draft,
    findings,
    note,
    unsafe,
    writer_findings,
)
from field_bridge.link import LinkError
from field_bridge.ntcip.database import read_detectors
from field_bridge.ntcip.link import NtcipLink
from field_bridge.ntcip.snmp.client import Client
from field_bridge.site import Site, SiteController
from fuzzy_agents.errors import InputError
from fuzzy_mpc.field.access import connected, is_local
from fuzzy_mpc.plants.site import write_site

_HEADING = """Drafted by `fuzzy-mpc field --check`. Phases and rings are the controllers' own.
A controller does not know where its loops lie. Lanes named `detector N` are guesses: give each
real lane its stop_detector, stop_zone_m, advance_detector, advance_m, turn and speed_mps."""
_POLL_SHARE = 0.5


class Checked(NamedTuple):
    """What was found at one controller."""

    drafted: SiteController
    description: str
    findings: list[Finding]


def check_site(site: Site, path: Path) -> list[Checked]:
    """Check each controller."""
    with connected(site, path, control=False) as links:
        return [_check(each, links[each.id], site.polls_per_s) for each in site.controllers]


def write_draft(site: Site, checked: list[Checked], beside: Path) -> Path | None:
    """Write the site as its controllers have it to a new file, unless nothing would change."""
    drafted = [each.drafted for each in checked]
    if tuple(drafted) == site.controllers:
        return None
    lanes = {(each.id, lane.id) for each in drafted for lane in each.lanes}
    values = site.model_dump(exclude_unset=True)
    values["controllers"] = [each.model_dump(exclude_unset=True) for each in drafted]
    for lane in (lane for each in values["controllers"] for lane in each.get("lanes", ())):
        if "feeds" in lane:
            lane["feeds"] = [f for f in lane["feeds"] if (f["controller"], f["lane"]) in lanes]
    names = (f"{beside.stem}-draft{f'-{n}' if n > 1 else ''}.yaml" for n in count(1))
    path = next(each for each in map(beside.with_name, names) if not each.exists())
    try:
        write_site(path, Site.model_validate(values), _HEADING)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}): name a folder with --out"
        ) from error
    return path


def _check(controller: SiteController, link: NtcipLink, polls_per_s: int) -> Checked:
    try:
        database = link.read_database()
        detectors = read_detectors(link.client, database.detectors)
    except LinkError as error:
        return Checked(controller, "cannot be read", [unsafe(str(error))])
    description = (
        f"rings {' and '.join('-'.join(map(str, ring)) for ring in database.rings) or 'none'}, "
        f"{database.detectors} detectors, backup time "
        f"{'unknown' if database.backup_s is None else f'{database.backup_s} s'}"
    )
    try:
        drafted = draft(controller, database, detectors)
    except ValueError as error:
        found = [*findings(controller, database), unsafe(f"its own plan is odd: {error}")]
        return Checked(controller, description, found)
    listed = controller if controller.phases else drafted
    found = [*findings(listed, database), *detector_findings(listed, detectors)]
    found += writer_findings(database)
    if problem := listed.ring_plan.problem():
        found.append(unsafe(problem))
    if not (controller.phases and controller.lanes):
        found.append(disagrees("the site file lists no phases or no lanes for it"))
    found += _link(drafted, link.client, polls_per_s)
    return Checked(drafted, description, sorted(found, key=lambda each: not each.bars_control))


def _link(controller: SiteController, client: Client, polls_per_s: int) -> Iterator[Finding]:
    link = NtcipLink(controller, client)
    try:
        link.poll()  # The first finds out which objects there are.
        started_s = time.monotonic()
        snapshot = link.poll()
    except LinkError as error:
        yield unsafe(str(error))
        return
    if (poll_s := time.monotonic() - started_s) > _POLL_SHARE / polls_per_s:
        yield note(
            f"a poll took {poll_s:.2f} s, too long for `polls_per_s: {polls_per_s}`: "
            "use a faster link, more `max_message_bytes` and `oids_per_request`, or fewer polls"
        )
    if client.oids_per_request < controller.snmp.oids_per_request:
        yield note(f"it answers tooBig: write `oids_per_request: {client.oids_per_request}`")
    if snapshot.outranked_by:
        yield note(f"it is under {snapshot.outranked_by} now")
    for channel in sorted(snapshot.alarmed.intersection(controller.detectors)):
        yield note(f"detector {channel} is in alarm")
    if controller.snmp.version != "v3" and not is_local(controller):
        yield note("its community travels in clear text: stay on the cabinet's network")
