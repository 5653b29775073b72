"""pysnmp's values as Python's."""

from typing import Any

from pyasn1.type import univ

from field_bridge.ntcip.snmp.client import Value, malformed


def plain(value: Any) -> Value:
    """An integer or an octet string; None for noSuchObject and its like."""
    # In pyasn1 a null is a kind of octet string.
    if isinstance(value, univ.Null):
        return None
    if isinstance(value, univ.Integer):
        return int(value)
    if isinstance(value, univ.OctetString):
        return bytes(value.asOctets())
    raise malformed("a value is neither a number nor a string")
