"""Numbers, with either decimal mark, with thousands set apart, or with a unit beside them."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from climfish.io.tables.cells import CellError, plain
from climfish.io.units import find_unit

# What loggers and databases write where they have no value.
SENTINELS = (-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -32768)

_BARE = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_WITH_UNIT = re.compile(r"([+-]?[\d.,][\d., ]*?) ?([^\d.,\s].*)")
_OTHER_MARK = {".": ",", ",": "."}


def is_number(cell: str) -> bool:
    """Whether a cell is a number and nothing else."""
    return bool(_BARE.fullmatch(cell))


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of the cells that can be read in one way only, if they agree."""
    marks = set()
    for cell in cells:
        if _EITHER_WAY.fullmatch(cell):
            continue
        if _BARE.fullmatch(cell):
            marks |= {mark for mark in ".," if mark in cell}
        elif grouped := _GROUPED.fullmatch(cell):
            marks.add(grouped[2] or _OTHER_MARK.get(grouped[1], ""))
    marks.discard("")
    return marks.pop() if len(marks) == 1 else None


def read_numbers(
    cells: np.ndarray, table_mark: str | None, units: Sequence[str]
) -> tuple[np.ndarray, str | None]:
    """The cells' values, NaN where they have none, and the unit that is typed beside them all."""
    codes, distinct = pd.factorize(cells)
    if table_mark != "," and (values := _plain_numbers(distinct)) is not None:
        return values[codes], None
    texts, unit = _without_unit([plain(cell) for cell in distinct], units)
    mark = _column_mark(texts, distinct, table_mark)
    return np.array([_number(text, mark) for text in texts], float)[codes], unit


def _plain_numbers(cells: np.ndarray) -> np.ndarray | None:
    if "_" in "".join(cells):  # Python would read the label 1_2 as twelve.
        return None
    try:
        return np.where(pd.Index(cells, object).isin(["", "NA"]), "nan", cells).astype(float)
    except ValueError:
        return None


def _without_unit(texts: list[str], units: Sequence[str]) -> tuple[list[str], str | None]:
    """Only a unit that every number has is taken off: '12 ft' among bare numbers is refused."""
    if not units or any(map(is_number, texts)):
        return texts, None
    parts = [_WITH_UNIT.fullmatch(text) for text in texts]
    stated = [part and find_unit(part[2], units) for part in parts]
    unit = next(filter(None, stated), None)
    bare = [
        part[1] if part and unit and own == unit else text
        for text, part, own in zip(texts, parts, stated, strict=True)
    ]
    return bare, unit


def _column_mark(texts: list[str], cells: np.ndarray, table_mark: str | None) -> str:
    """The decimal mark by which to read 1,234 and 1.234."""
    doubtful = next(filter(_EITHER_WAY.fullmatch, texts), None)
    if doubtful is None:
        return "."
    own, used = decimal_mark(texts), doubtful[-4]
    if used == (own or table_mark or "."):
        return used
    if own and any(_GROUPED.fullmatch(text) and text.count(used) and own in text for text in texts):
        return own
    if used == "," and own == table_mark == ".":
        return "."
    raise CellError(
        cells[texts.index(doubtful)],
        f"may be {doubtful.replace(used, '')} or {doubtful.replace(used, '.')}, as '{used}' may "
        "set thousands apart or be the decimal mark. Write all numbers with one decimal mark, and "
        "without thousands separators.",
    )


def _number(text: str, mark: str) -> float:
    if _EITHER_WAY.fullmatch(text) and text[-4] != mark:
        return float(text.replace(text[-4], ""))
    if _BARE.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped[1], "").replace(",", "."))
    return np.nan
