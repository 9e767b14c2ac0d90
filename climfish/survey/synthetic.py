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

    Lengths are measured to about 1 %, and weights scatter by 8 %.

    Args:
        thermal: one lake's daily `water_temperature` in °C, as for `run_ibm`.
        species: a bundled name, a file or a `Species`.
        years: the calendar years of the surveys.
        fish_per_year: the most that are taken in each.
        min_length: in cm. The gear takes all fish from this length alike.
        seed: fixes the population and the sample.
        options: `fishing_mortality`, `parameters`, `spin_up`, `forcing` or `nao`, as for `run_ibm`.

    Returns:
        A `Survey`, whose `fish` have `year`, `age`, `cohort`, `length` (cm), `weight` (g) and
        `mature`.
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
