"""Weight, mortality and fecundity of a species, from a survey."""

import numpy as np

from climfish.biology.models import model_of
from climfish.biology.parameter import Parameter
from climfish.survey.life_history.allometry import fit_fecundity, fit_weight_length
from climfish.survey.life_history.mortality import fit_catch_curve, fit_chapman_robson
from climfish.survey.species.fitting import Fitting, rounded
from climfish.survey.stats.result import Fit, FitError, could_be_zero, derived
from climfish.survey.stats.samples import check_enough

FEWEST_AGED = 30


def weight(fitting: Fitting) -> None:
    fish = fitting.having("length", "weight")
    fitting.fits["weight"] = fit = fit_weight_length(fish["length"], fish["weight"])
    _adopt_power_law(fitting, "weight", fit)


def _adopt_power_law(fitting: Fitting, section: str, fit: Fit) -> None:
    if could_be_zero(fit, "exponent"):
        raise FitError("The exponent is within chance of zero: the lengths span too little.")
    fitting.adopt(fit, {f"{section}.{name}": name for name in ("coefficient", "exponent")})


def fecundity(fitting: Fitting) -> None:
    """Recruitment is rescaled with it, as a species may count its eggs in any unit."""
    fish = fitting.having("length", "eggs")
    fitting.fits["fecundity"] = fit = fit_fecundity(fish["length"], fish["eggs"])
    usual = np.exp(np.log(fish["length"]).mean())
    before = fitting.value("fecundity.coefficient") * usual ** fitting.value("fecundity.exponent")
    _adopt_power_law(fitting, "fecundity", fit)
    ratio = fit.predict(usual)["fitted"].item() / (before or np.nan)
    source = f"rescaled so that a female of {usual:.0f} cm gives as many recruits as before"
    fitting.set(
        {"fecundity.egg_unit": Parameter(value=1, status="fitted", source="eggs were counted")}
    )
    if np.isfinite(ratio):
        for name, power in model_of(fitting.species.recruitment).egg_powers.items():
            key = f"recruitment.{name}"
            value = rounded(fitting.value(key) * ratio**power)
            fitting.set({key: Parameter(value=value, status="calibrated", source=source)})


def mortality(fitting: Fitting) -> None:
    """The level of natural mortality. How it changes with size or age is inherited."""
    ages = fitting.having("age")["age"]
    _make_room_for(fitting, int(ages.max()), len(ages))
    fitting.fits["mortality"] = curve = fit_catch_curve(ages, weighted=True)
    with fitting.attempt("mortality by Chapman-Robson"):
        fitting.fits["mortality by Chapman-Robson"] = fit_chapman_robson(ages)
    z, fishing = curve.estimate["z"], fitting.fishing_mortality
    check_enough(int(curve.data["catch"].sum()), FEWEST_AGED, "fish from the commonest age on")
    if could_be_zero(curve, "z"):
        raise FitError("The fall of the catch with age is within chance.")
    if z <= fishing:
        raise FitError(f"Total mortality is {z:.2f}, no more than the fishing mortality given.")
    level = _level(fitting, curve)
    keys = {f"mortality.{name}": name for name in level.estimate.index}
    fitting.adopt(level, keys, n=int(curve.data["catch"].sum()))
    fitting.notes.append(_total_not_natural(curve, fishing))


def _level(fitting: Fitting, curve: Fit) -> Fit:
    """The parameter with which the species' own pattern over age would give this catch curve."""
    section, fishing = fitting.species.mortality, fitting.fishing_mortality
    ages = np.arange(curve.data["age"].min(), curve.data["age"].max() + 1)
    if fitting.method("mortality") == "survival_by_age":
        steps = (ages - fitting.value("birth.age")).astype(int)
        factors = np.take(section.age_factors.value, steps, mode="clip").clip(1e-3)
        factor = np.exp(_as_the_curve_sees(curve, ages, np.log(factors)))
        return derived(curve, lambda z, *_: {"survival": np.exp(fishing - z) / factor})
    sizes = fitting.fish.reindex(columns=["age", "length"]).dropna().groupby("age")["length"].mean()
    relative = (
        np.interp(ages, sizes.index, sizes / section.reference_length.value)
        if len(sizes)
        else np.ones(len(ages))
    )
    factor = _as_the_curve_sees(curve, ages, relative**-section.exponent.value)
    return derived(curve, lambda z, *_: {"reference_rate": (z - fishing) / factor})


def _as_the_curve_sees(curve: Fit, ages: np.ndarray, yearly: np.ndarray) -> float:
    """The mean of a yearly rate, weighted as the slope of the catch curve weighs the ages."""
    used = curve.data["age"].to_numpy()
    suffered = np.interp(used, ages, np.cumsum(yearly) - yearly)
    weights = np.log(curve.predict(used)["fitted"].to_numpy()).clip(0)
    return np.polyfit(used, suffered, 1, w=np.sqrt(weights))[0]


def _total_not_natural(curve: Fit, fishing: float) -> str:
    ages = curve.data["age"]
    taken = (
        f"The file takes it less the fishing mortality that you gave, {fishing:g}."
        if fishing
        else "The file takes all of it as natural, which is too much if the lake is fished: then "
        "give --fishing-mortality."
    )
    return (
        f"A catch curve gives total mortality, not natural: Z = {curve.estimate['z']:.2f} a year "
        f"over ages {ages.min():g} to {ages.max():g}. {taken} It also takes recruitment as steady, "
        "and the aged fish as a fair sample of those ages."
    )


def _make_room_for(fitting: Fitting, oldest: int, n: int) -> None:
    if oldest > fitting.value("lifespan.max_age"):
        source = f"the oldest fish; {fitting.origin}"
        fitting.set(
            {"lifespan.max_age": Parameter(value=oldest, n=n, status="fitted", source=source)}
        )
