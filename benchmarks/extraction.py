"""Extraction from a many-file rotated grid, beside xarray's `open_mfdataset`.

The files are like CORDEX's: compressed, and stored one whole field at a time.
"""

import tempfile
import tracemalloc
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import dask
import numpy as np
import pandas as pd
import xarray as xr

from benchmarks.measure import best_time, print_table
from climfish import extract_points
from climfish.forcing.files import headers
from climfish.forcing.files.grids import unproject
from climfish.forcing.synthetic.generator import ROTATED_POLE

SIDE = 120
FILES = 30
DAYS_A_FILE = 60


def write_grid(folder: Path) -> list[Path]:
    rng = np.random.default_rng(0)
    axes = {"rlat": 8 + 0.11 * np.arange(SIDE), "rlon": -6 + 0.11 * np.arange(SIDE)}
    grid = xr.Dataset(coords=axes | {"rotated_pole": ((), 0, ROTATED_POLE)})
    grid.coords["lat"], grid.coords["lon"] = unproject(grid["rlat"], grid["rlon"], ROTATED_POLE)
    days = pd.date_range("2006-01-01", periods=FILES * DAYS_A_FILE)
    paths = [folder / f"tas_{number:03}.nc" for number in range(FILES)]
    encoding = {"tas": {"zlib": True, "complevel": 1, "chunksizes": (1, SIDE, SIDE)}}
    for path, time in zip(paths, np.split(days.values, FILES), strict=True):
        tas = rng.normal(280, 5, (DAYS_A_FILE, SIDE, SIDE)).astype(np.float32)
        cube = grid.assign(tas=(("time", "rlat", "rlon"), tas, {"units": "K"}))
        cube.assign_coords(time=time).to_netcdf(path, encoding=encoding)
    return paths


def lakes_on(path: Path, count: int) -> xr.Dataset:
    """Lakes on the centres of random cells, with those cells' indices."""
    rng = np.random.default_rng(1)
    index = {axis: xr.Variable("lake", rng.integers(SIDE, size=count)) for axis in ("rlat", "rlon")}
    cells = xr.load_dataset(path).isel(index)
    places = {"latitude": cells["lat"].variable, "longitude": cells["lon"].variable}
    return xr.Dataset(places | index, {"lake": np.arange(count).astype(str)})


def ours(paths: Sequence[Path], lakes: xr.Dataset) -> np.ndarray:
    headers._remembered.cache_clear()  # As on a first run.
    return extract_points(paths, lakes)["tas"].values


def peer(paths: Sequence[Path], lakes: xr.Dataset, **options: object) -> np.ndarray:
    """The peer is given the cells, and the options that xarray recommends for speed."""
    fast = {"data_vars": "minimal", "coords": "minimal", "compat": "override"}
    with xr.open_mfdataset(paths, **fast, **options) as cube:
        return cube["tas"].isel(rlat=lakes["rlat"].variable, rlon=lakes["rlon"].variable).values.T


def working_memory(read: Callable[[], np.ndarray]) -> tuple[float, float]:
    """The most that Python and NumPy held at once, and the size of the result, in MB."""
    tracemalloc.start()
    size = read().nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6, size / 1e6


def main() -> None:
    # With threads, open_mfdataset can crash in the netCDF library.
    with tempfile.TemporaryDirectory() as folder, dask.config.set(scheduler="synchronous"):
        paths = write_grid(Path(folder))
        peers = [peer, partial(peer, chunks={"time": -1})]
        rows = []
        for lakes in (lakes_on(paths[0], count) for count in (1, 1000)):
            np.testing.assert_array_equal(ours(paths, lakes), peers[1](paths, lakes))
            times = [best_time(partial(read, paths, lakes), repeats=2) for read in (ours, *peers)]
            rows.append([lakes.sizes["lake"], *times, times[0] / min(times[1:])])
        print(f"{FILES} files of {DAYS_A_FILE} days on {SIDE} × {SIDE} cells; CPU seconds\n")
        columns = [
            "lakes",
            "climfish",
            "open_mfdataset",
            "the same, a chunk a file",
            "ratio to best",
        ]
        print_table(columns, [[row[0], *(f"{value:.2f}" for value in row[1:])] for row in rows])
        print(f"1,000 lakes cost {rows[1][1] / rows[0][1]:.2f} times one lake (target: 2).\n")
        lakes, rows = lakes_on(paths[0], 100), []
        for count in (FILES // 10, FILES):
            peak, size = working_memory(partial(ours, paths[:count], lakes))
            rows.append([count, f"{peak:.1f}", f"{size:.1f}"])
        print_table(["files", "peak MB allocated for 100 lakes", "MB of result"], rows)


if __name__ == "__main__":
    main()
