"""A species as it is being fitted: the fish, the values so far, and the account of them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from climfish.biology.models import model_of
from climfish.biology.parameter import Parameter
from climfish.biology.species import Species
from climfish.core.errors import InputError
from climfish.survey.stats.groups import Groups, fit_groups
from climfish.survey.stats.result import Fit, FitError

_WORDS = {"mature": "known maturity", "eggs": "a count of eggs", "age": "an age"}


def rounded(value: float, digits: int = 6) -> float:
    return float(f"{value:.{digits}g}")


@dataclass
class Fitting:
    """In `fish`, `age` is the model's: that of the autumn whose length the fish has."""

    origin: str
    fish: pd.DataFrame
    species: Species
    fishing_mortality: float
    fits: dict[str, Fit | Groups] = field(default_factory=dict)
    refused: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    simulated: pd.DataFrame = field(default_factory=pd.DataFrame)

    def having(self, *names: str) -> pd.DataFrame:
        """Those columns, of the fish that have them all."""
        rows = self.fish.reindex(columns=names).dropna()
        if rows.empty:
            wanted = " and ".join(_WORDS.get(name, f"a {name}") for name in names)
            raise FitError(f"No fish has {wanted}.")
        return rows

    @contextmanager
    def attempt(self, title: str) -> Iterator[None]:
        """Record a refusal under its title, and go on."""
        try:
            yield
        except FitError as refusal:
            self.refused[title] = str(refusal)

    def describe(self, title: str, fit: Callable[..., Fit], *names: str) -> Fit | None:
        """Fit some columns for the report, for all fish and for each sex."""
        with self.attempt(title):
            self.fits[title] = found = fit(*(column for _, column in self.having(*names).items()))
            if "sex" in self.fish and self.fish["sex"].nunique() > 1:
                with self.attempt(f"{title} by sex"):
                    rows = self.having(*names, "sex")
                    columns = (rows[name] for name in names)
                    self.fits[f"{title} by sex"] = fit_groups(fit, *columns, by=rows["sex"])
            return found
        return None

    def adopt(self, fit: Fit, keys: Mapping[str, str], *, n: int | None = None) -> None:
        """Take estimates as parameters. `keys` gives each parameter's name in the fit."""
        self.set(
            {
                key: Parameter(
                    value=rounded(fit.estimate[name]),
                    se=rounded(fit.se[name], 3),
                    n=fit.n if n is None else n,
                    status="fitted",
                    source=f"{fit.method}; {self.origin}",
                )
                for key, name in keys.items()
            }
        )

    def set(self, changes: Mapping[str, Any]) -> None:
        try:
            self.species = self.species.with_parameters(changes)
        except InputError as error:
            raise FitError(f"The estimate is not one that the model allows. {error}") from None

    def method(self, process: str) -> Any:
        """How the species' model of a process says that it is fitted."""
        model = model_of(getattr(self.species, process))
        if model.fit is None:
            raise FitError(
                f"The {process} model '{model.name}' cannot be fitted to a survey alone."
            )
        return model.fit

    def value(self, key: str) -> float:
        return self.species.parameters[key].value
