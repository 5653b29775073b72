"""What `identify` found for one table or one subsystem, as figures and as text."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fuzzy_mpc.identify.fitting import MODELS, NO_CHANGE, Validation, relative_error_percent
from fuzzy_mpc.storage.tables import number, text_table

_MOST_PRINTED_STATES = 6


@dataclass(frozen=True)
class Finding:
    """The comparison of the models on one series."""

    name: str
    validation: Validation
    rules: dict[str, list[str]]
    """By class of fuzzy model, the fitted rules as sentences."""

    def score(self, model: str) -> float | None:
        """The mean over the states of a model's RMS error, as a share of that of no change."""
        errors, yardstick = (self.validation.rms_errors(each) for each in (model, NO_CHANGE))
        moved = yardstick > 0.0
        return float(np.mean(errors[moved] / yardstick[moved])) if moved.any() else None

    @property
    def best(self) -> str:
        """The model with the lowest score as it is shown; of equals, the simplest."""
        return min(MODELS, key=lambda model: round(self.score(model) or 0.0, 3))

    def record(self) -> dict[str, Any]:
        """Its entry in results.json."""
        steps = self.validation.steps
        return {
            "name": self.name,
            "states": steps.states,
            "inputs": steps.inputs,
            "disturbances": steps.disturbances,
            "step_s": steps.step_s,
            "training_steps": steps.training,
            "validation_steps": len(self.validation.measured),
            "best": self.best,
            "models": {model: self._figures(model) for model in MODELS},
        }

    def _figures(self, model: str) -> dict[str, Any]:
        validation, states = self.validation, self.validation.steps.states
        relative = map(relative_error_percent, validation.predicted[model].T, validation.measured.T)
        return {
            "score": self.score(model),
            "fit_s": validation.fit_s[model],
            "rms_error": dict(zip(states, validation.rms_errors(model).tolist(), strict=True)),
            "relative_error_percent": dict(zip(states, relative, strict=True)),
        }

    def text(self) -> str:
        """The table for a terminal."""
        validation, steps = self.validation, self.validation.steps
        shown = steps.states if len(steps.states) <= _MOST_PRINTED_STATES else ()
        rows = [["Model", *(f"RMS {state}" for state in shown), "Score", "Fit (ms)"]]
        rows += [
            [
                title,
                *(f"{error:.4g}" for error in validation.rms_errors(model)[: len(shown)]),
                number(self.score(model), 3),
                number(1000 * validation.fit_s[model], 1),
            ]
            for model, title in MODELS.items()
        ]
        heading = (
            f"{self.name}: fitted to {steps.training} steps, validated on the last "
            f"{len(validation.measured)}. Lowest error: {MODELS[self.best]}."
        )
        return f"{heading}\n{text_table(rows, '  ')}"
