"""Many lakes: the typical change, maps, and a table of them all."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm

from climfish.analysis.regional import summarise_lakes
from climfish.core.cubes import inherited_attrs
from climfish.core.notes import count
from climfish.core.variables import VARIABLES
from climfish.plot.cases import BAND, harvest_name, name_case, scenario_name
from climfish.plot.maps import lake_map
from climfish.report.content import PageTable, Part, Picture, points_of
from climfish.report.html import embedded
from climfish.report.overview import Overview
from climfish.report.wording import (
    BIOMASS,
    CLIMATE,
    Wording,
    at_harvest,
    capitalised,
    listed,
    number,
    sentence,
    told_scenarios,
    under,
    with_interval,
)

SPECIES_MAPPED = 5
MOST_GROUPS = 15
MOST_CELLS = 250_000  # about 4 MB, which a browser can still sort
_PLACE = {"latitude": ("Latitude\n°N", 2), "longitude": ("Longitude\n°E", 2)}
_PLACE |= {"max_depth_m": ("Depth\nm", 0)}


def typical(run: Overview) -> Iterator[Part]:
    """The median lake in words, and the mean lake of each region or depth."""
    climate = run.climate_changes.items()
    topics = {"Climate": [sentence(_spread(CLIMATE[key], one["change"])) for key, one in climate]}
    topics |= {name: [_species(run, name)] for name in _species_of(run)}
    if points := points_of(topics):
        text = "Each figure is the median lake's. Brackets hold nine lakes in ten."
        yield Part("The typical lake", text, points, look="card")
    if _species_of(run) and "max_depth_m" in run.lakes:
        yield Part(tables=[_by_group(run, _grouping(run.lakes) or "max_depth_m")])


def _species_of(run: Overview) -> list[str]:
    if not (run.states and run.periods):
        return []
    known = run.states["vulnerability"].notnull().any(["lake", "scenario", "harvest"])
    return known["species"].values[known.values].tolist()


def _species(run: Overview, name: str) -> str:
    change = run.measure("biomass")["relative_change"].sel(species=name).isel(harvest=0)
    lakes = count(int(change.notnull().any("scenario").sum()), "lake")
    return sentence(
        f"in {lakes} {at_harvest(change['harvest'].item())}, {_spread(BIOMASS, change)}"
    )


def _spread(quantity: Wording, changes: xr.DataArray) -> str:
    by_scenario = pd.DataFrame(changes.transpose("lake", "scenario").values).quantile([0.5, *BAND])
    parts = [
        with_interval(quantity.scaled(by_scenario[at]), quantity.digits, quantity.units)
        + under(changes, at)
        for at in told_scenarios(by_scenario.to_numpy()[0])
    ]
    return f"{quantity.title.lower()} changes by {listed(parts)}" if parts else ""


def maps(run: Overview) -> Iterator[Part]:
    """Lakes that failed are left off, since a wrong position is a common reason."""
    if run.computed and "latitude" in run.lakes:
        yield Part(pictures=list(_maps(run)))


def _maps(run: Overview) -> Iterator[Picture]:
    species, marks = _species_of(run)[:SPECIES_MAPPED], inherited_attrs(run.last)
    for name in species:
        change = run.measure("biomass")["relative_change"].sel(species=name)
        values = 100 * change.isel(scenario=run.strongest, harvest=0)
        image = embedded(_gains, values.assign_attrs(marks), run.lakes)
        yield Picture(f"Change in the biomass of {name}{under(change, run.strongest)}", image)
    # Three maps fill a row, and a fourth would push the table out of sight.
    for name, found in list(run.climate_changes.items())[: len(species) != 3]:
        values = found["change"].isel(scenario=run.strongest).assign_attrs(marks)
        image = embedded(lake_map, values, run.lakes, label="Warming (°C)")
        yield Picture(f"Warming of {CLIMATE[name].name}{under(found, run.strongest)}", image)
    if not (run.climate_changes or species):
        depths = run.lakes["max_depth_m"].sel(lake=run.computed)
        yield Picture("The lakes", embedded(lake_map, depths, run.lakes))


def _gains(change: xr.DataArray, lakes: xr.Dataset, *, ax: Axes) -> None:
    """A map on which red is a loss."""
    dots = lake_map(change, lakes, label="Change in biomass (%)", ax=ax).collections[0]
    if isinstance(dots.norm, CenteredNorm):
        dots.set_cmap("RdBu")
    name_case(ax, change)


def table(run: Overview) -> Iterator[Part]:
    """Every lake's changes."""
    if not run.computed:
        return
    yield Part(tables=[_every_lake(run, dict(_changes(run)), _grouping(run.lakes))])
    if _species_of(run):
        first = at_harvest(run.states["harvest"].values[0])
        yield Part(text=f"Each change in biomass starts from the baseline {first}.", look="aside")


