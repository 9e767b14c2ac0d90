"""Water temperatures by time, depth and lake, from long or wide tables."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from climfish.core.errors import InputError
from climfish.io.tables.column import Column
from climfish.io.tables.dated import read_dated_table
from climfish.io.tables.headers import original_header
from climfish.io.tables.names import LAKE, lake_labels, match_lakes, names_lakes
from climfish.io.tables.reader import Table
from climfish.io.tables.sources import TableLike
from climfish.io.units import CELSIUS, METRES, find_unit

TEMPERATURE = Column(
    "temperature",
    synonyms=[
        *("water temperature", "water temp", "wtemp", "wtr", "twater", "tw", "temp"),
        *("vanntemperatur", "vattentemperatur", "wassertemperatur", "temperatur"),
        *("lake temperature", "surface temperature", "surface temp", "lswt", "t"),
        *("temperature water", "temp water", "ch 1 temperature"),
    ],
    units=CELSIUS,
)
DEPTH = Column(
    "depth", synonyms=["sample depth", "z", "dyp", "dybde", "djup", "tiefe"], units=METRES
)
# Left to itself, 'Temperature (air)' would pass for the water's, with a remark.
_AIR = Column("air", "text", ["temperature air", "temp air"])

# wtr_0.5, temp 2 m (°C), T_50cm, 1,5 m, 10
_AT_DEPTH = re.compile(
    r"(?:wtr|w?temp|temperature?|water[ _.]?temp(?:erature)?|tw?|depth|[dxz])?[ _.(@]*(?:at )?"
    r"-?(\d+(?:[.,]\d+)?)[ _]?(c?m|ft)?\)?(?:[ _,]*[(\[]?([^()\[\]\d]+)[)\]]?)?",
    re.IGNORECASE,
)


def read_profiles(
    source: TableLike,
    *,
    lakes: Iterable[str] = (),
    column_map: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> Table:
    """A table whose values are `time`, `depth` (m), `temperature` (°C), and `lake` if it has any.

    The source has a column of temperatures, a column for each depth, or one for each of `lakes`.
    Depth is NaN where there is none. Rows without a temperature are left out, and a row of a wide
    table gives several under the same row number.
    """
    columns = [TEMPERATURE, DEPTH, LAKE, _AIR]
    table = read_dated_table(source, columns, column_map=column_map, units=units)
    unit, lakes = (units or {}).get("temperature"), list(lakes)
    by_lake, by_depth = _lake_columns(table, lakes), _depth_columns(table)
    if "temperature" in table.values and ("depth" in table.values or len(by_depth) < 2):
        values = table.values
    elif by_lake:
        values = _stacked(table, "lake", {head: (lake, unit) for head, lake in by_lake.items()})
    elif by_depth:
        stated = {head: (depth, unit or own) for head, (depth, own) in by_depth.items()}
        values = _stacked(table, "depth", stated)
    else:
        raise InputError(
            f"{table.origin}: there is no column 'temperature', nor one for each depth or lake. "
            f"{table.listing} Rename one, or name it in a column map."
        )
    values = values.drop(columns="air", errors="ignore").assign(depth=_downward(values, table))
    table = replace(table, values=values[values["temperature"].notna()])
    if names_lakes(table):
        return replace(table, values=table.values.assign(lake=lake_labels(table, lakes).to_numpy()))
    return table


def _lake_columns(table: Table, lakes: Iterable[str]) -> dict[str, str]:
    """Headers that name lakes, perhaps with a unit after the name."""
    labels = {re.sub(r" ?[(\[]\W*(deg ?)?[CFK][)\]]$", "", head): head for head in table.others}
    return {labels[label]: lake for lake, label in match_lakes(lakes, labels).items()}


def _depth_columns(table: Table) -> dict[str, tuple[float, str | None]]:
    """Headers that state a depth: that depth, and the unit of temperature if they state one."""
    found = {}
    for header in table.others:
        stated = _AT_DEPTH.fullmatch(original_header(header))
        if stated and (not stated[3] or find_unit(stated[3], CELSIUS)):
            metres = float(stated[1].replace(",", ".")) * METRES[(stated[2] or "m").lower()]
            found[header] = metres, stated[3]
    return found


def _stacked(
    table: Table, name: str, columns: Mapping[str, tuple[object, str | None]]
) -> pd.DataFrame:
    pieces = [
        table.values.assign(
            temperature=table.typed(header, TEMPERATURE, unit=unit), **{name: label}
        )
        for header, (label, unit) in columns.items()
    ]
    return pd.concat(pieces)


def _downward(values: pd.DataFrame, table: Table) -> np.ndarray:
    """Some give depth as a height, below zero."""
    if "depth" not in values:
        return np.full(len(values), np.nan)
    depth = values["depth"].to_numpy(float)
    if (depth > 0).any() and (depth < 0).any():
        row = (depth < 0).argmax()
        raise InputError(
            f"{table.place(values.index[row])}: the depth {depth[row]:g} is negative, but others "
            "are positive. Give all depths as metres below the surface."
        )
    return np.abs(depth)
