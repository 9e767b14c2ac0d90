"""A survey drawn from the individual-based model, for trying methods where the truth is known."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from climfish.biology.species_files import SpeciesLike, read_species
from climfish.core.errors import InputError
from climfish.ibm.sample import sample_fish
from climfish.survey.field.reader import Survey

# The errors of measurement, as standard deviations of the logarithm.
LENGTH_ERROR, WEIGHT_ERROR = 0.01, 0.08


def synthetic_survey(
    thermal: xr.Dataset | xr.DataArray | None,
    species: SpeciesLike,
    *,
    years: Sequence[int],
    fish_per_year: int = 300,
    min_length: float = 0,
    seed: int = 0,
    **options: Any,
) -> Survey:
    """Fish taken at random each autumn from one simulated population, and marked as synthetic.

    The gear takes all fish of `min_length` cm and more alike. Lengths are measured to about 1 %,
    and weights scatter by 8 %. `options`, such as `fishing_mortality`, are those of `run_ibm`.
    """
    found, random = read_species(species), np.random.default_rng(seed)
    stock = sample_fish(thermal, found, years=years, seed=seed, **options)
    catchable = stock[stock["length"] >= min_length].sample(frac=1, random_state=random)
    catch = catchable.groupby("year").head(max(fish_per_year, 0)).sort_index(ignore_index=True)
    if catch.empty:
        raise InputError("The survey caught no fish. Lower min_length, or raise fish_per_year.")
    fish = catch[["year", "age"]].assign(
        cohort=catch["year"] - catch["age"],
        length=(catch["length"] * random.lognormal(0, LENGTH_ERROR, len(catch))).round(2),
        weight=(catch["weight"] * random.lognormal(0, WEIGHT_ERROR, len(catch))).round(3),
        mature=catch["mature"].astype(int),
        species=found.name,
        synthetic=True,
    )
    return Survey(f"a synthetic survey of {found.name}", fish.rename_axis("fish").reset_index())
