"""Total mortality from the ages of a catch, and natural mortality from growth."""

from typing import Any, Literal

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

Ages = tuple[float, float | None] | None

CUT_SHORT = 0.02  # the share of the fish whose absence biases Chapman-Robson by about a tenth

_NO_DECLINE = (
    "The catch does not fall with age over ages {:g} to {:g}, so it says nothing of mortality. "
    "Start at an age that the gear catches fully, or pool more years."
)


def fit_catch_curve(
    age: ArrayLike, catch: ArrayLike | None = None, *, ages: Ages = None, weighted: bool = False
) -> Fit:
    """Total mortality, natural and fishing together, from the fall of log catch with age.

    Args:
        age: in years: of each fish, or of each entry of `catch`.
        catch: counts or CPUE. Without it, each age given is one fish.
        ages: the first and the last age to use. By default, from the commonest on.
        weighted: weigh each age by its log catch in the unweighted line (Maceina and Bettoli 1998),
            which needs counts.

    Returns:
        A `Fit` of `z` (per year), the yearly `survival`, and the line's `intercept`.
    """
    limb = _descending_limb(age, catch, ages)
    empty = limb["age"][limb["catch"] == 0]
    limb = limb[limb["catch"] > 0]
    fit = _log_catch_line(limb, 1.0)
    if weighted:
        check_counts(limb["catch"], "A weighted catch curve", "Leave out weighted.")
        weights = fit.estimate["intercept"] + fit.estimate["age"] * limb["age"]
        fit = _log_catch_line(limb[weights > 0], weights[weights > 0])
    fit = derived(
        fit, lambda first, slope: {"z": -slope, "survival": np.exp(slope), "intercept": first}
    )
    left_out = f"ages with no catch were left out ({', '.join(f'{a:g}' for a in empty)})."
    return with_doubts(
        fit, {"z is within chance of zero.": could_be_zero(fit, "z"), left_out: len(empty)}
    )


def _log_catch_line(limb: pd.DataFrame, weights: ArrayLike) -> Fit:
    check_enough(len(limb), 3, "ages with a catch on the descending limb")
    method = "catch curve (total mortality, not natural)"
    fit = linear(method, limb[["age"]], np.log(limb["catch"]), weights=weights)
    if not is_a_rise(-fit.estimate["age"], limb["age"]):
        raise FitError(_NO_DECLINE.format(limb["age"].min(), limb["age"].max()))
    return along(fit, limb, to_response=np.exp)


def fit_chapman_robson(
    age: ArrayLike,
    catch: ArrayLike | None = None,
    *,
    ages: Ages = None,
    variant: Literal["smith", "hoenig", "original"] = "smith",
) -> Fit:
    """Survival and total mortality, natural and fishing together, from counts at age.

    Args:
        age: in years: of each fish, or of each entry of `catch`.
        catch: counts. Without them, each age given is one fish.
        ages: the first and the last age to use. By default, from the commonest on.
        variant: 'original' takes z = -ln S, 'hoenig' corrects its bias (Hoenig et al. 1983), and
            'smith' also scales its error by the overdispersion (Smith et al. 2012).

    Returns:
        A `Fit` of `z` (per year) and the yearly `survival`.
    """
    check_choice("variant", variant, ("smith", "hoenig", "original"))
    limb = _descending_limb(age, catch, ages)
    check_counts(limb["catch"], "Chapman-Robson", "Give the counts, or use fit_catch_curve.")
    caught = limb[limb["catch"] > 0]
    line = _log_catch_line(caught, 1.0)  # Its formula gives a mortality even where catches rise.
    first = limb["age"].min()
    counts, years = limb["catch"].to_numpy(), limb["age"].to_numpy() - first
    n, total = counts.sum(), counts @ years
    survival = total / (n + total - 1)
    survival_se = np.sqrt(survival * (survival - (total - 1) / (n + total - 2)))
    z, z_se = -np.log(survival), survival_se / survival
    if variant != "original":
        z -= (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))
        z_se = -np.expm1(-z) / np.sqrt(n * np.exp(-z))
    if variant == "smith":
        expected = caught["catch"].iloc[0] * survival ** (years + first - caught["age"].iloc[0])
        z_se *= np.sqrt(np.sum((counts - expected) ** 2 / expected) / (len(counts) - 1))

    def log_catch(age: np.ndarray, z: float) -> np.ndarray:
        return np.log(n * (1 - np.exp(-z))) - z * (age - first)

    fit = labelled(
        "Chapman-Robson (total mortality, not natural)",
        {"z": z, "survival": survival},
        np.outer([z_se, -survival_se], [z_se, -survival_se]),
        int(n),
        data=caught,
        _curve=Curve(log_catch, np.array([z]), np.array([[z_se**2]]), np.exp),
    )
    return with_doubts(fit, _chapman_robson_doubts(fit, line, limb["age"], catch is not None))


def _chapman_robson_doubts(fit: Fit, line: Fit, ages: pd.Series, listed: bool) -> dict[str, bool]:
    """It takes every age that it is not given to have had no catch."""
    span = ages.max() - ages.min() + 1
    older = np.exp(line.estimate["age"] * span)  # their share, if the fall goes on
    return {
        "the fall of the catch with age is within chance.": could_be_zero(line, "age"),
        f"it takes no fish to be older than {ages.max():g}, though the catch has not run out by "
        "then, so z is too high. Use fit_catch_curve.": older > CUT_SHORT and older * fit.n > 3,
        "ages that are not listed are taken to have had no catch.": listed and len(ages) < span,
    }


def _descending_limb(age: ArrayLike, catch: ArrayLike | None, ages: Ages) -> pd.DataFrame:
    """The catch of each age in the range. Rows of one age are added up."""
    data = complete(age=age, catch=np.ones(np.shape(age)) if catch is None else catch)
    check_positive(data, "age", "catch", or_zero=True)
    totals = data.groupby("age")["catch"].sum()
    check_enough(len(totals), 3, "ages")
    if catch is None and np.diff(totals.index).min() < 1 - 1e-9:
        raise InputError("Fish are counted by age class, so give their ages in whole years.")
    if ages is None and totals.idxmax() == totals.index[-1]:
        raise FitError(_NO_DECLINE.format(*totals.index[[0, -1]]))
    if ages is not None and len(ages) != 2:
        raise InputError(f"ages is the first and the last age, such as (3, 8), but it is {ages}.")
    first, last = (totals.idxmax(), None) if ages is None else ages
    return totals.loc[first:last].reset_index()


def pauly_mortality(linf: Any, k: Any, temperature: Any) -> Any:
    """Natural mortality from growth and temperature (Pauly 1980).

    It is a regression across stocks, and for any one of them only a rough guide.

    Args:
        linf: L∞, in cm.
        k: von Bertalanffy's K, per year.
        temperature: the mean of the water, in °C.

    Returns:
        The rate per year.
    """
    for name, value in {"linf": linf, "k": k, "temperature": temperature}.items():
        if np.any(np.less_equal(value, 0)):
            raise InputError(f"Pauly's formula takes the logarithm of {name}: it must be above 0.")
    return 10 ** (
        -0.0066 - 0.279 * np.log10(linf) + 0.6543 * np.log10(k) + 0.4634 * np.log10(temperature)
    )
