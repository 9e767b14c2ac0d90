"""Eggs, and the recruits that they give."""

import numpy as np
from numpy import float32, uint32, uint64

from climfish.biology.events import DEVIATION
from climfish.biology.fish import Fish
from climfish.biology.record import model_code
from climfish.numerics.jit import in_place, routine
from climfish.numerics.maths import exp
from climfish.numerics.random_streams import event_key, normal

BEVERTON_HOLT, RICKER = model_code("beverton_holt"), model_code("ricker")


@in_place
def eggs_per_fish(species: np.record, fish: Fish, count: int, out: np.ndarray) -> None:
    """share·af·L^bf for mature fish, else 0."""
    scale = float32(species.fecundity_female_share * species.fecundity_coefficient)
    exponent = float32(species.fecundity_exponent)
    for i in range(count):
        out[i] = fish.mature[i] * scale * exp(exponent * fish.log_length[i])


@in_place
def recruits_per_egg(species: np.record, eggs: float) -> float:
    """R / E by the species' curve, which is defined without eggs too."""
    if species.recruitment_model == BEVERTON_HOLT:
        return species.recruitment_maximum / (eggs + species.recruitment_half_saturation)
    crowding = species.recruitment_crowding * eggs
    if species.recruitment_model == RICKER:
        return species.recruitment_egg_survival * np.exp(-crowding)
    return species.recruitment_egg_survival / (1 + crowding) ** species.recruitment_exponent


@routine
def deviations(species: np.record, stream: uint64, first_year: int, years: int) -> np.ndarray:
    """Yearly factors on recruitment, the same in both engines.

    Their logarithm is a stationary first-order autoregression, shifted so that their mean is 1.
    """
    spread, memory = species.recruitment_deviation_sd, species.recruitment_autocorrelation
    factors, state = np.empty(years), 0.0
    for step in range(years):
        shock = normal(uint32(0), event_key(stream, first_year + step, DEVIATION))
        state = memory * state + np.sqrt(1 - memory**2) * shock if step else shock
        factors[step] = np.exp(spread * state - spread**2 / 2)
    return factors
