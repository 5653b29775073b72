"""Signals written by hand or generated, and a driver that runs them without SUMO."""

import numpy as np
from hypothesis import strategies as st

from signal_control.safety.audit import Call, Shown
from signal_control.safety.layer import SafetyLayer, resume_phase
from signal_control.safety.program import Link, Phase, Program, Signal, milliseconds
from signal_control.safety.settings import Limits

# North straight, north left, south straight, south left, east-west, and a crossing that the
# north left turn and the east-west road both cut.
CROSSROADS = (
    Link(foes=(3, 4)),
    Link(foes=(2, 4, 5), oncoming=(2,)),
    Link(foes=(1, 4)),
    Link(foes=(0, 4), oncoming=(0,)),
    Link(foes=(0, 1, 2, 3, 5)),
    Link(foes=(1, 4), crossing_m=12.0),
)


def make_program(text, name="own"):
    """A program from `30 GGr, 3 yyr, ...`. `5-30` is extendable, and `>0>4` names what is next."""
    parts = [part.split() for part in text.split(",")]
    phases = []
    for index, (seconds, state, *following) in enumerate(parts):
        bounds_s = seconds.split("-")
        successors = "".join(following).split(">")[1:] or [(index + 1) % len(parts)]
        phases.append(
            Phase(
                state=state,
                duration_s=bounds_s[0],
                shortest_s=bounds_s[0],
                longest_s=bounds_s[-1],
                successors=successors,
            )
        )
    return Program(id=name, phases=phases)


def make_signal(text, links=None, step_s=1.0, **limits):
    """Without `links`, every link is a foe of every other."""
    program = make_program(text)
    count = range(len(program.phases[0].state))
    links = links or [Link(foes=[foe for foe in count if foe != link]) for link in count]
    return Signal(id="J", programs=[program], links=links, limits=Limits(**limits), step_s=step_s)


def drive(plan, seconds, request, waiting=lambda second: ()):
    """Run a layer over its own program. Gives the log, the calls and each tick's status."""
    signal = plan.signal
    phases, step = signal.programs[0].phases, milliseconds(signal.step_s)
    phase, phase_end = 0, milliseconds(phases[0].duration_s)
    layer = SafetyLayer(plan, 0.0, phases[0].state)
    log, calls, statuses, called_from = [], [], [], {}
    now, was_own = 0, True
    for second in range(seconds):
        statuses.append(layer.status(now / 1000))
        called = set(waiting(second))
        calls += [Call(k, called_from.pop(k), now / 1000) for k in set(called_from) - called]
        called_from = {link: called_from.get(link, now / 1000) for link in called}
        flags = np.array([link in called for link in range(len(signal.links))])
        layer.step(now / 1000, request(second), flags)
        while now < (second + 1) * 1000:
            state = layer.show(now / 1000)
            own = state is None
            if own:
                if not was_own:
                    phase = resume_phase(signal.programs[0], layer.state)
                    phase_end = now + milliseconds(phases[phase].duration_s)
                if now >= phase_end:
                    phase = phases[phase].successors[0]
                    phase_end = now + milliseconds(phases[phase].duration_s)
                state = phases[phase].state
                layer.observe(now / 1000, state)
            if not log or log[-1][1:] != (state, own):
                log.append(Shown(now / 1000, state, own))
            was_own = own
            now += step
    calls += [Call(link, start, now / 1000) for link, start in called_from.items()]
    return log, calls, statuses


