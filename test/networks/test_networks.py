"""Networks as people really have them: each is driven, handed back and audited in SUMO."""

from itertools import pairwise

import pytest

from fuzzy_agents.settings import AgentSettings
from signal_control.domain import TrafficDescription, TrafficDomain
from sim_bridge.network.network import Network
from sim_bridge.sumo.plant import SumoPlant
from sim_bridge.sumo.signal_log import audit_run, read_signal_log
from test.networks.build import PLAIN, Town, load, logic, records, rotate, simulate

NS, EW, RED = "GGgrrrGGgrrr", "rrrGGgrrrGGg", "r" * 12
NS_Y, EW_Y = "yyyrrryyyrrr", "rrryyyrrryyy"
SLOW = f"30 {NS}, 4 {NS_Y}, 2 {RED}, 10 {EW}, 4 {EW_Y}, 2 {RED}"
FRACTIONS = f"20 {NS}, 3.35 {NS_Y}, 1.2 {RED}, 20 {EW}, 3.35 {EW_Y}, 1.2 {RED}"
THREE = f"20 {NS}, 3 yygrrryygrrr, 6 rrGrrrrrGrrr, 3 rryrrrrryrrr, 20 {EW}, 3 {EW_Y}"
WALKERS = "".join(
    f'<personFlow id="{start}" begin="0" end="60" period="20" departPos="100">'
    f'<walk from="{start}" to="{end}" arrivalPos="10"/></personFlow>'
    for start, end in (("main0", "main1"), ("n0", "-s0"))
)
SIDEWALKS = ("--sidewalks.guess", "--crossings.guess")
ODD_IDS = ("1", "a-b", "a#b", "a[0]", "Straße_東", "x" * 300)


def own(text, **more):
    return Town(program=logic(text, "0"), **more)


def timetable(second, switch_s=100, **more):
    return Town(
        additional=logic(PLAIN, "day")
        + logic(second, "night")
        + f'<WAUT id="w" startProg="day" refTime="0"><wautSwitch time="{switch_s}" to="night"/>'
        + '</WAUT><wautJunction wautID="w" junctionID="J0"/>',
        **more,
    )


def flow(kind, start, end):
    return (
        f'<vType id="{kind}" vClass="{kind}"/>'
        f'<flow id="{kind}" type="{kind}" from="{start}" to="{end}" begin="0" end="60" number="2"/>'
    )


def track(name, *nodes, allow):
    return "".join(
        f'<edge id="{name}{k}" from="{a}" to="{b}" allow="{allow}" speed="14"/>'
        for k, (a, b) in enumerate(pairwise(nodes))
    )


