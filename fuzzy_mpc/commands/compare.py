"""`fuzzy-mpc compare`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING

from fuzzy_agents.errors import InputError
from fuzzy_mpc.commands import (
    CONTROLLERS,
    SCENARIO_HELP,
    add_options,
    controller_list,
    count,
    paired_seeds,
    settings_from,
)
from fuzzy_mpc.terminal.status import INTERRUPTED, warn

if TYPE_CHECKING:
    from fuzzy_mpc.settings import Settings
    from fuzzy_mpc.study.comparison_folder import Comparisons

SUMMARY = "compare controllers and variants on paired seeds"
_TRAFFIC_ONLY = ("warm_up", "scale", "before", "hours_a_year", "value_of_time")
_LONGEST_NAME = 40
_LINE_WIDTH = 100


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("scenarios", nargs="+", metavar="SCENARIO", help=SCENARIO_HELP)
    add_options(parser, "rules", "timing", "membership", "config", "delay", "loss", "noise")
    add("--out", type=Path, metavar="DIR", required=True, help="finished runs in it are reused")
    add("--seeds", type=count, default=5, metavar="N", help="default: 5")
    add(
        "--controllers",
        type=controller_list,
        metavar="NAME,...",
        help="the first row is set against each other one; default: all, or fixed with variants",
    )
    add(
        "--variant",
        type=_variant,
        action="append",
        default=[],
        metavar="NAME=FILE.yaml",
        help="a row with the file's settings on top of all others; may be repeated",
    )
    add("--before", metavar="NAME", help="the row that is the present; default: fixed, or the last")
    add("--warm-up", type=_number(0, 1e8), metavar="SECONDS", help="left out of all figures")
    add(
        "--scale", type=_scales, metavar="FACTOR,...", help="compare at each multiple of the demand"
    )
    add("--hours-a-year", type=_number(1, 8784), metavar="N", help="that have this traffic")
    add("--value-of-time", type=_number(0.01, 1e9), metavar="MONEY", help="of a person's hour")
    add("--currency", type=_name, default="", metavar="NAME", help="of that money, such as EUR")
    add("--title", default="", metavar="TEXT", help="of a traffic study's report")
    add("--jobs", type=count, metavar="N", help="default: one per core")


def _name(text: str) -> str:
    if len(text.strip()) > _LONGEST_NAME or not text.isprintable():
        raise ArgumentTypeError(f"{text!r:.60} is not allowed: give up to {_LONGEST_NAME} letters")
    return text.strip()


def _variant(text: str) -> tuple[str, Path]:
    name, _, file = text.partition("=")
    if not (name.strip() and file.strip()):
        raise ArgumentTypeError(f"{text!r} is not allowed: give NAME=FILE, as in loops=loops.yaml")
    if name.strip() in CONTROLLERS:
        raise ArgumentTypeError(f"{name!r} is a controller: give the variant another name")
    # No shell expands a tilde behind the equals sign.
    return _name(name), Path(file.strip()).expanduser()


def _number(least: float, most: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        try:
            if least <= float(text) <= most:
                return float(text)
        except ValueError:
            pass
        raise ArgumentTypeError(
            f"{text!r} is not allowed: give a number from {least:g} to {most:,.0f}, "
            "with a decimal point and no unit"
        )

    return number


def _scales(text: str) -> list[float]:
    return list(dict.fromkeys(map(_number(0.01, 100), text.split(","))))


def execute(arguments: Namespace) -> int:
    """Check all input, do the runs that are missing, and write the tables and the report."""
    from fuzzy_mpc.plants.traffic import warn_left_alone
    from fuzzy_mpc.run.run import REPORT_FILE
    from fuzzy_mpc.storage import folder as folders
    from fuzzy_mpc.study.comparison import TrafficComparison
    from fuzzy_mpc.study.comparison_folder import all_jobs, plan_comparisons
    from fuzzy_mpc.study.pool import run_jobs

    settings, folder = settings_from(arguments), arguments.out
    seeds, options = paired_seeds(settings, arguments), _options(arguments, settings)
    before = arguments.before or ("fixed" if "fixed" in options else list(options)[-1])
    if before not in options:
        raise InputError(f"--before: {before!r} is not compared: choose from {', '.join(options)}")
    if arguments.value_of_time and not arguments.hours_a_year:
        raise InputError("--value-of-time: gives a yearly sum: add --hours-a-year, such as 1000")
    with folders.reserved(folder):
        scales, sources = arguments.scale or (), _sources(arguments, options)
        comparisons = plan_comparisons(folder, arguments.scenarios, options, seeds, scales, sources)
        for comparison in {each.name: each for each in comparisons}.values():
            warn_left_alone(comparison.first_job.layout)
            if isinstance(comparison, TrafficComparison) and comparison.unequal_constraints:
                warn(f"{comparison.name}: {comparison.unequal_constraints}")
        if not run_jobs(all_jobs(comparisons), arguments.jobs):
            return INTERRUPTED
        _print_tables(comparisons)
        _write_results(comparisons, before, arguments)
    print(f"Report: {(folder / REPORT_FILE).absolute()}")
    return 0


def _options(arguments: Namespace, settings: "Settings") -> dict[str, "Settings"]:
    from fuzzy_mpc.settings import FUZZY_CONTROLLERS
    from fuzzy_mpc.study.options import compared_options
    from ode_plants.loading import names_a_plant

    usual: tuple[str, ...] = ("fixed",) if arguments.variant else CONTROLLERS
    if names_a_plant(arguments.scenarios[0]):
        usual = () if arguments.variant else FUZZY_CONTROLLERS
        for key in _TRAFFIC_ONLY:
            if getattr(arguments, key) is not None:
                raise InputError(f"--{key.replace('_', '-')}: is for traffic alone: leave it out")
    options = compared_options(settings, arguments.variant, arguments.controllers or usual)
    shared = {} if arguments.warm_up is None else {"simulation.warm_up_s": arguments.warm_up}
    return {name: each.changed(shared) for name, each in options.items()}


def _sources(arguments: Namespace, names: Iterable[str]) -> dict[str, str]:
    """The files that each row's settings come from."""
    variants = dict(arguments.variant)
    return {
        name: " on top of ".join(map(str, filter(None, (variants.get(name), arguments.config))))
        for name in names
    }


