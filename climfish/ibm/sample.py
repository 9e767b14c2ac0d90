"""The individuals behind a cube's figures."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from climfish.biology.fish import Fish
from climfish.biology.harvest.rules import Rule
from climfish.biology.record import as_record, parameter_table
from climfish.biology.species import SpeciesLike, read_species
from climfish.core.cubes import lake_names
from climfish.core.errors import InputError
from climfish.ibm.model import last_census
from climfish.io.documents import validate
from climfish.population.engine import Case, Cell, RefusedError
from climfish.population.tallies import Tallies
from climfish.population.timeline import SPIN_UP_YEARS
from climfish.seasons.drivers import yearly_drivers
from climfish.seasons.environment import Environment


def sample_fish(
    thermal: xr.Dataset | xr.DataArray | None,
    species: SpeciesLike,
    *,
    years: Sequence[int],
    fishing_mortality: float = 0.0,
    seed: int = 0,
    forcing: xr.Dataset | None = None,
    nao: xr.DataArray | None = None,
    parameters: Mapping[str, Any] | None = None,
    spin_up: int = SPIN_UP_YEARS,
) -> pd.DataFrame:
    """Every fish of one population at the autumn census of the given years.

    They are those of the first replicate of `run_ibm` with the same arguments. The columns are
    `year`, `fish` (a number that it keeps for life), `age`, `length` (cm), `weight` (g), `mature`
    and `previous_length` (at last year's census; NaN for a recruit).
    """
    environment = Environment(thermal, forcing, nao)
    found = read_species(species).with_parameters(parameters or {}).for_lakes_of(environment.frame)
    table = parameter_table(found)
    drivers = yearly_drivers(environment, found, table).isel(draw=0)
    if drivers.size != drivers.sizes["year"] * drivers.sizes["driver"]:
        raise InputError("Fish are sampled from one population. Select one lake and scenario.")
    for year in set(years) - set(environment.years):
        raise InputError(f"The climate has no whole year {year}. Sample a year that it has.")
    rule = validate({"fishing_mortality": fishing_mortality}, Rule, "")
    lake, record = str(lake_names(environment.frame).item()), as_record(table.values.ravel())
    yearly = drivers.values.reshape(1, *drivers.shape[-2:])
    cell = Cell(lake, np.nan, found.name, record, rule, 1.0, yearly, int(environment.years[0]))
    (case,) = cell.cases(1, seed, spin_up)
    censuses = {year: _census(case, year) for year in {*years, *(year - 1 for year in years)}}
    samples = (censuses[y].assign(previous_length=censuses[y - 1]["length"]) for y in years)
    return pd.concat(samples, keys=years, names=["year"]).reset_index()


def _census(case: Case, year: int) -> pd.DataFrame:
    timeline, species = case.timeline, case.species
    steps = year - timeline.first_year + 1
    until = timeline._replace(drivers=timeline.drivers[:steps], unreported=int(steps))
    try:
        rows = last_census(case._replace(timeline=until), Tallies.empty(1, 1))
    except RefusedError as refusal:
        raise InputError(f"The population {refusal}") from None
    fish = Fish(*rows[1 : 1 + len(Fish._fields)])
    length, age = fish.length.astype(float), fish.age.astype(int)
    columns = {
        "age": age,
        "length": length,
        "weight": species.weight_coefficient * length**species.weight_exponent,
        "mature": fish.mature > 0,
    }
    # Identities are unique within a cohort, so the year of birth is put in front.
    number = ((year - age - timeline.first_year).astype(np.int64) << 32) + rows[0].view(np.uint32)
    return pd.DataFrame(columns, pd.Index(number, name="fish"))
