"""The models of natural mortality."""

from typing import Annotated, Literal

from climfish.biology.parameter import AgeSchedule, Parameter, Share, about, measured, positive
from climfish.io.documents import Settings


class AllometricMortality(Settings):
    """M = Mr·(L / Lr)^-mb."""

    model: Literal["allometric"]
    reference_rate: Annotated[Parameter, measured("1/year", 0, 20)] = about("Mr.")
    reference_length: Annotated[Parameter, positive("cm")] = about("Lr.")
    exponent: Annotated[Parameter, measured("1", -3, 3)] = about("mb.")


class SurvivalByAge(Settings):
    """Survival from each age to the next. All recruits survive their first year, unless fished."""

    model: Literal["by_age"]
    survival: Share = about("S: yearly survival, before the factor for age.")
    age_factors: Annotated[AgeSchedule, measured("1", 0)] = about(
        "Multiples of S, from the age of recruits on. The last holds for all older fish."
    )


Mortality = AllometricMortality | SurvivalByAge
