"""Drivers: the named yearly numbers that are all that the equations see of the climate."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class Driver(NamedTuple):
    """An equation reads it as `drivers.NAME`, and a run stores it under that name.

    A driver that follows the water is the year's sum of `daily(species, temperature)`.
    """

    name: str
    meaning: str
    units: str
    daily: Callable[[np.record, np.ndarray], np.ndarray] | None = None


# Any model may declare these. They are taken from the weather (Bærum 2021).
SUMMER_AIR = Driver("summer_air", "summer air temperature", "degC")  # 15 May to 30 September
SUMMER_AIR_TREND = Driver("summer_air_trend", "the trend of summer air temperature", "degC")
WINTER_NAO = Driver("winter_nao", "the NAO", "1")  # December to March; NaN is drawn at random

# These reach every species, whatever its models.
ADDED_MORTALITY = Driver("added_mortality", "mortality added to the natural rate", "year-1")
EGG_SURVIVAL = Driver("egg_survival", "share of recruits left after losses of eggs and fry", "1")
