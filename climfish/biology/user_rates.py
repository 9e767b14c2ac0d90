"""Rates that a user gives as plain NumPy functions. They become drivers, outside the kernels."""

import hashlib
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from types import CodeType, ModuleType
from typing import Any

import numpy as np
from dask.base import tokenize

from climfish.core.constants import COLDEST_WATER, WARMEST_WATER
from climfish.core.errors import InputError, suggestion

# °C at which a temperature response is tabulated.
TEMPERATURES = np.arange(100 * COLDEST_WATER, 100 * WARMEST_WATER + 1) / 100


class YearlyValues:
    """What a user's function is told of the years: an array for each name, as key or attribute."""

    def __init__(self, values: Mapping[str, np.ndarray]) -> None:
        self._values = values

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in self._values:
            raise InputError(f"There is no driver '{name}' here. {suggestion(name, self._values)}")
        return self._values[name]

    def __getattr__(self, name: str) -> np.ndarray:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]


@dataclass(frozen=True)
class UserRates:
    """The functions of `Species.with_rates`."""

    temperature_response: Callable[[np.ndarray], Any] | None = None
    added_mortality: Callable[[np.ndarray, Any], Any] | None = None
    egg_survival: Callable[[Any], Any] | None = None

    @property
    def given(self) -> dict[str, Callable[..., Any]]:
        functions = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: function for name, function in functions.items() if function is not None}

    @property
    def provenance(self) -> dict[str, str]:
        """Each function's name, and a hash of its code and of the values that it refers to."""
        return {
            name: f"{getattr(function, '__name__', type(function).__name__)} {_digest(function)}"
            for name, function in self.given.items()
        }

    @cached_property
    def response_table(self) -> np.ndarray:
        with np.errstate(all="ignore"):  # What it gives is checked.
            return self._call("temperature_response", TEMPERATURES.shape, TEMPERATURES.copy())

    def response_at(self, temperature: np.ndarray) -> np.ndarray:
        return np.interp(temperature, TEMPERATURES, self.response_table)

    def mortality_table(
        self, lengths: np.ndarray, yearly: Mapping[str, np.ndarray], shape: tuple[int, ...]
    ) -> np.ndarray:
        """The added rate over (..., year, length)."""
        by_row = YearlyValues({name: values[..., None] for name, values in yearly.items()})
        return self._call("added_mortality", shape, lengths.copy(), by_row)

    def survival_table(
        self, yearly: Mapping[str, np.ndarray], shape: tuple[int, ...]
    ) -> np.ndarray:
        """The share of eggs and fry that survive, over (..., year)."""
        return self._call("egg_survival", shape, YearlyValues(yearly), most=1)

    def _call(
        self, name: str, shape: tuple[int, ...], *arguments: Any, most: float = np.inf
    ) -> np.ndarray:
        try:
            values = np.broadcast_to(np.asarray(self.given[name](*arguments), float), shape)
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(
                f"The function for {name} must take and give NumPy arrays, so use np.where in "
                f"place of 'if'. It failed with: {error}"
            ) from error
        wrong = ~(np.isfinite(values) & (values >= 0) & (values <= most))
        if wrong.any():
            allowed = "0 or more" if np.isinf(most) else f"from 0 to {most:g}"
            raise InputError(
                f"The function for {name} gave {values[wrong][0]:g}, but its values must be "
                f"{allowed}. Limit them with np.clip."
            )
        return values


def _digest(function: Callable[..., Any]) -> str:
    return hashlib.blake2b(repr(_content(function, ())).encode(), digest_size=8).hexdigest()


def _content(value: Any, callers: tuple[Any, ...]) -> Any:
    """What decides a function's results, without the file or the cell that it was written in."""
    if isinstance(value, ModuleType):
        return value.__name__
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, [_content(one, callers) for one in value.co_consts]
    if not inspect.isfunction(value):
        return tokenize(value)
    if value in callers or (callers and value.__module__ != callers[0].__module__):
        return value.__module__, value.__qualname__
    outer = inspect.getclosurevars(value)
    parts = (value.__code__, *(value.__defaults__ or ()), value.__kwdefaults__)
    referred = {**outer.nonlocals, **outer.globals}
    parts += tuple(referred[name] for name in sorted(referred))
    return [_content(part, (*callers, value)) for part in parts]
