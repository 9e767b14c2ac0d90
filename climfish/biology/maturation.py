"""Maturation once for life by a reaction norm, or spawning decided anew each year by an ogive.

A reaction norm acts on the length before the year's growth, and an ogive on the length after it.
"""

import numpy as np
from numpy import float32

from climfish.biology.drivers import AIR_TREND
from climfish.biology.fish import Fish
from climfish.biology.record import model_code
from climfish.numerics.jit import in_place
from climfish.numerics.maths import at_least, logistic

REACTION_NORM, OGIVE = model_code("reaction_norm"), model_code("ogive")

LOGIT_SPAN = 2 * np.log(99)  # The norm's width spans chances from 1 % to 99 %.


@in_place
def mature_chance(
    species: np.record,
    drivers: np.ndarray,
    fish: Fish,
    count: int,
    hidden_sd: float,
    out: np.ndarray,
) -> None:
    """The chance that a fish is mature this year.

    `hidden_sd` is the spread of reaction norm intercepts among the fish of one entry.
    """
    if species.maturation_model == REACTION_NORM:
        _reaction_norm(species, fish, count, hidden_sd, out)
    else:
        _ogive(species, drivers, fish, count, out)


@in_place
def _reaction_norm(
    species: np.record, fish: Fish, count: int, hidden_sd: float, out: np.ndarray
) -> None:
    """logistic((L - i - s·a) / d) if immature (Heino et al. 2002), else 1.

    Hidden spread widens d to that of the logistic curve with the same variance.
    """
    scale = np.sqrt((species.maturation_width / LOGIT_SPAN) ** 2 + 3 * (hidden_sd / np.pi) ** 2)
    steepness, slope = float32(1 / scale), float32(species.maturation_slope)
    for i in range(count):
        excess = fish.length[i] - fish.intercept[i] - slope * fish.age[i]
        out[i] = at_least(logistic(steepness * excess), fish.mature[i])


@in_place
def _ogive(
    species: np.record, drivers: np.ndarray, fish: Fish, count: int, out: np.ndarray
) -> None:
    """A logit that is linear in age, length, their product and the air's trend (Bærum 2021)."""
    climate = float32(0)
    if species.maturation_air_effect != 0:
        warmth = drivers[AIR_TREND] - species.maturation_reference_air
        climate = float32(species.maturation_air_effect * warmth)
    mid_age = float32(species.maturation_reference_age)
    mid_length = float32(species.maturation_reference_length)
    by_age = float32(species.maturation_age_effect)
    by_length = float32(species.maturation_length_effect)
    by_both = float32(species.maturation_age_length_effect)
    for i in range(count):
        age, length = fish.age[i] - mid_age, fish.length[i] - mid_length
        out[i] = logistic(climate + by_age * age + (by_length + by_both * age) * length)
