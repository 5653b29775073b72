"""Scenarios are read as SUMO reads them: any shape of file, any id, and saved states."""

import csv
import html
import json
import re
import shutil
from contextlib import closing, contextmanager
from pathlib import Path
from xml.sax.saxutils import quoteattr

import pytest

from fuzzy_agents.errors import InputError
from fuzzy_mpc.cli import main
from signal_control.safety.settings import SignalSettings
from sim_bridge.network.network import read_network
from sim_bridge.network.programs import read_programs
from sim_bridge.scenarios.builtin import write_scenario
from sim_bridge.scenarios.scenario import open_scenario
from sim_bridge.settings import SimulationSettings
from sim_bridge.sumo.launch import Launch
from sim_bridge.sumo.session import Embedded, libsumo
from sim_bridge.sumo.signal_log import read_signal_log

TOWN = Path(__file__).parents[1] / "released/specimens/inputs"
AM_STATES = ["GGgrrrGGgrrr", "yyyrrryyyrrr", "rrrGGgrrrGGg", "rrryyyrrryyy"]
PM_STATES = ["GGGrrrrrrrrr", "yyyrrrrrrrrr", "rrrrrrGGGrrr", "rrrrrryyyrrr", *AM_STATES[2:]]


def phases(states):
    return "".join(f'<phase duration="{3 if "y" in s else 20}" state="{s}"/>' for s in states)


def program(name, content):
    return f'<tlLogic id="C" programID="{name}" type="static">{content}</tlLogic>'


AM, PM = program("am", phases(AM_STATES)), program("pm", phases(PM_STATES))
WAUT = '<WAUT id="w" refTime="0" startProg="am"><wautSwitch time="100" to="pm"/></WAUT>'
JUNCTION = '<wautJunction wautID="w" junctionID="C"/>'
TIMETABLE = f"<additional>{PM}{AM}{WAUT}{JUNCTION}</additional>"


def write(folder, additional, options=None):
    for name in ("town.net.xml", "town.rou.xml"):
        shutil.copyfile(TOWN / name, folder / name)
    for index, text in enumerate(additional):
        (folder / f"{index}.xml").write_text(text)
    values = {"net-file": "town.net.xml", "route-files": "town.rou.xml", **(options or {})}
    if additional:
        values["additional-files"] = ",".join(f"{index}.xml" for index in range(len(additional)))
    lines = "".join(f'<{key} value="{value}"/>' for key, value in values.items())
    (folder / "town.sumocfg").write_text(f"<configuration>{lines}</configuration>")
    return folder / "town.sumocfg"


@contextmanager
def plain_sumo(config):
    libsumo.start(["sumo", "-c", str(config), "--no-warnings", "--no-step-log"])
    try:
        yield libsumo.trafficlight
    finally:
        libsumo.close()


def assert_begins_as_sumo(config, expected):
    scenario = open_scenario(str(config), config.parent)
    programs = read_programs(scenario, scenario.begin_s + 10)
    with plain_sumo(config) as lights:
        begin_s = libsumo.simulation.getTime()
        libsumo.simulationStep()
        running = lights.getProgram("C")
        logic = next(each for each in lights.getAllProgramLogics("C") if each.programID == running)
    assert programs.timetables["C"] == ((begin_s, running),) == (expected,)
    read = programs.loaded["C"][running]
    assert [each.state for each in read.phases] == [each.state for each in logic.phases]


def settings(folder, duration_s=60):
    (folder / "short.yaml").write_text(f"simulation: {{duration_s: {duration_s}}}")
    return ["--config", str(folder / "short.yaml")]


def run(config, *flags, signals=1):
    out = config.parent / "out"
    words = ["run", str(config), "--transport", "direct", "--controller", "untuned", *flags]
    assert main([*words, *settings(config.parent), "--out", str(out)]) == 0
    summary = json.loads((out / "summary.json").read_text())
    figures = [summary[key] for key in ("signals_controlled", "safety_violations", "simulated_s")]
    assert figures == [signals, 0, 60]
    return out


