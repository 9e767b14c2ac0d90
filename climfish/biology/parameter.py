"""A number in a species file, with its units and where it is from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import xarray as xr
from pydantic import (
    AfterValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
)

from climfish.io.documents import Settings

OLDEST_AGE = 100

Status = Literal["published", "calibrated", "fitted", "assumed"]


def _number_or_array(given: Any) -> float | xr.DataArray:
    if isinstance(given, Mapping) and "dims" in given:
        given = xr.DataArray.from_dict(dict(given))
    try:
        if isinstance(given, bool):
            raise TypeError
        value = given.astype(float).compute() if isinstance(given, xr.DataArray) else float(given)
    except (TypeError, ValueError):
        raise ValueError(f"expected a number, but found {given!r:.80}.") from None
    if not np.isfinite(value).all():
        raise ValueError("expected a finite number, but found NaN or infinity.")
    return value


def _plain(value: float | xr.DataArray) -> Any:
    return value.to_dict() if isinstance(value, xr.DataArray) else value


Value = Annotated[
    Any,
    PlainValidator(_number_or_array),
    PlainSerializer(_plain, when_used="json"),
    WithJsonSchema({"type": "number"}),
]


class Parameter(Settings):
    """A value with its provenance. A bare number stands for an assumed value.

    Attributes:
        value: a number in the parameter's units; in Python also a DataArray.
        by_year: later values. Each holds from its year on, and `value` before them.
        units: if given, they must be those that the model uses.
        status: 'published', 'calibrated', 'fitted' or 'assumed'.
        source: the study, the data or the target of the calibration.
        se: the standard error, in the same units.
        n: the number of fish that it was fitted to.
        inherited_from: the species that it was copied from.
    """

    short_for = "value"

    value: Value = Field(description="A number; in Python also a DataArray.")
    by_year: dict[int, float] | None = Field(
        None, description="Later values. Each holds from its year on, and `value` before them."
    )
    units: str | None = Field(None, description="Checked against the units that the model uses.")
    status: Status = Field("assumed", description="How the value was arrived at.")
    source: str | None = Field(None, description="The study, data or calibration target.")
    se: float | None = Field(None, ge=0, description="Standard error.")
    n: int | None = Field(None, ge=0, description="Number of fish that it was fitted to.")
    inherited_from: str | None = Field(None, description="The species that it was copied from.")

    @property
    def varies_by_year(self) -> bool:
        """Whether the value changes during a run."""
        return bool(self.by_year) or "year" in getattr(self.value, "dims", ())


class AgeSchedule(Parameter):
    """A parameter with a value for each age in turn."""

    value: list[float] = Field(min_length=1, max_length=OLDEST_AGE, description="One for each age.")


@dataclass(frozen=True)
class Measure:
    """The units and the allowed range of a parameter."""

    units: str
    low: float
    high: float
    open_ends: bool
    whole: bool
    constant: bool  # It cannot vary by year.

    def __call__(self, parameter: Parameter | None) -> Parameter | None:
        if parameter is None:
            return None
        if parameter.units not in (None, self.units):
            raise ValueError(
                f"the model takes '{self.units}', not '{parameter.units}'. Convert it."
            )
        if parameter.varies_by_year and (self.constant or isinstance(parameter, AgeSchedule)):
            raise ValueError("it holds for a whole run, and cannot vary by year.")
        values = np.append(parameter.value, list((parameter.by_year or {}).values()))
        outside = (values < self.low) | (values > self.high)
        if self.open_ends:
            outside |= np.isin(values, (self.low, self.high))
        if outside.any():
            raise ValueError(f"it must be {self.allowed}, but it is {values[outside][0]:g}.")
        if self.whole and (values % 1).any():
            raise ValueError("it must be a whole number.")
        return parameter.model_copy(update={"units": self.units})

    @property
    def allowed(self) -> str:
        low, high = ("above", "below") if self.open_ends else ("at least", "at most")
        limits = [(low, self.low), (high, self.high)]
        return " and ".join(f"{word} {limit:g}" for word, limit in limits if np.isfinite(limit))


def measured(
    units: str,
    low: float = -np.inf,
    high: float = np.inf,
    *,
    open_ends: bool = False,
    whole: bool = False,
    constant: bool = False,
) -> AfterValidator:
    """The annotation of a `Parameter` field: `Annotated[Parameter, measured("cm", 0)]`."""
    return AfterValidator(Measure(units, low, high, open_ends, whole, constant or whole))


def positive(units: str, high: float = np.inf, *, constant: bool = False) -> AfterValidator:
    return measured(units, 0, high, open_ends=True, constant=constant)


def about(description: str, default: float | None = None) -> Any:
    """A `Parameter` field with its meaning and, if it may be left out, its assumed value."""
    if default is None:
        return Field(description=description)
    return Field(default, description=description, validate_default=True)


Temperature = Annotated[Parameter, measured("degC", -5, 50)]
Share = Annotated[Parameter, measured("1", 0, 1)]
