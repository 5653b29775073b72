"""Run the paper's study, and regenerate the tables in docs/paper.md."""

import argparse
import sys
from pathlib import Path

from benchmarks.script import ROOT, publish, run_script
from fuzzy_mpc.cli import INTERRUPTED
from fuzzy_mpc.commands.reproduce import add_to

_WHOLE_STUDY = ("seeds", "demands", "cycles", "config")


def main(argv: list[str], page: Path = ROOT / "docs" / "paper.md") -> int:
    """Take the flags of `fuzzy-mpc reproduce`. Only the whole study goes into `page`."""
    from fuzzy_mpc.commands.reproduce import reproduce
    from fuzzy_mpc.storage.tables import markdown_table

    parser = argparse.ArgumentParser("python -m benchmarks.paper", description=__doc__)
    add_to(parser)
    options = parser.parse_args(["--out", str(ROOT / "results" / "paper"), *argv])
    study = reproduce(options)
    if study is None:
        return INTERRUPTED
    print(study.markdown())
    if all(getattr(options, flag) == parser.get_default(flag) for flag in _WHOLE_STUDY):
        claims = [[claim, *outcome] for claim, _, *outcome in study.claim_rows()]
        tables = claims, study.modelling_rows(), study.travel_time_rows()
        text = "\n\n".join([study.verdict(), *map(markdown_table, tables)])
        publish(page, "paper", text)
    else:
        print("The docs take only the whole study on default settings", file=sys.stderr)
    return 0


if __name__ == "__main__":
    run_script(lambda: main(sys.argv[1:]))
