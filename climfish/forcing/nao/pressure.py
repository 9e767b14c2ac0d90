"""The winter NAO, computed from a source's sea-level pressure."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from climfish.core.errors import InputError, LakeError
from climfish.forcing.assembly.run_variables import run_variables
from climfish.forcing.days.time_axes import days_of, month_of, year_of
from climfish.forcing.files.cells import Locator
from climfish.forcing.files.headers import Header
from climfish.forcing.options import Reading

_STATIONS = xr.Dataset(
    {"latitude": ("lake", [38.72, 65.08]), "longitude": ("lake", [-9.14, -22.73])},
    {"lake": ["Lisbon", "Stykkishólmur"]},
)
_LAST_BASE_YEAR = 2005  # the end of the history that CMIP5's scenarios share
_BASE_WINTERS = 30
_LEAST_WINTERS = 10
_LEAST_DAYS = 85  # So January to March will do for a first winter that lacks its December.


def nao_from_pressure(headers: Sequence[Header], reading: Reading) -> xr.DataArray:
    """Lisbon's December-March pressure minus Iceland's, each standardised; lazy, over `year`.

    This is how Hurrell's station index is made. The base is the winters up to 2005, or at least the
    first 30, so that scenarios share their history. A winter is labelled by its March.
    """
    variable = run_variables(headers, reading).get("psl")
    if variable is None:
        raise InputError(
            f"{headers[0].origin}: the NAO is computed from sea-level pressure (psl), which the "
            "files lack. Add it, or give a table of the index."
        )
    days = days_of(*year_of(variable.days[[0, -1]]))
    in_winter = variable.days[np.isin(month_of(variable.days), (11, 0, 1, 2))]
    winters, counts = np.unique(_winter_of(in_winter), return_counts=True)
    winters = winters[counts >= _LEAST_DAYS]
    if winters.size < _LEAST_WINTERS:
        raise InputError(
            f"{variable.origin}: the NAO cannot be standardised on {winters.size} winters of psl. "
            f"Give at least {_LEAST_WINTERS}."
        )
    try:
        pressure = variable.lazily(Locator(headers, _STATIONS, Reading()), days)
    except LakeError as error:
        raise InputError(f"The NAO needs psl at Lisbon and in Iceland. {error}") from None
    index = pressure.map_blocks(
        _index,
        days=days,
        winters=winters,
        drop_axis=0,
        chunks=(winters.size,),
        meta=np.empty(0, "f4"),
    )
    attrs = {"derivation": "from psl at Lisbon and Stykkishólmur"}
    return xr.DataArray(index, {"year": winters}, "year", "nao", attrs)


def _winter_of(days: np.ndarray) -> np.ndarray:
    return year_of(days) + (month_of(days) == 11)


def _index(pressure: np.ndarray, days: np.ndarray, winters: np.ndarray) -> np.ndarray:
    winter = np.where(np.isin(month_of(days), (11, 0, 1, 2)), _winter_of(days), 0)
    means = np.array([np.nanmean(pressure[:, winter == year], 1, float) for year in winters])
    base = means[: max(np.sum(winters <= _LAST_BASE_YEAR), _BASE_WINTERS)]
    south, north = ((means - base.mean(axis=0)) / base.std(axis=0, ddof=1)).T
    return (south - north).astype(np.float32)