# Each town, with the stages of its first signal and the seconds from the first to the last.
TOWNS = {
    "all-red and red-yellow": (
        own(f"20 {NS}, 3 {NS_Y}, 2 {RED}, 1 rrruuurrruuu, 20 {EW}, 4 {EW_Y}, 1 uuurrruuurrr"),
        2,
        6,
    ),
    "no yellow": (own(f"20 {NS}, 20 {EW}"), 2, 0),
    "split stage": (own(f"9 {NS}, 9 {NS}, 3 {NS_Y}, 20 {EW}, 3 {EW_Y}, 4 {NS}"), 2, 3),
    "one-second phases": (
        own(", ".join(f"1 {s}" for s in [NS] * 6 + [NS_Y] * 3 + [RED] + [EW] * 2 + [EW_Y] * 3)),
        2,
        4,
    ),
    "right on red": (
        own("20 GGgsrrGGgsrr, 3 yyysrryyysrr, 20 srrGGgsrrGGg, 3 srryyysrryyy"),
        2,
        3,
    ),
    "dark and blinking heads": (
        own("20 oOorrroOorrr, 3 oyyrrroyyrrr, 20 orrGGgorrGGg, 3 orryyyorryyy"),
        2,
        3,
    ),
    "side street only yields": (own(f"20 {NS}, 3 {NS_Y}, 9 rrrgggrrrggg, 3 {EW_Y}"), 2, 3),
    "all-red beside free right turns": (
        own(
            "20 gGggrrgGggrr, 3 gyygrrgyygrr, 6 grrgrrgrrgrr, "
            "20 grrgGggrrgGg, 3 grrgyygrrgyy, 6 grrgrrgrrgrr"
        ),
        2,
        9,
    ),
    "start-up flash": (
        Town(additional=logic(f'8 oooOOooooOOo, 2 {"y" * 12}, 9 {RED}, {SLOW} next="3"')),
        2,
        6,
    ),
    "long pedestrian clearance": (
        Town(netconvert=(*SIDEWALKS, "--tls.crossing-clearance.time", "14"), traffic=WALKERS),
        2,
        17,
    ),
    "protected lefts": (own(THREE), 3, 5),
    "several programs": (Town(program=logic(PLAIN, "a") + logic(SLOW, "b")), 2, 6),
    "additional program": (own(PLAIN, additional=logic(SLOW)), 2, 6),
    "additional offset": (
        own(SLOW, additional='<tlLogic id="J0" programID="0" offset="19"/>'),
        2,
        6,
    ),
    "timetable": (timetable(SLOW), 2, 6),
    "timetable already switched": (timetable(THREE, begin_s=300, options={"begin": 300}), 3, 5),
    "timetable switching later": (timetable(THREE, switch_s=9000), 2, 3),
    "actuated": (Town(netconvert=("--tls.default-type", "actuated")), 2, 3),
    "actuated with branches": (
        Town(
            additional=logic(
                f'20 {NS} minDur="5" maxDur="30" next="1&#32;4", 3 yygrrryygrrr, '
                f'6 rrGrrrrrGrrr minDur="5" maxDur="9", 3 rryrrrrryrrr next="5", 3 {NS_Y}, '
                f'1 {RED}, 20 {EW} minDur="5" maxDur="30", 3 {EW_Y}',
                kind="actuated",
            )
        ),
        3,
        4,
    ),
    "joined": (Town(signals=("A", "B"), spacing_m=30, node='tl="both"'), None, None),
    "shared indices": (Town(netconvert=("--tls.group-signals",)), 2, 3),
    "crossings": (Town(netconvert=SIDEWALKS, traffic=WALKERS), 2, 8),
    "pedestrian scramble": (
        Town(
            netconvert=(*SIDEWALKS, "--tls.scramble.time", "8"),
            traffic=WALKERS,
            road='numLanes="2"',
        ),
        None,
        None,
    ),
    "bicycles and buses": (
        Town(
            netconvert=("--bikelanes.guess",),
            traffic=flow("bicycle", "main0", "-n0") + flow("bus", "n0", "-s0"),
        ),
        None,
        None,
    ),
    "tram": (
        Town(
            nodes='<node id="T0" x="-90" y="90"/><node id="T1" x="90" y="-90"/>',
            edges=track("tram", "T0", "J0", "T1", allow="tram"),
            road='disallow="tram"',
            traffic=flow("tram", "tram0", "tram1"),
        ),
        None,
        None,
    ),
    "railway": (
        Town(
            nodes='<node id="R0" x="-60" y="300"/>'
            '<node id="R1" x="-60" y="150" type="rail_signal"/>'
            '<node id="R2" x="-60" y="60" type="rail_crossing"/><node id="R3" x="-60" y="20"/>',
            edges=track("rail", "R0", "R1", "R2", "R3", allow="rail")
            + track("lane", "W", "R2", "N0", allow="passenger"),
            traffic=flow("rail", "rail0", "rail2"),
        ),
        2,
        3,
    ),
    "approach of a few metres": (Town(stub_m=3), 2, 3),
    "no internal lanes": (Town(netconvert=("--no-internal-links",)), 2, 3),
    "left-hand": (Town(netconvert=("--lefthand",), road='numLanes="2"'), None, None),
    "gzipped": (own(PLAIN, additional=logic(SLOW), gzipped=True), 2, 6),
    "odd ids": (Town(signals=ODD_IDS, spacing_m=60), 2, 3),
    "clock times": (
        Town(
            begin_s=54000,
            options={"begin": "15:0:0", "end": "15:4:0", "human-readable-time": "true"},
        ),
        2,
        3,
    ),
    "no end": (Town(options={"end": ""}), 2, 3),
    "step 0.05": (own(FRACTIONS, options={"step-length": 0.05}), 2, 4.55),
    "step 0.3": (own(FRACTIONS, options={"step-length": 0.3}), 2, 4.8),
    "step 1": (own(FRACTIONS), 2, 6),
    "spaces in paths": (Town(folder="my town, ü%20", additional=logic(PLAIN)), 2, 3),
}


