"""Gren's bio-economic model on labelled cubes."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

import numpy as np
import xarray as xr

from climfish.core.cubes import with_origin
from climfish.core.errors import InputError, suggestion
from climfish.core.notes import warn
from climfish.io.documents import validate
from climfish.management.control import solve
from climfish.management.economy import (
    Access,
    EconomicCase,
    Economy,
    Effect,
    Response,
    UnsolvedError,
)
from climfish.management.variables import ECONOMIC_LABELS, ECONOMICS, labelled

FISHERS = ("subsistence", "recreation")
WARMING = tuple(np.arange(0, 5.5, 0.5))


def optimal_effort(
    warming: float | Sequence[float] | xr.DataArray | None = None,
    *,
    access: Access | Sequence[Access] = ("common", "subsistence", "recreation"),
    effect: Effect | Sequence[Effect] = ("single", "simultaneous"),
    response: Response = "capacity",
    parameters: Mapping[str, Any] | None = None,
) -> xr.Dataset:
    """The fishing days, year by year, that give the most discounted net benefit (Gren 2023).

    P(t+1) = P(t)·(1 + r·(1 - P(t)/K) - qS·DS - qR·DR), and the last stock has a floor. A case that
    cannot be solved is NaN, with its `status` and `reason`, and gives a warning.

    Args:
        warming: in °C. A list adds a dimension, and a DataArray (see `lake_warming`) keeps its own.
            Default: 0 to 5 by 0.5, or the levels at which the growth-rate variant is known.
        access: 'common', or the one kind of fisher who may fish: 'subsistence' or 'recreation'.
        effect: 'single' if warming acts on the stock alone; 'simultaneous' if it also makes
            subsistence fishing cheaper and recreation worth more.
        response: whether warming lowers the 'capacity' or raises the 'growth_rate'.
        parameters: values to use in place of the published ones, by the names of `Economy`. A
            DataArray's dimensions join the cube.

    Returns:
        A Dataset with `effort` (days), `catch` and discounted `benefit` (SEK) over `fisher` and
        `year`, and `annual_benefit` (SEK a year). It also has the `stock`, `final_stock` and
        `shadow_price`, and each case's `optimality_residual`, `status` and `reason`.
    """
    _choices("response", [response], Response)
    arrays = {name: v for name, v in (parameters or {}).items() if isinstance(v, xr.DataArray)}
    if "years" in arrays:
        raise InputError("parameters, years: the horizon must be one number. Make a call for each.")
    first = {name: _first(name, array) for name, array in arrays.items()}
    economy = validate({**(parameters or {}), **first}, Economy, "parameters")
    if warming is None:
        warming = WARMING if response == "capacity" else [0, *sorted(economy.growth_gains)]
    cases = _aligned(
        _choices("access", access, Access),
        _choices("effect", effect, Effect),
        _levels(warming),
        *arrays.values(),
    )

    def solve_cell(access: Access, effect: Effect, warming: float, *values: float) -> tuple:
        changes = {name: float(value) for name, value in zip(arrays, values, strict=True)}
        own = validate(dict(economy) | changes, Economy, "parameters")
        return _results(own, float(warming), access, effect, response)

    results = xr.apply_ufunc(
        solve_cell,
        *cases,
        output_core_dims=[variable.dims for variable in ECONOMICS.values()],
        output_dtypes=[object if one.dtype == "str" else one.dtype for one in ECONOMICS.values()],
        vectorize=True,
        keep_attrs="drop",
    )
    cube = xr.Dataset(dict(zip(ECONOMICS, results, strict=True)), attrs={"response": response})
    cube = cube.assign_coords(fisher=list(FISHERS), year=np.arange(economy.years))
    return with_origin(labelled(_with_status(cube), ECONOMICS | ECONOMIC_LABELS), *cases)


def _first(name: str, array: xr.DataArray) -> Any:
    if not array.size:
        raise InputError(f"parameters, {name}: the array is empty. Give at least one value.")
    return array.values.flat[0]


def _along(name: str, values: np.ndarray) -> xr.DataArray:
    if values.ndim > 1 or not 0 < values.size == np.unique(values).size:
        raise InputError(f"{name} must be one value or a list without repeats, not {values}.")
    dims = (name,) * values.ndim
    return xr.DataArray(values, {name: (dims, values)}, dims)


def _choices(name: str, given: str | Sequence[str], kind: Any) -> xr.DataArray:
    words = np.array(given, str)
    if unknown := sorted(set(words.ravel().tolist()) - set(get_args(kind))):
        word = min(unknown)
        raise InputError(f"There is no {name} '{word}'. {suggestion(word, get_args(kind))}")
    return _along(name, words)


def _levels(warming: float | Sequence[float] | xr.DataArray) -> xr.DataArray:
    if isinstance(warming, xr.DataArray):
        warming = warming.astype(float).compute()
        return warming if "warming" in warming.dims else warming.assign_coords(warming=warming)
    try:
        levels = np.array(warming, float)
    except (TypeError, ValueError):
        raise InputError(f"warming must be in °C, as numbers, not {warming!r:.80}.") from None
    return _along("warming", levels)


def _aligned(*arrays: xr.DataArray) -> tuple[xr.DataArray, ...]:
    if reserved := {"year", "fisher"} & {dim for array in arrays for dim in array.dims}:
        dim = min(reserved)
        raise InputError(f"The warming and the parameters cannot vary by {dim}. Rename or drop it.")
    try:
        return xr.align(*(array.compute() for array in arrays), join="exact")
    except ValueError as error:
        raise InputError(
            f"Arrays that share a dimension must share its labels. Select the same. ({error})"
        ) from error


def _results(
    economy: Economy, warming: float, access: Access, effect: Effect, response: Response
) -> tuple:
    """One case's variables, in the order of `ECONOMICS`."""
    try:
        case = EconomicCase.of(economy, warming, effect, response)
        best = solve(case, access)
    except UnsolvedError as failure:
        sizes = {"fisher": len(FISHERS), "year": economy.years}
        *numbers, _ = ECONOMICS.values()
        return (*(np.full([sizes[d] for d in one.dims], np.nan) for one in numbers), str(failure))
    benefit = case.benefits(best.stock, best.share, best.root)
    shares, stock = np.array([best.share, best.root**2]), best.stock * economy.initial_stock
    effort = shares / [[economy.subsistence_catchability], [economy.recreation_catchability]]
    paths = benefit, effort, shares * stock[:-1], stock[:-1], stock[-1]
    price = best.shadow_price / economy.initial_stock
    return benefit.mean(axis=1), *paths, price, best.residual, ""


def _with_status(cube: xr.Dataset) -> xr.Dataset:
    failed = cube["reason"] != ""
    if failed.any():
        warn(
            f"{int(failed.sum())} of {failed.size} cases have no solution and are NaN; `reason` "
            f"says why. The first: {cube['reason'].values[failed.values][0]}."
        )
    return cube.assign(status=xr.where(failed, "failed", "ok"))
