"""Fecundity, and the models of recruitment R from eggs E."""

from typing import Annotated, Literal

from climfish.biology.parameter import Parameter, Share, about, measured, positive
from climfish.io.documents import Settings


class Fecundity(Settings):
    """A mature fish lays, on average, share·af·L^bf eggs."""

    coefficient: Annotated[Parameter, measured("1", 0)] = about("af: eggs of a female of 1 cm.")
    exponent: Annotated[Parameter, measured("1", 0, 6)] = about("bf.")
    female_share: Share = about("Share of mature fish that lay eggs.", 0.5)


class Deviations(Settings):
    """Good and bad years for recruitment."""

    deviation_sd: Annotated[Parameter, measured("1", 0, 3)] = about(
        "σ: standard deviation of the yearly log deviations, whose factor has mean 1.", 0
    )
    autocorrelation: Annotated[Parameter, measured("1", -1, 1, open_ends=True)] = about(
        "Correlation of one year's log deviation with the next.", 0
    )


class BevertonHolt(Deviations):
    """R = Rmax·E / (E + half)."""

    model: Literal["beverton_holt"]
    maximum: Annotated[Parameter, measured("1", 0)] = about("Rmax: recruits to the patch.")
    half_saturation: Annotated[Parameter, positive("1")] = about("Eggs that give half of Rmax.")


class Ricker(Deviations):
    """R = a·E·exp(-b·E)."""

    model: Literal["ricker"]
    egg_survival: Annotated[Parameter, measured("1", 0)] = about("a: recruits per egg when rare.")
    crowding: Annotated[Parameter, measured("1", 0)] = about("b.")


class Shepherd(Deviations):
    """R = a·E / (1 + b·E)^c."""

    model: Literal["shepherd"]
    egg_survival: Annotated[Parameter, measured("1", 0)] = about("a: recruits per egg when rare.")
    crowding: Annotated[Parameter, measured("1", 0)] = about("b.")
    exponent: Annotated[Parameter, measured("1", 0, 20)] = about("c.")


Recruitment = BevertonHolt | Ricker | Shepherd
