"""SNMP v1 and v2c: pysnmp's messages on a UDP socket of our own.

pysnmp's dispatcher drops a malformed reply in silence, so that it would pass for a timeout.
Polls repeat themselves, so variable bindings are coded one by one and remembered.
"""

import secrets
import socket
import time
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from pyasn1.codec.ber import decoder, encoder
from pyasn1.error import PyAsn1Error
from pyasn1.type import namedtype, univ
from pysnmp.proto import rfc1157, rfc1905
from pysnmp.proto.api import v1, v2c

from field_bridge.credentials import Credentials
from field_bridge.ntcip.objects import Oid
from field_bridge.ntcip.snmp.client import LinkError, Reply, Value, malformed
from field_bridge.ntcip.snmp.values import plain
from field_bridge.site import Snmp

_LARGEST_REQUEST_ID = 2**31 - 1
_LARGEST_DATAGRAM = 65535


def _fields(**types: Any) -> Any:
    return namedtype.NamedTypes(*(namedtype.NamedType(*each) for each in types.items()))


def _message(pdu: Any) -> Any:
    """A message with `pdu`'s tag, whose variable bindings stay encoded."""
    number = univ.Integer()
    body = _fields(request_id=number, status=number, index=number, bindings=univ.Any())
    return univ.Sequence(
        componentType=_fields(
            version=number,
            community=univ.OctetString(),
            pdu=univ.Sequence(componentType=body, tagSet=pdu.tagSet),
        )
    )


_RESPONSE = _message(v2c.ResponsePDU)
_BINDINGS = (rfc1157.VarBind(), rfc1905.VarBind())


@lru_cache(maxsize=1024)
def _encoded(values: tuple[tuple[Oid, int | None], ...]) -> bytes:
    pdu = v1.GetRequestPDU()
    pairs = [(oid, v1.null if value is None else v1.Integer(value)) for oid, value in values]
    v1.apiPDU.set_varbinds(pdu, pairs)
    return bytes(encoder.encode(v1.apiPDU.get_varbind_list(pdu)))


@lru_cache(maxsize=16384)
def _decoded(version: int, encoded: bytes) -> tuple[Oid, Value]:
    binding, _ = decoder.decode(encoded, asn1Spec=_BINDINGS[version])
    return tuple(binding[0]), plain(binding[1].getComponent(True))


def _items(sequence: bytes) -> Iterator[bytes]:
    """Cut an encoded list into its items. Decoding it whole would triple the cost of a poll."""

    def content(tag_at: int) -> tuple[int, int]:
        start, length = tag_at + 2, sequence[tag_at + 1]
        if length > 0x7F:
            start += length & 0x7F
            length = int.from_bytes(sequence[tag_at + 2 : start], "big")
        return start, start + length

    place, end = content(0)
    while place < end:
        start, place = place, content(place)[1]
        yield sequence[start:place]


class CommunityTransport:
    """Requests to one controller, one at a time."""

    def __init__(self, snmp: Snmp, credentials: Credentials) -> None:
        self._snmp, self._version = snmp, ("v1", "v2c").index(snmp.version)
        self._socket: socket.socket | None = None
        self.request_id = 1 + secrets.randbelow(_LARGEST_REQUEST_ID)
        self._get, self._set = (_message(pdu) for pdu in (v2c.GetRequestPDU, v2c.SetRequestPDU))
        for message in (self._get, self._set):
            message["version"] = self._version
            message["community"] = credentials.secret.get_secret_value()
            message["pdu"]["status"] = message["pdu"]["index"] = 0

    def get(self, oids: tuple[Oid, ...]) -> Reply:
        """Send a GetRequest."""
        return self._exchange(self._get, _encoded(tuple((oid, None) for oid in oids)))

    def set(self, values: tuple[tuple[Oid, int], ...]) -> Reply:
        """Send a SetRequest of integers."""
        return self._exchange(self._set, _encoded(values))

    def close(self) -> None:
        """Give up the socket. The next request looks the host up again."""
        if self._socket is not None:
            self._socket.close()
            self._socket = None

    def _exchange(self, message: Any, bindings: bytes) -> Reply:
        self.request_id = self.request_id % _LARGEST_REQUEST_ID + 1
        message["pdu"]["request_id"], message["pdu"]["bindings"] = self.request_id, bindings
        request = encoder.encode(message)
        for _ in range(self._snmp.retries):
            try:
                return self._attempt(request)
            except LinkError:
                continue
        return self._attempt(request)

    def _attempt(self, request: bytes) -> Reply:
        snmp = self._snmp
        deadline = time.monotonic() + snmp.timeout_s
        try:
            link = self._connected()
            link.send(request)
            while (left_s := deadline - time.monotonic()) > 0.0:
                link.settimeout(left_s)
                if reply := self._read(link.recv(_LARGEST_DATAGRAM)):
                    return reply
        except TimeoutError:
            pass
        except (OSError, UnicodeError) as error:
            self.close()
            raise LinkError(
                f"cannot reach {snmp.host} port {snmp.port} "
                f"({getattr(error, 'strerror', error)}): check the address and the link"
            ) from None
        raise LinkError(
            f"timeout: no reply from {snmp.host} port {snmp.port}: check the link, the SNMP "
            "version and the community, since a wrong one gets no answer"
        )

    def _connected(self) -> socket.socket:
        if self._socket is None:
            found = socket.getaddrinfo(self._snmp.host, self._snmp.port, type=socket.SOCK_DGRAM)
            family, kind, _, _, address = min(found, key=lambda each: each[0])
            self._socket = socket.socket(family, kind)
            self._socket.connect(address)
        return self._socket

    def _read(self, datagram: bytes) -> Reply | None:
        """The reply to the present request, or None for a late one to an earlier request."""
        try:
            message, rest = decoder.decode(datagram, asn1Spec=_RESPONSE)
            request_id, status, index, bindings = message["pdu"].values()
            if rest or message["version"] != self._version:
                raise malformed("it is not of the SNMP version that was asked in")
            if request_id != self.request_id:
                return None
            values = [_decoded(self._version, each) for each in _items(bindings.asOctets())]
            return Reply(int(status), int(index), values)
        # pyasn1 lets Python's own errors through on some input. Its texts quote the community.
        except (PyAsn1Error, ValueError, TypeError, LookupError, OverflowError, AttributeError):
            raise malformed("it cannot be decoded") from None
