"""Run the paper's study, and regenerate the tables in docs/paper.md."""

import argparse
import sys
from pathlib import Path

from fuzzy_agents.errors import InputError
from fuzzy_mpc.arguments.reproduce import add_to
from fuzzy_mpc.cli import BAD_INPUT, INTERRUPTED, use_one_thread

ROOT = Path(__file__).resolve().parents[1]
_WHOLE_STUDY = ("seeds", "demands", "cycles", "config")


def main(argv: list[str], page: Path = ROOT / "docs" / "paper.md") -> int:
    """Take the flags of `fuzzy-mpc reproduce`. Only the whole study goes into `page`."""
    use_one_thread()
    from fuzzy_mpc.commands.reproduce import reproduce
    from fuzzy_mpc.storage.files import write_text
    from fuzzy_mpc.storage.tables import between_markers, markdown_table

    parser = argparse.ArgumentParser("python -m benchmarks.paper", description=__doc__)
    add_to(parser)
    options = parser.parse_args(["--out", str(ROOT / "results" / "paper"), *argv])
    try:
        study = reproduce(options)
        if study is None:
            return INTERRUPTED
        print(study.markdown())
        if all(getattr(options, flag) == parser.get_default(flag) for flag in _WHOLE_STUDY):
            claims = [[claim, *outcome] for claim, _, *outcome in study.claim_rows()]
            tables = claims, study.modelling_rows(), study.travel_time_rows()
            text = "\n\n".join([study.verdict(), *map(markdown_table, tables)])
            write_text(page, between_markers(page, "benchmark:paper", text))
        else:
            print("The docs take only the whole study on default settings", file=sys.stderr)
    except InputError as error:
        print(f"benchmarks: {error}", file=sys.stderr)
        return BAD_INPUT
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
