"""From a column's cells to its values, in the column's own unit."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from climfish.core.errors import InputError
from climfish.io.tables.cells import CellError, as_text, each, is_missing
from climfish.io.tables.column import Column
from climfish.io.tables.coordinates import read_degrees
from climfish.io.tables.dates import STAMP, read_dates, read_years
from climfish.io.tables.headers import original_header, stated_unit
from climfish.io.tables.numbers import SENTINELS, read_numbers
from climfish.io.units import find_unit

_REMEDIES = {
    "date": "Write it as year-month-day, such as 2024-01-31.",
    "year": "Write it with four digits.",
    "number": "Correct it, or leave the cell empty.",
    "latitude": "Write it as 69.12 or 69°07'N.",
    "longitude": "Write it as 19.08 or 19°05'E.",
}


class Typed(NamedTuple):
    """A column's values, the unit that they were stated in, and the cells that were passed over."""

    values: pd.Series
    unit: str | None
    unreadable: pd.Series


def typed(
    cells: pd.Series, column: Column, origin: str, decimal_mark: str | None, unit: str | None = None
) -> Typed:
    """Read the cells, whose name is their header. `unit` overrides what the header states."""
    header = original_header(str(cells.name))
    if column.kind == "text":
        text = each(
            (cells if cells.dtype == object else as_text(cells)).to_numpy(), str.strip, object
        )
        return Typed(pd.Series(text, cells.index, object), None, cells.iloc[:0])
    values, beside = _read(cells, column, origin, decimal_mark)
    blank = cells[pd.isna(values) if column.kind == "date" else ~np.isfinite(values)]
    unreadable = _unreadable(blank if blank.dtype == object else as_text(blank), column, origin)
    unit = unit or beside or stated_unit(header, column)
    if column.kind == "number":
        unit = _known_unit(unit, column, f"{origin}, column '{header}'")
    return Typed(pd.Series(_converted(values, column, unit), cells.index), unit, unreadable)


def _read(
    cells: pd.Series, column: Column, origin: str, decimal_mark: str | None
) -> tuple[np.ndarray, str | None]:
    if column.kind == "date" and cells.dtype.kind == "M":
        return cells.dt.tz_localize(None).to_numpy(STAMP), None
    if column.kind not in ("date", "year") and cells.dtype.kind in "fiu":
        return cells.to_numpy(float, na_value=np.nan), None
    text = (cells if cells.dtype == object else as_text(cells)).to_numpy()
    try:
        if column.kind == "number":
            return read_numbers(text, decimal_mark, list(column.units))
        if column.kind == "date":
            return read_dates(text, str(cells.name)), None
        return read_years(text) if column.kind == "year" else read_degrees(text, column.kind), None
    except CellError as error:
        row = cells.index[(text == error.cell).argmax()]
        raise _refusal(origin, row, error.cell, cells.name, error.problem) from None


def _unreadable(blank: pd.Series, column: Column, origin: str) -> pd.Series:
    unreadable = blank[~is_missing(blank) & ~blank.isin([str(code) for code in SENTINELS])]
    if len(unreadable) and not column.lenient:
        more = f" (nor are {len(unreadable) - 1} more cells)" if len(unreadable) > 1 else ""
        problem = f"is not a {column.kind}{more}. {_REMEDIES[column.kind]}"
        raise _refusal(origin, unreadable.index[0], unreadable.iloc[0], blank.name, problem)
    return unreadable


def _refusal(origin: str, row: int, cell: str, header: object, problem: str) -> InputError:
    return InputError(f"{origin}, row {row}: '{cell.strip():.60}' in {header} {problem}")


def _known_unit(unit: str | None, column: Column, place: str) -> str | None:
    if unit is None or not column.units:
        return unit
    if known := find_unit(unit, column.units):
        return known
    raise InputError(
        f"{place}: '{unit}' is not a known unit for {column.name}. "
        f"State one of these in the header: {', '.join(column.units)}."
    )


def _converted(values: np.ndarray, column: Column, unit: str | None) -> np.ndarray:
    if column.kind == "date":
        return values
    # -99 is a longitude, but no other value is ever meant by it.
    codes = [code for code in SENTINELS if column.kind != "longitude" or code < -180]
    values = np.where(np.isin(values, codes) | np.isinf(values), np.nan, values)
    if column.kind != "number":
        sides = re.findall(r"\b(?:[nsew]|north|south|east|west)\b", (unit or "").lower())
        return -np.abs(values) if len(sides) == 1 and sides[0][0] in "sw" else values
    conversion = column.units.get(unit or "", 1.0)
    factor, offset = conversion if isinstance(conversion, tuple) else (conversion, 0.0)
    return values * factor + offset
