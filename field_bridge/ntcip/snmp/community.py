"""SNMP v1 and v2c: pysnmp's messages on a UDP socket of our own.

pysnmp's engine drops a malformed reply in silence, so that it shows only after a timeout, and it
takes over three times as long for a poll.
"""

import secrets
import socket
import time
from collections.abc import Sequence
from contextlib import suppress

from pyasn1.codec.ber import decoder, encoder
from pyasn1.error import PyAsn1Error
from pysnmp.proto.api import v1, v2c

from field_bridge.link import LinkError
from field_bridge.ntcip.snmp.client import Binding, Reply, Verb, malformed
from field_bridge.ntcip.snmp.credentials import Credentials
from field_bridge.ntcip.snmp.replies import no_reply, reply_of
from field_bridge.site import Snmp

_LARGEST_REQUEST_ID = 2**31 - 1
_LARGEST_DATAGRAM = 65535


class CommunityTransport:
    """Requests to one controller, one at a time."""

    def __init__(self, snmp: Snmp, credentials: Credentials) -> None:
        self._snmp, self._api = snmp, v1 if snmp.version == "v1" else v2c
        self._socket: socket.socket | None = None
        self.request_id = 1 + secrets.randbelow(_LARGEST_REQUEST_ID)
        self._message = self._api.Message()
        self._api.apiMessage.set_defaults(self._message)
        self._api.apiMessage.set_community(self._message, credentials.secret.get_secret_value())

    def exchange(self, verb: Verb, bindings: Sequence[Binding]) -> Reply:
        """Send a request, and wait for its reply."""
        api, self.request_id = self._api, self.request_id % _LARGEST_REQUEST_ID + 1
        pdu = api.GetRequestPDU() if verb == "GET" else api.SetRequestPDU()
        api.apiPDU.set_defaults(pdu)
        api.apiPDU.set_request_id(pdu, self.request_id)
        values = [(oid, api.null if n is None else api.Integer(n)) for oid, n in bindings]
        api.apiPDU.set_varbinds(pdu, values)
        api.apiMessage.set_pdu(self._message, pdu)
        request = encoder.encode(self._message)
        for _ in range(self._snmp.retries):
            with suppress(LinkError):
                return self._attempt(request)
        return self._attempt(request)

    def close(self) -> None:
        """Give up the socket. The next request looks the host up again."""
        if self._socket is not None:
            self._socket.close()
            self._socket = None

    def _attempt(self, request: bytes) -> Reply:
        snmp = self._snmp
        deadline = time.monotonic() + snmp.timeout_s
        try:
            udp = self._connected()
            udp.send(request)
            while (left_s := deadline - time.monotonic()) > 0.0:
                udp.settimeout(left_s)
                if reply := self._read(udp.recv(_LARGEST_DATAGRAM)):
                    return reply
        except TimeoutError:
            pass
        except (OSError, UnicodeError) as error:
            self.close()
            raise LinkError(
                f"cannot reach {snmp.host} port {snmp.port} "
                f"({getattr(error, 'strerror', error)}): check the address and the link"
            ) from None
        raise no_reply(snmp, "community")

    def _connected(self) -> socket.socket:
        if self._socket is None:
            found = socket.getaddrinfo(self._snmp.host, self._snmp.port, type=socket.SOCK_DGRAM)
            family, kind, _, _, address = min(found, key=lambda each: each[0])
            self._socket = socket.socket(family, kind)
            self._socket.connect(address)
        return self._socket

    def _read(self, datagram: bytes) -> Reply | None:
        """The reply to the present request, or None for a late one to an earlier request."""
        api = self._api
        try:
            message, rest = decoder.decode(datagram, asn1Spec=api.Message())
            if rest or message["version"] != self._message["version"]:
                raise malformed("it is not of the SNMP version that was asked in")
            pdu = api.apiMessage.get_pdu(message)
            if pdu.tagSet != api.GetResponsePDU.tagSet:
                raise malformed("it cannot be decoded")
            if pdu["request-id"] != self.request_id:
                return None
            return reply_of(pdu["error-status"], pdu["error-index"], api.apiPDU.get_varbinds(pdu))
        # pyasn1 lets Python's own errors through on some input. Its texts quote the community.
        except (PyAsn1Error, ValueError, TypeError, LookupError, OverflowError, AttributeError):
            raise malformed("it cannot be decoded") from None
