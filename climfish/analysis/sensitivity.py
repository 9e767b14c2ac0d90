"""Which parameters matter: global sensitivity analysis, on SALib."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, Literal

import numpy as np
import xarray as xr

from climfish.analysis.parameters import SAMPLE, checked_range, listed
from climfish.analysis.series import findings, mean, units_of
from climfish.core.cubes import in_one_chunk
from climfish.core.errors import InputError, suggestion
from climfish.core.extras import require

PARAMETER = "parameter"
SAMPLES = {"sobol": 256, "morris": 20}
# Our name for each of SALib's results, and its meaning.
INDICES = {
    "sobol": {
        "S1": ("first_order", "share of the variance due to the parameter alone"),
        "S1_conf": ("first_order_margin", "half of its 95 % interval"),
        "ST": ("total_order", "share of the variance, interactions included"),
        "ST_conf": ("total_order_margin", "half of its 95 % interval"),
    },
    "morris": {
        "mu": ("mean_effect", "mean effect of crossing the parameter's range"),
        "mu_star": ("absolute_effect", "mean size of that effect"),
        "mu_star_conf": ("absolute_effect_margin", "half of its 95 % interval"),
        "sigma": ("effect_sd", "spread of the effect, from curvature and interactions"),
    },
}


def sensitivity_indices(
    outcome: Callable[[dict[str, xr.DataArray]], xr.DataArray],
    ranges: Mapping[str, Sequence[float]],
    *,
    method: Literal["sobol", "morris"] = "sobol",
    samples: int | None = None,
    seed: int = 0,
) -> xr.Dataset:
    """Sobol's or Morris's indices over `parameter`, for each value that `outcome` gives.

    Args:
        outcome: called once, with each parameter as a DataArray over `sample`. It runs an engine
            with these and returns a variable. Replicates are averaged; other dimensions are kept,
            and the indices are lazy if the variable is.
        ranges: (low, high) by name. Values are uniform and independent, and the indices hold for
            these ranges only.
        method: Morris's ranks k parameters in `samples`·(k + 1) runs. Sobol's splits the variance,
            in `samples`·(k + 2).
        samples: by default 20 for Morris, and 256 for Sobol, where it should be a power of 2.
        seed: fixes the draws.

    Returns:
        A Dataset over `parameter`. Sobol's method gives the shares of variance `first_order` and
        `total_order`. Morris's gives `mean_effect`, `absolute_effect` and `effect_sd`, in the
        outcome's units. A variable ending in `_margin` is half of a 95 % interval.
    """
    if method not in INDICES:
        raise InputError(f"There is no method '{method}'. {suggestion(method, INDICES)}")
    count = SAMPLES[method] if samples is None else samples
    if not isinstance(count, int | np.integer) or count < 2:
        raise InputError(f"samples must be a whole number from 2, not {samples!r}.")
    names = listed(ranges)
    bounds = [checked_range(name, ranges[name]) for name in names]
    design, analyse = _plan(
        method, {"num_vars": len(names), "names": names, "bounds": bounds}, count, seed
    )
    columns = zip(names, design.T, strict=True)
    values = outcome({name: xr.DataArray(column, dims=SAMPLE) for name, column in columns})
    if not isinstance(values, xr.DataArray) or values.sizes.get(SAMPLE) != len(design):
        raise InputError(
            f"outcome must return a DataArray that still has the dimension '{SAMPLE}': "
            "lambda p: run_leslie(water, 'charr', parameters=p)['biomass'].mean('year')."
        )
    indices = xr.apply_ufunc(
        partial(_indices, analyse=analyse, keys=list(INDICES[method]), count=len(names)),
        in_one_chunk(mean(values.astype(float), "replicate"), SAMPLE),
        input_core_dims=[[SAMPLE]],
        output_core_dims=[[PARAMETER]] * len(INDICES[method]),
        vectorize=True,
        dask="parallelized",
        output_dtypes=[float] * len(INDICES[method]),
        dask_gufunc_kwargs={"output_sizes": {PARAMETER: len(names)}},
    )
    units = "1" if method == "sobol" else units_of(values)
    labelled = zip(INDICES[method].values(), indices, strict=True)
    results = {name: (index, meaning, units) for (name, meaning), index in labelled}
    return findings(results, values, method=method, runs=len(design)).assign_coords(
        {PARAMETER: names}
    )


def _plan(
    method: str, problem: dict[str, Any], count: int, seed: int
) -> tuple[np.ndarray, Callable[..., Any]]:
    """The values to run, over (sample, parameter), and the function that analyses the outcomes."""
    sampler, analyser = (
        require(f"SALib.{step}.{method}", "sensitivity", "A sensitivity analysis")
        for step in ("sample", "analyze")
    )
    options = {"seed": seed + 1}  # SALib takes a seed of 0 to be none.
    if method == "morris":
        design = sampler.sample(problem, count, **options)
        return design, partial(analyser.analyze, problem, design, **options)
    options["calc_second_order"] = False
    return sampler.sample(problem, count, **options), partial(analyser.analyze, problem, **options)


def _indices(
    outcomes: np.ndarray, analyse: Callable[..., Any], keys: list[str], count: int
) -> tuple[np.ndarray, ...]:
    """NaN if a run has no outcome, and 0 if no parameter moves it."""
    if not np.isfinite(outcomes).all():
        return (np.full(count, np.nan),) * len(keys)
    if not np.ptp(outcomes):
        return (np.zeros(count),) * len(keys)
    indices = analyse(outcomes)
    return tuple(np.asarray(indices[key], float) for key in keys)
