"""The values of one GET, checked as they are taken."""

from collections.abc import Iterable, Sequence

from field_bridge.link import LinkError
from field_bridge.ntcip.objects import Oid, at, dotted, from_mask
from field_bridge.ntcip.snmp.client import Client, malformed


class Readout:
    """Taking a value that is missing or out of its range raises LinkError."""

    def __init__(self, client: Client, oids: Sequence[Oid]) -> None:
        self._values = client.get(oids)

    def has(self, oid: Oid) -> bool:
        """Whether the object was asked for, and the controller has it."""
        return self._values.get(oid) is not None

    def number(self, oid: Oid, largest: int = 255) -> int:
        """An integer from 0 up."""
        value = self._required(oid)
        if not isinstance(value, int) or not 0 <= value <= largest:
            raise malformed(f"{dotted(oid)} is not a number from 0 to {largest}")
        return value

    def optional(self, oid: Oid, largest: int = 255) -> int | None:
        """An integer that not every controller has."""
        return self.number(oid, largest) if self.has(oid) else None

    def octets(self, oid: Oid) -> tuple[int, ...]:
        """A string of phase numbers. Some makes pad it with zeros."""
        value = self._required(oid)
        if not isinstance(value, bytes):
            raise malformed(f"{dotted(oid)} is not a string")
        return tuple(filter(None, value))

    def members(self, column: Oid, groups: Iterable[int]) -> frozenset[int]:
        """The phases or detectors whose bits are set in a column of masks."""
        masks = (from_mask(self.number(at(column, group)), group) for group in groups)
        return frozenset[int]().union(*masks)

    def _required(self, oid: Oid) -> int | bytes:
        value = self._values[oid]
        if value is None:
            raise LinkError(
                f"noSuchName: the controller has no object {dotted(oid)}: check that it speaks "
                "NTCIP 1202, and that the community or user may read all of it"
            )
        return value
