"""The arguments of `fuzzy-mpc replay`."""

from argparse import ArgumentParser
from pathlib import Path

from fuzzy_mpc.arguments import add_options

SUMMARY = "feed a bag or a controller's event log to fresh agents, and compare their commands"


def add_to(parser: ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.epilog = "Settings that are not given are those of the recorded run."
    add = parser.add_argument
    add("recording", type=Path, metavar="BAG", help="a rosbag2, or an event log as CSV or Parquet")
    add_options(parser, "controller", "timing", "membership", "transport", "agents", "config")
    add(
        "--scenario",
        metavar="SCENARIO",
        help="for a bag without the topic /run, or one of your own plant",
    )
    add("--site", type=Path, metavar="SITE.yaml", help="an event log's site; default: inferred")
    add("--detectors", type=Path, metavar="FILE", help="an event log's detector map, as for atspm")
    add("--out", type=Path, metavar="DIR", required=True, help="the folder for the results")
