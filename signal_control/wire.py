"""The names, units and ranges in a signal's measurements and commands."""

from itertools import product

from fuzzy_agents.wire import Entry, WireLayout
from signal_control.junction import Junction
from signal_control.sensing.detection import PARTS, PREVIEW_S, DetectionLayout

_FLAGS = ("stalled",)


def signal_layout(junction: Junction, period_s: int) -> WireLayout:
    """Names are a field of `Detection` or `SignalStatus`, then its place along each axis."""
    lanes, stages = [lane.id for lane in junction.lanes], junction.staging.stages
    labels = {
        "second": [str(second) for second in range(PREVIEW_S)],
        "lane": lanes,
        "movement": [f"{lanes[lane]}/{move.link}" for lane, move in junction.movements],
    }
    disturbance = [
        (_flag if part.name in _FLAGS else _count)("/".join([part.name, *place]))
        for part in PARTS
        for place in product(*(labels[axis] for axis in part.axes))
    ]
    stage = Entry("stage", "", -1, len(stages) - 1)
    shown = [stage, _flag("changing"), Entry("green_s", "s", 0), _flag("may_end")]
    return WireLayout(
        junction.id,
        tick_s=1.0,
        period_steps=period_s,
        state=[_count(f"queue/{lane}") for lane in lanes],
        disturbance=disturbance,
        actuator=[*shown, *(_flag(f"green/{link}") for link in range(len(stages[0])))],
        input=[stage],
        older_disturbance_sizes=list(
            DetectionLayout(len(lanes), len(junction.movements)).version_by_size
        ),
    )


def _count(name: str) -> Entry:
    return Entry(name, "vehicles", 0)


def _flag(name: str) -> Entry:
    return Entry(name, "", 0, 1)
