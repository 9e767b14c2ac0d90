"""Quantile delta mapping (Cannon, Sobie and Murdock 2015), by xsdba, for each calendar month."""

import numpy as np
import pandas as pd
import xarray as xr

from climfish.core.constants import DAY
from climfish.core.extras import require
from climfish.forcing.days.time_axes import month_of, year_of

ADDITIVE = ("tas", "hurs")  # The others cannot be negative, and are scaled.
MOST_SCALING = 10.0

_QUANTILES = 50
_WINDOW_YEARS = 30
# Less than this counts as none: a dry day, a polar night, a calm.
_TRACE = {"pr": 0.1 / DAY, "rsds": 0.1, "sfcWind": 0.01}


def map_quantiles(
    series: np.ndarray,
    trained: np.ndarray,
    observed: np.ndarray,
    *,
    name: str,
    days: np.ndarray,
    past: np.ndarray,
    branch: int,
) -> np.ndarray:
    """Correct series over (lake, day) by the bias, in the `past`, of each value's quantile.

    A value is ranked within its month and span of about 30 years, which keeps the model's change
    in every quantile. No span crosses the end of the year `branch`, so scenarios keep one history.
    """
    xsdba = require("xsdba", "bias", "Quantile delta mapping")
    trace, month = _TRACE.get(name), month_of(past)
    then = _slots(0 * month, month)
    now = _slots(_windows(year_of(days), branch), month_of(days))
    mapping = xsdba.QuantileDeltaMapping.train(
        *(
            _boxed(_jittered(one, past, trace), then).squeeze("window")
            for one in (observed, trained)
        ),
        nquantiles=_QUANTILES,
        kind="+" if name in ADDITIVE else "*",
        group="time",
        skip_input_checks=True,
    )
    if name not in ADDITIVE:
        mapping.ds["af"] = mapping.ds["af"].clip(max=MOST_SCALING)
    boxed = _boxed(_jittered(series, days, trace), now)
    mapped = mapping.adjust(boxed, interp="linear", skip_input_checks=True)
    values = mapped.transpose(*boxed.dims).values[:, *now]
    return np.where(values < trace, 0, values) if trace else values


def _windows(years: np.ndarray, branch: int) -> np.ndarray:
    """The number of the span that each day is in."""
    every = np.arange(years[0], years[-1] + 1)
    starts = [
        span[0]
        for era in (every[every <= branch], every[every > branch])
        if era.size
        for span in np.array_split(era, max(round(era.size / _WINDOW_YEARS), 1))
    ]
    return np.searchsorted(starts, years, side="right") - 1


def _slots(window: np.ndarray, month: np.ndarray) -> tuple[np.ndarray, ...]:
    """Each day's window, month, and number among the days that share both."""
    group = pd.Series(window * 12 + month)
    return window, month, group.groupby(group).cumcount().to_numpy()


def _boxed(values: np.ndarray, slots: tuple[np.ndarray, ...]) -> xr.DataArray:
    """Series laid out by window and month, so that xsdba treats them all in one call."""
    box = np.full((len(values), *(axis.max() + 1 for axis in slots)), np.nan)
    box[:, slots[0], slots[1], slots[2]] = values
    time = pd.date_range("2000-01-01", periods=box.shape[-1])
    dims = ("lake", "window", "part", "time")
    return xr.DataArray(box, {"time": time}, dims, attrs={"units": "1"})


def _jittered(values: np.ndarray, days: np.ndarray, trace: float | None) -> np.ndarray:
    """Values under the trace spread out just below it, so that they have ranks and ratios.

    The spread follows from the date. xsdba's own is random, and would differ from run to run.
    """
    if trace is None:
        return values
    spread = days.view(int) * (np.sqrt(5) - 1) / 2 % 1
    return np.where(values < trace, trace * (0.5 + spread / 2), values)
