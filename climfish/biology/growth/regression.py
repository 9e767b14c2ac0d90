"""Length as a regression on climate, age and density (Bærum 2021).

The regression gives a length, not an increment, so a fish can be shorter than it was last year.
"""

from typing import Annotated, Literal

import numpy as np
from numpy import float32

from climfish.biology.drivers import SUMMER_AIR, WINTER_NAO
from climfish.biology.fish import Fish, Trait, set_length
from climfish.biology.model import (
    GrowthModel,
    Section,
)
from climfish.biology.parameter import (
    Parameter,
    Temperature,
    about,
    measured,
    positive,
)
from climfish.numerics.jit import in_place
from climfish.numerics.maths import ONE, ZERO, at_least, total

MM_PER_CM = 10
SHORTEST_MM = 10

Millimetres = Annotated[Parameter, measured("mm")]


class RegressionGrowth(Section):
    """Length in mm from summer air temperature T, winter NAO N, age a and CPUE."""

    model: Literal["climate_regression"]
    first_intercept: Millimetres = about("Length at age 1, L1: constant.")
    first_nao: Millimetres = about("L1: term in N.")
    first_air: Millimetres = about("L1: term in T.")
    first_nao_air: Millimetres = about("L1: term in N·T.")
    intercept: Millimetres = about("Length of older fish: constant.")
    first_length: Annotated[Parameter, measured("1")] = about("Term in the cohort's own L1.")
    cpue: Millimetres = about("Term in CPUE.")
    nao: Millimetres = about("Term in N.")
    air: Millimetres = about("Term in T.")
    age: Millimetres = about("Term in a.")
    nao_air: Millimetres = about("Term in N·T.")
    age_nao: Millimetres = about("Term in a·N.")
    age_air: Millimetres = about("Term in a·T.")
    reference_cpue: Annotated[Parameter, measured("1", 0)] = about("CPUE at the reference stock.")
    reference_abundance: Annotated[Parameter, positive("1")] = about("Fish in that stock.")
    lowest_air: Temperature = about("The lowest T that the regression was fitted on.")
    highest_air: Temperature = about("The highest.")
    lowest_nao: Annotated[Parameter, measured("1")] = about("The lowest N that it was fitted on.")
    highest_nao: Annotated[Parameter, measured("1")] = about("The highest.")


@in_place
def grow(
    species: np.record, drivers: np.record, fish: Fish, count: int, scratch: np.ndarray
) -> None:
    """This year's length. Fish stocked when older than 1 take this year's length at age 1."""
    air, nao = drivers.summer_air, drivers.winter_nao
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
    yearling = float32(max(first, SHORTEST_MM) / MM_PER_CM)
    shortest = float32(SHORTEST_MM / MM_PER_CM)
    offset, slope = float32(constant / MM_PER_CM), float32(per_year / MM_PER_CM)
    carry_over = float32(species.growth_first_length)
    for i in range(count):
        young = fish.age[i] <= ONE
        own = yearling if young | (fish.first_length[i] == ZERO) else fish.first_length[i]
        fish.first_length[i] = own
        older = at_least(offset + carry_over * own + slope * fish.age[i], shortest)
        fish.length[i] = fish.growth_factor[i] * (own if young else older)
    for i in range(count):
        set_length(fish, i, fish.length[i])


CLIMATE_REGRESSION = GrowthModel(
    schema=RegressionGrowth,
    equation=grow,
    drivers=(SUMMER_AIR, WINTER_NAO),
    fitted_ranges={
        SUMMER_AIR: ("lowest_air", "highest_air"),
        WINTER_NAO: ("lowest_nao", "highest_nao"),
    },
    traits=(Trait("first_length"),),  # cm at age 1; 0 until then
)
