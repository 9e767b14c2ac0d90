"""A year's growth, by the model that the species file names."""

import numpy as np

from climfish.biology.fish import Fish
from climfish.biology.growth.bioenergetic import daily_intake, daily_upkeep
from climfish.biology.growth.bioenergetic import grow as grow_by_energy
from climfish.biology.growth.regression import grow as grow_by_regression
from climfish.biology.growth.von_bertalanffy import daily_rate
from climfish.biology.growth.von_bertalanffy import grow as grow_toward_asymptote
from climfish.biology.record import model_code
from climfish.numerics.jit import in_place, kernel

BIOENERGETIC = model_code("bioenergetic")
VON_BERTALANFFY = model_code("von_bertalanffy")
REGRESSION = model_code("climate_regression")


def daily_terms(species: np.record, temperature: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each day's gain and upkeep. Both are NaN for a model that does not follow the water."""
    days = np.array(temperature, np.float32).ravel()
    gain, upkeep = np.empty((2, days.size), np.float32)
    _fill_daily_terms(species, days, gain, upkeep)
    return gain.reshape(np.shape(temperature)), upkeep.reshape(np.shape(temperature))


@kernel
def _fill_daily_terms(
    species: np.record, temperature: np.ndarray, gain: np.ndarray, upkeep: np.ndarray
) -> None:
    if species.growth_model == BIOENERGETIC:
        daily_intake(species, temperature, gain)
        daily_upkeep(species, temperature, upkeep)
    elif species.growth_model == VON_BERTALANFFY:
        daily_rate(species, temperature, gain)
        upkeep[:] = 0
    else:
        gain[:] = upkeep[:] = np.nan


def daily_growth(species: np.record, temperature: np.ndarray) -> np.ndarray:
    """What each day adds to growth at full ration, in the model's own units."""
    gain, upkeep = daily_terms(species, temperature)
    return gain - upkeep


@in_place
def grow(
    species: np.record, drivers: np.ndarray, fish: Fish, count: int, scratch: np.ndarray
) -> None:
    if species.growth_model == BIOENERGETIC:
        grow_by_energy(species, drivers, fish, count, scratch)
    elif species.growth_model == VON_BERTALANFFY:
        grow_toward_asymptote(species, drivers, fish, count)
    else:
        grow_by_regression(species, drivers, fish, count)
