"""The shape of a species' growth, from a survey. Its rate needs the water temperature."""

from climfish.survey.life_history.biphasic import fit_biphasic
from climfish.survey.life_history.growth import fit_von_bertalanffy
from climfish.survey.species.fitting import Fitting
from climfish.survey.species.maturation import AGE_AT_MATURITY
from climfish.survey.stats.result import Fit, FitError


def growth(fitting: Fitting) -> None:
    fish = fitting.having("age", "length")
    fitting.describe("length at age", fit_von_bertalanffy, "age", "length")
    method = fitting.method("growth")
    seasons = fish["age"] + 1 - fitting.value("birth.age")
    birth = fitting.value("birth.length")
    with fitting.attempt("growth curve"):
        if method.curve == "biphasic":
            fitting.fits["growth curve"] = fit = fit_biphasic(
                seasons,
                fish["length"],
                maturation_age=_seasons_as_juvenile(fitting),
                weight_length=(
                    fitting.value("weight.coefficient"),
                    fitting.value("weight.exponent"),
                ),
                length_at_birth=birth,
                allometry=fitting.value("growth.allometry"),
            )
            if fit.estimate["r"] < 0:
                raise FitError(fit.notes[0])
            fitting.adopt(fit, {f"growth.{method.shape}": "r"})
        elif method.curve == "von_bertalanffy":
            fit = fit_von_bertalanffy(seasons, fish["length"], length_at_birth=birth)
            fitting.fits["growth curve"] = fit
            fitting.adopt(fit, {f"growth.{method.shape}": "linf"})


def _seasons_as_juvenile(fitting: Fitting) -> float:
    """Fish that are first mature at age a had a seasons as juveniles. A50 falls half a year short
    of their mean, because it is read between the whole ages at which fish are staged."""
    ogive = fitting.fits.get(AGE_AT_MATURITY)
    if not isinstance(ogive, Fit) or ogive.notes:
        raise FitError("The cost of spawning cannot be fitted without a sound age at maturity.")
    return ogive.estimate["x50"] + 0.5
