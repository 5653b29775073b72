"""A run's summary, in a few lines for the terminal."""

from fuzzy_mpc.results.ode import PlantSummary
from fuzzy_mpc.results.summary import RunFigures
from fuzzy_mpc.results.traffic import Summary, handed_back
from fuzzy_mpc.storage.tables import number
from fuzzy_mpc.terminal.status import warn


def show(summary: RunFigures) -> None:
    """Print the main figures, after any warnings."""
    if not summary.complete:
        warn(f"stopped after {summary.simulated_s:.0f} simulated seconds; the results cover those")
    if summary.decision_ms is None:
        warn("the bridge could not close its files, so some figures are not known")
    if summary.failed_solves:
        warn(f"{summary.failed_solves} retunings failed to solve; the report lists them")
    if summary.missed_deadlines or summary.overruns:
        warn(
            f"{summary.missed_deadlines} commands missed their deadline, and the plant itself "
            f"ended {summary.overruns} ticks late"
        )
    if isinstance(summary, Summary):
        _show_traffic(summary)
    elif isinstance(summary, PlantSummary):
        _show_plant(summary)


def _show_traffic(summary: Summary) -> None:
    if summary.gridlock:
        warn(f"gridlock: no vehicle arrived for {summary.longest_standstill_s:.0f} s")
    if note := handed_back([summary]):
        warn(note)
    if summary.detector_faults:
        warn(f"suspected detector faults: {len(summary.detector_faults)}; the report lists them")
    trips = "SUMO left no whole list of trips"
    if summary.trips is not None:
        delay = "none" if summary.mean_delay_s is None else f"{summary.mean_delay_s:.1f} s"
        trips = (
            f"{summary.trips} trips, mean delay {delay}, "
            f"total travel time {summary.total_travel_time_min:.0f} min"
        )
    rules = "" if summary.rules == "free" else f", {summary.rules} rules"
    print(
        f"{summary.scenario}, {summary.controller}{rules}: {trips}, "
        f"safety violations: {number(summary.safety_violations, 0)}"
    )
    print(
        f"Collisions: {number(summary.collisions, 0)}, "
        f"emergency brakings: {number(summary.emergency_brakings, 0)}, "
        f"emergency stops: {number(summary.emergency_stops, 0)}, "
        f"teleports: {number(summary.teleports, 0)}"
    )


def _show_plant(summary: PlantSummary) -> None:
    if summary.out_of_range:
        warn(f"{', '.join(summary.out_of_range)}: went beyond low or high: widen the range")
    if summary.largest_violation:
        warn(f"a soft constraint was broken, by at most {summary.largest_violation:.3g}")
    cost = "not known" if summary.total_cost is None else f"{summary.total_cost:.4g}"
    print(
        f"{summary.scenario}, {summary.controller}: total cost {cost}, "
        f"{summary.identifications} identifications ({summary.triggered_identifications} "
        f"triggered by the model's error), {summary.retunes} retunes"
    )
    if summary.centralized_cost is not None:
        print(f"The limit, a centralized MPC on the true equations: {summary.centralized_cost:.4g}")
