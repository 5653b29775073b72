"""Numba, set up for inner loops that allocate nothing and are compiled once per installation."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def _cache_folder() -> str:
    """Numba notices changes only in a function's own file, so the folder is named after all."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    digest = hashlib.sha256(
        b"\0".join(each for each in sources if b"@compiled" in each or b"np.dtype" in each)
    )
    home = numba.config.CACHE_DIR or os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    return os.path.join(os.path.expanduser(home), "fuzzy_mpc", digest.hexdigest()[:16])


_CACHE_FOLDER = _cache_folder()


def compiled(function: _Function) -> _Function:
    """Compile on first use. Counting references to arrays would take most of the time."""
    others, numba.config.CACHE_DIR = numba.config.CACHE_DIR, _CACHE_FOLDER
    try:
        result: _Function = numba.njit(
            function, cache=True, _nrt=False, error_model="numpy", forceinline=True
        )
    finally:
        numba.config.CACHE_DIR = others
    return result
