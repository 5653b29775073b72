"""Opening a site's controllers, and the checks before a run may start."""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from ipaddress import ip_address
from pathlib import Path

from field_bridge.commissioning import LONGEST_BACKUP_S, findings, writer_findings
from field_bridge.junctions import problem
from field_bridge.link import Database, Link, LinkError
from field_bridge.ntcip.link import NtcipLink
from field_bridge.ntcip.snmp import connect
from field_bridge.ntcip.snmp.credentials import read_credentials
from field_bridge.site import Site, SiteController
from fuzzy_agents.errors import InputError
from fuzzy_mpc.field.claim import claimed


@contextmanager
def connected(site: Site, path: Path, *, control: bool) -> Iterator[dict[str, NtcipLink]]:
    """A link to each controller, by its id. Without `control` none can write."""
    with ExitStack() as stack:
        if control:
            stack.enter_context(claimed(site, path))
        links = {}
        for index, controller in enumerate(site.controllers):
            try:
                credentials = read_credentials(controller.snmp, path.parent)
            except InputError as error:
                raise InputError(f"{path}: controllers.{index}.snmp.{error}") from None
            client = connect(controller.snmp, credentials, may_write=control)
            links[controller.id] = NtcipLink(controller, stack.enter_context(closing(client)))
        yield links


def require_runnable(site: Site, path: Path, realtime: float | None) -> None:
    """Raise InputError unless agents can run on the site, at that pace."""
    if (found := problem(site)) is not None:
        raise InputError(f"{path}: {found}")
    if realtime not in (None, 1.0) and not all(map(is_local, site.controllers)):
        raise InputError(
            "--realtime: is only for an emulator on this machine, since a controller keeps its "
            "own time: leave it out"
        )


def is_local(controller: SiteController) -> bool:
    """Whether a controller's address is on the loopback interface."""
    try:
        return ip_address(controller.snmp.host).is_loopback
    except ValueError:
        return controller.snmp.host == "localhost"


def admit(
    site: Site,
    path: Path,
    links: Mapping[str, Link],
    wait: Callable[[int], None] | None,
    *,
    control: bool,
) -> None:
    """Raise InputError if no controller answers, or if one that does may not be driven.

    With `control`, clear the masks of those that answer. The others are checked once they do.
    The last run's writes look like another system's, so `wait` is given the seconds that end them.
    """

    def survey(controller: SiteController) -> Database | LinkError:
        try:
            return links[controller.id].read_database()
        except LinkError as error:
            return error

    def refusal(index: int, text: object) -> InputError:
        return InputError(f"{path}: controllers.{index} ({site.controllers[index].id}): {text}")

    with ThreadPoolExecutor(len(site.controllers)) as pool:
        surveys = list(pool.map(survey, site.controllers))
    answers = {k: each for k, each in enumerate(surveys) if isinstance(each, Database)}
    if not answers:
        raise refusal(0, surveys[0])
    lapse_s = max(map(_lapse_s, answers.values()))
    if control and wait and lapse_s:
        wait(lapse_s)
        admit(site, path, links, None, control=control)
        return
    for index, database in answers.items() if control else ():
        found = [*findings(site.controllers[index], database), *writer_findings(database)]
        if bars := [each for each in found if each.bars_control]:
            more = f" (`--check` lists {len(bars) - 1} more)" if bars[1:] else ""
            raise refusal(index, f"--control is refused: {bars[0].text}{more}")
    for index in answers if control else ():
        try:
            links[site.controllers[index].id].clear()
        except LinkError as error:
            raise refusal(
                index, f"--control is refused: its masks cannot be cleared: {error}"
            ) from None


def _lapse_s(database: Database) -> int:
    """The time in which the backup timer would end what a bridge may have left, or 0."""
    remote = database.remote
    if remote.is_locked or remote.other_control or not any(writer_findings(database)):
        return 0
    return min(database.backup_s or 0, LONGEST_BACKUP_S) + 1
