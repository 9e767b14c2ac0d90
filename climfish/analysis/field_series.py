"""Field observations, set beside what an engine gives for them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
import xarray as xr

from climfish.analysis.parameters import SAMPLE
from climfish.analysis.series import mean, nonzero
from climfish.core.errors import InputError

LONGEST_CM = 150  # Longer than any salmonid of these lakes: such lengths are in mm.


@dataclass(frozen=True)
class FieldSeries:
    """Lengths at age, or CPUE. `smallest_caught` is None for the former."""

    name: str
    values: xr.DataArray
    smallest_caught: float | None = None

    @classmethod
    def lengths(cls, given: Any) -> Self:
        values = _labelled(given, "length_at_age", "age")
        if values.max() > LONGEST_CM:
            raise InputError(f"length_at_age reaches {float(values.max()):g}. Give it in cm.")
        return cls("length_at_age", values)

    @classmethod
    def cpue(cls, given: Any, smallest_caught: float) -> Self:
        values = _labelled(given, "cpue", "year")
        if values.count() < 2:
            raise InputError("cpue needs two values or more, since its scale is fitted too.")
        return cls("cpue", values, smallest_caught)

    def modelled(self, cube: xr.Dataset) -> xr.DataArray:
        """The engine's counterpart of each value, over (sample, the observations' dimensions)."""
        if self.smallest_caught is None:
            return self._at_labels(cube["length_at_age"])
        caught = cube["abundance_at_length"].sel(length_class=slice(self.smallest_caught, None))
        stock = nonzero(self._at_labels(caught.sum("length_class")))
        # Catchability is unknown. In least squares of logarithms it is the geometric mean ratio.
        return stock * np.exp(mean(xr.ufuncs.log(self.values / stock), self.values.dims))

    def ratios(self, cube: xr.Dataset) -> np.ndarray:
        """Modelled over observed, as (sample, observation). NaN where the model has no fish."""
        ratios = (self.modelled(cube) / self.values).transpose(SAMPLE, *self.values.dims)
        return ratios.values[:, self.values.notnull().values]

    def _at_labels(self, model: xr.DataArray) -> xr.DataArray:
        for dim, labels in self.values.indexes.items():
            if dim not in model.indexes or not labels.isin(model.indexes[dim]).all():
                absent = labels.difference(model.indexes.get(dim, labels[:0]), sort=False)[0]
                raise InputError(f"{self.name} has {dim} {absent}, which the run does not have.")
        undated = [dim for dim in ("year", "replicate") if dim not in self.values.dims]
        model = mean(model.astype(float).sel(dict(self.values.indexes)), undated)
        others = [dim for dim in model.dims if dim not in (SAMPLE, *self.values.dims)]
        for dim in others:
            if model.sizes[dim] > 1:
                raise InputError(
                    f"The run has {model.sizes[dim]} of '{dim}', but {self.name} does not say "
                    "which was observed. Select one, or give the observations that dimension."
                )
        return model.squeeze(others).reset_coords(drop=True).compute()


def _labelled(given: Any, name: str, dim: str) -> xr.DataArray:
    """Positive values with labels on every dimension. NaN is a value that was not observed."""
    if isinstance(given, Mapping | pd.Series):
        series = pd.Series(given)
        if series.index.has_duplicates:
            twice = series.index[series.index.duplicated()][0]
            raise InputError(f"{name} has several values for {twice}. Give their mean.")
        given = (series if series.index.nlevels > 1 else series.rename_axis(dim)).to_xarray()
    if not isinstance(given, xr.DataArray) or not {dim, *given.dims} <= set(given.indexes):
        raise InputError(f"{name} must be a dict, Series or DataArray labelled by '{dim}'.")
    if given.dtype.kind not in "iuf" or not given.count() or ((given <= 0) | np.isinf(given)).any():
        raise InputError(f"{name} must hold numbers above 0. Leave out what was not observed.")
    return given.astype(float).reset_coords(drop=True).compute()
