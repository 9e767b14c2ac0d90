"""The one reader of users' tables: lakes, weather, observations and surveys."""

from climfish.io.tables.cells import is_missing
from climfish.io.tables.column import Column
from climfish.io.tables.dated import read_dated_table
from climfish.io.tables.reader import Table, read_table
from climfish.io.tables.sources import TableLike

__all__ = ["Column", "Table", "TableLike", "is_missing", "read_dated_table", "read_table"]
