"""The figures of summary.json that a traffic run has."""

from collections.abc import Sequence

from fuzzy_mpc.results.forecasts import ForecastError
from fuzzy_mpc.results.summary import RunFigures
from fuzzy_mpc.results.trips import TripFigures
from sim_bridge.sensors.fault_log import FaultEntry
from sim_bridge.sumo.incidents import Incidents


class Summary(Incidents, RunFigures, TripFigures):
    """A traffic run in figures; docs/formats.md defines them."""

    timing: str
    rules: str = "free"
    signals_controlled: int
    signals_left_alone: dict[str, str]
    safety_violations: int | None
    detector_faults: tuple[FaultEntry, ...] | None = ()
    own_program_s: dict[str, float] | None = None
    forecast_errors: dict[str, ForecastError] | None = None


def handed_back(runs: Sequence[Summary]) -> str:
    """A sentence on the agents that asked for the own program in runs of one scenario, or ""."""
    asked = [each for run in runs for each in (run.own_program_s or {}).items()]
    signals = {signal for signal, _ in asked}
    if not signals:
        return ""
    share = sum(s for _, s in asked) / (len(signals) * sum(run.simulated_s for run in runs))
    percent = "under 1" if share < 0.01 else f"{100 * min(share, 1.0):.0f}"
    return (
        f"{len(signals)} of {runs[0].signals_controlled} signals were handed back to their own "
        f"programs for lack of fresh detection, for {percent} % of their time"
    )
