"""`fuzzy-mpc inspect`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from fuzzy_agents.errors import InputError
from fuzzy_mpc.commands import RULES, SCENARIO_HELP, add_options, settings_from

SUMMARY = "show what is derived for each signal"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("scenario", metavar="SCENARIO", help=SCENARIO_HELP)
    add_options(parser, "timing", "membership", "config", "agents")
    add("--rules", action="store_true", dest="rule_bases", help="print the rule bases instead")
    for rules in RULES:
        meaning = f"or `--rules {rules}`: as for run"
        add(f"--rules={rules}", action="store_const", const=rules, dest="rules", help=meaning)


def execute(arguments: Namespace) -> int:
    """Print what is derived from the network, or the agents' rules."""
    from fuzzy_mpc.config_file import naming
    from fuzzy_mpc.report.overview import show_overview
    from fuzzy_mpc.run.run import Run, open_layout, read_saved_agents
    from fuzzy_mpc.settings import FUZZY_CONTROLLERS
    from fuzzy_mpc.terminal.wire_table import wire_table

    settings = settings_from(arguments)
    if arguments.agents and not arguments.rule_bases:
        raise InputError(f"{arguments.agents}: --agents: only changes the rules: add --rules")
    if settings.controller not in FUZZY_CONTROLLERS:
        settings = settings.changed({"controller": "untuned"})
    saved = read_saved_agents(settings)
    with TemporaryDirectory() as scratch, naming(arguments.config):
        layout = open_layout(arguments.scenario, settings, Path(scratch))
        run = Run(Path(scratch), layout.adapt(settings), layout, saved)
    run.check_saved_agents()
    show_overview(run, arguments.rule_bases)
    if not (run.is_traffic or arguments.rule_bases):
        for name in run.names:
            print(f"\nMessages of {name}\n{wire_table(run.domain.wire_layout(name))}")
    return 0
