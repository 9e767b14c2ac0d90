"""Files of one variable that share units, calendar and time step, turned into standard days."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import dask.array
import numpy as np

from climfish.core.constants import DAY, HOUR
from climfish.core.errors import InputError, LakeError
from climfish.forcing.assembly.joined_files import BLOCK_LAKES, JoinedFiles
from climfish.forcing.days.resampling import (
    covered_days,
    daily_means,
    reading_seconds,
    spread_months,
)
from climfish.forcing.days.time_axes import MONTH, STANDARD, days_of, native_days
from climfish.forcing.files.cells import Locator
from climfish.forcing.files.fields import as_slice, read_cells
from climfish.forcing.files.quantities import QUANTITIES, implausible, likely_units
from climfish.io.units import Conversion, conversion

# These hold the total of the hour that ends at their stamp, or in monthly files that of a mean day.
_ERA5_TOTALS = ("tp", "ssrd", "strd")
_DESERT_MM_A_DAY = 0.4


@dataclass(frozen=True)
class UniformFiles:
    name: str
    series: JoinedFiles
    units: str

    def __post_init__(self) -> None:
        if not 0 < self.step <= MONTH:
            steps = f"steps of {self.step / DAY:.0f} days" if self.step else "a single time step"
            raise InputError(
                f"{self.series.origin}: {self._own_name} has {steps}. "
                "Give hourly, daily or monthly data."
            )

    @property
    def step(self) -> int:
        return self.series.timeline.step

    @cached_property
    def days(self) -> np.ndarray:
        """The standard days that the files cover."""
        timeline = self.series.timeline
        first, last = timeline.years()[[0, -1]]
        days = days_of(first - 1, last)
        if self.step == MONTH:
            return days[
                np.isin(days.astype("datetime64[M]").view(int), timeline.months().view(int))
            ]
        covered = covered_days(self._times).view(int)
        return days[np.isin(native_days(days, timeline.calendar), covered, kind="table")]

    @property
    def treatment(self) -> list[str]:
        """What is done to the values, in words."""
        calendar, units = self.series.timeline.calendar, QUANTITIES[self.name].units
        steps = {
            f"read from {self._own_name}": self._own_name != self.name,
            f"converted from {self.units} to {units}": self._conversion != Conversion(),
            f"averaged from steps of {self.step / HOUR:g} h": self.step < DAY,
            "interpolated from monthly means": self.step == MONTH,
            f"moved from the {calendar} calendar": calendar != STANDARD,
        }
        return [text for text, done in steps.items() if done]

    @property
    def notes(self) -> list[str]:
        if not (self.step == DAY and self._is_era5_total):
            return []
        return [
            f"ERA5's {self._own_name} was taken as each day's total. If it is the day's mean of "
            f"hourly totals, set {self._setting(f'{self.units} h-1')}."
        ]

    def around(self, days: np.ndarray) -> Self | None:
        """Only what is needed for some consecutive days; None if that is nothing."""
        if not ((self.days >= days[0]) & (self.days <= days[-1])).any():
            return None
        if self.step == MONTH:
            return self
        first, last = native_days(days[[0, -1]], self.series.timeline.calendar)
        day = self._times.astype("datetime64[D]").view(int)
        return self.only((day >= first) & (day <= last))

    def only(self, wanted: np.ndarray) -> Self:
        return self if wanted.all() else replace(self, series=self.series.only(wanted))

    def native(self, locator: Locator) -> dask.array.Array:
        """Checked values in CMIP's units, over (lake, step)."""
        self._check_early(locator)
        values = self.series.lazily(locator)
        names = dask.array.from_array(locator.names[:, None], (BLOCK_LAKES, 1), name=False)
        name = f"convert-{values.name}"
        return dask.array.map_blocks(self._converted, values, names, meta=values._meta, name=name)

    def daily(self, values: np.ndarray, days: np.ndarray) -> np.ndarray:
        """Native values on the given standard days; NaN where they do not reach."""
        timeline = self.series.timeline
        if self.step == MONTH:
            values, own = spread_months(values, timeline.months())
            index = (days - own[0]).view(int)
        else:
            values, own = daily_means(values, self._times)
            index = native_days(days, timeline.calendar) - own[0].astype(int)
        inside = (index >= 0) & (index < own.size)
        values = values[:, as_slice(index.clip(0, own.size - 1))].astype(np.float32, copy=False)
        return values if inside.all() else np.where(inside, values, np.float32("nan"))

    @property
    def _own_name(self) -> str:
        return self.series.slices[0].name

    @property
    def _is_era5_total(self) -> bool:
        return self._own_name in _ERA5_TOTALS and self._conversion.is_amount

    @property
    def _times(self) -> np.ndarray:
        """A time within each step, counted as if the calendar were the standard one."""
        at_end = self._is_era5_total and self.step < DAY
        return (self.series.timeline.centres - int(at_end)).view("datetime64[s]")

    @cached_property
    def _conversion(self) -> Conversion:
        wanted = QUANTITIES[self.name].units
        if found := conversion(self.units, wanted):
            return found
        problem = f"is in '{self.units}', which is not a kind of {wanted}" if self.units else ""
        raise InputError(
            f"{self.series.origin}: {self._own_name} {problem or 'has no units'}. State its units, "
            f"as in {self._setting(wanted)}."
        )

    def _setting(self, units: str) -> str:
        """The line for a recipe, in which YAML does not take a bare %."""
        return f"units: {{{self.name}: {repr(units) if units == '%' else units}}}"

    def _check_early(self, locator: Locator) -> None:
        """Check all of a table, but of a grid only one step."""
        header, name, steps, _ = self.series.slices[0]
        if header.table and not header.places and len(self.series.slices) == 1:
            whole = read_cells(header, name, np.array([0]), steps)
            try:
                self._converted(whole, np.array([[""]]))
            except LakeError as error:
                raise InputError(str(error)) from None
        else:
            first = self.only(np.arange(self._times.size) == self.series.slices[0].slots[0])
            sample = self.series.sample(locator)
            if not self._is_era5_total:  # One step does not show over how long it was totalled.
                first._converted(sample, locator.names[:, None])

    def _converted(self, raw: np.ndarray, lakes: np.ndarray) -> np.ndarray:
        values = self._conversion(raw)
        if self._conversion.is_amount:
            values = self._rates(values).astype(raw.dtype)
        days = raw.shape[1] * self.step / DAY
        wrong = np.flatnonzero(implausible(values, QUANTITIES[self.name], days))
        if wrong.size:
            raise LakeError({str(lakes[at, 0]): self._doubt(raw[at], values[at]) for at in wrong})
        if self.name == "pr" and self.step == DAY and self._is_era5_total and days >= 360:
            self._refuse_hourly_means(np.nanmean(values, axis=1) * DAY, lakes[:, 0])
        return values

    def _refuse_hourly_means(self, mm_a_day: np.ndarray, lakes: np.ndarray) -> None:
        """ERA5's daily means have the same attributes as its daily sums, and a 24th of the rain."""
        reason = (
            f"{self.series.origin}: as daily totals, tp would make a desert. If it is the mean of "
            f"hourly totals, set {self._setting('m h-1')}; if not, {self._setting('m day-1')}."
        )
        if (dry := mm_a_day < _DESERT_MM_A_DAY).any():
            raise LakeError(dict.fromkeys(lakes[dry].tolist(), reason))

    def _rates(self, amounts: np.ndarray) -> np.ndarray:
        if self._is_era5_total:
            return (
                amounts / DAY if self.step >= DAY else _era5_rates(amounts, self._times, self.step)
            )
        if self.step == MONTH:
            months = self.series.timeline.months()
            return amounts / ((months + 1).astype("datetime64[s]") - months).astype(int)
        return amounts / reading_seconds(self._times, self.step)

    def _doubt(self, raw: np.ndarray, values: np.ndarray) -> str:
        low, high = QUANTITIES[self.name].possible
        outside = np.flatnonzero((values < low) | (values > high))
        files = self.series.only(np.isin(np.arange(raw.size), outside)) if outside.size else None
        start = f"{(files or self.series).origin}: {self._own_name} is said to be in {self.units}"
        likely = likely_units(raw, self.name, raw.size * self.step / DAY)
        if files and (not likely or outside.size < raw.size / 100):
            date = str(files.timeline.take(np.array([0])).dates()[0])[:10]
            return f"{start}, but is {raw[outside[0]]:g} on {date}. Correct it, or mark it missing."
        remedy = f"If it is in {likely}, set {self._setting(likely)}." if likely else ""
        return f"{start}, but is about {np.nanmean(raw):.3g}. {remedy or 'Check its units.'}"


def _era5_rates(amounts: np.ndarray, times: np.ndarray, step: int) -> np.ndarray:
    """ERA5 totals each hour. ERA5-Land, under the same names, runs up a total through the day."""
    days = times.astype("datetime64[D]")
    same_day = np.append(False, days[1:] == days[:-1])
    gains = np.where(same_day, np.diff(amounts, prepend=0), amounts)
    # Packing rounds a total that stands still up and down a little.
    falls = gains[:, same_day] < -1e-3 * np.fmax.reduce(amounts, axis=1)[:, None]
    later, first = (np.nansum(gains[:, steps], axis=1) for steps in (same_day, ~same_day))
    running = (~falls.any(axis=1) & (later > first / 4))[:, None]
    # A series that starts within a day has no earlier total to subtract.
    gains[:, 0] *= step / (times[0] - days[0] + 1).astype(int)
    return np.where(running, gains / step, amounts / HOUR)
