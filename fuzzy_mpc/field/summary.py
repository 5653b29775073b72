"""A field run's summary.json. Loops cannot measure delay, so it has none."""

from field_bridge.plant import FieldPlant
from fuzzy_agents.settings import Strict
from fuzzy_mpc.results.forecasts import ForecastError, forecast_errors
from fuzzy_mpc.results.summary import RunFigures, run_figures, write_summary
from fuzzy_mpc.run.history import read_history
from fuzzy_mpc.run.run import TRACE_FILE, Run


class ControllerFigures(Strict):
    """What the bridge did at one controller."""

    seconds: dict[str, int]
    """By mode."""
    sets: int
    troubles: dict[str, int]
    """How often each began."""


class FieldSummary(RunFigures):
    """The figures of a field run."""

    control: bool
    signals_controlled: int
    controllers: dict[str, ControllerFigures]
    forecast_errors: dict[str, ForecastError] | None = None


def summarise(run: Run, plant: FieldPlant, control: bool) -> FieldSummary:
    """Write and return the summary, once the bridge is closed."""
    journal = plant.journal
    controllers = {
        name: ControllerFigures(
            seconds=journal.seconds[name],
            sets=station.line.link.sets,
            troubles=journal.troubles[name],
        )
        for name, station in plant.stations.items()
    }
    # A run without an end is complete whenever it is stopped.
    complete = plant.finished or plant.progress is None
    history = read_history(run.folder / TRACE_FILE)
    figures = run_figures(run, complete, history)
    summary = FieldSummary(
        **figures | {"simulated_s": plant.step + 1, "overruns": plant.overruns},
        control=control,
        signals_controlled=sum("controlling" in each.seconds for each in controllers.values()),
        controllers=controllers,
        forecast_errors=forecast_errors(history),
    )
    write_summary(run, summary)
    return summary