@pytest.fixture(scope="module")
def town(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("town")
    return request.param, load(TOWNS[request.param][0].write(folder), folder)


def each(*names):
    return pytest.mark.parametrize("town", names or TOWNS, indirect=True)


def assert_everybody_arrived(out_dir):
    trips = records(out_dir / "tripinfo.xml") + records(out_dir / "tripinfo.xml", "walk")
    assert len(trips) >= 36
    assert [trip for trip in trips if trip["arrival"].startswith("-")] == []


@each()
def test_stages_and_changes_are_the_programs(town):
    name, (_, network, _) = town
    description, stages, change_s = TOWNS[name]
    assert len(network.junctions) == (1 if name == "joined" else len(description.signals))
    assert Network.model_validate_json(network.model_dump_json()) == network
    if stages is not None:
        staging = network.junctions[0].staging
        assert (len(staging.stages), staging.change_s[0][-1]) == (stages, change_s)


@each()
def test_driving_handing_back_and_resuming_are_safe(town, tmp_path):
    def script(junction, step, status):
        return None if 60 <= step < 150 else rotate(junction, step, status)

    loaded = town[1]
    for name, statuses in simulate(loaded, tmp_path, script).items():
        stages = [status.stage for status in statuses]
        assert len(set(stages[:60]) - {-1}) > 1, name
        assert stages[149:150] in ([-1], [])
        assert stages[-1] >= 0 or town[0] == "no end"
    assert audit_run(loaded[1], tmp_path) == []


@each()
def test_the_own_program_audits_clean(town, tmp_path):
    simulate(town[1], tmp_path, logic="fixed")
    assert audit_run(town[1][1], tmp_path) == []
    log = read_signal_log(tmp_path / "signals.xml")
    for name, signal in town[1][1].signals.items():
        shown = {state for _, state in log[name]}
        assert len(shown) > 1
        assert shown <= {phase.state for program in signal.programs for phase in program.phases}


@each()
def test_the_real_agents_get_everybody_through(town, tmp_path):
    scenario, network, simulation = town[1]
    simulation = simulation.model_copy(update={"duration_s": 400})
    domain = TrafficDomain(TrafficDescription(junctions=network.junctions).model_dump(mode="json"))
    agents = {name: domain.controller(name, AgentSettings()) for name in domain.names}
    plant = SumoPlant(scenario, network, simulation, logic="agents", seed=1, out_dir=tmp_path)
    try:
        while not plant.finished:
            plant.advance({m.subsystem: agents[m.subsystem].step(m)[0] for m in plant.measure()})
    finally:
        plant.close()
    assert audit_run(network, tmp_path) == []
    assert_everybody_arrived(tmp_path)


@each("crossings", "tram", "approach of a few metres", "shared indices", "side street only yields")
def test_detection_alone_serves_everybody_whom_a_stubborn_agent_ignores(town, tmp_path):
    scenario, network, simulation = town[1]
    simulation = simulation.model_copy(update={"duration_s": 900})
    simulate((scenario, network, simulation), tmp_path, lambda *_: 0)
    assert audit_run(network, tmp_path) == []
    trips = records(tmp_path / "tripinfo.xml") + records(tmp_path / "tripinfo.xml", "walk")
    first_ones = [trip for trip in trips if float(trip["depart"]) == 0]
    assert first_ones
    assert all(float(trip["arrival"]) > 0 for trip in first_ones)


@each(
    "split stage", "timetable", "crossings", "actuated with branches", "odd ids", "start-up flash"
)
@pytest.mark.parametrize("peer", ["actuated", "delay-based"])
def test_peers_replace_the_logic_and_keep_the_rules(town, peer, tmp_path):
    simulate(town[1], tmp_path, logic=peer)
    assert audit_run(town[1][1], tmp_path) == []
    programs = {entry["programID"] for entry in records(tmp_path / "signals.xml", "tlsState")}
    assert programs == {"fuzzy_mpc_" + peer.replace("-", "_")}


@each("step 0.05")
def test_fractional_clearances_are_timed_on_the_simulations_steps(town, tmp_path):
    simulate(town[1], tmp_path)
    log = read_signal_log(tmp_path / "signals.xml")["J0"]
    spans = {(state, round(end - start, 2)) for (start, state), (end, _) in pairwise(log)}
    assert {span for span in spans if "G" not in span[0]} == {
        (NS_Y, 3.35),
        (EW_Y, 3.35),
        (RED, 1.2),
    }


@each("timetable")
def test_a_timetable_is_followed_while_there_are_no_commands(town, tmp_path):
    simulate(town[1], tmp_path, lambda *_: None)
    log = records(tmp_path / "signals.xml", "tlsState")
    assert {entry["programID"] for entry in log if float(entry["time"]) < 100} == {"day"}
    assert {entry["programID"] for entry in log if float(entry["time"]) > 115} == {"night"}


@pytest.mark.parametrize(("options", "across"), [((), "l"), (("--lefthand",), "r")])
def test_the_turn_across_traffic_meets_the_opposite_approach(options, across, tmp_path):
    network = load(Town(netconvert=options).write(tmp_path), tmp_path)[1]
    lanes = network.junctions[0].lanes
    moves = {m.link: (lane.id, m.direction) for lane in lanes for m in lane.movements}
    links = network.signals["J0"].links
    oncoming = {moves[k]: {moves[o] for o in link.oncoming} for k, link in enumerate(links)}
    assert {direction for (_, direction), foes in oncoming.items() if foes} == {across}
    assert oncoming["n0_0", across] == {("s0_0", "s"), ("s0_0", "r" if across == "l" else "l")}


@each("crossings")
def test_crossings_know_their_length_and_foes(town):
    links = town[1][1].signals["J0"].links
    assert [link.crossing_m for link in links] == [None] * 12 + [pytest.approx(6.4)] * 4
    # The northern crossing meets all three links from the north, and three into it.
    assert links[12].foes == (0, 1, 2, 3, 7, 11)


@each("protected lefts", "no internal lanes")
def test_the_geometry_needs_the_time_to_clear_less_the_time_to_enter(town):
    # Stop lines lie 7.2 m from the centre, and lanes 1.6 m beside it. Link 1 runs south, and
    # crosses link 4 from the east before link 10 from the west.
    needs_s = dict(town[1][1].signals["J0"].links[1].clearing_s)
    assert needs_s[4] == pytest.approx((5.6 + 6) / 10 - 8.8 / 11.1, abs=0.08)
    assert needs_s[10] == pytest.approx((8.8 + 6) / 10 - 5.6 / 11.1, abs=0.08)


@each("joined")
def test_links_into_the_road_between_two_junctions_meet_head_on(town):
    network = town[1][1]
    exits = {m.link: m.exit_lane for lane in network.junctions[0].lanes for m in lane.movements}
    into = {lane: tuple(sorted(k for k in exits if exits[k] == lane)) for lane in exits.values()}
    opposite = {"main1_0": into["-main1_0"], "-main1_0": into["main1_0"]}
    links = network.signals["both"].links
    assert {k: links[k].head_on for k in exits} == {k: opposite.get(exits[k], ()) for k in exits}


@each("railway")
def test_railways_are_left_alone(town):
    assert town[1][1].left_alone == {"R1": "it is a rail signal", "R2": "it is a level crossing"}


@pytest.mark.parametrize(
    ("description", "reason"),
    [
        (timetable(THREE), "different stages"),
        (Town(additional=logic("60 oooOOOoooOOO")), "fewer than two stages"),
        (Town(additional='<tlLogic id="J0" programID="off" type="static"/>'), "switches it off"),
        (Town(options={"tls.all-off": "true"}), "switches it off"),
        (own(f"20 {NS}, 3 {NS_Y}, 130 {RED}, 20 {EW}, 3 {EW_Y}"), "more than max_wait_s"),
    ],
)
def test_a_signal_that_cannot_be_controlled_runs_as_it_would_have(description, reason, tmp_path):
    loaded = load(description.write(tmp_path), tmp_path)
    assert reason in loaded[1].left_alone["J0"]
    for name in ("agents", "fixed"):
        simulate(loaded, tmp_path / name, logic=name)
    assert records(tmp_path / "agents/tripinfo.xml") == records(tmp_path / "fixed/tripinfo.xml")
