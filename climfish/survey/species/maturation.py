"""The maturation of a species, from a survey."""

from contextlib import suppress

import numpy as np
from scipy import stats

from climfish.biology.parameter import Parameter
from climfish.survey.life_history.comparisons import compare_maturity
from climfish.survey.life_history.maturity import fit_maturity
from climfish.survey.life_history.reaction_norm import fit_reaction_norm, maturing_fish
from climfish.survey.life_history.spawning import fit_spawning_ogive
from climfish.survey.species.fitting import Fitting, rounded
from climfish.survey.species.schedule import Schedule
from climfish.survey.stats.groups import Groups
from climfish.survey.stats.result import Fit, FitError, derived, is_a_rise

AGE_AT_MATURITY = "age at maturity"
CLEARLY = 0.01  # the p value at which a difference changes the method
_BAROT = "reaction norm by Barot's method"


def maturation(fitting: Fitting) -> None:
    fitting.having("mature")
    fitting.describe("length at maturity", fit_maturity, "length", "mature")
    by_age = fitting.describe(AGE_AT_MATURITY, fit_maturity, "age", "mature")
    fitting.having("age", "length", "mature")
    if by_age is None or by_age.notes:
        raise FitError("It needs a sound age at maturity, which these fish do not give.")
    a50 = _of_egg_layers(fitting, by_age).estimate["x50"]
    if fitting.method("maturation") == "ogive":
        _spawning_ogive(fitting, a50)
    else:
        _reaction_norm(fitting, a50)


def _of_egg_layers(fitting: Fitting, pooled: Fit) -> Fit:
    """The ogive to follow. The model has one sex, so where two differ it goes on with females."""
    sexes = fitting.fits.get(f"{AGE_AT_MATURITY} by sex")
    females = sexes.fits.get("female") if isinstance(sexes, Groups) else None
    if females is None or females.notes:
        return pooled
    with suppress(FitError):
        sexed = fitting.having("age", "mature", "sex")
        tests = compare_maturity(sexed["age"], sexed["mature"], sexed["sex"] == "female")
        if tests.loc["any", "p"] < CLEARLY:
            fish = fitting.fish
            fitting.fish = fish.assign(mature=fish["mature"].where(fish["sex"] == "female"))
            fitting.notes.append(
                "The sexes mature at different ages. The file follows the females."
            )
            return females
    return pooled


def _reaction_norm(fitting: Fitting, a50: float) -> None:
    """Barot's norm where it is sound and gives the observed maturity at age; else one that does."""
    fish = maturing_fish(**fitting.having("age", "length", "mature"))
    schedule = Schedule.of(fish, fitting.value("birth.length"))
    with fitting.attempt(_BAROT):
        fitting.fits[_BAROT] = barot = fit_reaction_norm(**fish, before_growth=True)
        _adopt_barot(fitting, barot, schedule, a50)
        return
    width = fitting.species.parameters["maturation.width"]
    fit = schedule.fit(a50, width.value, fitting.value("maturation.intercept_sd"))
    fitting.fits["reaction norm from maturity at age"] = fit
    fitting.adopt(fit, {f"maturation.{name}": name for name in fit.estimate.index})
    fitting.notes.append(
        "The reaction norm was fitted to the share mature at each age, at "
        f"{'the inherited' if width.inherited_from else 'the fitted'} width. Its slope, and so the "
        "response of maturation to faster growth, rests on that width."
    )


def _adopt_barot(fitting: Fitting, barot: Fit, schedule: Schedule, a50: float) -> None:
    if barot.statistics["midpoints_within_sample"] < 2:
        raise FitError(f"It is an extrapolation: {barot.notes[0]}")
    if barot.se["width"] > barot.estimate["width"] / 3:
        raise FitError("It is too vague to use. More fish of the maturing ages are needed.")
    spread = Parameter(value=0, source="the fitted width includes the spread among fish")
    fitting.adopt(barot, {"maturation.width": "width"})
    fitting.set({"maturation.intercept_sd": spread})
    best = schedule.fit(a50, barot.estimate["width"], 0)
    excess = schedule.misfit(*barot.estimate, 0) + 2 * best.statistics["loglik"]
    if stats.chi2.sf(excess, 2) < CLEARLY:
        raise FitError("Its line does not give the observed maturity at age. Its width is used.")
    fitting.adopt(barot, {"maturation.intercept": "intercept", "maturation.slope": "slope"})


def _spawning_ogive(fitting: Fitting, a50: float) -> None:
    ogive = fit_spawning_ogive(**fitting.having("age", "length", "mature"), interaction=False)
    fitting.fits["spawning ogive"] = ogive
    if not is_a_rise(ogive.estimate["length"], fitting.having("length")["length"]):
        raise FitError("Among fish of one age, the longer do not spawn more often.")
    reference = rounded(a50, 3)
    fit = derived(
        ogive,
        lambda intercept, age, length: {
            "reference_length": -(intercept + age * reference) / length,
            "age_effect": age,
            "length_effect": length,
        },
    )
    fitting.adopt(fit, {f"maturation.{name}": name for name in fit.estimate.index})
    fitting.set(
        {
            "maturation.reference_age": Parameter(value=reference, source="set at the fitted A50"),
            "maturation.age_length_effect": Parameter(value=0, source="left out of the fit"),
        }
    )
    if np.any(fitting.value("maturation.air_effect")):
        fitting.notes.append(
            "The ogive is taken to hold at the inherited maturation.reference_air, "
            f"{fitting.value('maturation.reference_air'):g} °C. Set that to the mean summer air "
            "temperature of the survey's years."
        )