def _print_tables(comparisons: "Comparisons") -> None:
    from fuzzy_mpc.storage.tables import text_table
    from fuzzy_mpc.study.comparison import TrafficComparison

    for comparison in comparisons:
        print(text_table(comparison.rows()), end="\n\n")
        for warning in comparison.warnings:
            warn(f"{comparison.heading}, {warning}")
    first = comparisons[0]
    is_traffic = isinstance(first, TrafficComparison)
    figure = "delay" if is_traffic else "total cost"
    print(
        f"Paired seeds: {len(first.jobs[first.reference])}. Means with 95 % intervals. "
        f"The ratio is {first.reference}'s {figure} over the row's."
    )
    if is_traffic:
        rules = dict.fromkeys(jobs[0].settings.rules for jobs in first.jobs.values())
        print(f"Rules: {', '.join(rules)}. A ratio leaves out the seeds on which a side locked.")


def _write_results(comparisons: "Comparisons", before: str, arguments: Namespace) -> None:
    from fuzzy_mpc.run.run import REPORT_FILE
    from fuzzy_mpc.study.before_after import studies_of
    from fuzzy_mpc.study.comparison_folder import write_tables
    from fuzzy_mpc.study.findings import RESULT, WHO_LOSES, findings
    from fuzzy_mpc.study.worth import Valuation

    folder, studies = arguments.out, studies_of(comparisons, before)
    valuation = Valuation(arguments.hours_a_year, arguments.value_of_time, arguments.currency)
    for study in studies:
        found = findings(study, valuation)
        if text := " ".join(found[each] for each in (RESULT, WHO_LOSES) if each in found):
            print(f"\n{fill(f'{study.comparison.heading}: {text}', _LINE_WIDTH)}")
    if earlier := write_tables(folder, comparisons, studies, valuation):
        print(f"The comparison before is now in {folder / earlier}")
    # Matplotlib loads only once there is something to draw.
    from fuzzy_mpc.study.page import write_plants_page, write_study_page

    if studies:
        write_study_page(folder / REPORT_FILE, studies, valuation, arguments.title)
    else:
        write_plants_page(folder / REPORT_FILE, comparisons)
