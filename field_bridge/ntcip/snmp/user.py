"""SNMP v3 with the user-based security model, through pysnmp's engine."""

import asyncio
import socket
from collections.abc import Sequence
from typing import Any

from pyasn1.error import PyAsn1Error
from pysnmp.error import PySnmpError
from pysnmp.hlapi.v3arch import asyncio as api
from pysnmp.proto import errind

from field_bridge.link import LinkError
from field_bridge.ntcip.snmp.client import Binding, Reply, Verb, malformed
from field_bridge.ntcip.snmp.credentials import Credentials
from field_bridge.ntcip.snmp.replies import no_reply, reply_of
from field_bridge.site import Snmp

_AUTHENTICATION = {
    "sha": api.USM_AUTH_HMAC96_SHA,
    "sha256": api.USM_AUTH_HMAC192_SHA256,
    "sha512": api.USM_AUTH_HMAC384_SHA512,
    "md5": api.USM_AUTH_HMAC96_MD5,
}
_PRIVACY = {"aes": api.USM_PRIV_CFB128_AES, "aes256": api.USM_PRIV_CFB256_AES_BLUMENTHAL}


class UserTransport:
    """Requests to one controller, one at a time, on an event loop of its own."""

    def __init__(self, snmp: Snmp, credentials: Credentials) -> None:
        privacy = credentials.privacy
        self._snmp = snmp
        self._user = api.UsmUserData(
            str(snmp.user).encode(),
            credentials.secret.get_secret_value(),
            privacy.get_secret_value() if privacy else None,
            _AUTHENTICATION[snmp.auth_protocol],
            _PRIVACY[snmp.privacy_protocol] if privacy else api.USM_PRIV_NONE,
        )
        self._loop = asyncio.new_event_loop()
        # A datagram that cannot be decoded raises in the loop, whose log would quote it.
        self._loop.set_exception_handler(self._note_garbage)
        self._garbled = False
        self._engine: Any = None
        self._target: Any = None

    def close(self) -> None:
        """Give up the socket and the loop."""
        if not self._loop.is_closed():
            self._loop.run_until_complete(self._forget())
            self._loop.close()

    def _note_garbage(self, _loop: object, _context: object) -> None:
        self._garbled = True

    def exchange(self, verb: Verb, bindings: Sequence[Binding]) -> Reply:
        """Send a request, and wait for its reply."""
        snmp, self._garbled = self._snmp, False
        try:
            failure, *response = self._loop.run_until_complete(self._send(verb, bindings))
        except (OSError, UnicodeError, PySnmpError, PyAsn1Error):
            raise LinkError(
                f"cannot reach {snmp.host} port {snmp.port}: check the address and the link"
            ) from None
        if not failure:
            return reply_of(*response)
        # The engine drops what it cannot decode, and only counts it.
        counters = self._engine.get_mib_builder()
        (undecoded,) = counters.import_symbols("__SNMPv2-MIB", "snmpInASNParseErrs")
        # A controller that has restarted may have another engine id and clock.
        self._loop.run_until_complete(self._forget())
        if self._garbled or undecoded.syntax:
            raise malformed("it cannot be decoded")
        if isinstance(failure, errind.RequestTimedOut):
            raise no_reply(snmp, "privacy password")
        raise LinkError(
            f"SNMP v3 refused ({failure}): check `user`, the passwords and their protocols"
        )

    async def _send(self, verb: Verb, bindings: Sequence[Binding]) -> Any:
        snmp = self._snmp
        if self._engine is None:
            found = socket.getaddrinfo(snmp.host, snmp.port, type=socket.SOCK_DGRAM)
            family, _, _, _, address = min(found, key=lambda each: each[0])
            kind = api.UdpTransportTarget if family == socket.AF_INET else api.Udp6TransportTarget
            self._target = await kind.create(address[:2], snmp.timeout_s, snmp.retries)
            self._engine = api.SnmpEngine()
        values = [(oid, api.Null("") if n is None else api.Integer(n)) for oid, n in bindings]
        objects = [api.ObjectType(api.ObjectIdentity(oid), value) for oid, value in values]
        command = api.get_cmd if verb == "GET" else api.set_cmd
        return await command(
            self._engine, self._user, self._target, api.ContextData(), *objects, lookupMib=False
        )

    async def _forget(self) -> None:
        if self._engine is not None:
            self._engine.close_dispatcher()
            self._engine = None
            await asyncio.sleep(0)
