"""Settings of the SUMO simulation."""

from pydantic import Field

from fuzzy_agents.settings import Strict


class PeerSettings(Strict):
    """SUMO's own adaptive logics. A null leaves SUMO's default."""

    min_green_s: float = Field(5.0, ge=1, le=600, description="Shortest green of a stage.")
    max_green_s: float = Field(50.0, ge=1, le=3600, description="Longest green of a stage.")
    max_gap_s: float | None = Field(
        None, gt=0, description="Actuated: the headway that ends a green (max-gap)."
    )
    detector_gap_s: float | None = Field(
        None, gt=0, description="Actuated: travel time from detector to stop line (detector-gap)."
    )
    jam_threshold_s: float | None = Field(
        None, gt=0, description="Actuated: ignore a detector occupied this long (jam-threshold)."
    )


class SimulationSettings(Strict):
    """How SUMO runs a scenario."""

    duration_s: float | None = Field(
        None, gt=0, le=1e8, description="Seconds to simulate; null keeps the scenario's own end."
    )
    reach_m: float = Field(
        200.0, ge=10, le=2000, description="How far upstream of a stop line detection reaches."
    )
    teleport_s: float | None = Field(
        None,
        ge=0,
        le=1e8,
        description="Teleport a vehicle stuck this long; 0 never; null only if the scenario asks.",
    )
    gridlock_s: float = Field(
        900.0, ge=60, description="A run without an end stops once nothing has moved this long."
    )
    peers: PeerSettings = Field(
        PeerSettings(), description="The controllers actuated and delay-based."
    )
