"""Each process as one compiled function, which runs the model that the species names."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from climfish.biology.model import Model
from climfish.biology.models import model_code, models_of
from climfish.numerics.jit import in_place_inlined, named


def _choose_among(models: Sequence[Model]) -> Any:
    """A chain of tests on the species' code, each followed by that model's equation."""
    model, *others = models
    field, code, equation = f"{model.process}_model", model_code(model.schema), model.equation
    otherwise = _choose_among(others) if others else None

    def run_or_pass_on(species: np.record, *arguments: Any) -> Any:
        if species[field] == code:
            return equation(species, *arguments)
        return otherwise(species, *arguments)  # type: ignore[misc]

    def run_or_fail(species: np.record, *arguments: Any) -> Any:
        if species[field] != code:
            raise ValueError("The species names a model that is not in the table.")
        return equation(species, *arguments)

    link = run_or_pass_on if others else run_or_fail
    return in_place_inlined(named(f"{model.process}_{model.name}")(link))


def _process(name: str) -> Any:
    return _choose_among(list(models_of(name).values()))


# Their arguments are given in `model.py`.
grow = _process("growth")
mature_chance = _process("maturation")
natural_rate = _process("mortality")
recruits_per_egg = _process("recruitment")
