"""The lake model on labelled cubes."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np
import xarray as xr
from pydantic import Field, field_validator

from climfish.core.cubes import cells, dates, in_one_chunk, lake_names, with_origin
from climfish.core.errors import InputError, LakeError
from climfish.core.notes import warn
from climfish.core.variables import describe
from climfish.core.variables.forcing import WEATHER
from climfish.io.documents import Settings, validate
from climfish.thermal import inputs
from climfish.thermal.glm import program as glm
from climfish.thermal.parameters import DEFAULTS
from climfish.thermal.physics.column import mean_weights, sample
from climfish.thermal.physics.kernel import YEAR
from climfish.thermal.physics.lake import Lake, LakeStates, run_lake
from climfish.thermal.profiles import SUMMARIES, summarise

HABITAT_M = (0.0, 10.0)
SERIES = (*SUMMARIES, "ice_thickness")

ModelName = Literal["climfish", "glm"]
Depth = Annotated[float, Field(ge=0)]


class LakeModelOptions(Settings):
    """Which lake model runs, and what is kept of it."""

    model: ModelName = Field(
        "climfish", description="The built-in lake model, or GLM, which needs the extra `glm`."
    )
    habitat: tuple[Depth, Depth] = Field(
        HABITAT_M, description="Top and bottom, m, of the water whose mean the fish live at."
    )
    depths: list[Depth] = Field(
        [], description="Depths in m at which to store `temperature_profile`."
    )

    @field_validator("habitat")
    @classmethod
    def _top_first(cls, habitat: tuple[float, float]) -> tuple[float, float]:
        if habitat[0] >= habitat[1]:
            raise ValueError(f"give a depth and then a greater one, not {list(habitat)}.")
        return habitat

    @field_validator("depths")
    @classmethod
    def _each_once(cls, depths: list[float]) -> list[float]:
        return list(dict.fromkeys(depths))


def lake_temperature(
    forcing: xr.Dataset,
    lakes: xr.Dataset,
    *,
    depths: Sequence[float] = (),
    habitat: tuple[float, float] = HABITAT_M,
    model: ModelName = "climfish",
    parameters: inputs.ParameterValues | None = None,
) -> xr.Dataset:
    """Daily water temperature and ice. Keeps the dimensions of `forcing`, and is lazy if it is.

    `water_temperature` is the depth mean over `habitat`, in m, as far as the lake reaches.
    `depths` adds `temperature_profile`, which is NaN below the bottom. `parameters` are those of
    `climfish.thermal.Parameters`. Any of them, and any property in `lakes`, may be a DataArray,
    whose dimensions join the result.
    """
    given = {"model": model, "habitat": habitat, "depths": np.ravel(depths).tolist()}
    options = validate(given, LakeModelOptions, "lake_temperature")
    days, lakes = weather_days(forcing), inputs.lakes_of(forcing, lakes)
    values = inputs.lake_parameters(lakes, parameters)
    if model == "glm":
        _check_glm(values)
    arguments = [
        lake_names(lakes),
        *_labelled_once(inputs.lake_properties(lakes).values()),
        *values.values(),
        *_labelled_once(in_one_chunk(forcing[name], "time") for name in WEATHER),
    ]
    series = xr.apply_ufunc(
        _run_block,
        *arguments,
        kwargs={"options": options, "days": days},
        input_core_dims=[_core_dims(argument) for argument in arguments],
        output_core_dims=[["series", "time"]],
        dask="parallelized",
        output_dtypes=[np.float32],
        dask_gufunc_kwargs={"output_sizes": {"series": len(SERIES) + len(options.depths)}},
        keep_attrs="drop",
    )
    return with_origin(describe(_named(series, options)), forcing)


def weather_days(forcing: xr.Dataset) -> np.ndarray:
    """The days of a forcing that the lake model can run on."""
    if not isinstance(forcing, xr.Dataset):
        raise InputError("Expected the forcing as a Dataset, as read_forcing gives it.")
    daily = {name for name, series in forcing.variables.items() if "time" in series.dims}
    if missing := [name for name in WEATHER if name not in daily]:
        raise InputError(
            f"The forcing has no daily {', '.join(missing)}. Read it with read_forcing, which "
            "estimates what it can."
        )
    days = dates(forcing)
    if days.size < YEAR:
        warn(
            "With less than a year of weather the lake model cannot be spun up: the water starts "
            "from a guess, the same at all depths."
        )
    return days


def _check_glm(values: dict[str, Any]) -> None:
    glm.glm_program()
    for name in glm.OWN_PARAMETERS:
        if np.any(values[name] != DEFAULTS[name]):
            raise InputError(f"GLM has no {name}. Leave it out, or use the model 'climfish'.")


def _labelled_once(arrays: Iterable[xr.DataArray]) -> Iterator[xr.DataArray | xr.Variable]:
    """Arrays of one cube, bare once their labels were seen: aligning them outlasts a short run."""
    seen: set[Hashable] = set()
    for array in arrays:
        yield array.variable if seen and seen.issuperset(array.dims) else array
        seen.update(array.dims)


def _core_dims(argument: object) -> list[str]:
    return [dim for dim in ("depth_share", "time") if dim in getattr(argument, "dims", ())]


def _named(series: xr.DataArray, options: LakeModelOptions) -> xr.Dataset:
    rows = series.variable
    variables = {name: rows.isel(series=row) for row, name in enumerate(SERIES)}
    top, bottom = options.habitat
    variables["water_temperature"].attrs = {"habitat_top_m": top, "habitat_bottom_m": bottom}
    thermal = xr.Dataset(variables, series.coords, {"lake_model": options.model})
    if not options.depths:
        return thermal
    profile = rows.isel(series=slice(len(SERIES), None))
    dims = (*rows.dims[:-2], "depth", "time")
    return thermal.assign(temperature_profile=(dims, profile.data), depth=options.depths)


def _run_block(*blocks: np.ndarray, options: LakeModelOptions, days: np.ndarray) -> np.ndarray:
    """The blocks are the lakes' names, the fields of `Lake`, the parameters and the weather."""
    numbers = len(Lake._fields) - 1 + len(DEFAULTS)
    shape, each = cells(*zip(blocks, (0, 1, *[0] * numbers, *[1] * len(WEATHER)), strict=True))
    out = np.empty((*shape, len(SERIES) + len(options.depths), days.size), np.float32)
    reasons: dict[str, str] = {}
    for index, name, *cell in each:
        try:
            if name not in reasons:
                _read_out(_run_cell(str(name), cell, options, days), options, out[index])
        except LakeError as error:
            reasons |= error.reasons
    if reasons:
        raise LakeError(reasons)
    return out


