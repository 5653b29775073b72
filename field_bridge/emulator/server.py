"""Agents on UDP ports of the loopback interface, answered from one thread."""

import selectors
import socket
import threading
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING

from field_bridge.emulator.agent import SnmpAgent, User
from fuzzy_agents.errors import InputError

if TYPE_CHECKING:
    from field_bridge.emulator.usm import SecureEngine

HOST = "127.0.0.1"
_LAST_PORT = _LARGEST_DATAGRAM = 65535
_LARGEST_REQUEST_BYTES = 484
"""All that RFC 1157 obliges an agent to take."""


class Server:
    """Listens on the ports from `port` up, or on free ones for port 0, until it is closed.

    With a `user` it speaks only v3. Hold `lock` while a controller steps, so that no request
    sees half a step.
    """

    def __init__(
        self,
        agents: Sequence[SnmpAgent],
        port: int = 0,
        community: str = "public",
        user: User | None = None,
    ) -> None:
        require_snmp()
        from field_bridge.emulator.wire import respond

        self._respond = respond
        self.lock = threading.Lock()
        self.ports: list[int] = []
        self._community = community.encode(errors="surrogateescape")
        if port + len(agents) - 1 > _LAST_PORT:
            raise InputError(f"--port: {len(agents)} ports from {port} up do not exist: lower it")
        with ExitStack() as stack:
            self._selector = stack.enter_context(selectors.DefaultSelector())
            self._alarm, woken = map(stack.enter_context, socket.socketpair())
            self._selector.register(woken, selectors.EVENT_READ)
            for index, agent in enumerate(agents):
                listener = stack.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
                self.ports.append(_bind(listener, port and port + index))
                served = listener, agent, _engine(agent, user)
                self._selector.register(listener, selectors.EVENT_READ, served)
            self._resources = stack.pop_all()
        self._thread = threading.Thread(target=self._serve, name="snmp-agents", daemon=True)
        self._thread.start()

    def close(self) -> None:
        """Stop answering, and free the ports. It may be called twice."""
        self._alarm.close()
        self._thread.join()
        self._resources.close()

    def _serve(self) -> None:
        while True:
            for key, _ in self._selector.select():
                if key.data is None:
                    return
                with suppress(OSError):
                    self._answer(*key.data)

    def _answer(
        self, listener: socket.socket, agent: SnmpAgent, engine: "SecureEngine | None"
    ) -> None:
        datagram, sender = listener.recvfrom(_LARGEST_DATAGRAM, socket.MSG_DONTWAIT)
        with self.lock:
            if "timeout" in agent.faults or len(datagram) > _LARGEST_REQUEST_BYTES:
                return
            if engine is None:
                reply = self._respond(agent, self._community, datagram)
            else:
                reply = engine.respond(datagram, sender)
            if reply is not None and "malformed" in agent.faults:
                reply = reply[: len(reply) * 2 // 3]
        if reply is not None:
            listener.sendto(reply, sender)


def require_snmp() -> None:
    """Raise InputError unless the optional packages are installed."""
    if find_spec("pysnmp") is None:
        raise InputError("the emulator needs pysnmp: install it with `pip install '.[field]'`")


def _bind(listener: socket.socket, port: int) -> int:
    try:
        listener.bind((HOST, port))
    except OSError as error:
        raise InputError(
            f"--port: UDP port {port} cannot be opened ({error.strerror}): give another"
        ) from error
    return int(listener.getsockname()[1])


def _engine(agent: SnmpAgent, user: User | None) -> "SecureEngine | None":
    if user is None:
        return None
    # The engine takes long to load, and few emulations need it.
    from field_bridge.emulator.usm import SecureEngine

    return SecureEngine(agent, user)