@st.composite
def _change(draw, old, new, crossing):
    """The phases between two stages: run-out, yellow, all-red and red-yellow, each optional."""
    phases = []
    if draw(st.integers(0, 2)) == 0:
        ending = {k for k, walks in enumerate(crossing) if walks or draw(st.integers(0, 3)) == 0}
        early = [k for k in ending if old[k] in "GgOo" and new[k] == "r"]
        for letter, seconds in (("y", "3"), ("r", draw(st.sampled_from(["4", "14", "8-30"])))):
            ended = {k: "r" if crossing[k] else letter for k in early}
            phases.append((seconds, "".join(ended.get(k, a) for k, a in enumerate(old))))
        old = phases[-1][1]
    all_close = draw(st.booleans())
    yellow = red = ready = ""
    for link, (a, b) in enumerate(zip(old, new, strict=True)):
        stays = a in "GgOo" and b in "GgOo" and not all_close
        yellow += a if stays else "y" if a in "GgOo" and not crossing[link] else "r"
        red += a if stays else "r"
        ready += a if stays else "u" if b in "GgOo" and not crossing[link] else "r"
    for state, choices in (
        (yellow, [0, 3, 3.5, 4]),
        (red, [0, 1, 2.2, "2-6", 13]),
        (red, [0, 0, 0, 3]),
        (ready, [0, 0, 1.5]),
    ):
        if seconds := draw(st.sampled_from(choices)):
            phases.append((seconds, state))
    return phases


@st.composite
def _links(draw, crossing):
    """Arbitrary foes and distances, and perhaps two links that meet head on."""
    count = len(crossing)
    pairs = [(a, b) for a in range(count) for b in range(a) if draw(st.booleans())]
    head_on = {0: [1], 1: [0]} if not any(crossing[:2]) and draw(st.booleans()) else {}
    links = []
    for link, walks in enumerate(crossing):
        foes = [a + b - link for a, b in pairs if link in (a, b)]
        links.append(
            Link(
                foes=foes,
                oncoming=[f for f in foes if not (walks or crossing[f]) and draw(st.booleans())],
                crossing_m=9 if walks else None,
                clearing_s=[(f, draw(st.sampled_from([0.4, 3.3]))) for f in foes if not walks],
                head_on=head_on.get(link, ()),
            )
        )
    return links


@st.composite
def signals(draw):
    """Arbitrary stages and changes, perhaps with a branch, a lead-in and a link always open."""
    count = draw(st.integers(2, 7))
    crossing = [draw(st.integers(0, 4)) == 0 for _ in range(count)]
    letters = [draw(st.sampled_from(["Gr", "Ggr", "Ggrr", "gr", "Gsr", "Oor"])) for _ in crossing]
    stage = st.tuples(
        *(st.sampled_from("Gr" if c else a) for c, a in zip(crossing, letters, strict=True))
    )
    stages = draw(st.lists(stage.map("".join), min_size=2, max_size=5, unique=True))
    lead_in = [(8, "o" * count), (2, "y" * count), (9, "r" * count)] * draw(st.integers(0, 1))
    phases, firsts, lasts = [(*phase, "") for phase in lead_in], [], []
    for old, new in zip(stages, stages[1:] + stages[:1], strict=True):
        firsts.append(len(phases))
        for _ in range(draw(st.integers(1, 2))):
            phases.append((draw(st.sampled_from([1, 3, 6, 12, "5-20"])), old, ""))
        lasts.append(len(phases) - 1)
        phases += [(*phase, "") for phase in draw(_change(old, new, crossing))]
    phases[-1] = (*phases[-1][:2], f">{firsts[0]}")
    branches = len(stages) > 2 and draw(st.booleans())
    if branches and (branch := draw(_change(stages[0], stages[2], crossing))):
        phases[lasts[0]] = (*phases[lasts[0]][:2], f">{lasts[0] + 1}>{len(phases)}")
        phases += [(*phase, "") for phase in branch[:-1]] + [(*branch[-1], f">{firsts[2]}")]
    free = draw(st.sampled_from(["", "", "g", "O"]))
    return make_signal(
        ",".join(f"{seconds} {state}{free} {then}" for seconds, state, then in phases),
        draw(_links(crossing + [False] * len(free))),
        step_s=draw(st.sampled_from([1.0, 1.0, 0.5, 0.3, 0.25])),
        order=draw(st.sampled_from(["free", "skip", "fixed"])),
        max_wait_s=draw(st.sampled_from([60, 90, 120, 240])),
        command_timeout_s=draw(st.sampled_from([2, 10])),
    )
