"""Von Bertalanffy growth at a rate that follows the water temperature (Smalås 2020)."""

import numpy as np
from numpy import float32

from climfish.biology.drivers import GAIN
from climfish.biology.fish import Fish, set_length
from climfish.core.constants import DAYS_A_YEAR
from climfish.numerics.jit import in_place
from climfish.numerics.maths import at_least, at_most, exp


@in_place
def daily_rate(species: np.record, temperature: np.ndarray, out: np.ndarray) -> None:
    """A day's share of K = Kmax·n / (n - (T - Topt)²), n = (T - Tmin)(T - Tmax); 0 outside."""
    low, high = species.growth_min_temperature, species.growth_max_temperature
    optimum, fastest = species.growth_optimum_temperature, species.growth_max_rate / DAYS_A_YEAR
    for day in range(out.size):
        growing = at_most(at_least(temperature[day], low), high)
        n = (growing - low) * (growing - high)
        out[day] = fastest * n / (n - (growing - optimum) ** 2)


@in_place
def grow(species: np.record, drivers: np.ndarray, fish: Fish, count: int) -> None:
    """L' = L∞ - (L∞ - L)·exp(-z·ΣK), which equals the paper's daily steps."""
    asymptote, rate = float32(species.growth_asymptotic_length), float32(-drivers[GAIN])
    for i in range(count):
        fish.length[i] = asymptote - (asymptote - fish.length[i]) * exp(
            rate * fish.growth_factor[i]
        )
    for i in range(count):
        set_length(fish, i, fish.length[i])
