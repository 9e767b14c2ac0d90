"""The options for reading climate data, the same in a recipe and in Python."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from climfish.forcing.days.gaps import MAX_GAP_DAYS
from climfish.io.documents import Location, Settings, as_list

Files = Annotated[list[Location], BeforeValidator(as_list)]
Interpolation = Literal["nearest", "inverse_distance"]


class Labels(Settings):
    """Corrections to what files say of themselves."""

    column_map: dict[str, str] = Field(
        {}, description="Columns or variables with unusual names, as in 'tas: Lufttemperatur'."
    )
    units: dict[str, Annotated[str, BeforeValidator(str)]] = Field(
        {}, description="Units that the files lack or state wrongly, as in 'tas: K'."
    )
    ignore: Annotated[list[str], BeforeValidator(as_list)] = Field(
        [], description="Variables to leave unread, so that they are derived or estimated."
    )


class Reading(Labels):
    """How values get from the files to the lakes."""

    max_distance_km: float | None = Field(
        None, gt=0, description="How far a lake may be from its cell. Default: the grid's spacing."
    )
    interpolation: Interpolation = Field(
        "nearest", description="The nearest cell, or the four nearest by inverse squared distance."
    )
    land_mask: bool = Field(
        False, description="Use only land cells: by sftlf or lsm if given, else cells with data."
    )
    lapse_rate: float | None = Field(
        None,
        ge=0.1,
        le=15,
        description="Cooling in °C per km from the grid's ground (orog) up to the lake, often 6.5.",
    )
    max_gap_days: int = Field(MAX_GAP_DAYS, ge=0, description="The longest gap that is filled.")
