"""Length as a regression on climate, age and density (Bærum 2021).

The regression gives a length, not an increment, so a fish can be shorter than it was last year.
"""

import numpy as np
from numpy import float32

from climfish.biology.drivers import NAO, SUMMER_AIR
from climfish.biology.fish import Fish, set_length
from climfish.numerics.jit import in_place
from climfish.numerics.maths import ONE, ZERO, at_least, total

MM_PER_CM = 10
SHORTEST_MM = 10


@in_place
def grow(species: np.record, drivers: np.ndarray, fish: Fish, count: int) -> None:
    """This year's length. Fish stocked when older than 1 take this year's length at age 1."""
    air, nao = drivers[SUMMER_AIR], drivers[NAO]
    first = (
        species.growth_first_intercept
        + species.growth_first_nao * nao
        + (species.growth_first_air + species.growth_first_nao_air * nao) * air
    )
    crowding = total(fish.number, 0, count) / species.growth_reference_abundance
    constant = (
        species.growth_intercept
        + species.growth_cpue * species.growth_reference_cpue * crowding
        + species.growth_nao * nao
        + (species.growth_air + species.growth_nao_air * nao) * air
    )
    per_year = species.growth_age + species.growth_age_nao * nao + species.growth_age_air * air
    yearling, shortest = (
        float32(max(first, SHORTEST_MM) / MM_PER_CM),
        float32(SHORTEST_MM / MM_PER_CM),
    )
    offset, slope = float32(constant / MM_PER_CM), float32(per_year / MM_PER_CM)
    memory = float32(species.growth_first_length)
    for i in range(count):
        young = fish.age[i] <= ONE
        own = yearling if young | (fish.first_length[i] == ZERO) else fish.first_length[i]
        fish.first_length[i] = own
        older = at_least(offset + memory * own + slope * fish.age[i], shortest)
        fish.length[i] = fish.growth_factor[i] * (own if young else older)
    for i in range(count):
        set_length(fish, i, fish.length[i])
