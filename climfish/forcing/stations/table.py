"""Weather from a table: a station's record, or the forcing file of another lake model."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from climfish.core.errors import InputError
from climfish.forcing.stations.columns import COLUMNS, NOT_WEATHER, unstated_unit
from climfish.io.tables import Table, TableLike, read_dated_table
from climfish.io.tables.headers import header_key, near_misses
from climfish.io.tables.limits import check_shape
from climfish.io.tables.names import LAKE, lake_labels, names_lakes
from climfish.io.units import standard_spelling

FRESH_SNOW_WATER = 0.1  # assumed: the water in a depth of new snow
_TELLING_WET_DAYS = 30


def read_weather_table(
    source: TableLike,
    *,
    column_map: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> xr.Dataset:
    """The table's weather over `time`, and over `lake` if it names lakes, under CMIP names.

    Times are sorted and keep the table's step and gaps. Values keep their units, which are those in
    `units`, or else in the header, or else of the layout. `attrs["notes"]` says what was assumed.
    """
    columns = [*COLUMNS, LAKE, NOT_WEATHER]
    table = read_dated_table(source, columns, column_map=column_map, units=units)
    names = _variables(table)
    for name in {"pr", "prra"}.intersection(names):
        _refuse_blank_dry_days(name, table)
    keys = ["lake", "time"] if names_lakes(table) else ["time"]
    rows, notes = _one_row_each(table, keys, names)
    check_shape(rows["time"].nunique(), rows[keys[0]].nunique() if keys[1:] else 1, table.origin)
    weather = rows.set_index(keys).sort_index().to_xarray()
    for name in names:
        unit = table.stated_units.get(name) or unstated_unit(name, table)
        weather[name].attrs["units"] = standard_spelling(unit)
    if "prsn" in weather and _is_snow_depth(table):
        weather["prsn"] = weather["prsn"].copy(data=FRESH_SNOW_WATER * weather["prsn"].values)
        notes.append(f"'{table.headers['prsn']}' was taken as new snow that is a tenth water.")
    if {"pr", "prra", "prsn"} & set(names) == {"prra"}:
        weather = weather.rename(prra="pr")
    labels = {key: weather[key].values.astype(object if key == "lake" else "M8[s]") for key in keys}
    notes = [f"{table.origin}: {note}" for note in notes + _passed_over(table)]
    return weather.assign_coords(labels).assign_attrs(notes="\n".join(notes))


def _variables(table: Table) -> list[str]:
    found = [column.name for column in COLUMNS if column.name in table.values]
    if not found:
        raise InputError(
            f"{table.origin}: no column is known as weather. {table.listing} "
            "Rename them (tas or air temperature, pr or precipitation, …), or give a column map."
        )
    if names := [name for name in found if table.values[name].notna().any()]:
        return names
    raise InputError(f"{table.origin}: the table has headers, but no weather under them.")


def _refuse_blank_dry_days(name: str, table: Table) -> None:
    """As gaps, they would be filled from the wet days around them."""
    days = table.values[name].groupby(table.values["time"].dt.normalize()).min()
    days = days.loc[days.first_valid_index() : days.last_valid_index()]
    if days.count() >= _TELLING_WET_DAYS and days.isna().mean() > 0.2 and days.min() > 0:
        raise InputError(
            f"{table.origin}, column '{table.headers[name]}': many days are empty, and none is 0. "
            "If the empty days were dry, write 0 in them; if not, leave the column out."
        )


def _one_row_each(
    table: Table, keys: list[str], names: list[str]
) -> tuple[pd.DataFrame, list[str]]:
    """Copies of a row are dropped. The hour that summer time repeats is averaged."""
    rows = table.values[[*keys, *names]]
    if "lake" in keys:
        rows = rows.assign(lake=lake_labels(table))
    if not rows.duplicated(keys).any():
        return rows, []
    distinct = rows.drop_duplicates()
    again = distinct[distinct.duplicated(keys)]
    clock_change = again["time"].dt.hour.between(1, 3) & again["time"].dt.month.isin([3, 4, 10, 11])
    if not clock_change.all():
        row = (~clock_change).idxmax()
        first = np.all(rows[keys] == rows.loc[row, keys], axis=1).idxmax()
        raise InputError(
            f"{table.place(row)}: {str(rows['time'][row]).removesuffix(' 00:00:00')} is also in "
            f"row {first}, with other values. Keep one row for each time; if they are for several "
            "lakes, add a column 'lake'."
        )
    merged = distinct.groupby(keys, as_index=False).mean()
    return merged, [f"{len(rows) - len(merged)} rows repeat a time, and were merged with it."]


def _passed_over(table: Table) -> list[str]:
    absent = [column for column in COLUMNS if column.name not in table.values]
    return [
        f"'{header}' was not used. If it is {name}, say so in a column map, and give its unit."
        for header, name in near_misses(table.others, absent).items()
    ]


def _is_snow_depth(table: Table) -> bool:
    """GLM and weather stations give snow as its depth; climate models give its water."""
    is_plain = header_key(table.headers["prsn"]) == "snow"
    return is_plain or table.stated_units.get("prsn") in ("cm", "cm/d")
