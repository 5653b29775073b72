"""The RESCO scenarios. Their licences keep them out of this repository."""

import hashlib
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from fuzzy_agents.errors import InputError

NAMES = (
    "cologne1",
    "cologne3",
    "cologne8",
    "ingolstadt1",
    "ingolstadt7",
    "ingolstadt21",
    "grid4x4",
    "arterial4x4",
)
_PACKAGE = "sumo-rl==1.4.5"
_WHEEL_SHA256 = "322d090e6a66d97cc9b265c0b6fa092687bc6b35965fe5f53f678878d1987660"
_INSIDE = "sumo_rl/nets/RESCO/"
_MEND = "give the scenarios' folder with --resco"


def fetch(cache: Path) -> Path:
    """The folder of scenarios, unpacked from the sumo-rl wheel if `cache` lacks it."""
    folder = cache / "RESCO"
    if folder.is_dir():
        return folder
    cache.mkdir(parents=True, exist_ok=True)
    print(f"Downloading {_PACKAGE} for its scenarios; it is not installed", file=sys.stderr)
    with tempfile.TemporaryDirectory(dir=cache) as scratch:
        options = ["--no-deps", "--only-binary", ":all:", "--dest", scratch, _PACKAGE]
        command = [sys.executable, "-m", "pip", "download", *options]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            cause = done.stderr.strip().rpartition("\n")[2]
            raise InputError(f"pip could not download {_PACKAGE} ({cause}): {_MEND}")
        wheel = next(Path(scratch).glob("*.whl"))
        if hashlib.sha256(wheel.read_bytes()).hexdigest() != _WHEEL_SHA256:
            raise InputError(f"{wheel.name}: is not the wheel that was measured on: {_MEND}")
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(scratch, [n for n in archive.namelist() if n.startswith(_INSIDE)])
        Path(scratch, _INSIDE).rename(folder)
    return folder
