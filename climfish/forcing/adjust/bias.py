"""Bias adjustment of a model's weather against a station or a reanalysis."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import numpy as np
import xarray as xr
from pydantic import Field

from climfish.core.cubes import lake_names
from climfish.core.errors import InputError, LakeError
from climfish.core.extras import require
from climfish.forcing.adjust.quantile_mapping import ADDITIVE, MOST_SCALING, map_quantiles
from climfish.forcing.adjust.warming import with_air
from climfish.forcing.assembly.periods import YearRange
from climfish.forcing.assembly.runs import one_run
from climfish.forcing.assembly.weather import Weather
from climfish.forcing.days.time_axes import days_of, month_of, year_of
from climfish.forcing.derivations import with_derivation, with_notes
from climfish.forcing.files.facets import HISTORICAL
from climfish.forcing.files.headers import read_headers
from climfish.forcing.files.quantities import clip_to_possible
from climfish.forcing.options import Files, Labels, Reading

_STEADY_YEARS = 10  # With fewer, chance weather weighs on the correction.
_LEAST_DAYS = 20  # of each calendar month, in all years together


class BiasAdjustment(Labels):
    """Corrects each variable that the reference has. A path alone stands for `reference`."""

    reference: Files = Field(min_length=1, description="A station's table, or a reanalysis.")
    method: Literal["monthly", "qdm"] = Field(
        "monthly",
        description="A shift or factor for each month, or quantile delta mapping (extra: bias).",
    )
    years: YearRange | None = Field(
        None, description="First and last year to compare. Default: those shared with history."
    )

    short_for = "reference"

    def adjusted(self, forcing: xr.Dataset, model: Weather) -> xr.Dataset:
        """`forcing`, which comes from `model`, without its bias; lazy."""
        if self.method == "qdm":
            require("xsdba", "bias", "Quantile delta mapping")
        reference, branch = self._reference(model), _last_historical_year(model)
        first, last = years = self.years or _shared_years(model, reference, branch)
        _refuse_empty(reference, years)
        trained, observed = model.cube(years), reference.on(days_of(*years))
        how = f"bias-adjusted ({self.method}) against {reference.headers[0].origin}, {first}-{last}"
        adjusted = forcing
        for name in reference.names:
            values = self._corrected(forcing[name], trained[name], observed[name], branch)
            if name == "tas" and "rlds" not in reference.names:
                adjusted = with_air(adjusted, values, how)
            else:
                adjusted = with_derivation(adjusted, name, values, how)
        short = f"The bias was measured on {first}-{last} only. {_STEADY_YEARS} years are safer."
        return with_notes(adjusted, [short] if last - first + 1 < _STEADY_YEARS else [])

    def _reference(self, model: Weather) -> Weather:
        labels = {key: getattr(self, key) for key in Labels.model_fields}
        shared = {key: getattr(model.reading, key) for key in Reading.model_fields}
        reading = Reading(**shared | labels)
        headers = one_run(read_headers(self.reference, reading), "bias_adjustment")
        return Weather(headers, model.locator.lakes, reading, complete=False)

    def _corrected(
        self, series: xr.DataArray, trained: xr.DataArray, observed: xr.DataArray, branch: int
    ) -> xr.DataArray:
        days, past = (array["time"].values.astype("M8[D]") for array in (series, trained))
        correct = partial(map_quantiles, branch=branch) if self.method == "qdm" else _by_month
        return xr.apply_ufunc(
            partial(_correct_block, correct=correct, name=str(series.name), days=days, past=past),
            lake_names(series),
            series,
            *(array.reset_coords(drop=True).rename(time="past") for array in (trained, observed)),
            input_core_dims=[[], ["time"], ["past"], ["past"]],
            output_core_dims=[["time"]],
            dask="parallelized",
            output_dtypes=[np.float32],
        )


def _correct_block(
    lakes: np.ndarray,
    *series: np.ndarray,
    correct: Callable[..., np.ndarray],
    name: str,
    days: np.ndarray,
    past: np.ndarray,
) -> np.ndarray:
    known, months = ~np.isnan(series[-1]), month_of(past)
    sparse = np.array([known[:, months == month].sum(axis=1) < _LEAST_DAYS for month in range(12)])
    if sparse.any():
        raise LakeError(
            {
                str(lakes[at]): f"the reference has under {_LEAST_DAYS} days of {name} in month "
                f"{sparse[:, at].argmax() + 1}. Add data, or list {name} under its 'ignore'."
                for at in np.flatnonzero(sparse.any(axis=0))
            }
        )
    return clip_to_possible(
        name, correct(*series, name=name, days=days, past=past).astype(np.float32)
    )


def _by_month(
    series: np.ndarray,
    trained: np.ndarray,
    observed: np.ndarray,
    *,
    name: str,
    days: np.ndarray,
    past: np.ndarray,
) -> np.ndarray:
    """Shift, or scale, each month so that the model's mean in the past is the observed one."""
    model, truth = (_monthly_means(values, month_of(past)) for values in (trained, observed))
    if name in ADDITIVE:
        return series + (truth - model)[:, month_of(days)]
    factor = np.divide(truth, model, out=np.ones_like(model), where=model > 0)
    return series * np.minimum(factor, MOST_SCALING)[:, month_of(days)]


def _monthly_means(values: np.ndarray, months: np.ndarray) -> np.ndarray:
    known = ~np.isnan(values)
    return np.array(
        [
            np.bincount(months[seen], row[seen], 12) / np.bincount(months[seen], minlength=12)
            for row, seen in zip(values, known, strict=True)
        ]
    )


def _last_historical_year(model: Weather) -> int:
    """The last year before the scenario's own files start; 0 without history."""
    starts = {
        (header.facets.scenario == HISTORICAL, int(header.timeline.take(np.array([0])).years()[0]))
        for header in model.headers
        if header.timeline
    }
    ahead = [year for is_history, year in starts if not is_history]
    return min(ahead) - 1 if ahead and len(ahead) < len(starts) else 0


def _covered_years(weather: Weather, least_days: int) -> list[set[int]]:
    counted = [np.unique(year_of(s.days), return_counts=True) for s in weather.variables.values()]
    return [set(years[days >= least_days].tolist()) for years, days in counted]


def _shared_years(model: Weather, reference: Weather, branch: int) -> YearRange:
    """History alone if it is enough, so that all scenarios get the same correction."""
    whole = set.intersection(*_covered_years(model, 365))
    shared = sorted(whole & set.union(*_covered_years(reference, 1)))
    if not shared:
        raise InputError(
            f"{reference.headers[0].origin} shares no year with the climate model, so the bias "
            "cannot be measured. Add the model's historical files."
        )
    history = [year for year in shared if year <= branch]
    chosen: Sequence[int] = history if len(history) >= _STEADY_YEARS else shared
    return chosen[0], chosen[-1]


def _refuse_empty(reference: Weather, years: YearRange) -> None:
    for (name, variable), covered in zip(
        reference.variables.items(), _covered_years(reference, 1), strict=True
    ):
        if not covered.intersection(range(years[0], years[1] + 1)):
            raise InputError(
                f"{variable.origin} has no {name} in {years[0]}-{years[1]}, the years of the bias "
                f"adjustment. Choose other years, or list {name} under its 'ignore'."
            )
