"""What a matrix does in the long run, and how that depends on its elements (Caswell 2001)."""

from functools import partial

import numpy as np
import xarray as xr

from climfish.matrix.perron import damping_ratio, dominant
from climfish.matrix.results import analyse, result
from climfish.matrix.stacks import CELL, STAGE, Matrices, as_stack

RATE = {"growth_rate": result("dominant eigenvalue λ")}
EIGEN = {
    **RATE,
    "stable_stage": result("share of the stable population", STAGE),
    "reproductive_value": result("reproductive value relative to the first stage", STAGE),
    "sensitivity": result("sensitivity of λ", *CELL),
    "elasticity": result("elasticity of λ", *CELL),
}
DAMPING = {"damping_ratio": result("λ over the modulus of the next eigenvalue")}


def growth_rate(matrices: Matrices) -> xr.DataArray:
    """λ, the dominant eigenvalue: the factor by which the population grows in the long run.

    Args:
        matrices: one projection matrix or a stack, in any form that `eigen_analysis` takes.

    Returns:
        `growth_rate`, the factor for each time step, over the stack's dimensions.
    """
    return analyse(lambda block: dominant(block)[:1], RATE, as_stack(matrices))["growth_rate"]


def eigen_analysis(matrices: Matrices, *, damping: bool = True) -> xr.Dataset:
    """λ, stable stage structure, reproductive value, sensitivity, elasticity and damping ratio.

    Stages that never breed again have reproductive value 0. A periodic matrix has damping ratio 1:
    its population cycles round the stable structure for ever. Where λ is 0 or a repeated root, it
    has no derivative, and sensitivities and elasticities are NaN.

    Args:
        matrices: an array, nested lists, a DataFrame, a list or dict of these, or a DataArray whose
            last two dimensions (or `to_stage` and `from_stage`) are the rows and columns.
        damping: whether to give the damping ratio. It needs every eigenvalue, which takes far
            longer than all the rest on a stack of Leslie matrices.

    Returns:
        A Dataset with `growth_rate` (λ for each time step) and `damping_ratio`; `stable_stage` and
        `reproductive_value` over `stage`; and `sensitivity` and `elasticity` over `to_stage` and
        `from_stage`.

    Example:
        >>> analysis = climfish.matrix.eigen_analysis([[1, 4], [0.5, 0]])
        >>> round(analysis["growth_rate"].item(), 6)
        2.0
        >>> analysis["stable_stage"].values.round(6).tolist()
        [0.8, 0.2]
    """
    outputs = EIGEN | DAMPING if damping else EIGEN
    return analyse(partial(_eigen_analysis, damping=damping), outputs, as_stack(matrices))


def _eigen_analysis(block: np.ndarray, damping: bool) -> tuple[np.ndarray, ...]:
    eigen = dominant(block)
    sensitivity = eigen.sensitivity()
    elasticity = block * sensitivity
    elasticity /= eigen.rate[..., None, None]
    results = (*eigen, sensitivity, elasticity)
    return (*results, damping_ratio(block)) if damping else results
