"""Programs that a run adds: SUMO's adaptive logics, and the stages of NEMA programs."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement

from signal_control.program import Phase, Signal, find_stages, open_links
from signal_control.rules import Rules
from sim_bridge.nema_stages import SUFFIX
from sim_bridge.settings import PeerSettings


def stage_programs(signals: Iterable[Signal]) -> Iterator[Element]:
    """What NEMA signals run between commands: SUMO cannot resume its rings at a given stage."""
    for signal in signals:
        if (own := signal.programs[0]).id.endswith(SUFFIX):
            program = Element("tlLogic", id=signal.id, programID=own.id, type=own.kind)
            for phase in own.phases:
                times_s = {
                    "duration": phase.duration_s,
                    "minDur": phase.shortest_s,
                    "maxDur": phase.longest_s,
                }
                values = {key: str(time_s) for key, time_s in times_s.items()}
                successors = " ".join(map(str, phase.successors))
                SubElement(program, "phase", values, state=phase.state, next=successors)
            yield program


def peer_program(signal: Signal, logic: str, settings: PeerSettings) -> Element:
    """A `tlLogic` in which every stage is extendable and every change is the program's own."""
    own = signal.programs[0]
    kind = logic.replace("-", "_")
    program = Element(
        "tlLogic", id=signal.id, programID=f"fuzzy_mpc_{kind}", type=kind, offset=own.offset
    )
    if logic == "actuated":
        for key, value in (
            ("max-gap", settings.max_gap_s),
            ("detector-gap", settings.detector_gap_s),
            ("jam-threshold", settings.jam_threshold_s),
        ):
            if value is not None:
                SubElement(program, "param", key=key, value=str(value))

    stages, rules = find_stages(own), Rules(signal)
    in_turn = all(
        phase.successors == ((index + 1) % len(own.phases),)
        for index, phase in enumerate(own.phases)
    )
    for phase in _merged(own.phases) if in_turn else own.phases:
        element = SubElement(program, "phase", duration=str(phase.duration_s), state=phase.state)
        if not in_turn:
            element.set("next", " ".join(map(str, phase.successors)))
        if phase.state in stages:
            walks_s = [
                rules.min_green[link] / 1000
                for link in open_links(phase.state)
                if signal.links[link].crossing_m is not None
            ]
            shortest_s = min(max([settings.min_green_s, *walks_s]), phase.duration_s)
            element.set("minDur", str(shortest_s))
            element.set("maxDur", str(max(settings.max_green_s, shortest_s)))
    return program


def _merged(phases: tuple[Phase, ...]) -> list[Phase]:
    """Join the parts of a split stage, or each would get a minimum green of its own."""
    merged: list[Phase] = []
    for phase in phases:
        if merged and merged[-1].state == phase.state:
            duration_s = merged.pop().duration_s + phase.duration_s
            merged.append(phase.model_copy(update={"duration_s": duration_s}))
        else:
            merged.append(phase)
    if len(merged) > 1 and merged[0].state == merged[-1].state:
        duration_s = merged[0].duration_s + merged.pop().duration_s
        merged[0] = merged[0].model_copy(update={"duration_s": duration_s})
    return merged
