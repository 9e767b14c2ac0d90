"""How large a table may be."""

from climfish.core.errors import InputError
from climfish.io.text import MEGABYTE

MOST_BYTES = 512 * MEGABYTE
MOST_COLUMNS = 20_000
MOST_CELLS = 100_000_000


def check_shape(rows: int, columns: int, origin: str) -> None:
    """Refuse a table that would not fit in memory, before it is built."""
    if columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        raise InputError(
            f"{origin}: the table spans {rows:,} rows and {columns:,} columns, and the limits are "
            f"{MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells. Delete stray cells, or split it."
        )
