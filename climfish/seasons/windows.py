"""Parts of the year, such as 15 May to 30 September, and totals over them."""

import re
from collections.abc import Callable
from typing import Annotated, NamedTuple, Self

import numpy as np
import xarray as xr
from pydantic import AfterValidator

from climfish.core.cubes import dates, in_one_chunk
from climfish.seasons.years import whole_years


def _month_and_day(text: str) -> str:
    try:
        if re.fullmatch(r"\d\d-\d\d", text) and np.datetime64(f"2000-{text}"):
            return text
    except ValueError:
        pass
    raise ValueError(f"'{text}' is not a day of the year. Write month and day, as in '05-15'.")


MonthDay = Annotated[str, AfterValidator(_month_and_day)]
# First and last day. A window that crosses New Year belongs to the year in which it ends.
Window = tuple[MonthDay, MonthDay]
YEAR = ("01-01", "12-31")


class Spans(NamedTuple):
    """Where a window starts and stops in a daily series, for each year."""

    starts: np.ndarray
    stops: np.ndarray
    covered: np.ndarray  # whether the series holds all of it

    @classmethod
    def of(cls, window: Window, days: np.ndarray, years: np.ndarray, months_later: int = 0) -> Self:
        first, last = window
        januaries = ((years - 1970) * 12 + months_later).astype("datetime64[M]")
        starts = _midnight(first, januaries - 12 * (first > last), 0)
        stops = _midnight(last, januaries, 1)
        covered = (starts >= days[0]) & (stops <= days[-1] + 1) & (starts < stops)
        return cls(np.searchsorted(days, starts), np.searchsorted(days, stops), covered)

    def sum(self, daily: np.ndarray) -> np.ndarray:
        """Yearly totals along the last axis; NaN for a year that is not covered."""
        sums = np.full((*daily.shape[:-1], self.covered.size), np.nan)
        edges = np.column_stack([self.starts, self.stops])[self.covered].ravel()
        if edges.size:
            parts = np.add.reduceat(daily[..., : edges[-1]], edges[:-1], axis=-1, dtype=np.float64)
            sums[..., self.covered] = parts[..., ::2]
        return sums

    def mean(self, daily: np.ndarray) -> np.ndarray:
        return self.sum(daily) / np.maximum(self.stops - self.starts, 1)


def _midnight(month_and_day: str, januaries: np.ndarray, days_on: int) -> np.ndarray:
    """A day that the month lacks, such as 29 February, falls at the month's end."""
    month, day = map(int, month_and_day.split("-"))
    return np.minimum(
        januaries + (month - 1) + np.timedelta64(day - 1 + days_on, "D"), januaries + month
    )


def by_year(
    reduce: Callable[..., dict[str, np.ndarray]],
    names: tuple[str, ...],
    *arrays: xr.DataArray,
) -> xr.Dataset:
    """Named indices for each whole calendar year of the first array; lazy if it is.

    `reduce` gets a block of each array, with any `time` last, then `days` and `years`.
    """
    days, years = dates(arrays[0]), whole_years(arrays[0]["time"])[1].labels
    core = [["time"] if "time" in array.dims else [] for array in arrays]

    def stacked(*blocks: np.ndarray) -> np.ndarray:
        indices = reduce(*blocks, days=days, years=years)
        return np.stack([indices[name] for name in names], axis=-2, dtype=np.float32)

    indices = xr.apply_ufunc(
        stacked,
        *(in_one_chunk(array, *dims) for array, dims in zip(arrays, core, strict=True)),
        input_core_dims=core,
        output_core_dims=[["index", "year"]],
        dask="parallelized",
        output_dtypes=[np.float32],
        dask_gufunc_kwargs={"output_sizes": {"index": len(names), "year": years.size}},
        keep_attrs=False,
    )
    return indices.assign_coords(index=list(names), year=years).to_dataset("index")
