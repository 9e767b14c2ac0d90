"""What a reader asks of a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from climfish.io.units import Scaling

Kind: TypeAlias = Literal["text", "number", "date", "year", "latitude", "longitude"]


@dataclass(frozen=True)
class Column:
    """A column that a reader looks for.

    `synonyms` are its other headers, the best first. `units` maps each unit that a header may state
    to the factor, or the factor and offset, that converts it to the column's own. A `lenient`
    column takes a cell that cannot be read as missing, where another refuses the table.
    """

    name: str
    kind: Kind = "number"
    synonyms: Sequence[str] = ()
    units: Mapping[str, Scaling] = field(default_factory=dict)
    required: bool = False
    lenient: bool = False
