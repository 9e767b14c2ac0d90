"""Reading the columns that a caller asks for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from climfish.core.errors import InputError, suggestion
from climfish.io.tables.cells import as_text
from climfish.io.tables.column import Column
from climfish.io.tables.headers import Vocabulary, listed, listing
from climfish.io.tables.sources import TableLike, origin_of, read_cells
from climfish.io.tables.values import typed


@dataclass(frozen=True)
class Table:
    """What was read. Both frames are indexed by the row number that a spreadsheet would show.

    `values` has the columns that were found, typed and under their own names; `others` has the
    rest as text. `headers` and `stated_units` say how the file labelled each column found.
    `unreadable` has the cells that each lenient column took as missing, where there are any.
    """

    origin: str
    values: pd.DataFrame
    others: pd.DataFrame
    headers: Mapping[str, str]
    stated_units: Mapping[str, str]
    unreadable: Mapping[str, pd.Series] = field(default_factory=dict)
    decimal_mark: str | None = None

    @property
    def listing(self) -> str:
        """A sentence for a message about a column that is not there."""
        return listing([*self.headers.values(), *self.others])

    def place(self, row: int) -> str:
        """The start of a message about a row."""
        return f"{self.origin}, row {row}"

    def typed(self, header: str, column: Column, *, unit: str | None = None) -> pd.Series:
        """One of `others`, read as that column would be. `unit` overrides the header's."""
        return typed(self.others[header], column, self.origin, self.decimal_mark, unit).values


def read_table(
    source: TableLike,
    columns: Sequence[Column],
    *,
    column_map: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | None = None,
) -> Table:
    """Find the columns in a text file, a workbook or a DataFrame.

    `column_map` gives the header of any column by its name, and `units` its unit, whatever the
    header states. Unless `sheet` names one, a workbook is read at the sheet with most columns.
    """
    origin, units = origin_of(source), units or {}
    vocabulary = Vocabulary(columns, column_map or {})
    if unknown := units.keys() - vocabulary.columns.keys():
        name = min(unknown)
        hint = suggestion(name, vocabulary.columns)
        raise InputError(f"{origin}: a unit is given for '{name}', which is not read. {hint}")
    cells, mark = read_cells(source, vocabulary, sheet)
    candidates = vocabulary.candidates(list(cells), origin)
    headers = {name: _only(found, name, cells, origin) for name, found in candidates.items()}
    read = {
        name: typed(cells[header], vocabulary.columns[name], origin, mark, units.get(name))
        for name, header in headers.items()
    }
    return Table(
        origin,
        pd.DataFrame({name: column.values for name, column in read.items()}, cells.index),
        _as_text(cells.drop(columns=list(headers.values()))),
        headers,
        {name: column.unit for name, column in read.items() if column.unit},
        {name: column.unreadable for name, column in read.items() if len(column.unreadable)},
        mark,
    )


def _only(headers: list[str], name: str, cells: pd.DataFrame, origin: str) -> str:
    if all(cells[header].equals(cells[headers[0]]) for header in headers[1:]):
        return headers[0]
    raise InputError(
        f"{origin}: several columns could be {name}: {listed(headers)}. "
        "Rename all but one, or choose one in a column map."
    )


def _as_text(cells: pd.DataFrame) -> pd.DataFrame:
    native = [header for header, dtype in cells.dtypes.items() if dtype.kind != "O"]
    return cells.assign(**{header: as_text(cells[header]) for header in native})
