"""SNMP v3, through pysnmp's own engine and user-based security model."""

import time
from typing import Any

from pysnmp.carrier.asyncio.dgram.udp import DOMAIN_NAME
from pysnmp.carrier.base import AbstractTransportDispatcher
from pysnmp.entity import config
from pysnmp.entity.engine import SnmpEngine
from pysnmp.entity.rfc3413.cmdrsp import CommandResponderBase
from pysnmp.entity.rfc3413.context import SnmpContext
from pysnmp.proto.api import v2c

from field_bridge.emulator.agent import Error, Operation, SnmpAgent, User
from field_bridge.emulator.wire import from_snmp, to_snmp

_AUTHORIZATION_ERROR = 16
_AUTHENTICATED, _ENCRYPTED = 2, 3


class SecureEngine:
    """Turns one agent's v3 requests into replies."""

    def __init__(self, agent: SnmpAgent, user: User) -> None:
        self._engine, self._outbox = SnmpEngine(), _Outbox()
        self._engine.register_transport_dispatcher(self._outbox)
        private = user.privacy_password is not None
        config.add_v3_user(
            self._engine,
            user.name.encode(),
            config.USM_AUTH_HMAC96_SHA,
            user.auth_password.encode(),
            config.USM_PRIV_CFB128_AES if private else config.USM_PRIV_NONE,
            None if user.privacy_password is None else user.privacy_password.encode(),
        )
        level = _ENCRYPTED if private else _AUTHENTICATED
        _Responder(self._engine, SnmpContext(self._engine), (agent, level))

    def respond(self, datagram: bytes, sender: tuple[str, int]) -> bytes | None:
        """The response or report, if there is one."""
        self._outbox.handle_timer_tick(time.monotonic())
        self._outbox.reply = None
        try:
            self._engine.message_dispatcher.receive_message(
                self._engine, DOMAIN_NAME, sender, datagram
            )
        except Exception:
            # pysnmp lets errors of many kinds escape on a broken message.
            return None
        return self._outbox.reply


class _Outbox(AbstractTransportDispatcher):
    """Keeps the engine's reply, as the server has the socket."""

    reply: bytes | None = None

    def send_message(self, message: bytes, domain: Any, address: Any) -> None:
        self.reply = bytes(message)


class _Responder(CommandResponderBase):
    SUPPORTED_PDU_TYPES = tuple(
        pdu.tagSet
        for pdu in (
            v2c.GetRequestPDU,
            v2c.GetNextRequestPDU,
            v2c.SetRequestPDU,
            v2c.GetBulkRequestPDU,
        )
    )

    def handle_management_operation(self, engine: Any, state: Any, context: Any, pdu: Any) -> None:
        (agent, level), asked = self.cbCtx, v2c.apiPDU.get_varbinds(pdu)
        request = engine.observer.get_execution_context("rfc3412.receiveMessage:request")
        if request["securityLevel"] < level:
            self.send_varbinds(engine, state, _AUTHORIZATION_ERROR, 0, asked)
            return
        operation = Operation(pdu.tagSet[0].tagId)
        bindings = [from_snmp(*binding) for binding in asked]
        answer = agent.answer(operation, bindings, int(pdu[1]), int(pdu[2]))
        found = [(oid, to_snmp(value)) for oid, value in answer.bindings]
        refused = answer.error not in (Error.NONE, Error.TOO_BIG)
        self.send_varbinds(
            engine, state, int(answer.error), answer.position, asked if refused else found
        )
