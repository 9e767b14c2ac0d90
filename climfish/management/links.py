"""Inputs of the bio-economic model that the rest of climfish can give."""

import xarray as xr
from numpy.typing import ArrayLike

from climfish.analysis.headlines import periods
from climfish.core.cubes import inherited_attrs
from climfish.core.errors import InputError, suggestion
from climfish.matrix.eigen import growth_rate
from climfish.seasons.years import whole_years


def intrinsic_growth_rate(matrix: ArrayLike | xr.DataArray) -> xr.DataArray:
    """r = λ - 1 of a projection matrix, or of a stack of them.

    Args:
        matrix: that of a sparse, unfished stock, in any form that `matrix.eigen_analysis` takes. At
            its capacity any stock has λ = 1.

    Returns:
        `growth_rate`, r for each time step, over the stack's dimensions.
    """
    rate = growth_rate(matrix).compute()
    if (rate <= 1).any():
        raise InputError(
            f"The matrix has λ = {float(rate.min()):.3g}, so its stock does not grow and can give "
            "no lasting catch. Use the vital rates of a sparse, unfished stock."
        )
    attrs = {"long_name": "yearly growth of a sparse stock", "units": "year-1"}
    return (rate - 1).rename("growth_rate").drop_attrs(deep=False).assign_attrs(attrs)


def lake_warming(
    cube: xr.Dataset,
    *,
    variable: str = "tas",
    baseline: tuple[int, int] | None = None,
    future: tuple[int, int] | None = None,
) -> xr.DataArray:
    """The rise in mean temperature between two periods, over the cube's other dimensions.

    Args:
        cube: daily forcing, or a thermal cube with `variable="water_temperature"`.
        variable: the name of the daily temperature in the cube.
        baseline: its first and last year. Default: 30 years around 2000.
        future: the same. Default: the last 30 years.

    Returns:
        `warming`, in °C.
    """
    if variable not in cube:
        known = map(str, cube.data_vars)
        raise InputError(f"The cube has no '{variable}'. {suggestion(variable, known)}")
    daily, years = whole_years(cube[variable])
    usual = periods(xr.Dataset(coords={"year": years.labels}))
    means = []
    for first, last in (baseline or usual[0], future or usual[1]):
        if not years.labels[0] <= first <= last <= years.labels[-1]:
            raise InputError(
                f"The years {first}-{last} were asked for, but the cube has "
                f"{years.labels[0]}-{years.labels[-1]}. Give a first and a last year within them."
            )
        days = daily.sel(time=slice(str(first), str(last)))
        means.append(days.astype(float).mean("time", skipna=False))
    attrs = {"long_name": "warming", "units": "K", **inherited_attrs(cube, daily)}
    return (means[1] - means[0]).rename("warming").drop_attrs(deep=False).assign_attrs(attrs)
