"""Replay of a controller's event log, watch-only: what would the agents have asked for?"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from field_bridge.junctions import problem
from field_bridge.sensing import Sensing
from field_bridge.site import Site, SiteController
from fuzzy_agents.errors import InputError
from fuzzy_agents.messages import Command, Measurement
from fuzzy_mpc.bag.ticks import Tick
from fuzzy_mpc.loop.direct import ticks
from fuzzy_mpc.loop.playback import Playback
from fuzzy_mpc.loop.ticks import follow
from fuzzy_mpc.plants.site import FieldLayout, read_site, write_site
from fuzzy_mpc.replay.event_files import (
    Detector,
    EventLog,
    Events,
    LogForm,
    read_detector_map,
    read_events,
)
from fuzzy_mpc.replay.event_states import SECOND_MS, LoggedController
from fuzzy_mpc.replay.event_times import moment
from fuzzy_mpc.replay.inferred_site import ADVANCE_M, infer_site
from fuzzy_mpc.replay.preparation import Replay, prepare_folder
from fuzzy_mpc.results.event_export import EVENTS_FOLDER
from fuzzy_mpc.run.run import read_saved_agents
from fuzzy_mpc.settings import Settings
from signal_control.events.event_log import Code
from signal_control.junction import Junction, SignalStatus

_INFERRED_SITE = f"{EVENTS_FOLDER}/site.yaml"
_LONGEST_SILENCE_MS = 900_000


def prepare_watch(
    path: Path,
    form: LogForm,
    settings: Settings,
    site_file: Path | None,
    map_file: Path | None,
    folder: Path,
) -> tuple[Replay, Callable[[], bool]]:
    """Read a log with its site, or infer one, and set up `folder`. The function replays it."""
    if site_file is not None and map_file is not None:
        raise InputError(f"{map_file}: --detectors: --site names the detectors too: give one")
    logs = read_events(path, form)
    notes = list(logs.notes)
    try:
        site = read_site(site_file) if site_file else _inferred(path, form, logs, map_file, notes)
        if fault := problem(site):
            raise InputError(
                f"{site_file}: {fault}" if site_file else f"{path}: {fault}; add --site"
            )
        asked = {*site.device_ids, *map(str, site.device_ids.values())}
        own = _by_controller(path, site, logs.known_as(asked))
    except InputError as error:
        # What was assumed of the files may be the cause.
        raise InputError(
            ". ".join([str(error), " ".join(notes)]) if notes else str(error)
        ) from error
    if len(own) < len(logs):
        cause = "are not in the site" if site_file else "never change between two phases"
        notes.append(f"{len(logs) - len(own)} devices of the log {cause}, and are left out.")
    saved, direct = read_saved_agents(settings), settings.changed({"transport": "direct"})
    run = prepare_folder(path, FieldLayout(site=site), direct, saved, folder)
    if site_file is None:
        (folder / EVENTS_FOLDER).mkdir()
        heading = "Inferred from an event log. Timings are those seen; addresses are placeholders."
        write_site(folder / _INFERRED_SITE, site, heading)
    replay = Replay(run, path, notes=notes)
    return replay, partial(_watch, replay, _Watcher(site, run.layout.junctions, own))


def _watch(replay: Replay, watcher: "_Watcher") -> bool:
    run = replay.run
    steps = ticks(run, lambda: run.bridge_to(Playback(run, watcher.ticks())))
    complete = follow(steps, run.layout.name, True)
    replay.watch_only = watcher.figures()
    if watcher.skipped_s:
        replay.notes.append(f"The log is silent for {watcher.skipped_s} s, which are skipped.")
    return complete


def _inferred(
    path: Path, form: LogForm, log: EventLog, map_file: Path | None, notes: list[str]
) -> Site:
    map_file = map_file or _map_beside(path, form, log)
    detectors: Mapping[str, list[Detector]] = (
        read_detector_map(map_file, log, form, notes) if map_file else {}
    )
    logs = log.known_as(detectors)
    if map_file is not None and not detectors.keys() & logs.keys():
        raise InputError(
            f"{map_file}: DeviceId: has no device of {path}, such as {next(iter(logs))!r}: "
            "give that log's detector map"
        )
    site = infer_site(path, logs, detectors)
    lanes = [lane for controller in site.controllers for lane in controller.lanes]
    if map_file is not None and not any(x.stop_detector or x.advance_detector for x in lanes):
        raise InputError(
            f"{map_file}: Function: no phase of the log has a detector that is marked Presence "
            "or Advance: mark them so"
        )
    if map_file is None and not any(Code.CALL in events.codes for events in logs.values()):
        raise InputError(
            f"{path}: has no phase calls (code 43), and nothing says which phases its detectors "
            "serve: add --detectors or --site"
        )
    demand = (
        f"lanes come from {map_file}, with advance detectors taken to lie {ADVANCE_M:g} m upstream"
        if map_file
        else "with no detector map (--detectors), demand is known only from the phase calls"
    )
    notes.append(
        f"Rings and timings are inferred from the log, and {demand}. "
        f"Correct {_INFERRED_SITE} in the results, and give a copy as --site."
    )
    return site


def _map_beside(path: Path, form: LogForm, log: EventLog) -> Path | None:
    """The one file in the log's folder that is a detector map of its devices, by name and form."""
    found = []
    for file in path.parent.iterdir():
        named = "detector" in file.stem.lower() or "config" in file.stem.lower()
        if named and file.suffix.lower() in (".csv", ".parquet") and file != path:
            with suppress(InputError):
                devices = read_detector_map(file, log, form, []).keys()
                found += [file] if devices & log.known_as(devices).keys() else []
    return found[0] if len(found) == 1 else None


