"""The thresholds and windows of the yearly indices."""

from pydantic import Field, field_validator

from climfish.io.documents import Settings
from climfish.seasons.weather import AIR_WINDOW
from climfish.seasons.windows import Window
from climfish.thermal.winters import WINTER

GROWTH_RANGE = (2.0, 18.0)
DEGREE_DAY_BASE = 5.0
NEAR_OPTIMUM = 0.2
STRATIFIED_CONTRAST = 1.0


class Windows(Settings):
    """First and last day, as 'MM-DD'. One that crosses New Year counts in the year of its end."""

    water_summer: Window = Field(("06-01", "08-31"), description="June to August.")
    water_autumn: Window = Field(("09-01", "11-30"), description="September to November.")
    water_growth_year: Window = Field(
        ("08-01", "07-31"), description="August to July, from survey to survey (Indrebø 2023)."
    )
    water_late_summer: Window = Field(
        ("08-01", "10-31"), description="August to October (Indrebø 2023)."
    )
    air_summer: Window = Field(AIR_WINDOW, description="15 May to 30 September (Bærum 2021).")
    precipitation_summer: Window = Field(
        ("05-01", "07-31"), description="May to July (Bærum 2021)."
    )
    winter: Window = Field(
        WINTER, description="Holds one winter's ice. South of the equator it is half a year later."
    )


class IndexOptions(Settings):
    """Thresholds and windows of the yearly indices."""

    growth_range: tuple[float, float] = Field(
        GROWTH_RANGE, description="Water temperatures, °C, that make a day of the growing season."
    )
    degree_day_base: float = Field(
        DEGREE_DAY_BASE, description="Degree-days are summed above this, °C."
    )
    near_optimum: float = Field(
        NEAR_OPTIMUM,
        gt=0,
        lt=1,
        description="How far, as a share, growth may be below its fastest.",
    )
    stratified_contrast: float = Field(
        STRATIFIED_CONTRAST,
        ge=0.1,
        description="A day is stratified if the surface is more than this above the bottom, °C.",
    )
    windows: Windows = Field(Windows(), description="The part of the year that each index covers.")

    @field_validator("growth_range")
    @classmethod
    def _low_first(cls, limits: tuple[float, float]) -> tuple[float, float]:
        if limits[0] >= limits[1]:
            raise ValueError(f"give a temperature and then a higher one, not {list(limits)}.")
        return limits
