"""Completing a block of lakes' weather: filling its gaps, and deriving the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from climfish.core.notes import warn
from climfish.forcing import sky
from climfish.forcing.assembly.derived import Derivation
from climfish.forcing.days.gaps import fill_gaps
from climfish.forcing.days.time_axes import day_of_year
from climfish.forcing.files.quantities import clip_to_possible


@dataclass(frozen=True)
class Completion:
    """`labels` name the given series in messages. Those without a `gap_limit` keep their gaps."""

    labels: dict[str, str]
    rules: Sequence[Derivation]
    outputs: Sequence[str]
    days: np.ndarray
    gap_limit: dict[str, int]
    # A block is completed anew for each variable that is computed on its own.
    _announced: set[str] = field(default_factory=set)

    def complete(
        self, lakes: np.ndarray, latitude: np.ndarray, elevation: np.ndarray, *series: np.ndarray
    ) -> tuple[np.ndarray, ...]:
        known = {"elevation": elevation[:, None].astype(np.float32)}
        filled = np.zeros(series[0].shape, bool)
        for name, values in zip(self.labels, series, strict=True):
            if name in self.gap_limit:
                values, gaps = self._filled(name, values, lakes)
                filled |= gaps
            known[name] = clip_to_possible(name, values)
        if any("top" in rule.inputs for rule in self.rules):
            top = sky.top_of_atmosphere(latitude[:, None], np.arange(1, 367))
            known["top"] = top.astype(np.float32)[:, day_of_year(self.days)]
        for rule in self.rules:
            values = rule.function(*(known[name] for name in rule.inputs))
            known[rule.output] = clip_to_possible(
                rule.output, values.astype(np.float32, copy=False)
            )
        return *(known[name] for name in self.outputs), filled.sum(axis=1).astype(np.float32)

    def _filled(
        self, name: str, values: np.ndarray, lakes: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        label, limit = self.labels[name], self.gap_limit[name]
        values, gaps = fill_gaps(values, self.days, lakes, label, max_gap_days=limit)
        if gaps.any() and name not in self._announced:
            self._announced.add(name)
            note = (
                f"Gaps of up to {limit} days in {label} were filled. The variable filled_days "
                "counts the days."
            )
            warn(note)
        return values, gaps
