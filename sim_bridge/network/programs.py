"""Which programs each signal really runs: from the network, additional files, timetables."""

from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import Element

from fuzzy_agents.errors import InputError
from signal_control.safety.program import Phase, Program, UncontrollableError
from sim_bridge.network.nema import NemaProgram, read_nema
from sim_bridge.network.nema_stages import as_stages
from sim_bridge.scenarios.scenario import Scenario
from sim_bridge.sumo_files import included_elements, seconds, top_elements

_UNBOUNDED_S = 2_147_483.0
"""SUMO's maxDur for a phase that gives only minDur."""
_DAY_S = 86_400.0

Timetable = tuple[tuple[float, str], ...]
"""From when each program runs, beginning with the start of the run."""


@dataclass
class Programs:
    """What SUMO loads, by signal id."""

    loaded: dict[str, dict[str, Program]] = field(default_factory=dict)
    timetables: dict[str, Timetable] = field(default_factory=dict)
    nema: dict[str, NemaProgram | str] = field(default_factory=dict)
    """For a signal that runs one NEMA program throughout: that, or why it cannot be used."""


def read_programs(scenario: Scenario, stop_s: float | None) -> Programs:
    """Read in SUMO's order: the program loaded last runs, unless a WAUT or a saved state differs.

    A NEMA program that runs throughout is replaced by its stages.
    """
    programs = Programs()
    nema_logics: dict[tuple[str, str], Element] = {}
    wauts: dict[str, Timetable] = {}
    for file in (scenario.net_file, *scenario.additional_files):
        for path, element in included_elements(file):
            if element.tag == "tlLogic":
                _load(programs, path, element, scenario.begin_s)
                _note_nema(nema_logics, element)
            elif element.tag == "WAUT":
                wauts[element.get("id", "")] = _timetable(path, element, scenario.begin_s, stop_s)
            for junction in element.iter("wautJunction"):
                name = junction.get("wautID", "")
                if name not in wauts:
                    raise InputError(f"{path}: wautID {name!r} is unknown; define that WAUT first")
                programs.timetables[junction.get("junctionID", "")] = wauts[name]
    _resume(programs, scenario)
    for (signal, name), logic in nema_logics.items():
        if programs.timetables[signal] == ((scenario.begin_s, name),):
            try:
                programs.nema[signal] = nema = read_nema(logic)
            except UncontrollableError as reason:
                programs.nema[signal] = str(reason)
                continue
            stages = as_stages(name, nema)
            programs.loaded[signal][stages.id] = stages
            programs.timetables[signal] = ((scenario.begin_s, stages.id),)
    return programs


def _resume(programs: Programs, scenario: Scenario) -> None:
    """Begin on the programs that ran in the saved state, but for a switch that is due just then.

    SUMO passes over a state that a client had set, which it saves as the program `online`.
    """
    saved = () if scenario.state_file is None else top_elements(scenario.state_file)
    running = {
        each.get("id", ""): each.get("programID", "")
        for each in saved
        if each.tag == "tlLogic" and each.get("active") in ("1", "true")
    }
    for signal, (first, *switches) in programs.timetables.items():
        if running.get(signal) in programs.loaded.get(signal, {}):
            first = (scenario.begin_s, running[signal])
        due = [each for each in (first, *switches) if each[0] == scenario.begin_s]
        programs.timetables[signal] = (due[-1], *switches[len(due) - 1 :])


def _note_nema(logics: dict[tuple[str, str], Element], logic: Element) -> None:
    key = logic.get("id", ""), logic.get("programID", "<unknown>")
    if key in logics and logic.find("phase") is None:
        logics[key].set("offset", logic.get("offset", "0"))
        logics[key].extend(logic.findall("param"))
    elif logic.get("type") == "NEMA":
        logics[key] = logic


def _load(programs: Programs, path: Path, logic: Element, begin_s: float) -> None:
    signal, name = logic.get("id", ""), logic.get("programID", "<unknown>")
    loaded = programs.loaded.setdefault(signal, {})
    elements, kind = logic.findall("phase"), logic.get("type", "static")
    offset = logic.get("offset", "0")
    if not elements and name in loaded:
        loaded[name] = loaded[name].model_copy(update={"offset": offset})
        return
    where = f"{path}: tlLogic {signal!r}"
    phases = tuple(_phase(where, kind, elements, index) for index in range(len(elements)))
    loaded[name] = Program(id=name, kind=kind, offset=offset, phases=phases)
    programs.timetables[signal] = ((begin_s, name),)


def _phase(where: str, kind: str, elements: list[Element], index: int) -> Phase:
    element = elements[index]
    duration_s = shortest_s = longest_s = seconds(element.get("duration", ""), f"{where}: duration")
    successors = element.get("next", "").split() or [str((index + 1) % len(elements))]
    if not all(word.isdecimal() and int(word) < len(elements) for word in successors):
        raise InputError(f"{where}: next of phase {index} names no phase; count them from 0")
    if kind == "static":
        successors = successors[:1]
    else:
        if "minDur" in element.attrib:
            # -1 leaves the bound to an expression; the nominal duration stands in for it.
            shortest_s = seconds(element.attrib["minDur"], f"{where}: minDur")
            shortest_s, longest_s = (duration_s if shortest_s < 0 else shortest_s), _UNBOUNDED_S
        if "maxDur" in element.attrib:
            longest_s = seconds(element.attrib["maxDur"], f"{where}: maxDur")
    return Phase(
        state=element.get("state", ""),
        duration_s=duration_s,
        shortest_s=shortest_s,
        longest_s=_UNBOUNDED_S if longest_s < 0 else longest_s,
        successors=tuple(map(int, successors)),
    )


def _timetable(path: Path, waut: Element, begin_s: float, stop_s: float | None) -> Timetable:
    where = f"{path}: WAUT {waut.get('id')!r}"
    reference_s = seconds(waut.get("refTime", "0"), f"{where}: refTime")
    period_s = seconds(waut.get("period", "0"), f"{where}: period")
    switches = [
        (reference_s + seconds(switch.get("time", ""), f"{where}: time"), switch.get("to", ""))
        for switch in waut.iter("wautSwitch")
    ]
    if period_s > 0:
        last_s = begin_s + max(period_s, _DAY_S) if stop_s is None else stop_s
        rounds = range(int(begin_s // period_s), int(last_s // period_s) + 1)
        switches = [(t % period_s + k * period_s, to) for k in rounds for t, to in switches]
    switches.sort()
    first = [waut.get("startProg", ""), *(to for time_s, to in switches if time_s < begin_s)][-1]
    later = [(t, to) for t, to in switches if begin_s <= t and (stop_s is None or t <= stop_s)]
    return ((begin_s, first), *later)
