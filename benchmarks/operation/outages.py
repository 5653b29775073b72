"""A coordinator or an agent that is lost for a while, in real time."""

import json
import os
import signal
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np

from benchmarks.operation.rig import Rig, by_name, is_on_own_program, rig_for
from fuzzy_agents.ros.names import ros_name
from fuzzy_mpc.loop.direct import run_direct
from fuzzy_mpc.results.finish import finish
from fuzzy_mpc.run.run import Run, prepare
from fuzzy_mpc.settings import Settings
from fuzzy_mpc.storage.tables import markdown_table

_PATIENCE_S = 900.0
_OUTAGE_STEPS = (300, 1300)
_FAULTS = {"killed": signal.SIGKILL, "hung": signal.SIGSTOP}
_KILLS = 8


def coordinator_table(scenario: str, seeds: int, factor: float, out: Path) -> str:
    """Delay with the coordinator away for most of the run, beside agents that are never tuned."""
    rows = [["Coordinator", "Mean delay (s)", "Of `untuned`", "Worst seed"]]
    rows[0] += ["Missed deadlines", "Seconds on own program"]
    rows[0] += ["Coordination resumed", "Safety violations"]
    numbers = range(1, seeds + 1)
    untuned = [_untuned(scenario, seed, out / f"untuned-{seed}") for seed in numbers]
    delays_s = np.array([each["mean_delay_s"] for each in untuned])
    violations = str(sum(each["safety_violations"] for each in untuned))
    rows.append(["none (`untuned`)", f"{delays_s.mean():.1f}", "", "", "", "", "", violations])
    for fault, number in _FAULTS.items():
        runs = []
        for seed in numbers:
            run = prepare(scenario, Settings(seed=seed, realtime=factor), out / f"{fault}-{seed}")
            runs.append(_without_coordinator(run, number))
        lost_s = np.array([each["mean_delay_s"] for each in runs])
        rows.append(
            [
                fault,
                f"{lost_s.mean():.1f}",
                f"{lost_s.mean() / delays_s.mean():.2f}",
                f"{(lost_s / delays_s).max():.2f}",
                str(sum(each["missed_deadlines"] for each in runs)),
                str(sum(each["own_s"] for each in runs)),
                f"{sum(each['resumed'] for each in runs)} of {seeds}",
                str(sum(each["safety_violations"] for each in runs)),
            ]
        )
    return markdown_table(rows)


def _untuned(scenario: str, seed: int, folder: Path) -> dict[str, Any]:
    run = prepare(scenario, Settings(controller="untuned", transport="direct", seed=seed), folder)
    return finish(run, run_direct(run, show_progress=False), report=False).model_dump()


def _start_all(rig: Rig) -> None:
    rig.start("coordinator", *rig.run.names)
    # As a child, the bridge holds its first tick until the others have answered.
    rig.start("bridge", flags=[f"--parent={os.getpid()}"])


def _without_coordinator(run: Run, fault: signal.Signals) -> dict[str, Any]:
    with rig_for(run, _PATIENCE_S) as rig:
        _start_all(rig)
        rig.wait(lambda: rig.step >= _OUTAGE_STEPS[0])
        rig.send("coordinator", fault)
        rig.wait(lambda: rig.step >= _OUTAGE_STEPS[1])
        if fault == signal.SIGSTOP:
            rig.send("coordinator", signal.SIGCONT)
        else:
            rig.start("coordinator")
        complete = rig.wait_for_end("bridge") == 0
        resumed = all(
            rig.heard[name, "command"][-1].tuning_step > _OUTAGE_STEPS[1] for name in run.names
        )
        own_s = sum(_own_program_s(rig, name, *_OUTAGE_STEPS) for name in run.names)
    return {**finish(run, complete, report=False).model_dump(), "resumed": resumed, "own_s": own_s}


def _own_program_s(rig: Rig, name: str, first: int, last: int) -> int:
    measurements = rig.heard[name, "measurement"]
    return sum(is_on_own_program(each) for each in measurements if first <= each.step <= last)


def agent_table(scenario: str, factor: float, out: Path) -> str:
    """How soon a killed agent's signal runs its own program, and what its successor starts from."""
    settings = Settings(realtime=factor).changed({"simulation.duration_s": 1e6})
    run = prepare(scenario, settings, out / "agent-killed")
    victim, *others = run.names
    with rig_for(run, _PATIENCE_S) as rig:
        _start_all(rig)
        rig.wait(lambda: rig.step >= _OUTAGE_STEPS[0])
        kills = [_kill_and_restart(rig, victim, 20 + 7 * kill) for kill in range(_KILLS)]
        own_s = sum(_own_program_s(rig, name, _OUTAGE_STEPS[0], rig.step) for name in others)
        rig.send("bridge", signal.SIGTERM)
    summary = finish(run, False, report=False).model_dump()
    fallbacks_s = [fallback_s for fallback_s, _ in kills]
    return markdown_table(
        [
            ["Figure", "Value"],
            ["Seconds until the own program runs: mean", f"{fmean(fallbacks_s):.1f}"],
            ["The same: longest", str(max(fallbacks_s))],
            ["Seconds that other signals spent on their own programs", str(own_s)],
            ["Restarts on exactly the saved numbers", f"{sum(k for _, k in kills)} of {_KILLS}"],
            ["Safety violations", str(summary["safety_violations"])],
        ]
    )


def _kill_and_restart(rig: Rig, name: str, after_steps: int) -> tuple[int, bool]:
    measurements, statuses = rig.heard[name, "measurement"], rig.heard[name, "status"]
    due = rig.step + after_steps
    rig.wait(lambda: rig.step >= due and not is_on_own_program(measurements[-1]))
    rig.send(name, signal.SIGKILL)
    killed = rig.step
    rig.wait(lambda: rig.step > killed + 3 and is_on_own_program(measurements[-1]))
    # A command counts for its whole second, and a measurement shows the second before.
    silent_from = rig.heard[name, "command"][-1].step + 1
    own_from = max(each.step for each in measurements if not is_on_own_program(each))
    path = rig.run.folder / "state" / f"{ros_name(name)}.json"
    saved, count = by_name(json.loads(path.read_text())["rule_bases"]), len(statuses)
    rig.start(name)
    rig.wait(lambda: len(statuses) > count and not is_on_own_program(measurements[-1]))
    return own_from - silent_from, by_name(statuses[count].rule_bases) == saved
