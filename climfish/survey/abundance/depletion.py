"""The size of a closed stock from the way that catches fall as fish are taken out."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from climfish.core.errors import InputError
from climfish.survey.stats.regression import along, linear
from climfish.survey.stats.result import (
    Curve,
    Fit,
    FitError,
    could_be_zero,
    derived,
    is_a_rise,
    labelled,
    with_doubts,
)
from climfish.survey.stats.samples import (
    check_choice,
    check_counts,
    check_enough,
    check_positive,
    complete,
)

_NOT_DEPLETED = (
    "The catches rise or stay level, so the stock was not depleted and its size cannot be "
    "estimated. Fish may have moved in, or too few were taken."
)
LOW_CAPTURE = 0.2


def fit_depletion(
    catch: ArrayLike,
    effort: ArrayLike,
    *,
    method: Literal["leslie", "delury"] = "leslie",
    ricker: bool = False,
) -> Fit:
    """The size of a closed stock, from the fall of its catches.

    Args:
        catch: on each occasion, in the order that they were taken.
        effort: on each occasion, or one value for all.
        method: 'leslie' regresses CPUE on the catch so far, and 'delury' log CPUE on the effort so
            far.
        ricker: let "so far" include half of the current occasion.

    Returns:
        A `Fit` of the first stock `n0`, in the unit of the catch, and the catchability `q` for each
        unit of effort.
    """
    check_choice("method", method, ("leslie", "delury"))
    efforts = effort if np.ndim(effort) else np.full(np.shape(catch), effort)
    data = _occasions(3, catch=catch, effort=efforts)
    check_positive(data, "effort")
    if method == "delury":
        check_positive(data, "catch")
    spent = data["catch" if method == "leslie" else "effort"]
    so_far = (spent.cumsum() - spent * (0.5 if ricker else 1)).to_frame(f"{spent.name} so far")
    cpue = data["catch"] / data["effort"]
    scale, back = (np.asarray, np.asarray) if method == "leslie" else (np.log, np.exp)
    fit = linear(f"{'Leslie' if method == 'leslie' else 'DeLury'} depletion", so_far, scale(cpue))
    if not is_a_rise(-fit.estimate.iloc[1], so_far.to_numpy(), np.abs(scale(cpue)).max()):
        raise FitError(_NOT_DEPLETED)
    fit = derived(
        along(fit, so_far.assign(CPUE=cpue), to_response=back),
        lambda first, slope: {"n0": back(first) / -slope, "q": -slope},
    )
    return with_doubts(fit, _depletion_doubts(fit, data["catch"]))


def _depletion_doubts(fit: Fit, catch: pd.Series) -> dict[str, bool]:
    return {
        "the fall in CPUE is within chance, so n0 has no upper limit.": could_be_zero(fit, "q"),
        "n0 is below the total catch, so catchability changed or fish moved in.": (
            fit.estimate["n0"] < catch.sum()
        ),
        "the catches are not counts. n0 has their units, and means nothing if they are CPUE.": (
            (catch % 1).any()
        ),
    }


def fit_removal(
    catch: ArrayLike, *, method: Literal["carle_strub", "zippin"] = "carle_strub"
) -> Fit:
    """The size of a closed stock, from passes of equal effort.

    Args:
        catch: the number of fish in each pass, in order.
        method: 'zippin' (1956), or 'carle_strub' (1978), which has a uniform prior on p. Both take
            Zippin's variances.

    Returns:
        A `Fit` of the first stock `n0`, a whole number of fish, and the chance of capture in a
        pass, `p`.
    """
    check_choice("method", method, _REMOVALS)
    counts = _occasions(2, catch=catch)["catch"]
    check_counts(counts, "A removal estimate", "Give the number of fish in each pass.")
    passes, total = len(counts), int(counts.sum())
    # X: the passes that fish were spared by having been caught already.
    spared = int(counts @ np.arange(passes)[::-1])
    if 2 * spared <= total * (passes - 1):
        raise FitError(_NOT_DEPLETED)
    name, too_small = _REMOVALS[method]
    n0 = _first_from(total, lambda n: not too_small(n, total, spared, passes))
    p = total / (passes * n0 - spared)
    values, covariance = np.array([n0, p]), _removal_covariance(n0, p, passes)
    fit = labelled(
        f"{name} removal",
        {"n0": n0, "p": p},
        covariance,
        total,
        data=pd.DataFrame({"pass": np.arange(1, passes + 1), "catch": counts}),
        _curve=Curve(lambda number, n0, p: n0 * p * (1 - p) ** (number - 1), values, covariance),
    )
    weak = f"a pass catches under {LOW_CAPTURE:.0%} of the fish, so n0 is unreliable."
    return with_doubts(fit, {weak: p < LOW_CAPTURE})


def _first_from(start: int, large_enough: Callable[[int], bool]) -> int:
    beyond = start
    while not large_enough(beyond):
        beyond *= 2
    return bisect_left(range(beyond), True, lo=start, key=large_enough)


def _zippin_too_small(n: int, total: int, spared: int, passes: int) -> bool:
    exposed = passes * n - spared
    return (n + 0.5) * (1 - total / exposed) ** passes >= n - total + 0.5


def _carle_strub_too_small(n: int, total: int, spared: int, passes: int) -> bool:
    exposed = passes * n - spared + np.arange(passes)
    return (n + 1) * np.prod((exposed - total + 1) / (exposed + 2)) >= n - total + 1


_REMOVALS: dict[str, tuple[str, Callable[[int, int, int, int], bool]]] = {
    "carle_strub": ("Carle-Strub", _carle_strub_too_small),
    "zippin": ("Zippin", _zippin_too_small),
}


def _removal_covariance(n0: int, p: float, passes: int) -> np.ndarray:
    q = 1 - p
    missed = q**passes
    information = (1 - missed) ** 2 - (passes * p) ** 2 * q ** (passes - 1)
    if information <= 0:
        raise FitError(_NOT_DEPLETED)
    joint = -passes * p**2 * missed
    matrix = [[n0 * (1 - missed) * missed, joint], [joint, q * p**2 * (1 - missed) / n0]]
    return np.array(matrix) / information


def _occasions(fewest: int, **arrays: ArrayLike) -> pd.DataFrame:
    data = complete(**arrays)
    if len(data) and data.index[-1] >= len(data):
        raise InputError(
            "An occasion in the middle is missing, so the fish taken before the later ones are "
            "unknown. Fill it in, or end the series there."
        )
    check_positive(data, "catch", or_zero=True)
    check_enough(len(data), fewest, "occasions")
    return data
