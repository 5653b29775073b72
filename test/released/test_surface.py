"""Programs that were written against the first release keep working."""

import inspect
import re
import runpy
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from unittest.mock import MagicMock

import pytest

import fuzzy_mpc
from fuzzy_mpc.cli import main

ROOT = Path(__file__).parents[2]


def flags_in(usage):
    """Each flag of a help text, with whether it takes a value."""
    found = re.findall(r"^  (--[a-z-]+)( [A-Z{])?", usage, re.MULTILINE)
    return {flag: bool(value) for flag, value in found}


def test_commands_keep_their_flags_and_choices(surface, capsys, monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    for command, released in surface["commands"].items():
        with pytest.raises(SystemExit) as ended:
            main([command, "--help"])
        assert ended.value.code == 0
        assert released["takes_value"].items() <= flags_in(capsys.readouterr().out).items()
        for flag, choices in released["choices"].items():
            assert main([command, flag, "?"]) == 2
            assert set(choices) <= set(re.findall(r"[\w-]+", capsys.readouterr().err))


@pytest.mark.parametrize("kind", ["agent", "bridge", "coordinator"])
def test_the_nodes_executables_keep_their_flags(surface, kind):
    command = [sys.executable, ROOT / f"scripts/{kind}_node", "--help"]
    usage = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert surface["node_flags"].items() <= flags_in(usage).items()


def test_launch_files_keep_their_arguments(surface, monkeypatch):
    # pip cannot install `launch`, so a stand-in takes down what each file declares.
    launch = MagicMock()
    for name in ("", ".actions", ".events", ".event_handlers", ".logging", "_ros", "_ros.actions"):
        monkeypatch.setitem(sys.modules, f"launch{name}", launch)
    for file, released in surface["launch_arguments"].items():
        launch.reset_mock()
        runpy.run_path(str(ROOT / "launch" / file))["generate_launch_description"]()
        calls = launch.DeclareLaunchArgument.call_args_list
        defaults = {call.args[0]: call.kwargs.get("default_value") for call in calls}
        assert released.items() <= defaults.items()
        assert None not in [defaults[name] for name in defaults.keys() - released.keys()]


def test_messages_only_grow_at_their_end(surface):
    for name, released in surface["messages"].items():
        text = (ROOT / f"interfaces/msg/{name}.msg").read_text()
        lines = [" ".join(line.partition("#")[0].split()) for line in text.splitlines()]
        fields = [line for line in lines if line and "=" not in line]
        assert fields[: len(released["fields"])] == released["fields"]
        assert set(released["constants"]) <= set(lines)


def test_the_api_takes_the_released_calls(surface):
    assert issubclass(fuzzy_mpc.InputError, ValueError)
    for name, released in surface["api"].items():
        assert name in fuzzy_mpc.__all__
        now = inspect.signature(getattr(fuzzy_mpc, name)).parameters
        written = [str(each.replace(annotation=each.empty)) for each in now.values()]
        by_position = [each.kind is each.POSITIONAL_OR_KEYWORD for each in now.values()]
        count = len(released["positional"])
        assert written[:count] == released["positional"] and all(by_position[:count])
        assert set(released["keyword"]) <= set(written)
        assert all("=" in each for each in written[count:])


def test_a_program_on_the_api_still_runs(old):
    plant = runpy.run_path(str(old / "inputs/rooms.py"))["PLANT"]
    settings = {"simulation.duration_s": 600, "agent.membership": "type1"}
    summary = fuzzy_mpc.simulate(plant, controller="untuned", seed=2, settings=settings)
    assert (summary["simulated_s"], summary["seed"]) == (600, 2) and summary["total_cost"] > 0


def test_recorded_names_resolve():
    assert isinstance(import_module("sim_bridge.ode.tanks").PLANT, fuzzy_mpc.Plant)
    assert list(import_module("signal_control.domain").TrafficDomain({"junctions": []}).names) == []
    ros_name = import_module("fuzzy_agents.ros.names").ros_name
    names = [ros_name(each) for each in ("gneJ143", "247379907", "a-b")]
    assert names == ["gneJ143", "id_247379907", "a_b_d44362d67d92"]


def test_built_in_scenarios_keep_their_names(surface, succeed):
    for name in surface["scenarios"]:
        assert succeed("inspect", name)


@pytest.mark.parametrize(
    "settings",
    [
        "coordinator: {solver: decomposed}",
        "signals: {order: skip, overrides: {C: {order: free, controlled: true, min_walk_s: 7}}}",
        "simulation: {detector_faults: {WC_0: {kind: silent}, EC_0: {kind: nan, from_s: 5}}}",
    ],
)
def test_values_that_no_specimen_has_are_still_taken(old, succeed, settings):
    (old / "settings.yaml").write_text(settings)
    assert succeed("inspect", old / "inputs/town.sumocfg", "--config", old / "settings.yaml")
