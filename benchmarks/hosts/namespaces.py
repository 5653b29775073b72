"""Machines that are network namespaces, joined by cables that can be spoilt.

The namespaces have no names and no route out, and vanish with the processes in them.
"""

import shutil
import socket
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from uuid import uuid4

_TOOLS = ("ip", "nsenter", "setpriv", "unshare", "vde_switch", "wirefilter")
_PATIENCE_S = 60.0
_UNSHARE = ("unshare", "--net", "--mount", "sh", "-c")
# Fast DDS takes two machines with one id for the same, and then ignores the other's address.
_OWN_IDENTITY = '{ test ! -e /etc/machine-id || mount --bind "$0" /etc/machine-id; }'


def obstacle() -> str | None:
    """Why this machine cannot make the network, if it cannot."""
    if missing := [tool for tool in _TOOLS if shutil.which(tool) is None]:
        return f"needs {missing[0]}: install iproute2, util-linux, vde-switch and vde-wirefilter"
    probe = f"{_OWN_IDENTITY} && ip tuntap add probe mode tap && ip link add hub type bridge"
    tried = subprocess.run([*_UNSHARE, probe, __file__], capture_output=True)
    return "needs the privilege to make network namespaces and taps" if tried.returncode else None


class Network:
    """Each machine has one cable to a hub. VDE's wirefilter is the cable."""

    def __init__(self, stack: ExitStack, addresses: Mapping[str, str]) -> None:
        self._stack = stack
        self._folder = Path(stack.enter_context(TemporaryDirectory(prefix="vde")))
        self._holders = {name: self._namespace() for name in (None, *addresses)}
        self._consoles: dict[str, Path] = {}
        self._ip(None, "link add hub type bridge", "link set hub up")
        for index, (name, address) in enumerate(addresses.items()):
            self._plug(name, address, f"near{index}", f"far{index}")

    def start(
        self, host: str | None, command: Sequence[Any], **options: Any
    ) -> subprocess.Popen[str]:
        """Start a process on a machine, or beside the hub. It does not outlast the network."""
        return self._popen([*self._entering(host), *map(str, command)], **options)

    def spoil(self, host: str, loss: float = 0.0, jitter_ms: float = 0.0) -> None:
        """Lose a share of the packets on a cable, each way, and delay each by up to `jitter_ms`."""
        with socket.socket(socket.AF_UNIX) as console:
            console.settimeout(_PATIENCE_S)
            console.connect(str(self._consoles[host]))
            replies = console.makefile()
            for line in (f"loss {100 * loss:g}", f"delay {jitter_ms / 2:g}+{jitter_ms / 2:g}"):
                console.sendall(f"{line}\n".encode())
                if not any("1000 Success" in reply for reply in replies):
                    raise ConnectionError(f"wirefilter has not taken {line!r}")

    def _plug(self, host: str, address: str, near: str, far: str) -> None:
        self._ip(None, *(f"tuntap add {tap} mode tap" for tap in (near, far)))
        switch, self._consoles[host] = self._folder / near, self._folder / far
        # Both end when their input does.
        quiet = {"stdin": subprocess.PIPE} | dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
        self.start(None, ["vde_switch", "--hub", "--tap", near, "--sock", switch], **quiet)
        self._await_reader(near)
        ends = f"{switch}:tap://{far}"
        self.start(
            None, ["wirefilter", "--nofifo", "-M", self._consoles[host], "-v", ends], **quiet
        )
        self._await_reader(far)
        self._ip(None, f"link set {far} master hub", f"link set {near} netns {self._holders[host]}")
        self._ip(
            host, f"address add {address}/24 dev {near}", f"link set {near} up", "link set lo up"
        )

    def _await_reader(self, tap: str) -> None:
        deadline_s = time.monotonic() + _PATIENCE_S
        while "LOWER_UP" not in self._ip(None, f"link set {tap} up", f"link show {tap}"):
            if time.monotonic() > deadline_s:
                raise TimeoutError(f"VDE has not opened {tap}")
            time.sleep(0.05)

    def _namespace(self) -> int:
        """The id of a process that holds a new namespace."""
        identity = self._folder / uuid4().hex
        identity.write_text(f"{identity.name}\n")
        command = [*_UNSHARE, f"{_OWN_IDENTITY} && echo && exec cat", str(identity)]
        holder = self._popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        if holder.stdout is None or not holder.stdout.readline():
            raise PermissionError("no network namespace could be made")
        return holder.pid

    def _entering(self, host: str | None) -> list[str]:
        return ["nsenter", "--net", "--mount", "--wd=.", "--target", str(self._holders[host])]

    def _ip(self, host: str | None, *lines: str) -> str:
        command = [*self._entering(host), "ip", "-batch", "-"]
        return subprocess.check_output(command, input="\n".join(lines) + "\n", text=True)

    def _popen(self, command: list[str], **options: Any) -> subprocess.Popen[str]:
        process = subprocess.Popen(
            ["setpriv", "--pdeathsig", "TERM", *command], text=True, **options
        )
        self._stack.enter_context(process)
        self._stack.callback(_end, process)
        return process


def _end(process: subprocess.Popen[str]) -> None:
    process.terminate()
    try:
        process.wait(_PATIENCE_S)
    except subprocess.TimeoutExpired:
        process.kill()


@contextmanager
def network(addresses: Mapping[str, str]) -> Iterator[Network]:
    """Machines by name, whose addresses share their first three numbers."""
    with ExitStack() as stack:
        yield Network(stack, addresses)
