"""What looking ahead costs, for each signal and second."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from time import process_time

from benchmarks.speed.workbench import CITY, Workbench, table
from fuzzy_mpc.commands import RULES
from fuzzy_mpc.loop.direct import FastLoop, TopLayer
from fuzzy_mpc.run.run import Run, prepare
from fuzzy_mpc.settings import Settings

_DURATION_S = 601


def measure(bench: Workbench) -> str:
    """The table."""
    scenarios = {name: bench.scenario(name) for name in ("cologne1", "cologne8", CITY)}
    rows = []
    for name, scenario in (scenarios | {"grid of 16": bench.grid(4)}).items():
        for rules in RULES:
            changes = {"rules": rules, "simulation.duration_s": _DURATION_S}
            run = prepare(scenario, Settings(transport="direct").changed(changes), bench.folder())
            spent_s = _spent_s(run)
            parts_s = spent_s["agents"] - spent_s["twins"], spent_s["advice"], spent_s["rounds"]
            each_ms = [1e3 * part / len(run.names) / _DURATION_S for part in parts_s]
            ratio = f"{sum(parts_s) / spent_s['twins']:.1f}"
            rows.append([name, rules, *(f"{ms:.2f}" for ms in (*each_ms, sum(each_ms))), ratio])
    header = ["CPU time for a signal and second (ms)", "Rules", "Outlooks", "Advice"]
    return table([*header, "Rounds, with the MPC", "Sum", "Over the agents' own"], rows)


def _spent_s(run: Run) -> dict[str, float]:
    """CPU seconds by part. Each agent has a twin that gets its measurements and has no outlook."""
    spent_s = defaultdict[str, float](float)

    @contextmanager
    def timed(part: str) -> Iterator[None]:
        started_s = process_time()
        yield
        spent_s[part] += process_time() - started_s

    agents, twins = (run.make_controllers(run.names) for _ in range(2))
    fast_loop = FastLoop(run, agents)
    with closing(TopLayer(run)) as top_layer, closing(run.make_bridge()) as bridge:
        while not bridge.finished:
            measurements = bridge.measure()
            with timed("agents"):
                answers = [agents[each.subsystem].step(each) for each in measurements]
            with timed("advice"):
                fast_loop.exchange()
            with timed("twins"):
                for each in measurements:
                    twins[each.subsystem].step(each)
            if statuses := [status for _, status in answers if status is not None]:
                with timed("rounds"):
                    for tuning in top_layer.round(statuses)[0]:
                        agents[tuning.subsystem].receive(tuning)
            bridge.advance({command.subsystem: command for command, _ in answers})
    return spent_s
