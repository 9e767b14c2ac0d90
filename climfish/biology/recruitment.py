"""Eggs E, and the models of the recruits R that they give."""

from typing import Annotated, Literal

import numpy as np
from numpy import float32, uint32, uint64

from climfish.biology.events import DEVIATION
from climfish.biology.fish import Fish
from climfish.biology.model import (
    RecruitmentModel,
    Section,
)
from climfish.biology.parameter import (
    Parameter,
    about,
    measured,
    positive,
)
from climfish.numerics.jit import in_place
from climfish.numerics.maths import exp
from climfish.numerics.random_streams import event_key, normal


@in_place
def eggs_per_fish(species: np.record, fish: Fish, count: int, out: np.ndarray) -> None:
    """share·af·L^bf for mature fish, else 0."""
    scale = float32(species.fecundity_female_share * species.fecundity_coefficient)
    exponent = float32(species.fecundity_exponent)
    for i in range(count):
        out[i] = fish.mature[i] * scale * exp(exponent * fish.log_length[i])


class Deviations(Section):
    """Good and bad years for recruitment."""

    deviation_sd: Annotated[Parameter, measured("1", 0, 3)] = about(
        "σ: standard deviation of the yearly log deviations, whose factor has mean 1.", 0
    )
    autocorrelation: Annotated[Parameter, measured("1", -1, 1, open_ends=True)] = about(
        "Correlation of one year's log deviation with the next.", 0
    )


@in_place
def next_anomaly(species: np.record, last: float, stream: uint64, year: int) -> float:
    """A year of a first-order autoregression with variance 1, which starts where `last` is NaN."""
    autocorrelation = species.recruitment_autocorrelation
    shock = np.float64(normal(uint32(0), event_key(stream, year, DEVIATION)))
    if np.isnan(last):
        return shock
    return autocorrelation * last + np.sqrt(1 - autocorrelation**2) * shock


@in_place
def recruitment_deviation(species: np.record, anomaly: float) -> float:
    """The year's factor on recruitment: lognormal with mean 1, and the same in both engines."""
    spread = species.recruitment_deviation_sd
    return np.exp(spread * anomaly - spread**2 / 2)


class BevertonHolt(Deviations):
    """R = Rmax·E / (E + half)."""

    model: Literal["beverton_holt"]
    maximum: Annotated[Parameter, measured("1", 0)] = about("Rmax: recruits to the patch.")
    half_saturation: Annotated[Parameter, positive("1")] = about("Eggs that give half of Rmax.")


@in_place
def beverton_holt(species: np.record, eggs: float) -> float:
    return species.recruitment_maximum / (eggs + species.recruitment_half_saturation)


BEVERTON_HOLT = RecruitmentModel(
    schema=BevertonHolt, equation=beverton_holt, egg_powers={"half_saturation": 1}
)


class Ricker(Deviations):
    """R = a·E·exp(-b·E)."""

    model: Literal["ricker"]
    egg_survival: Annotated[Parameter, measured("1", 0)] = about("a: recruits per egg when rare.")
    crowding: Annotated[Parameter, measured("1", 0)] = about("b: crowding of each egg.")


@in_place
def ricker(species: np.record, eggs: float) -> float:
    return species.recruitment_egg_survival * np.exp(-(species.recruitment_crowding * eggs))


RICKER = RecruitmentModel(
    schema=Ricker, equation=ricker, egg_powers={"egg_survival": -1, "crowding": -1}
)


class Shepherd(Deviations):
    """R = a·E / (1 + b·E)^c."""

    model: Literal["shepherd"]
    egg_survival: Annotated[Parameter, measured("1", 0)] = about("a: recruits per egg when rare.")
    crowding: Annotated[Parameter, measured("1", 0)] = about("b: crowding of each egg.")
    exponent: Annotated[Parameter, measured("1", 0, 20)] = about("c: how hard crowding bites.")


@in_place
def shepherd(species: np.record, eggs: float) -> float:
    crowding = species.recruitment_crowding * eggs
    return species.recruitment_egg_survival / (1 + crowding) ** species.recruitment_exponent


SHEPHERD = RecruitmentModel(
    schema=Shepherd, equation=shepherd, egg_powers={"egg_survival": -1, "crowding": -1}
)
