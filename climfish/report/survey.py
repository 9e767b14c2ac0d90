"""The report of a species fitted to a survey."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes

from climfish.plot.survey import survey_fit, survey_simulated
from climfish.report.html import embedded, render
from climfish.survey.species.fit import SpeciesFit
from climfish.survey.stats.groups import Groups
from climfish.survey.stats.result import Fit

LENGTH, AGE = "Length (cm)", "Age (years)"
_AXES = {
    "weight": (LENGTH, "Weight (g)"),
    "length at maturity": (LENGTH, None),
    "age at maturity": (AGE, None),
    "reaction norm": (AGE, "Length before growth (cm)"),
    "mortality": (AGE, "Fish caught"),
    "fecundity": (LENGTH, "Eggs"),
    "length at age": (AGE, LENGTH),
    "growth curve": ("Growing seasons", LENGTH),
}


def survey_report(result: SpeciesFit) -> str:
    """The page: the species' values, each fit against its data, and each row in doubt."""
    return render(
        "survey.html",
        result=result,
        survey=result.survey,
        simulated=dict(_simulated(result)),
        fits=[_section(title, fit, result.survey.synthetic) for title, fit in result.fits.items()],
    )


def _simulated(result: SpeciesFit) -> Iterator[tuple[str, str]]:
    for variable, caption in {"length": "Length at age", "mature": "Maturity at age"}.items():
        if not result.simulated.empty and result.simulated[f"survey_{variable}"].notna().any():
            yield caption, embedded(survey_simulated, result, variable)


def _section(title: str, fit: Fit | Groups, synthetic: bool) -> dict[str, Any]:
    xlabel, ylabel = _AXES.get(title.partition(" by ")[0], (None, None))

    def draw(ax: Axes) -> None:
        survey_fit(fit, xlabel=xlabel, ylabel=ylabel, ax=ax)
        if synthetic:
            ax.set_title("synthetic survey", loc="right", fontsize="x-small", color="0.4")

    return {
        "title": title[:1].upper() + title[1:],
        "image": embedded(draw),
        "rows": [
            (" ".join(map(str, name)) if isinstance(name, tuple) else name, row)
            for name, row in fit.table().iterrows()
        ],
        "remarks": _remarks(fit),
    }


def _remarks(fit: Fit | Groups) -> list[str]:
    if isinstance(fit, Fit):
        return [f"{fit.method}, n = {fit.n}.", *(f"Note: {note}" for note in fit.notes)]
    sizes = ", ".join(f"{one.n} {group}" for group, one in fit.fits.items())
    return [f"n = {sizes}.", *fit.remarks]
