"""All that a run's files hold of one variable, as one daily series."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import dask.array
import numpy as np

from climfish.core.constants import DAY
from climfish.core.errors import InputError
from climfish.forcing.assembly.joined_files import JoinedFiles
from climfish.forcing.assembly.uniform_files import UniformFiles
from climfish.forcing.days.time_axes import MONTH
from climfish.forcing.files.cells import Locator
from climfish.forcing.files.headers import Header
from climfish.forcing.files.quantities import recognise_variables, refuse_rivals, refuse_unknown
from climfish.forcing.options import Labels


@dataclass(frozen=True)
class RunVariable:
    """`files` pair each header with its name for the variable. Wind may come as a vector, whose
    other component is `across`: its speed is taken before averaging, or turning winds would cancel.
    """

    name: str
    files: Sequence[tuple[Header, str]]
    labels: Labels
    across: "RunVariable | None" = None

    @cached_property
    def groups(self) -> list[UniformFiles]:
        """Where they overlap, the last counts. Daily data count before monthly."""
        timed = [(header, own, header.timeline) for header, own in self.files if header.timeline]
        # A file with a lone time step goes with the others.
        step = next((timeline.step for _, _, timeline in timed if timeline.step), 0)
        groups = defaultdict(list)
        for header, own, timeline in timed:
            units = self.labels.units.get(self.name) if not header.table else None
            units = units or str(header.fields[own].attrs.get("units", ""))
            key = own, units, timeline.calendar, timeline.step or step
            groups[key].append((header, own, timeline))
        found = [
            UniformFiles(self.name, JoinedFiles.joined(files), key[1])
            for key, files in groups.items()
        ]
        finer = [group for group in found if group.step < MONTH]
        return [
            group
            for group in found
            if group.step == MONTH and not np.isin(group.days, _union(finer)).all()
        ] + finer

    @cached_property
    def days(self) -> np.ndarray:
        days = _union(self.groups)
        days = np.intersect1d(days, self.across.days) if self.across else days
        if not days.size:
            raise InputError(f"{self.origin}: {self.name} covers no whole day. Add more data.")
        return days

    @property
    def origin(self) -> str:
        return ", ".join(dict.fromkeys(group.series.origin for group in self.groups))

    @property
    def monthly(self) -> bool:
        return any(group.step == MONTH for group in self.groups)

    @property
    def hourly(self) -> bool:
        return any(group.step < DAY for group in self.groups)

    @property
    def treatment(self) -> list[str]:
        steps = [text for group in self.groups for text in group.treatment]
        if self.across:
            steps = [text for text in steps if not text.startswith("read from")]
            low = ", too low since they are means" if not self.hourly else ""
            steps.insert(0, f"from the wind's two components{low}")
        return list(dict.fromkeys(steps))

    def lazily(self, locator: Locator, days: np.ndarray) -> dask.array.Array:
        """Values over (lake, day), NaN in gaps."""
        parts = []
        for group in filter(None, (group.around(days) for group in self.groups)):
            group, values = self._native(group, locator)
            convert, chunks = partial(group.daily, days=days), (values.chunks[0], days.size)
            meta, name = np.empty((0, 0), np.float32), f"daily-{values.name}"
            parts.append(
                dask.array.map_blocks(convert, values, chunks=chunks, meta=meta, name=name)
            )
        joined = parts[0]
        for later in parts[1:]:
            joined = dask.array.where(np.isnan(later), joined, later)
        return joined

    def _native(
        self, group: UniformFiles, locator: Locator
    ) -> tuple[UniformFiles, dask.array.Array]:
        if not self.across:
            return group, group.native(locator)
        own = group.series.timeline.centres
        for other in self.across.groups:
            theirs = other.series.timeline.centres
            if other.step == group.step and (shared := np.isin(own, theirs)).any():
                group, other = group.only(shared), other.only(np.isin(theirs, own))
                return group, dask.array.hypot(group.native(locator), other.native(locator))
        raise InputError(
            f"{group.series.origin}: the wind's other component is not given at the same times. "
            "Give both alike, or give the wind's speed."
        )


def run_variables(headers: Sequence[Header], labels: Labels) -> dict[str, RunVariable]:
    """The weather variables that some files hold, by their CMIP names."""
    refuse_unknown(labels)
    files = defaultdict(list)
    for header in headers:
        for name, own in recognise_variables(header, labels).items():
            refuse_rivals(name, own, header, labels)
            files[name].append((header, own))
    variables = {name: RunVariable(name, found, labels) for name, found in files.items()}
    if "sfcWind" not in variables and {"uas", "vas"} <= variables.keys():
        variables["sfcWind"] = RunVariable("uas", files["uas"], labels, variables["vas"])
    return variables


def _union(groups: Sequence[UniformFiles]) -> np.ndarray:
    days = [group.days for group in groups]
    return days[0] if len(days) == 1 else np.unique(np.concatenate([np.array([], "M8[D]"), *days]))
