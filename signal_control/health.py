"""What `/diagnostics` says of a signal."""

from collections.abc import Sequence

import numpy as np

from fuzzy_agents.messages import Measurement
from fuzzy_agents.runtime.health import Health, Level, Trouble, judge
from signal_control.junction import SignalStatus


def signal_health(link: Health, measurement: Measurement, faults: Sequence[str] = ()) -> Health:
    """The health of the link to a signal's agent, with what the signal shows and detects."""
    signal = SignalStatus.from_vector(measurement.actuator)
    troubles: list[Trouble] = [] if link.level == Level.OK else [(link.level, link.message)]
    stage = f"to {signal.stage}" if signal.changing else str(signal.stage)
    if signal.stage < 0:
        stage = "own"
        troubles.append((Level.WARN, "on its own program"))
    troubles += [(Level.WARN, fault) for fault in faults]
    values = {
        **link.values,
        "stage": stage,
        "queue": float(np.nansum(measurement.state)) if measurement.state.size else None,
        "fallback": "own program" if signal.stage < 0 else "none",
    }
    return judge(link.name, link.subsystem, troubles, values)
