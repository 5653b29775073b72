"""Finished logs, set aside and compressed without holding up a tick."""

import gzip
import shutil
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path


class Archive:
    """Numbered folders `day-1`, `day-2` and so on. Nothing in them is ever deleted."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._thread = ThreadPoolExecutor(1)
        self._jobs: list[Future[None]] = []
        self._days = 0

    def take(self, paths: Iterable[Path]) -> None:
        """Move closed files into the next folder."""
        self._finish()
        self._days += 1
        day = self._folder / f"day-{self._days}"
        day.mkdir()
        self._jobs = [self._thread.submit(_compress, p.rename(day / p.name)) for p in paths]

    def close(self) -> None:
        """Wait for what is being compressed."""
        self._thread.shutdown()
        self._finish()

    def _finish(self) -> None:
        while self._jobs:
            self._jobs.pop().result()


def _compress(path: Path) -> None:
    """The plain file stays until the other is whole."""
    with path.open("rb") as plain, gzip.open(f"{path}.gz", "wb") as packed:
        shutil.copyfileobj(plain, packed)
    path.unlink()
