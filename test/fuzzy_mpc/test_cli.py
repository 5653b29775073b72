import subprocess
import sys

_HELP = """
import sys
from fuzzy_mpc.cli import main
try:
    main(["run", "--help"])
finally:
    print(sorted({"numpy", "pydantic", "rich", "tqdm", "yaml"} & sys.modules.keys()))
"""


def test_help_loads_no_heavy_library():
    output = subprocess.check_output([sys.executable, "-c", _HELP], text=True)
    assert "--controller" in output and output.endswith("\n[]\n")
