"""The models of maturation."""

from typing import Annotated, Literal

from climfish.biology.parameter import Parameter, Temperature, about, measured, positive
from climfish.io.documents import Settings


class ReactionNorm(Settings):
    """Maturation once for life, with a chance that rises with length and age."""

    model: Literal["reaction_norm"]
    intercept: Annotated[Parameter, measured("cm")] = about("i: length of even chance at age 0.")
    intercept_sd: Annotated[Parameter, measured("cm", 0)] = about("Its spread among fish.", 0)
    slope: Annotated[Parameter, measured("cm/year")] = about("s: change of that length with age.")
    width: Annotated[Parameter, positive("cm")] = about("Span from a 1 % to a 99 % chance.")


class Ogive(Settings):
    """Spawning decided anew each year. Its logit is 0 at the three reference values."""

    model: Literal["ogive"]
    reference_age: Annotated[Parameter, measured("year", 0)] = about("Age of even chance.")
    reference_length: Annotated[Parameter, measured("cm", 0)] = about("Length of even chance.")
    reference_air: Temperature = about("Trend of summer air temperature at even chance.", 0)
    age_effect: Annotated[Parameter, measured("1/year")] = about("Rise of the logit with age.")
    length_effect: Annotated[Parameter, measured("1/cm")] = about("Its rise with length.")
    age_length_effect: Annotated[Parameter, measured("1/(cm year)")] = about(
        "Its rise with the product of age and length, each taken from its reference.", 0
    )
    air_effect: Annotated[Parameter, measured("1/degC")] = about(
        "Its rise with the trend of summer air temperature. At 0 no air temperature is needed.", 0
    )


Maturation = ReactionNorm | Ogive