def _by_controller(path: Path, site: Site, logs: Mapping[str, Events]) -> dict[str, Events]:
    own = {}
    for controller in site.controllers:
        name, number = controller.id, str(site.device_ids[controller.id])
        # A controller's place in the site stands in for its number only as a last resort.
        devices = (name, number) if controller.device_id is None else (number, name)
        device = next((each for each in devices if each in logs), None)
        if device is None:
            raise InputError(
                f"{path}: DeviceId: no event is of controller {name!r} (device {number}): "
                f"set its `device_id` in the site to one in the log, such as {next(iter(logs))}"
            )
        own[name] = logs[device]
    return own


class _Watched:
    """One logged controller, sensed as the field bridge would sense it."""

    def __init__(self, controller: SiteController, junction: Junction, events: Events) -> None:
        self._controller, self._rings = controller, controller.ring_plan
        self._sensing = Sensing(controller, junction)
        self.log = LoggedController(events, self._rings, set(controller.detectors))
        self._total, self._longest = np.zeros((2, len(junction.lanes)))
        self._samples = 0
        self._faults_s: Counter[str] = Counter()

    def measure(self, step: int, time_ms: int) -> Measurement:
        if not self.log.first_ms <= time_ms < self.log.last_ms + SECOND_MS:
            return self._sensing.nothing(step)
        view, loops = self.log.read(time_ms)
        measurement = self._sensing.measure(step, view, loops, outranked=self.log.preempted)
        self._total += measurement.state
        self._longest = np.maximum(self._longest, measurement.state)
        self._samples += 1
        self._faults_s.update(self._sensing.faults)
        return measurement

    def figures(self) -> dict[str, Any]:
        counts: Mapping[Any, int] = self.log.actuations
        lanes = [
            {
                "id": lane.id,
                "phase": lane.phase,
                "stop_actuations": lane.stop_detector and counts[lane.stop_detector],
                "advance_actuations": lane.advance_detector and counts[lane.advance_detector],
                "mean_queue_veh": float(self._total[index]) / max(self._samples, 1),
                "longest_queue_veh": float(self._longest[index]),
            }
            for index, lane in enumerate(self._controller.lanes)
        ]
        stages = [sorted(stage) for stage in self._rings.stages]
        return {"stages": stages, "lanes": lanes, "detector_faults_s": dict(self._faults_s)}


class _Watcher:
    """A site's logs as ticks. What a controller does next stands in for the recorded command."""

    def __init__(
        self, site: Site, junctions: tuple[Junction, ...], logs: Mapping[str, Events]
    ) -> None:
        self._watched = {
            controller.id: _Watched(controller, junction, logs[controller.id])
            for controller, junction in zip(site.controllers, junctions, strict=True)
        }
        first_ms = min(each.log.first_ms for each in self._watched.values())
        self._start_ms = first_ms - first_ms % SECOND_MS
        self._events = sum(len(events.codes) for events in logs.values())
        self.skipped_s = 0

    def ticks(self) -> Iterator[Tick]:
        time_ms, before = self._start_ms, None
        while True:
            step = 0 if before is None else before.step + 1
            now = {name: each.measure(step, time_ms) for name, each in self._watched.items()}
            if before is not None:
                yield replace(before, commands=_done_next(before, now))
            before = Tick(step, (time_ms - self._start_ms) / SECOND_MS, measurements=now)
            coming = [ms for each in self._watched.values() if (ms := each.log.next_ms) is not None]
            if not coming:
                yield before
                return
            if min(coming) - time_ms > _LONGEST_SILENCE_MS:
                silent_s = (min(coming) - time_ms) // SECOND_MS - 1
                self.skipped_s, time_ms = self.skipped_s + silent_s, time_ms + silent_s * SECOND_MS
            time_ms += SECOND_MS

    def figures(self) -> dict[str, Any]:
        return {
            "events": self._events,
            "start": str(moment(self._start_ms)),
            "devices": {name: each.figures() for name, each in self._watched.items()},
        }


def _done_next(tick: Tick, following: Mapping[str, Measurement]) -> dict[str, Command]:
    """The stage that each controller shows or is changing to, unless preempted or unlogged."""
    commands = {}
    for name, measurement in following.items():
        pair = (tick.measurements[name], measurement)
        stages = [SignalStatus.from_vector(each.actuator).stage for each in pair]
        if min(stages) >= 0:
            commands[name] = Command(name, tick.step, np.array(stages[1:], dtype=float))
    return commands
