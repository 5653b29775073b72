"""Proving a controller's fallback: set one harmless control, go silent, and time its end."""

from collections.abc import Iterator
from pathlib import Path

from field_bridge.clock import Clock, WallClock
from field_bridge.commissioning import LONGEST_BACKUP_S, Finding, note, unsafe, writer_findings
from field_bridge.link import Link, LinkError
from field_bridge.phases import Requests
from field_bridge.site import Site
from fuzzy_mpc.field.access import connected

_LATE_S = 2
_POLLS_PER_S = 2


def prove_site(site: Site, path: Path, factor: float) -> Iterator[tuple[str, Finding]]:
    """Each controller's id and result, in turn. Time runs at `factor` times real time."""
    with connected(site, path, control=True) as links:
        for name, link in links.items():
            yield name, prove(link, WallClock(factor))


def prove(link: Link, clock: Clock) -> Finding:
    """A note if the controller drops a vehicle call within its backup time, and else a bar."""
    try:
        database, snapshot = link.read_database(), link.poll()
        for found in writer_findings(database):
            return found
        if snapshot.outranked_by:
            return unsafe(f"it is under {snapshot.outranked_by}: try again when that has ended")
        phase = min(snapshot.view.green or [min(ring) for ring in database.rings])
        limit_s = min(database.backup_s or LONGEST_BACKUP_S, LONGEST_BACKUP_S)
        return _timed(link, clock, phase, limit_s)
    except LinkError as error:
        return unsafe(str(error))


def _timed(link: Link, clock: Clock, phase: int, limit_s: int) -> Finding:
    """A call acts as one more vehicle, which at most runs a green to its maximum."""
    is_set = True
    try:
        link.write(Requests(call=frozenset({phase})))
        written_s = clock.now_s()
        for poll in range(_POLLS_PER_S * (limit_s + _LATE_S) + 1):
            clock.wait_until(written_s + poll / _POLLS_PER_S)
            snapshot, silent_s = link.poll(), clock.now_s() - written_s
            is_set = phase in snapshot.remote.requests.call
            if is_set:
                continue
            if poll == 0:
                return unsafe(f"it ignored a call on phase {phase}: let it take remote commands")
            if snapshot.restarted or silent_s < limit_s - _LATE_S:
                return unsafe(
                    f"a call on phase {phase} ended after only {silent_s:.1f} s, so not by "
                    "unitBackupTime: look for another writer or a restart"
                )
            return note(f"the fallback works: a call on phase {phase} ended after {silent_s:.1f} s")
        return unsafe(
            f"a call on phase {phase} outlasted {limit_s + _LATE_S} s of silence, as a dead "
            "bridge's hold would: mend the backup times, and stop every other writer"
        )
    finally:
        if is_set:
            link.clear()