SHAPES = {
    "root": [AM],
    "grouped": [f'<a><b name="x"><c>{AM}</c></b></a>'],
    "root with an id": [f'<additional id="mine">{AM}</additional>'],
    "root include": ['<include href="parts/am.xml"/>'],
    "grouped include": ['<a><b><include href="parts/am.xml"/></b></a>'],
    "included phases": [program("am", '<include href="parts/phases.xml"/>')],
    "timetable of roots": [AM, PM, WAUT, JUNCTION, "<additional/>"],
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_program_is_found_wherever_sumo_finds_it(tmp_path, shape):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/am.xml").write_text(AM)
    (tmp_path / "parts/phases.xml").write_text(f"<phases>{phases(AM_STATES)}</phases>")
    assert_begins_as_sumo(write(tmp_path, SHAPES[shape]), (0, "am"))


def test_a_timetable_of_roots_is_driven_beside_a_nested_include(tmp_path):
    (tmp_path / "steps.xml").write_text('<steps><step time="0" speed="9"/></steps>')
    sign = '<variableSpeedSign id="v" lanes="WC_0"><include href="steps.xml"/></variableSpeedSign>'
    out = run(write(tmp_path, [AM, PM, WAUT, f"<a>{sign}{JUNCTION}</a>"]))
    assert set(AM_STATES) <= {state for _, state in read_signal_log(out / "signals.xml")["C"]}


def saved(folder, time_s, act=None, options=None):
    with plain_sumo(write(folder, [TIMETABLE])) as lights:
        libsumo.simulationStep(time_s - 2)
        if act:
            act(lights)
        libsumo.simulationStep(time_s)
        libsumo.simulation.saveState(str(folder / "state.xml.gz"))
    return write(folder, [TIMETABLE], {"load-state": "state.xml.gz", **(options or {})})


def set_from_outside(lights):
    lights.setRedYellowGreenState("C", "rrrGGGrrrrrr")


@pytest.mark.parametrize(
    ("time_s", "act", "options", "expected"),
    [
        (200, None, {}, (200, "pm")),
        (100, None, {}, (100, "pm")),
        (200, None, {"begin": 50}, (200, "pm")),
        (200, None, {"load-state.offset": 150}, (200, "pm")),
        (200, None, {"load-state.offset": 150, "begin": 50}, (50, "pm")),
        (200, None, {"load-state.offset": 20, "begin": 50}, (50, "pm")),
        (200, lambda lights: lights.setProgram("C", "0"), {}, (200, "0")),
        (200, lambda lights: lights.setProgram("C", "off"), {}, (200, "pm")),
        (200, set_from_outside, {}, (200, "pm")),
    ],
)
def test_a_saved_state_gives_the_begin_and_the_program(tmp_path, time_s, act, options, expected):
    assert_begins_as_sumo(saved(tmp_path, time_s, act, options), expected)


@pytest.mark.parametrize(("time_s", "act"), [(100, None), (205, None), (200, set_from_outside)])
def test_a_signal_is_driven_from_a_saved_state(tmp_path, time_s, act):
    log = run(saved(tmp_path, time_s, act)) / "signals.xml"
    assert read_signal_log(log)["C"][0][0] == time_s and 'programID="online"' in log.read_text()


def test_nema_signals_are_driven_from_a_saved_state(tmp_path):
    config = write_scenario("nema-corridor", tmp_path)
    with plain_sumo(config):
        libsumo.simulationStep(47)
        libsumo.simulation.saveState(str(config.with_name("state.xml")))
    option = '<load-state value="state.xml"/><net-file'
    config.write_text(config.read_text().replace("<net-file", option))
    assert read_signal_log(run(config, signals=3) / "signals.xml")["J1"][0][0] == 47


def test_a_peer_takes_over_from_the_saved_program_in_its_phase(tmp_path):
    scenario = open_scenario(str(saved(tmp_path, 170)), tmp_path)
    network = read_network(scenario, SignalSettings(), SimulationSettings())
    with plain_sumo(scenario.config) as lights:
        shown = lights.getRedYellowGreenState("C")
    launch = Launch(scenario, tmp_path / "out")
    with closing(Embedded(scenario, launch, gui=False)) as session:
        session.start(launch.arguments(network, SimulationSettings(), "actuated", 1))
        session.select_programs(network)
        assert lights.getProgram("C") == "fuzzy_mpc_actuated"
        assert lights.getRedYellowGreenState("C") == shown != PM_STATES[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"end": 150}, "end (150 s) is not after the time of load-state (200 s)"),
        ({"load-state": "gone.xml"}, "gone.xml, which is missing"),
        ({"load-state": "town.rou.xml"}, "town.rou.xml has no time"),
    ],
)
def test_a_state_that_does_not_fit_is_named(tmp_path, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        open_scenario(str(saved(tmp_path, 200, options=options)), tmp_path)


def renamed(folder, name):
    config, net = write(folder, []), folder / "town.net.xml"
    text, quoted = net.read_text(), quoteattr(name)
    for old in (' tl="C"', 'tlLogic id="C"', 'programID="0"'):
        text = text.replace(old, old.partition('"')[0] + quoted)
    net.write_text(text.replace("<phase ", f"<phase name={quoted} "), encoding="utf-8")
    return config


@pytest.mark.parametrize("name", ["Main&1st", "a&amp;b", "<a>", '"/>', "it's ö", "a\tb\nc"])
def test_the_log_gives_ids_back_as_they_are(tmp_path, name):
    config = renamed(tmp_path, name)
    event = '<timedEvent type="SaveTLSSwitchStates" dest="log.xml"/>'
    (tmp_path / "a.xml").write_text(event)
    config.write_text(config.read_text().replace("<net-", '<additional-files value="a.xml"/><net-'))
    with plain_sumo(config):
        libsumo.simulationStep(40)
    log = read_signal_log(tmp_path / "log.xml")
    assert log == {name: [(0, "GGgGrrGGgGrr"), (33, "yygyrryygyrr"), (36, "rrGrrrrrGrrr")]}
    (tmp_path / "log.xml").write_bytes((tmp_path / "log.xml").read_bytes()[:-20])
    with pytest.raises(InputError):
        read_signal_log(tmp_path / "log.xml")


def test_an_id_with_markup_reaches_the_reports_and_the_event_log(tmp_path):
    name = 'Main & <1st> "O\'Hare"'
    config = renamed(tmp_path, name)
    out = run(config, "--events")
    with (out / "events/legend.csv").open(newline="") as legend:
        assert all(name in row for row in list(csv.reader(legend))[1:])
    with (out / "events/events.csv").open(newline="") as events:
        assert {"1", "8", "82"} <= {row["EventId"] for row in csv.DictReader(events)}
    page = (out / "report.html").read_text()
    assert name in html.unescape(page) and "<1st>" not in page
    flags = ["--controllers", "untuned,actuated,delay-based", "--seeds", "1", "--jobs", "1"]
    assert main(["compare", str(config), *flags, *settings(tmp_path), "--out", f"{out}2"]) == 0
    assert "<1st>" not in Path(f"{out}2/report.html").read_text()


@pytest.mark.parametrize("option", ["duration-log.statistics", "verbose"])
def test_a_scenario_s_statistics_go_to_its_log_and_not_to_the_terminal(tmp_path, capfd, option):
    run(write(tmp_path, [], {option: "true", "log": "own.log"}))
    assert "Inserted:" not in "".join(capfd.readouterr())
    assert any("Inserted:" in path.read_text() for path in tmp_path.rglob("own.log"))