def _changes(run: Overview) -> Iterator[tuple[str, tuple[xr.DataArray, int]]]:
    """Each column's header, values and digits. The scenario that warms most is first."""
    labels = run.last["scenario"].values
    for at in dict.fromkeys([run.strongest, *range(labels.size)]):
        scenario = scenario_name(labels[at])
        for harvest in dict.fromkeys([0, run.heaviest]) if _species_of(run) else ():
            lost = run.states["vulnerability"].isel(scenario=at, harvest=harvest)
            name = harvest_name(lost["harvest"].item())
            yield f"Biomass\n%, {scenario}, {name}", (-100 * lost, 0)
        for name, found in run.climate_changes.items():
            quantity, values = CLIMATE[name], found["change"].isel(scenario=at)
            yield f"{quantity.title}\n{quantity.units}, {scenario}", (values, quantity.digits)


def _grouping(lakes: xr.Dataset) -> str | None:
    """The first of the user's own columns of text that sorts the lakes into a few groups."""
    for name, column in lakes.items():
        own = name not in VARIABLES and column.dims == ("lake",) and column.dtype.kind in "OUT"
        if own and 1 < len(set(column.values)) <= min(MOST_GROUPS, column.size // 2):
            return str(name)
    return None


def _every_lake(
    run: Overview, changes: dict[str, tuple[xr.DataArray, int]], group: str | None
) -> PageTable:
    index = pd.DataFrame({"lake": run.computed})
    if _species_of(run):
        lives = run.states["gone"].notnull().any(["scenario", "harvest"]).to_series()
        index = lives[lives].index.to_frame(index=False)[["lake", "species"]]
    rows = {dim: xr.DataArray(index[dim].to_numpy(object), dims="row") for dim in index}

    def cells(values: xr.DataArray) -> np.ndarray:
        return values.sel({dim: rows[dim] for dim in map(str, values.dims)}).values

    names = {dim.capitalize(): labels.values for dim, labels in rows.items()}
    names |= {f"{capitalised(group)}\n": cells(run.lakes[group])} if group else {}
    numbers = {header: (cells(one), digits, True) for header, (one, digits) in changes.items()}
    for name, (header, digits) in _PLACE.items():
        if name in run.lakes and run.lakes[name].dims == ("lake",):
            numbers[header] = (cells(run.lakes[name]), digits, False)
    order = np.argsort(next(iter(numbers.values()))[0], kind="stable") if changes else index.index
    order = order[: MOST_CELLS // (len(names) + len(numbers))]
    columns = [labels[order] for labels in names.values()]
    for values, digits, sign in numbers.values():
        columns.append([number(value, digits, sign=sign) for value in values[order]])
    caption = "The change in every lake: choose a heading to sort by it"
    if len(order) < len(index):
        caption = f"The lowest {len(order):,} of {len(index):,} rows; 'climfish export' has all"
    body = list(zip(*columns, strict=True))
    return PageTable(caption, [*names, *numbers], body, len(names), sortable=True)


def _by_group(run: Overview, column: str) -> PageTable:
    species = _species_of(run)
    change = run.measure("biomass")["relative_change"].sel(species=species)
    case = change.isel(scenario=run.strongest, harvest=0, drop=True)
    summary = summarise_lakes(case, run.lakes, by=column)
    (dim,) = set(summary.dims) - {"statistic", "species"}
    figures = summary.sel(statistic=["mean", "min", "max"]).transpose(dim, "species", ...)
    rows = [
        [label, *(with_interval(100 * one, 0) for one in values)]
        for label, values in zip(figures[dim].values, figures.values, strict=True)
    ]
    name = "depth (m)" if column == "max_depth_m" else column
    caption = (
        f"Change in biomass by {name}, {at_harvest(change['harvest'].values[0])}"
        f"{under(change, run.strongest)}: the mean lake in per cent (and the extremes)"
    )
    return PageTable(caption, [capitalised(name), *species], rows)
