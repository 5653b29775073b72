"""The one description of a run's ROS graph, for `fuzzy-mpc run` and `ros2 launch` alike."""

import math
import os
import signal
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Literal

from fuzzy_agents.errors import InputError
from fuzzy_agents.ros.network import loopback_environment
from fuzzy_mpc.node_process import REFUSAL_PREFIX
from fuzzy_mpc.run import Run

# A process costs some 100 MB and a second to start, which only pays for many agents.
_AGENTS_PER_PROCESS = 16
_MAX_AGENT_PROCESSES = 8
_THREAD_LIMITS = (
    "MKL_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


@dataclass(frozen=True)
class NodeProcess:
    """One process of the graph. Its executable is `<kind>_node`."""

    kind: Literal["bridge", "coordinator", "agent"]
    label: str
    arguments: tuple[str, ...]


def describe(run: Run, *, show_progress: bool = False) -> list[NodeProcess]:
    """The processes of a run, the bridge first, as children of the calling process.

    The run is over when any of them ends.
    """
    common = (str(run.folder), f"--parent={os.getpid()}")
    progress = ("--progress",) if show_progress else ()
    processes = [NodeProcess("bridge", "bridge", (*common, *progress))]
    if run.has_coordinator:
        processes.append(NodeProcess("coordinator", "coordinator", common))
    for number, share in enumerate(share_agents(len(run.names), _cores()), start=1):
        arguments = (*common, f"--first={share.start}", f"--count={len(share)}")
        processes.append(NodeProcess("agent", f"agents_{number}", arguments))
    return processes


def share_agents(agents: int, cores: int) -> list[range]:
    """Which agents each process holds. They work while the bridge waits, so on every core."""
    parts = min(math.ceil(agents / _AGENTS_PER_PROCESS), cores, _MAX_AGENT_PROCESSES)
    return [range(agents * part // parts, agents * (part + 1) // parts) for part in range(parts)]


def environment(domain_id: int) -> dict[str, str]:
    """What every process of the graph has in its environment, beside its parent's."""
    return {**loopback_environment(domain_id), **dict.fromkeys(_THREAD_LIMITS, "1")}


def require_ros() -> None:
    """Raise InputError unless nodes can run here."""
    for module in ("rclpy", "rosgraph_msgs", "fuzzy_mpc_msgs"):
        if find_spec(module) is None:
            raise InputError(
                f"--transport: ros needs the Python module {module}, which is not installed: "
                "use --transport direct, which gives the same results, or see docs/install.md"
            )


def take_refusal(run: Run) -> InputError | None:
    """The bad input that a node has met, if any. Call it once all processes have ended."""
    messages = []
    for path in sorted(run.folder.glob(f"{REFUSAL_PREFIX}{os.getpid()}-*")):
        messages.append(path.read_text(encoding="utf-8"))
        path.unlink()
    return next((InputError(message) for message in messages if message), None)


def explain_end(process: NodeProcess, status: int) -> str:
    """Why the run is over, when a process has ended before its time."""
    if status < 0:
        how = f"was ended by signal {-status} ({signal.strsignal(-status)})"
    else:
        how = f"ended with status {status}"
    return f"the {process.label} process {how} before the simulation was over"


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
