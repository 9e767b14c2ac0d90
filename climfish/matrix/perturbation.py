"""How λ answers to changes in a matrix, or in the vital rates behind it (Caswell 2001)."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import xarray as xr

from climfish.core.errors import InputError
from climfish.matrix.perron import dominant
from climfish.matrix.results import SECOND_CELL, analyse, described, refuse_misfits, result
from climfish.matrix.stacks import CELL, Matrices, as_stack, in_stage_order, numbers

CURVATURE = {"second_derivative": result("second derivative of λ", *CELL, *SECOND_CELL)}
LTRE = {
    "contribution": result("contribution to the difference in λ", *CELL),
    "difference": result("λ of the treatment less λ of the reference"),
    "residual": result("part of the difference in λ that the contributions leave out"),
}
VITAL_RATES = {
    "estimate": result("value of the vital rate"),
    "sensitivity": result("sensitivity of λ"),
    "elasticity": result("elasticity of λ"),
}
RELATIVE_STEP = 1e-4
# A central difference of fourth order: the weight of each multiple of the step.
STENCIL = {-2: 1 / 12, -1: -2 / 3, 1: 2 / 3, 2: -1 / 12}


def second_derivatives(matrices: Matrices) -> xr.DataArray:
    """∂²λ / ∂a(i, j) ∂a(k, l), over (to_stage, from_stage, to_stage_2, from_stage_2).

    It comes from the group inverse of λI - A (Deutsch and Neumann 1984), which needs no other
    eigenvector, so it holds for matrices that cannot be diagonalised.

    Args:
        matrices: one projection matrix or a stack, in any form that `eigen_analysis` takes.

    Returns:
        `second_derivative`, over the stack's dimensions and those four.
    """
    return analyse(_second_derivatives, CURVATURE, as_stack(matrices))["second_derivative"]


def _second_derivatives(block: np.ndarray) -> tuple[np.ndarray]:
    eigen = dominant(block)
    sensitivity, rate = eigen.sensitivity(), eigen.rate[..., None, None]
    projector, identity = sensitivity.swapaxes(-2, -1), np.eye(block.shape[-1])
    shifted = np.where(np.isnan(projector), identity, rate * (identity + projector) - block)
    group_inverse = np.linalg.inv(shifted) - projector / rate
    half = np.einsum("...il,...jk->...ijkl", sensitivity, group_inverse)
    return (half + np.einsum("...ijkl->...klij", half),)


def ltre(treatment: Matrices, reference: Matrices) -> xr.Dataset:
    """Which elements make λ differ: a life table response experiment of fixed design.

    An element's contribution is its difference times the sensitivity of the matrix midway between
    the two. Stacks broadcast, so every year can be set against one reference.

    Args:
        treatment: the matrix, or the stack, whose λ is to be explained.
        reference: the matrix that it is set against.

    Returns:
        A Dataset with each element's `contribution`, the `difference` in λ, and the `residual` that
        the contributions leave out.
    """
    stack = as_stack(treatment)
    return analyse(_ltre, LTRE, stack, in_stage_order(as_stack(reference), stack, "The reference"))


def _ltre(treatment: np.ndarray, reference: np.ndarray) -> tuple[np.ndarray, ...]:
    contribution = (treatment - reference) * dominant((treatment + reference) / 2).sensitivity()
    difference = dominant(treatment).rate - dominant(reference).rate
    return contribution, difference, difference - contribution.sum(axis=(-2, -1))


def vital_rate_sensitivity(
    build: Callable[..., Matrices], rates: Mapping[str, float | xr.DataArray]
) -> xr.Dataset:
    """Sensitivity and elasticity of λ to the rates that a matrix is made of, over `vital_rate`.

    Args:
        build: takes the rates as keyword arguments, each one number, and returns the matrix.
        rates: their values. The dimensions of any DataArray among them join the result.

    Returns:
        A Dataset over `vital_rate`, with each rate's `estimate`, `sensitivity` and `elasticity`.
    """
    values = _vital_rates(rates)
    sensitivity, growth = xr.apply_ufunc(
        partial(_rate_sensitivities, build=build, names=list(rates)),
        values,
        input_core_dims=[["vital_rate"]],
        output_core_dims=[["vital_rate"], []],
        dask="parallelized",
        output_dtypes=[float, float],
    )
    return described(VITAL_RATES, [values, sensitivity, sensitivity * values / growth], values)


def _vital_rates(rates: Mapping[str, float | xr.DataArray]) -> xr.DataArray:
    if not len(rates):
        raise InputError("No vital rate was given. Pass them by name: {'survival': 0.6}.")
    for name, rate in rates.items():
        if not isinstance(rate, xr.DataArray) and numbers(rate, name).ndim:
            raise InputError(f"The vital rate {name} must be one number, or a DataArray.")
    arrays = {name: xr.DataArray(rate).astype(float) for name, rate in rates.items()}
    refuse_misfits(*arrays.values())
    values = xr.Dataset(arrays).to_dataarray("vital_rate").transpose(..., "vital_rate")
    return values.chunk(vital_rate=-1) if values.chunks else values


def _rate_sensitivities(
    block: np.ndarray, build: Callable[..., Matrices], names: list[str]
) -> tuple[np.ndarray, np.ndarray]:
    def matrix(values: np.ndarray) -> Matrices:
        return build(**dict(zip(names, values, strict=True)))

    sensitivities, growth = np.empty(block.shape), np.empty(block.shape[:-1])
    for index in np.ndindex(growth.shape):
        values = block[index]
        eigen = dominant(as_stack(matrix(values)).values)
        steps = np.diag(RELATIVE_STEP * np.where(values == 0, 1, np.abs(values)))
        slopes = [
            sum(weight * np.asarray(matrix(values + k * step)) for k, weight in STENCIL.items())
            / step.sum()
            for step in steps
        ]
        sensitivities[index] = np.einsum("rij,ij->r", slopes, eigen.sensitivity())
        growth[index] = eigen.rate
    return sensitivities, growth
