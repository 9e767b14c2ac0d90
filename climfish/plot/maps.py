"""A value for each lake, at the lake's position."""

from textwrap import fill
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm, Normalize
from matplotlib.ticker import FuncFormatter

from climfish.analysis.regional import lakes_of
from climfish.core.errors import InputError
from climfish.plot.style import axes, mark_synthetic, plain


def lake_map(
    values: xr.DataArray,
    lakes: xr.Dataset | xr.DataTree,
    *,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """A map of lakes, coloured by a value. Those without one are crosses.

    Args:
        values: over `lake`, and no other dimension.
        lakes: the lake table, for the positions.
        label: the title of the colour bar. By default, the variable's name and units.
        ax: the axes to draw on. By default, those of a new figure.

    Returns:
        The axes that were drawn on.
    """
    values = values.squeeze([dim for dim, n in values.sizes.items() if n == 1 and dim != "lake"])
    if values.dims != ("lake",):
        raise InputError(
            f"A map shows one value for each lake, but these lie over {values.dims}. Select or "
            "average along the other dimensions."
        )
    table, numbers = lakes_of(values, lakes), values.values.astype(float)
    north, east = table["latitude"].values, _in_one_piece(table["longitude"].values)
    known, size = np.isfinite(numbers), float(np.clip(4000 / numbers.size, 4, 45))
    ax = axes(ax)
    dots = ax.scatter(
        east[known],
        north[known],
        size,
        numbers[known],
        edgecolors="0.3",
        linewidths=size / 100,
        **_colours(numbers[known]),
    )
    if not known.all():
        ax.scatter(
            east[~known],
            north[~known],
            size / 2,
            "0.6",
            marker="x",
            linewidths=0.7,
            label="no value",
        )
        ax.legend(fontsize="small")  # In a frame, or its cross would pass for a lake.
    ax.figure.colorbar(dots, ax=ax, label=plain(label or _label(values)))
    _draw_graticule(ax, float(north.mean()))
    mark_synthetic(ax, values)
    return ax


def _in_one_piece(longitude: np.ndarray) -> np.ndarray:
    """Longitudes that do not jump within the region, at Greenwich or at the date line."""
    return min(
        (longitude + 180) % 360 - 180, longitude % 360, key=lambda east: np.ptp(east).round(6)
    )


def _colours(numbers: np.ndarray) -> dict[str, Any]:
    """Two hues around zero where there are both signs, and otherwise one scale."""
    if (numbers < 0).any() and (numbers > 0).any():
        return {"cmap": "RdBu_r", "norm": CenteredNorm()}
    return {"cmap": "viridis", "norm": Normalize()}


def _label(values: xr.DataArray) -> str:
    name, units = (
        values.attrs.get("long_name", values.name or "value"),
        values.attrs.get("units", "1"),
    )
    return fill(f"{name}" if units == "1" else f"{name} ({units})", 32)


def _draw_graticule(ax: Axes, latitude: float) -> None:
    """Degrees, stretched so that distances are true at the middle latitude."""
    ax.set_aspect(1 / max(np.cos(np.radians(latitude)), 0.1), adjustable="datalim")
    ax.xaxis.set_major_formatter(FuncFormatter(lambda east, _: f"{(east + 180) % 360 - 180:g}"))
    ax.set(xlabel="Longitude (°E)", ylabel="Latitude (°N)", axisbelow=True)
    ax.grid(color="0.9", linewidth=0.6)
