"""Natural mortality, and how it shares the deaths with fishing."""

import numpy as np
from numpy import float32

from climfish.biology.fish import Fish
from climfish.biology.parameter import OLDEST_AGE
from climfish.biology.record import model_code
from climfish.numerics.jit import in_place, inlined
from climfish.numerics.maths import ONE, ZERO, at_least, at_most, exp, log

BY_AGE = model_code("by_age")

_NO_RATE = float32(1e-20)


@in_place
def natural_rate(species: np.record, fish: Fish, count: int, out: np.ndarray) -> None:
    """The yearly rate M, on the length at the start of the year."""
    if species.mortality_model == BY_AGE:
        _by_age(species, fish, count, out)
    else:
        _allometric(species, fish, count, out)


@in_place
def _allometric(species: np.record, fish: Fish, count: int, out: np.ndarray) -> None:
    """M = Mr·(L / Lr)^-mb."""
    exponent = float32(-species.mortality_exponent)
    scale = float32(
        species.mortality_reference_rate * species.mortality_reference_length**-exponent
    )
    if exponent == 0:
        for i in range(count):
            out[i] = scale
    else:
        for i in range(count):
            out[i] = scale * exp(exponent * fish.log_length[i])


@in_place
def _by_age(species: np.record, fish: Fish, count: int, out: np.ndarray) -> None:
    """A fish meets the survival from the age that it had last year (Bærum 2021)."""
    factors, first = species.mortality_age_factors, int(species.birth_age) + 1
    for i in range(count):
        step = min(int(fish.age[i]) - first, OLDEST_AGE - 1)
        out[i] = ONE if step < 0 else float32(species.mortality_survival * factors[step])
    for i in range(count):
        out[i] = ZERO - log(at_most(at_least(out[i], _NO_RATE), ONE))


def survivorship(species: np.record) -> np.ndarray:
    """Unfished numbers at each age over those at the first, taking M at the reference length."""
    ages = int(species.lifespan_max_age - species.birth_age) + 1
    if species.mortality_model == BY_AGE:
        survival = np.minimum(species.mortality_survival * species.mortality_age_factors, 1)
        return np.cumprod([1, *survival[: ages - 1]])
    return np.exp(-species.mortality_reference_rate * np.arange(ages))


@inlined
def baranov(other: float32, fishing: float32) -> tuple[float32, float32]:
    """The chances of dying in the year, 1 - e^-Z, and of being caught, F / Z of that."""
    rate = other + fishing
    death = ONE - exp(-rate)
    return death, death * (fishing / at_least(rate, _NO_RATE))
