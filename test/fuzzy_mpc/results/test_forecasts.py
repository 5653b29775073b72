import json
import re
from contextlib import closing

from fuzzy_mpc.loop.direct import ticks
from fuzzy_mpc.results.finish import finish
from fuzzy_mpc.results.forecasts import forecast_errors
from fuzzy_mpc.run.history import History
from fuzzy_mpc.run.run import prepare
from fuzzy_mpc.settings import Settings


def test_the_summary_and_report_pool_the_statuses_that_know(tmp_path, read_json):
    changes = {"transport": "direct", "controller": "untuned", "simulation.duration_s": 5}
    run = prepare("arterial", Settings().changed(changes), tmp_path)
    with closing(ticks(run)) as simulation:
        list(simulation)
    told = [
        ("L", 0.2, [1, 2, 3, None, None, None]),
        ("L", 0.7, [7, 14, None, None, None, None]),
        ("R", None, [5, 10, 3, 4, None, None]),
    ]
    with (tmp_path / "trace.jsonl").open("a") as trace:
        for signal, trust, errors in told:
            line = {"kind": "status", "signal": signal, "step": 1, "identifications": 0}
            print(json.dumps(line | {"trust": trust, "forecast_errors": errors}), file=trace)
    finish(run, True)
    assert read_json(tmp_path / "summary.json")["forecast_errors"] == {
        "10": {"model": 5.0, "no_change": 10.0},
        "30": {"model": 3.0, "no_change": 4.0},
        "60": {"model": None, "no_change": None},
    }
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<td>10</td><td>5.00</td><td>10.00</td>" in page
    assert re.search(r'class="id">L</td>((?!</tr>).)*<td>0.45</td>\s*</tr>', page, re.DOTALL)


def test_without_any_there_is_no_figure():
    assert forecast_errors(History()) is None
