"""Settings of the top layer."""

from typing import Literal

from pydantic import Field

from fuzzy_agents.settings import Strict


class CoordinatorSettings(Strict):
    """How the coordinator looks ahead and retunes."""

    horizon: int = Field(3, ge=3, le=20, description="Control periods that the MPC looks ahead.")
    solver: Literal["centralized", "decomposed"] = Field(
        "centralized", description="Solve a region's MPC whole, or by primal decomposition."
    )
    workers: int = Field(
        1,
        ge=1,
        le=64,
        description="Processes per region for subproblems and tuning; 1 starts none.",
    )
    solver_iterations: int = Field(
        100, ge=1, le=10000, description="Iterations after which an MPC solve has failed."
    )
    region_size: int = Field(
        25, ge=1, le=100, description="Most subsystems of one coordinator; more make regions."
    )
    past_weight: float = Field(0.3, ge=0.0, description="Tuning weight of the replayed past cost.")
    future_weight: float = Field(
        1.0, ge=0.0, description="Tuning weight of the future cost's distance from phi_s."
    )
    input_weight: float = Field(
        1.0, ge=0.0, description="Tuning weight of the pull toward the MPC's inputs."
    )
    inertia_weight: float = Field(
        0.1, ge=0.0, description="Tuning weight of the pull toward the present parameters."
    )
    least_gain: float = Field(
        0.05, ge=0.0, description="Predicted gain, as a share of the cost, that a tuning needs."
    )
    largest_step: float = Field(
        0.03, gt=0.0, le=1.0, description="Most that a tuning moves a parameter, of its range."
    )
