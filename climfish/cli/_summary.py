"""What a run prints when it ends."""

from collections.abc import Callable, Sequence

import pandas as pd
import xarray as xr

from climfish.analysis.headlines import headlines, periods
from climfish.analysis.regional import vulnerability
from climfish.cli._terminal import print_notes, print_table, say
from climfish.core.cubes import SYNTHETIC_NOTICE, is_synthetic
from climfish.core.variables.spec import CUBE_ORDER

LAKES_LISTED = 8  # With more, the table is of medians.
FAILURES_LISTED = 50
MOST_VULNERABLE = 5

_CHANGES = {
    "water": ("water °C", "+z.1f"),
    "season": ("season days", "+z.0f"),
    "biomass": ("biomass", "+z.0%"),
}


def failed_lakes(results: xr.DataTree) -> dict[str, str]:
    lakes = results.children["lakes"].dataset
    return {
        k: why for k, why in zip(lakes["lake"].values, lakes["reason"].values, strict=True) if why
    }


def print_summary(results: xr.DataTree, notes: Sequence[str]) -> None:
    cubes = {name: node.to_dataset() for name, node in results.children.items()}
    fish = cubes.get("ibm", cubes.get("leslie"))
    if fish is not None and fish.sizes["year"] > 1:
        fish = _without_parameter_dims(fish[["biomass"]])
        _print_changes(cubes.get("seasons"), fish)
        if fish.sizes["lake"] > LAKES_LISTED:
            _print_most_vulnerable(fish)
    if failed := list(failed_lakes(results).items()):
        say(f"{len(failed):,} of {cubes['lakes'].sizes['lake']:,} lakes failed, and are NaN:")
        for lake, reason in failed[:FAILURES_LISTED]:
            say(f"  {lake}: {reason}")
        if len(failed) > FAILURES_LISTED:
            say("  … and the others that have a 'reason' in lakes.zarr.")
    print_notes(notes)
    if is_synthetic(cubes["lakes"]):
        say(SYNTHETIC_NOTICE)


def _without_parameter_dims(fish: xr.Dataset) -> xr.Dataset:
    """The mean over the dimensions that a species file's arrays add."""
    return fish.mean([dim for dim in fish.dims if dim not in CUBE_ORDER], keep_attrs=True)


def _changes(seasons: xr.Dataset | None, fish: xr.Dataset) -> pd.DataFrame:
    if seasons is not None and "water_annual" in seasons:
        return headlines(seasons, fish)
    gain = -vulnerability(fish)["vulnerability"].isel(harvest=0, drop=True)
    return gain.to_dataframe("biomass", ["lake", "species", "scenario"]).dropna()


def _print_changes(seasons: xr.Dataset | None, fish: xr.Dataset) -> None:
    before, after = periods(fish)
    title = (
        f"Change from {before[0]}-{before[1]} to {after[0]}-{after[1]}, "
        f"at harvest {fish['harvest'].values[0]}"
    )
    changes = _changes(seasons, fish)
    if changes.empty:
        return say(f"{title}: no lake has fish to compare.")
    columns = [name for name in _CHANGES if name in changes]
    if fish.sizes["lake"] > LAKES_LISTED:
        title += ": the median lake (and the range of nine in ten)"
        groups = changes.groupby(["species", "scenario"], sort=False)
        cells = groups[columns].agg(_spread).assign(lakes=groups.size())
    else:
        cells = changes[columns].apply(lambda column: column.map(_formatter(column)))
    table = cells.rename(columns={name: _CHANGES[name][0] for name in columns}).reset_index()
    print_table(title, list(table.columns), table.to_numpy())


def _formatter(column: pd.Series) -> Callable[[float], str]:
    spec = _CHANGES[str(column.name)][1]
    return lambda value: "-" if pd.isna(value) else format(value, spec)


def _spread(column: pd.Series) -> str:
    return "{} ({} to {})".format(*map(_formatter(column), column.quantile([0.5, 0.05, 0.95])))


def _print_most_vulnerable(fish: xr.Dataset) -> None:
    case = vulnerability(fish).isel(scenario=-1, harvest=-1)
    table = case["vulnerability"].to_dataframe()["vulnerability"].dropna()
    say(f"Most vulnerable under {case['scenario'].item()} at harvest {case['harvest'].item()}.")
    rows = [(*names, f"{value:+.2f}") for names, value in table.nlargest(MOST_VULNERABLE).items()]
    print_table(case.attrs["definition"], [*table.index.names, "vulnerability"], rows)
