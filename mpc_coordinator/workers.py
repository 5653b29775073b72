"""Worker processes for the jobs of a round that are independent of each other."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from functools import partial
from math import ceil
from threading import Thread
from typing import Any, TypeVar

_Result = TypeVar("_Result")
_CHUNKS_PER_WORKER = 2

_functions: Sequence[Callable[..., Any]] = ()
"""In a worker: what it may be asked to call."""


class Workers:
    """Spreads calls over `count` processes; with one, they run in this process.

    Workers are forked at the first call, so they inherit the solvers and a user's own classes,
    and only arguments and results are pickled. Where there is no fork, there are no workers.
    """

    def __init__(self, count: int) -> None:
        self._count = count if "fork" in multiprocessing.get_all_start_methods() else 1
        self._functions: list[Callable[..., Any]] = []
        self._pool: ProcessPoolExecutor | None = None

    def spread(
        self, function: Callable[..., _Result]
    ) -> Callable[[Sequence[tuple[Any, ...]]], list[_Result]]:
        """`function` over a list of argument tuples. It must keep no state between calls."""
        self.close()
        self._functions.append(function)
        return partial(self._map, len(self._functions) - 1)

    def close(self) -> None:
        """End the workers. A later call starts new ones."""
        pool, self._pool = self._pool, None
        if pool is not None:
            pool.shutdown(cancel_futures=True)

    def _map(self, index: int, jobs: Sequence[tuple[Any, ...]]) -> list[Any]:
        if self._count == 1 or len(jobs) < 2:
            return [self._functions[index](*job) for job in jobs]
        if self._pool is None:
            context = multiprocessing.get_context("fork")
            self._pool = ProcessPoolExecutor(self._count, context, _start, (self._functions,))
        chunk = ceil(len(jobs) / (_CHUNKS_PER_WORKER * self._count))
        try:
            return list(self._pool.map(partial(_call, index), jobs, chunksize=chunk))
        except BrokenExecutor:
            self.close()
            # The jobs keep no state, so doing them here gives what the workers would have.
            return [self._functions[index](*job) for job in jobs]


def _start(functions: Sequence[Callable[..., Any]]) -> None:
    global _functions
    _functions = functions
    # Ctrl-C reaches the whole process group, and it is for the parent to act on it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.set_wakeup_fd(-1)
    exit_with_parent()


def exit_with_parent() -> None:
    """In a worker: end at once when the parent process has gone, even if it was killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=watch, daemon=True).start()


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _call(index: int, job: tuple[Any, ...]) -> Any:
    return _functions[index](*job)
