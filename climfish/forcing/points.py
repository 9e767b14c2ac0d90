"""Any variables of a source at the lakes, as the files have them."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import xarray as xr

from climfish.core.constants import HOUR
from climfish.core.cubes import SYNTHETIC, with_origin
from climfish.core.errors import InputError
from climfish.core.variables import describe
from climfish.forcing.assembly.joined_files import JoinedFiles
from climfish.forcing.assembly.runs import one_run
from climfish.forcing.days.time_axes import STANDARD, TimeAxis
from climfish.forcing.files.cells import Locator
from climfish.forcing.files.headers import Header, read_headers
from climfish.forcing.files.sources import Source
from climfish.forcing.options import Interpolation, Reading
from climfish.io.documents import validate
from climfish.lakes.table import LakesLike, read_places

_TIMELESS = TimeAxis(STANDARD, np.zeros(1, int), np.zeros(1, int), 0)


def extract_points(
    source: Source,
    lakes: LakesLike,
    *,
    max_distance_km: float | None = None,
    interpolation: Interpolation = "nearest",
    land_mask: bool = False,
) -> xr.Dataset:
    """Every variable of a source at each lake; lazy, in native units and calendar.

    Where files overlap in time, the one given last is used, and a scenario rather than history.

    Args:
        source: one model run, as a file, glob, folder, Zarr store, URL or Dataset, or a list.
        lakes: as `read_lakes` takes or gives. Names and positions are enough.
        max_distance_km: how far a lake may be from its cell. By default, the grid's spacing.
        interpolation: 'nearest', or 'inverse_distance' over the four nearest cells.
        land_mask: use only cells that the source's `sftlf` or `lsm` calls land or, without those,
            cells that have data.

    Returns:
        A Dataset with each of the source's variables over `lake` and the source's own time, and the
        `cell_latitude`, `cell_longitude` and `cell_distance` (km) of each lake's cell.
    """
    options = {"max_distance_km": max_distance_km, "interpolation": interpolation}
    reading = validate(options | {"land_mask": land_mask}, Reading, "extract_points")
    lakes = read_places(lakes)
    headers = one_run(read_headers(source, reading), "extract_points")
    locator, files = Locator(headers, lakes, reading), defaultdict(list)
    for header in headers:
        for name in header.fields:
            files[name].append(header)
    _refuse_mixed("calendars", {h.timeline.calendar: h for h in headers if h.timeline})
    points = xr.merge([_at_lakes(name, files[name], locator) for name in files], join="outer")
    points = points.assign_coords(
        {"lake": lakes["lake"].values, **locator.coordinates(headers[-1])}
    )
    points = points.assign_coords(describe(xr.Dataset(coords=points.coords)).coords)
    synthetic = int(any(header.synthetic for header in headers))
    return with_origin(points.drop_attrs(deep=False).assign_attrs({SYNTHETIC: synthetic}))


def _at_lakes(name: str, headers: Sequence[Header], locator: Locator) -> xr.DataArray:
    field = headers[-1].fields[name]
    timed = [(h, name, h.timeline) for h in headers if h.timeline and h.fields[name].timed]
    _refuse_mixed(f"units of {name}", {str(h.fields[name].attrs.get("units")): h for h in headers})
    _refuse_mixed("time steps", {f"{t.step / HOUR:g} h": h for h, _, t in timed if t.step})
    series = JoinedFiles.joined(timed or [(headers[-1], name, _TIMELESS)])
    series.sample(locator)
    values = xr.DataArray(series.lazily(locator), dims=("lake", "time"), name=name)
    values = values.assign_coords(time=series.timeline.dates()) if timed else values[:, 0]
    return values.assign_attrs(field.attrs)


def _refuse_mixed(what: str, files: dict[str, Header]) -> None:
    if len(files) > 1:
        listed = ", ".join(f"{value} in {header.origin}" for value, header in files.items())
        raise InputError(
            f"The files have different {what}: {listed}. Extract them separately, or use "
            "read_forcing, which converts them."
        )
