"""One controller over NTCIP 1202: what is read on each poll, and the little that is written."""

from collections.abc import Collection, Mapping
from math import nan

from field_bridge.link import Database, Report, Snapshot
from field_bridge.ntcip import objects as mib
from field_bridge.ntcip.database import read_database
from field_bridge.ntcip.objects import at, group_of, to_mask
from field_bridge.ntcip.readout import Readout
from field_bridge.ntcip.snmp.client import Client
from field_bridge.phases import NONE, PhaseView, Requests
from field_bridge.site import SiteController
from signal_control.events.event_log import Code

_VIEW = (
    *(mib.GREENS, mib.YELLOWS, mib.WALKS, mib.PED_CLEARS),
    *(mib.VEH_CALLS, mib.PED_CALLS, mib.PHASE_ONS, mib.PHASE_NEXTS),
)
"""The columns of a `PhaseView`, in its order."""
_REQUESTS = (mib.CONTROL_HOLD, mib.CONTROL_FORCE_OFF, mib.CONTROL_OMIT, mib.CONTROL_VEH_CALL)
"""The columns of `Requests`. A hold is lifted before its force-off is set."""
_ENDINGS = {
    mib.RING_FORCE_OFF: Code.FORCE_OFF,
    mib.RING_MAX_OUT: Code.MAX_OUT,
    mib.RING_GAP_OUT: Code.GAP_OUT,
}
_UP_TIME_RANGE = 2**32
_LONGEST_WRAP = 24 * 3600 * 100
"""An up-time that falls has wrapped if that takes less than this; otherwise it has restarted."""


class NtcipLink:
    """A `Link` through an SNMP client, which its maker closes."""

    def __init__(self, controller: SiteController, client: Client) -> None:
        self._controller, self.client = controller, client
        self._channels = controller.detectors
        self._phase_groups = sorted({group_of(phase) for phase in controller.timings})
        self._detector_groups = sorted({group_of(channel) for channel in self._channels})
        self._rings = {at(mib.RING_STATUS, n): ring for n, ring in enumerate(controller.rings, 1)}
        self._optional = [mib.SYS_UP_TIME, *self._rings]
        phase_columns = (*_VIEW, mib.CONTROL_HOLD, mib.CONTROL_OMIT)
        detector_columns = (mib.DETECTORS_ACTIVE, mib.DETECTORS_ALARMED)
        self._required = [
            *(at(column, group) for column in phase_columns for group in self._phase_groups),
            *(mib.SHORT_ALARM_STATUS, mib.FLASH_STATUS, mib.CONTROL_STATUS),
            *(at(column, group) for column in detector_columns for group in self._detector_groups),
            *([mib.REPORT_SEQUENCE] if controller.counts == "reports" else []),
        ]
        self._up_time: int | None = None
        self._sequence: int | None = None

    @property
    def sets(self) -> int:
        """How many SET requests were sent."""
        return self.client.sets

    @property
    def warning(self) -> str | None:
        """That requests have had to shrink, if they have."""
        if (limit := self.client.oids_per_request) < self._controller.snmp.oids_per_request:
            return f"tooBig: asking for {limit} objects at a time instead"
        return None

    def read_database(self) -> Database:
        """Read how the controller is set up."""
        return read_database(self.client, self._controller)

    def poll(self) -> Snapshot:
        """Read the phases, the detectors and the controller's state."""
        values = Readout(self.client, self._required + self._optional)
        view = PhaseView(*(values.members(column, self._phase_groups) for column in _VIEW))
        alarms = values.number(mib.SHORT_ALARM_STATUS)
        snapshot = Snapshot(
            view,
            values.members(mib.CONTROL_HOLD, self._phase_groups),
            values.members(mib.CONTROL_OMIT, self._phase_groups),
            self._endings(values, view),
            values.members(mib.DETECTORS_ACTIVE, self._detector_groups),
            values.members(mib.DETECTORS_ALARMED, self._detector_groups),
            self._new_report(values),
            _outranking(alarms, values.number(mib.FLASH_STATUS), values.number(mib.CONTROL_STATUS)),
            self._preempts() if alarms & mib.SHORT_PREEMPT else NONE,
            self._has_restarted(values.optional(mib.SYS_UP_TIME, _UP_TIME_RANGE - 1)),
        )
        # Under version 1, each object that is missing costs a request.
        self._optional = [oid for oid in self._optional if values.has(oid)]
        return snapshot

    def write(self, requests: Requests) -> None:
        """Set the four masks, which also restarts the backup timer."""
        self._set(dict(zip(_REQUESTS, requests, strict=True)))

    def clear(self) -> None:
        """Zero all six masks, whoever has set them."""
        self._set(dict.fromkeys(mib.CONTROLS, NONE))

    def _set(self, columns: Mapping[mib.Oid, Collection[int]]) -> None:
        self.client.set(
            [
                (at(column, group), to_mask(phases, group))
                for column, phases in columns.items()
                for group in self._phase_groups
            ]
        )

    def _endings(self, values: Readout, view: PhaseView) -> dict[int, Code]:
        endings = {}
        for oid, ring in self._rings.items():
            status = values.optional(oid) or 0
            if reason := next((code for bit, code in _ENDINGS.items() if status & bit), None):
                endings.update(dict.fromkeys(view.yellow.intersection(ring), reason))
        return endings

    def _new_report(self, values: Readout) -> Report | None:
        if self._controller.counts != "reports":
            return None
        if (sequence := values.number(mib.REPORT_SEQUENCE)) == self._sequence:
            return None
        columns = (mib.DETECTOR_OCCUPANCY, mib.DETECTOR_VOLUME)
        table = Readout(self.client, [at(c, row) for row in self._channels for c in columns])
        loops = {}
        for channel in self._channels:
            occupancy, volume = (table.number(at(column, channel)) for column in columns)
            is_fault = occupancy > mib.FULL_OCCUPANCY or volume == mib.VOLUME_OVERFLOW
            loops[channel] = (nan, nan) if is_fault else (occupancy / mib.FULL_OCCUPANCY, volume)
        self._sequence = sequence
        return Report(sequence, loops)

    def _preempts(self) -> frozenset[int]:
        count = Readout(self.client, [mib.MAX_PREEMPTS]).optional(mib.MAX_PREEMPTS) or 0
        oids = {at(mib.PREEMPT_STATE, row): row for row in range(1, count + 1)}
        states = Readout(self.client, list(oids))
        idle = (None, mib.PREEMPT_IDLE)
        return frozenset(row for oid, row in oids.items() if states.optional(oid) not in idle)

    def _has_restarted(self, up_time: int | None) -> bool:
        before, self._up_time = self._up_time, up_time
        if before is None or up_time is None or up_time >= before:
            return False
        return (up_time - before) % _UP_TIME_RANGE > _LONGEST_WRAP


def _outranking(alarms: int, flash_status: int, control_status: int) -> str | None:
    causes = {
        "flash": flash_status != mib.NOT_FLASHING or alarms & mib.SHORT_FLASH,
        "preemption": alarms & mib.SHORT_PREEMPT,
        "stop time": alarms & mib.SHORT_STOP_TIME,
        "manual control": control_status in mib.MANUAL_MODES,
    }
    return next((cause for cause, applies in causes.items() if applies), None)
