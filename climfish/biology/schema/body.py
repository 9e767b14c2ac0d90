"""The sections of a species file that have only one model."""

from typing import Annotated

from climfish.biology.parameter import OLDEST_AGE, Parameter, about, measured, positive
from climfish.io.documents import Settings


class Lifespan(Settings):
    """How long fish live, and how a run starts."""

    max_age: Annotated[Parameter, measured("year", 1, OLDEST_AGE, whole=True)] = about(
        "Fish die at the end of the year in which they have this age."
    )
    founders: Annotated[Parameter, measured("1", 0, whole=True)] = about(
        "Fish at the start of the spin-up, spread over the ages by survivorship.", 3000
    )


class Weight(Settings):
    """W = b·L^α, with W in g and L in cm."""

    coefficient: Annotated[Parameter, positive("g")] = about("b: weight of a fish of 1 cm.")
    exponent: Annotated[Parameter, measured("1", 1, 5)] = about("α.")


class Birth(Settings):
    """What a recruit starts with."""

    age: Annotated[Parameter, measured("year", 0, OLDEST_AGE, whole=True)] = about(
        "Age at which recruits join, in the year after they were spawned.", 0
    )
    length: Annotated[Parameter, positive("cm")] = about("L0: mean length of a recruit.")
    length_variance: Annotated[Parameter, measured("cm2", 0)] = about("Its variance.", 0)
    growth_spread: Annotated[Parameter, measured("1", 0, 0.3)] = about(
        "Standard deviation of the growth factor z, which has mean 1 and is kept for life.", 0.1
    )


class Selectivity(Settings):
    """How gear takes the species. The usual gear selects as 1 / (1 + exp(-F2·(L - F3)))."""

    midpoint: Annotated[Parameter, measured("cm", 0)] = about("F3: length of half selection.")
    steepness: Annotated[Parameter, positive("1/cm")] = about("F2.", 1)
    length_per_mesh: Annotated[Parameter, positive("cm/mm")] = about(
        "The length that a gill net takes best, over its mesh from knot to knot.", 1
    )
    mesh_spread: Annotated[Parameter, positive("1", 2)] = about(
        "Standard deviation of a gill net's bell-shaped selection, in log length.", 0.15
    )


class Patch(Settings):
    """The link from the simulated population to the lake."""

    area: Annotated[Parameter, positive("ha")] = about("Area of lake that the population lives in.")
