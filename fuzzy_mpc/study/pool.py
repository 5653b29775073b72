"""Runs a study's jobs in worker processes, since libsumo holds one simulation per process."""

import multiprocessing
import signal
import sys
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from contextlib import closing
from multiprocessing.synchronize import Event

from fuzzy_mpc.loop.direct import ticks
from fuzzy_mpc.results.finish import finish
from fuzzy_mpc.run.run import TRAJECTORIES_FILE, prepare
from fuzzy_mpc.study.plan import AnyJob, BaseJob, LayoutT, SummaryT
from fuzzy_mpc.study.trajectories import TrajectoryProbe
from fuzzy_mpc.terminal.progress import progress_bar, stop_requests
from fuzzy_mpc.terminal.status import warn
from mpc_coordinator.workers import cores, exit_with_parent

_POLL_S = 0.5
_stop: Event
"""In a worker: set when the study is to end."""


def run_jobs(jobs: Sequence[AnyJob], workers: int | None) -> bool:
    """Run the jobs that have no result yet. Returns False if Ctrl-C cut that short."""
    distinct = {job.folder: job for job in jobs}
    # Seed by seed, so that a study that is cut short has pairs.
    due = [job for job in distinct.values() if job.result() is None]
    due.sort(key=lambda job: job.settings.seed)
    print(f"{len(due)} runs to do, {len(distinct) - len(due)} reused", file=sys.stderr)
    if not due:
        return True
    context = multiprocessing.get_context("spawn")
    # This starts Python's resource tracker, which inherits the mask and so outlives a terminal.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGHUP])
    try:
        stop = context.Event()
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    size = min(workers or cores(), len(due))
    with (
        stop_requests() as asked_to_stop,
        progress_bar("runs") as update,
        ProcessPoolExecutor(size, context, _start_worker, (stop,)) as pool,
    ):
        try:
            pending = {pool.submit(_work, job) for job in due}
            while pending and not asked_to_stop():
                done, pending = wait(pending, _POLL_S, FIRST_COMPLETED)
                # Ctrl-C also reaches, and breaks, a worker that is still starting.
                for future in () if asked_to_stop() else done:
                    future.result()
                update(1 - len(pending) / len(due), f"{len(pending)} to go")
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    if unfinished := any(job.result() is None for job in due):
        warn("interrupted; the finished runs are kept, and the same command goes on from them")
    return not unfinished


def summaries(jobs: Sequence[BaseJob[LayoutT, SummaryT]]) -> list[SummaryT]:
    """The results of jobs that have all been run."""
    results = [result for job in jobs if (result := job.result()) is not None]
    if len(results) < len(jobs):
        raise RuntimeError(f"a finished run has gone from {jobs[0].folder.parent}")
    return results


def _start_worker(stop: Event) -> None:
    global _stop
    _stop = stop
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    exit_with_parent()


def _work(job: AnyJob) -> None:
    if _stop.is_set():
        return
    run = prepare(job.scenario, job.settings, job.folder, job.layout)
    probe = None if job.watched_edges is None else TrajectoryProbe(job.watched_edges)
    with closing(ticks(run, always_sense=False)) as simulation:
        for bridge in simulation:
            if _stop.is_set():
                return
            if probe is not None:
                probe.look(bridge.time_s, bridge.progress)
    if probe is not None:
        probe.save(run.folder / TRAJECTORIES_FILE)
    finish(run, complete=True, report=False)
