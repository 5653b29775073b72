"""The model in a loop: closed by the agents' switching laws, or open on the stages once shown."""

from fuzzy_agents.arrays import Array
from signal_control.adaptive import law
from signal_control.compiled import compiled
from signal_control.look_ahead.draws import draw_arrivals
from signal_control.look_ahead.queues import begin, pass_second
from signal_control.look_ahead.records import Future, Layout, Present, Rules

_STUCK_S = 3.0


@compiled
def try_options(
    layout: Layout,
    rules: Rules,
    present: Present,
    future: Future,
    options: Array,
    horizon_s: int,
    first_seed: int,
    costs: Array,
) -> None:
    """Fill `costs`, by future and option, with the neighbourhood's delay in vehicle-seconds.

    An option (s, stage) has the first junction ask for that stage until second s. Then, and at
    the other junctions all along, the rules decide. Second 0 has been decided already.
    """
    for draw in range(costs.shape[0]):
        seed = first_seed + draw
        draw_arrivals(layout, present, future, seed)
        for option in range(len(options)):
            begin(layout, present, future, seed)
            cost = 0.0
            for t in range(horizon_s):
                for place, junction in enumerate(future.junctions):
                    signal = future.signals[place]
                    green_s = (
                        signal.since_s - layout.change_s[junction, signal.before, signal.stage]
                    )
                    if t > 0 and green_s >= layout.min_green_s[junction, signal.stage]:
                        stage = options[option, 1]
                        if place > 0 or t > options[option, 0]:
                            stage = _decide(layout, rules, present, future, place, t, green_s)
                        _ask_for(future, place, stage)
                    cost += pass_second(layout, present, future, place, t, horizon_s, seed)
            costs[draw, option] = cost


@compiled
def predict(
    layout: Layout, present: Present, future: Future, shown: Array, seed: int, queues: Array
) -> None:
    """Add to `queues` those of one future in which `shown[t, junction]` are the stages."""
    draw_arrivals(layout, present, future, seed)
    begin(layout, present, future, seed)
    for t in range(len(shown)):
        for place, junction in enumerate(future.junctions):
            _ask_for(future, place, shown[t, junction])
            pass_second(layout, present, future, place, t, len(shown), seed)
    for place, junction in enumerate(future.junctions):
        for lane in range(layout.sizes[junction].lanes):
            queues[junction, lane] += future.lanes[place, lane].queue


@compiled
def _ask_for(future: Future, place: int, stage: int) -> None:
    signal = future.signals[place]
    if stage != signal.stage:
        signal.before, signal.stage, signal.since_s = signal.stage, stage, 0.0


@compiled
def _decide(
    layout: Layout,
    rules: Rules,
    present: Present,
    future: Future,
    place: int,
    t: int,
    green_s: float,
) -> int:
    """What the junction's agent would ask for, on what its detection would then see."""
    junction, stage = future.junctions[place], future.signals[place].stage
    size, going = layout.sizes[junction], rules.going[junction, stage]
    rivals = rules.rivals[junction, stage, 1 : 1 + rules.rivals[junction, stage, 0]]
    lanes, features = future.lanes[place, : size.lanes], future.features
    for index, lane in enumerate(lanes):
        front, seen = future.fronts[place, index], present.lanes[junction, index]
        lane.stuck = front.stood_s >= _STUCK_S
        lane.is_blocked = lane.stuck > 0.0 and going[stage, front.head] == 0.0
        for other in range(size.stages if lane.is_blocked else 0):
            future.release[other, index] = going[other, front.head]
        road = layout.roads[junction, index]
        fullness = lane.queue / road.storage_veh
        filling = seen.filling_weight * min(
            max((fullness - law.CLEAR) / (law.FILLING - law.CLEAR), 0.0), 1.0
        )
        lane.worth = seen.room_worth * law.link_weight(fullness, road.short_weight, filling)
    weights, may_hold = rules.weights[0], green_s < size.max_green_s
    law.count_stranded(stage, rivals, going, future.inside[place, : size.movements], features)
    effects, arrived = rules.effects[junction, stage], future.arrived[place]
    if not law.weigh(
        stage, rivals, effects, lanes, future.release, arrived, t, may_hold, weights, features
    ):
        return int(stage)
    for rival in rivals:
        future.urges[rival] = urge(rules, junction, stage, features[rival])
    return law.pick(stage, rivals, features, future.urges, weights)


@compiled
def urge(rules: Rules, junction: int, stage: int, features: Array) -> float:
    """y = sum_r w_r(p) theta_r . (1, phi), as in `RuleBase`, for two premises p of two terms."""
    grades = rules.grades[junction, stage]
    is_long = _grade(grades[0], rules.ranges[junction, 0], features[law.QUEUE])
    is_dense = _grade(grades[1], rules.ranges[junction, 1], features[law.DENSITY])
    total = 0.0
    for rule, theta in enumerate(rules.consequents[junction, stage]):
        firing = (is_long if rule >= 2 else 1.0 - is_long) * (
            is_dense if rule % 2 else 1.0 - is_dense
        )
        output = theta[0] + theta[1] * features[law.FREED] + theta[2] * features[law.FLOW]
        total += firing * (output + theta[3] * features[law.FLOW_LOST])
    return total


@compiled
def _grade(grades: Array, ends: Array, value: float) -> float:
    position = (len(grades) - 1) * min(max((value - ends[0]) / (ends[1] - ends[0]), 0.0), 1.0)
    below = min(int(position), len(grades) - 2)
    return float(grades[below] + (position - below) * (grades[below + 1] - grades[below]))