def _run_cell(
    name: str, cell: list[Any], options: LakeModelOptions, days: np.ndarray
) -> LakeStates:
    fields = len(Lake._fields)
    lake = Lake(cell[0], *map(float, cell[1:fields]))
    parameters = dict(zip(DEFAULTS, map(float, cell[fields : -len(WEATHER)]), strict=True))
    weather = np.array(cell[-len(WEATHER) :], np.float32)
    inputs.check_lake(name, lake)
    inputs.check_weather(name, weather, days)
    if lake.max_depth_m <= options.habitat[0]:
        reason = (
            f"the habitat starts at {options.habitat[0]:g} m, but the lake is only "
            f"{lake.max_depth_m:g} m deep. Raise the habitat, or leave the lake out."
        )
        raise LakeError({name: reason})
    if options.model == "climfish":
        return run_lake(lake, weather, parameters)
    try:
        return glm.run_glm(lake, weather, parameters, days[0])
    except glm.GlmError as error:
        raise LakeError({name: f"{error} Try the lake model 'climfish'."}) from None


def _read_out(run: LakeStates, options: LakeModelOptions, out: np.ndarray) -> None:
    summarise(run.profiles, run.column, mean_weights(run.column, *options.habitat), out)
    out[len(SUMMARIES)] = run.ice
    if options.depths:
        out[len(SERIES) :] = sample(run.column, run.profiles, slice(None), options.depths).T
