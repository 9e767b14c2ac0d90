"""The Baltic perch case, the values of the perch species file, and the mixed model's speed.

The data are from the Swedish University of Agricultural Sciences: the heated Biotest basin (BT) and
its reference area (FM), as published by Lindmark, Karlsson and Gårdmark 2023, eLife 12:e82996.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from scipy.optimize import brentq
from statsmodels.formula.api import mixedlm

from benchmarks.measure import best_time, print_table, real_data
from climfish import run_leslie, survey
from climfish.biology.species_files import read_species
from climfish.seasons.idealised import idealised_water

AREAS = {"BT": "heated", "FM": "reference"}
HEATING_BEGAN = 1980
AGES, COHORTS = (4, 8), (1983, 1995)  # The catches cover these cohorts at all of these ages.
SKRUKKEBUKTA = {"peak": 15, "width": 60, "years": 2}
PASVIK = {"g": 6, "a50": 7.5, "fulton_k": 1.3, "water": 5.2}


def with_error(fit: survey.Fit, name: str, digits: int = 2) -> str:
    return f"{fit.estimate[name]:.{digits}f} ({fit.se[name]:.{digits}f})"


def growth(annuli: pd.DataFrame) -> None:
    """One length a fish, its last, so that the errors are independent."""
    last = annuli.query(f"cohort > {HEATING_BEGAN} and annulus == age")
    given = last["annulus"], last["annulus_length"]
    fits = survey.fit_groups(survey.fit_von_bertalanffy, *given, by=last["lake"])
    rows = [
        (area, fit.n, with_error(fit, "linf", 1), with_error(fit, "k", 3), *at_ages(fit))
        for area, fit in fits.fits.items()
    ]
    print_table(["area", "fish", "L∞ (cm)", "K", "length at 2", "at 5"], rows)
    print(*fits.remarks, survey.compare_growth(*given, last["lake"]), "", sep="\n")


def at_ages(fit: survey.Fit) -> list[float]:
    return list(fit.predict([2, 5])["fitted"].round(1))


def increments(annuli: pd.DataFrame) -> None:
    """Before and after, in both areas, so that an old difference is not taken for the heating."""
    rows = survey.increments(annuli).query("annulus <= 6").astype({"annulus": int})
    rows = rows.assign(
        basin=(rows["lake"] == "heated") * 1,
        after=(rows["year"] >= HEATING_BEGAN) * 1,
        area_year=rows["lake"] + rows["year"].astype(str),
    )
    chosen = survey.select_mixed(
        "increment ~ C(annulus) + basin + after",
        ["basin:after"],
        rows,
        random=["fish", "year", "area_year"],
    )
    print(chosen.table.to_string(), chosen.best, pd.Series(chosen.best.statistics), "", sep="\n")


def mortality(folder: Path) -> None:
    catches = pd.read_csv(folder / "catch_curve_dat.csv").replace({"area": AREAS})
    catches = catches[catches["age"].between(*AGES) & catches["cohort"].between(*COHORTS)]
    rows = []
    for area, own in catches.groupby("area"):
        curve = survey.fit_catch_curve(own["age"], own["cpue_numbers"])
        counts = survey.fit_chapman_robson(own["age"], own["catch_n"])
        rows.append((area, counts.n, with_error(curve, "z"), with_error(counts, "z")))
    print_table(["area", "fish", "Z, catch curve of CPUE", "Z, Chapman-Robson"], rows)
    caught = catches[catches["cpue_numbers"] > 0]
    print(survey.ancova(caught["age"], np.log(caught["cpue_numbers"]), caught["area"]), "\n")


def in_skrukkebukta(changes: dict[str, float]) -> pd.DataFrame:
    cube = run_leslie(idealised_water(**SKRUKKEBUKTA), "perch", parameters=changes)
    ages = cube[["length_at_age", "mature_at_age", "abundance_at_age"]].isel(year=0).squeeze()
    return ages.to_dataframe().eval("mature = mature_at_age / abundance_at_age")


def species_values(folder: Path) -> None:
    table = folder / "wild/BTabbo_2006to2020_redsk09.csv"
    fish = survey.read_survey(table, mature=2, immature=1).fish
    exponent = survey.fit_weight_length(fish["length"], fish["weight"]).estimate["exponent"]
    females = fish.query("sex == 'female'")[["age", "length", "mature"]]
    norm = survey.fit_reaction_norm(**females, before_growth=True)
    filed = {key: one.value for key, one in read_species("perch").parameters.items()}
    linf, birth = filed["growth.asymptotic_length"], filed["birth.length"]

    def excess_rate(max_rate: float) -> float:
        alike = in_skrukkebukta({"growth.max_rate": max_rate, "birth.growth_spread": 0})
        return np.log((linf - birth) / (linf - alike["length_at_age"][0])) - PASVIK["g"] / linf

    def excess_share(intercept: float) -> float:
        shares = in_skrukkebukta({"maturation.intercept": intercept})["mature"]
        return np.interp(PASVIK["a50"], shares.index, shares) - 0.5

    found = {
        "weight.exponent": exponent,
        "weight.coefficient": PASVIK["fulton_k"] / 100 * 20 ** (3 - exponent),
        "growth.max_rate": brentq(excess_rate, 1, 2, xtol=1e-4),
        "maturation.width": norm.estimate["width"],
        "maturation.intercept": brentq(excess_share, 20, 26, xtol=1e-3),
        "mortality.reference_rate": survey.pauly_mortality(
            linf, PASVIK["g"] / linf, PASVIK["water"]
        ),
    }
    rows = [(key, f"{value:.4g}", filed[key]) for key, value in found.items()]
    print_table(["parameter", "found", "in perch.yaml"], rows)


def warming() -> None:
    """A published response that the perch file was not tuned to."""
    water = idealised_water(**{**SKRUKKEBUKTA, "peak": xr.DataArray([15, 16], dims="peak")})
    summer = water.sel(time=water["time"].dt.season == "JJA").mean("time")
    lengths = run_leslie(water, "perch")["length_at_age"].isel(year=0)
    # The annuli of ages 1 and 4 close the autumns of ages 0 and 3.
    gain = 10 * (lengths.sel(age=3) - lengths.sel(age=0)).diff("peak") / summer.diff("peak")
    row = ("mm from age 1 to 4, per °C of June-August water", f"{gain.values.item():.1f}", 8.5)
    print_table(["growth", "perch.yaml", "Smalås thesis"], [row])


def speed(annuli: pd.DataFrame) -> None:
    rows, formula = annuli.query("lake == 'heated'"), "annulus_length ~ annulus + I(annulus**2)"
    ours = best_time(lambda: survey.fit_mixed(formula, rows, random="fish"))
    theirs = best_time(lambda: mixedlm(formula, rows, groups="fish").fit(), repeats=1)
    size = f"{len(rows):,} lengths of {rows['fish'].nunique():,} fish"
    row = (size, f"{ours:.2f}", f"{theirs:.1f}", f"{theirs / ours:.0f}")
    print_table(["mixed model", "climfish (s)", "statsmodels (s)", "ratio"], [row])


def main() -> None:
    folder = real_data() / "data/fish"
    found = survey.read_survey(folder / "size_at_age_BT_FM_1970-2004.csv", units={"length": "mm"})
    annuli = found.annuli.replace({"lake": AREAS})
    growth(annuli)
    increments(annuli)
    mortality(folder)
    species_values(folder)
    warming()
    speed(annuli)


if __name__ == "__main__":
    main()
