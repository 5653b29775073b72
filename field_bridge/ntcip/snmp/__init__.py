"""SNMP v1, v2c and v3 through pysnmp, which only `connect` imports."""

from importlib.util import find_spec

from field_bridge.ntcip.snmp.client import Client, Transport
from field_bridge.ntcip.snmp.credentials import Credentials
from field_bridge.site import Snmp
from fuzzy_agents.errors import InputError


def connect(snmp: Snmp, credentials: Credentials, *, may_write: bool) -> Client:
    """A client for one controller. Nothing is sent yet."""
    for module in ("pysnmp", *(["cryptography"] if credentials.privacy else [])):
        if find_spec(module) is None:
            raise InputError(
                f"field: needs the Python module {module}, which is not installed: "
                "run `pip install '.[field]'` in the project's folder"
            )
    transport: Transport
    if snmp.version == "v3":
        from field_bridge.ntcip.snmp.user import UserTransport

        transport = UserTransport(snmp, credentials)
    else:
        from field_bridge.ntcip.snmp.community import CommunityTransport

        transport = CommunityTransport(snmp, credentials)
    return Client(transport, snmp, may_write=may_write)
