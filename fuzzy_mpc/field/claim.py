"""Keeping a second bridge on this machine from writing to the same controllers."""

import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from errno import EADDRINUSE
from hashlib import sha256
from pathlib import Path

from field_bridge.site import Site, Snmp
from fuzzy_agents.errors import InputError


@contextmanager
def claimed(site: Site, path: Path) -> Iterator[None]:
    """Be the only writer here of the site's controllers meanwhile, or raise InputError.

    A claim is a name among Linux's abstract sockets: it holds for every user, needs no file, and
    ends with its process however that ends.
    """
    with ExitStack() as stack:
        for index, controller in enumerate(site.controllers):
            claim = stack.enter_context(socket.socket(socket.AF_UNIX))
            try:
                claim.bind(f"\0fuzzy-mpc-field-{_key(controller.snmp)}")
            except OSError as error:
                if error.errno != EADDRINUSE:
                    raise
                raise InputError(
                    f"{path}: controllers.{index} ({controller.id}): another fuzzy-mpc on this "
                    f"machine is writing to {controller.snmp.host} port {controller.snmp.port}: "
                    "stop that one first"
                ) from None
        yield


def _key(snmp: Snmp) -> str:
    """The same for a host's name and its address."""
    try:
        found = socket.getaddrinfo(snmp.host, snmp.port, type=socket.SOCK_DGRAM)
        host = min(found, key=lambda each: each[0])[4][0]
    except (OSError, UnicodeError):
        host = snmp.host
    return sha256(f"{host} {snmp.port}".encode()).hexdigest()
