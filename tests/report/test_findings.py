"""The report's sentences, against runs whose answers are known."""

import json

import numpy as np
import pytest
import xarray as xr

from climfish import analysis
from climfish.core.cubes import SYNTHETIC_NOTICE
from climfish.population.broadcast import PATCH_NOTICE
from climfish.report import stores as stores_module
from climfish.report.overview import Overview
from climfish.report.wording import BIOMASS, describe_change, number, percent
from tests.report.made_up import YEAR, along, changed, cubes, numbered, results

FISH = ("ibm", "leslie")


def test_the_findings_come_first_and_are_those_of_the_cube(read):
    stores = cubes()
    text = read(stores)
    findings = text[text.index("Findings From") : text.rindex("Temperature, ice and growing")]
    found = analysis.change(stores["ibm"]["biomass"]).sel(scenario="rcp85", harvest=0)
    low, high = (round(100 * found[f"relative_{end}"].item()) for end in ("low", "high"))
    assert low < 40 < high
    for words in [
        "From 2001–2030 to 2031–2060 under RCP8.5, biomass without fishing rises by 40 %.",
        "At F = 0.6, it ends 44 % below that starting level.",  # 1.4 × 0.4
        "The water warms by 1.0 °C (0.9 to 1.1) under RCP4.5 and by 2.0 °C (1.9 to 2.1) under",
        "The growing season lengthens by 10 days (8 to 12)",
        "Ice cover shortens by 15 days (13 to 17)",
        f"and by 40 % ({low} to {high}) under RCP8.5.",
        "Length at age 4 rises by 1.5 cm",
        "biomass at F = 0.6 is 60 % lower than without fishing.",
        "The largest yield is then 2.65 kg a year, with F = 0.3.",  # 10 × 0.3 × 1.4 × 0.7 × 0.9
        "cannot see recruitment overfishing of charr",
        PATCH_NOTICE,
    ]:
        assert words in findings
    assert "Estimated, not given, for Alpha: Secchi depth." in text
    assert "The Leslie engine is good enough for abundance, biomass and catch in weight" in text
    assert "synthetic" not in text


def test_what_limits_the_findings_is_said(read):
    stores = cubes(["Alpha", "Beta", "Gamma"], ["charr", "trout"])
    fish = stores["ibm"]
    lives = (fish["lake"] == "Alpha") == (fish["species"] == "charr")
    fish["outside_model_range"] = fish["outside_model_range"] + (YEAR > 2045)
    fish = fish.where(lives & (fish["lake"] != "Gamma"))
    dead = (fish["harvest"] == 0.6) & (fish["replicate"] == 0) & (YEAR > 2050)
    fish["abundance"] = fish["abundance"] * ~dead
    stores["lakes"]["status"][2], stores["lakes"]["reason"][2] = "failed", "It has no weather."
    stores = {"seasons": stores["seasons"], "ibm": fish, "lakes": stores["lakes"]}
    text = read(stores, synthetic=True, notes=json.dumps(["Wind was guessed."]))
    for words in [
        SYNTHETIC_NOTICE,
        "leave out 1 of 3 lakes: Gamma.",
        "Gamma It has no weather.",
        "For trout in Beta, the climate is beyond what its growth model covers in up to 25 % of "
        "the years, first in 2046.",
        "the stock has died out in 33 % of the runs at F = 0.6.",
        "recruitment overfishing of charr:",  # Trout's recruits follow its eggs.
        "Only one engine was run",
        "Wind was guessed.",
        "lifespan.max_age assumed",
    ]:
        assert words in text
    assert "Trout in Beta" in text and "Trout in Alpha" not in text


def test_climate_models_and_parameter_arrays_give_a_range(read):
    late = YEAR > 2030
    members = along("member", [-0.5, 0.5], ["cool", "warm"])
    factor = 1 + late * along("mortality", [-0.5, 0.5], [0.1, 0.3])
    stores = changed(cubes(), lambda cube: cube.isel(member=0, scenario=[1]).drop_vars("member"))
    stores = changed(stores, lambda cube: cube + late * members, ["seasons"])
    stores = changed(stores, lambda cube: cube * factor + 0 * members, FISH)
    text = read(stores)
    assert "Single climate models give +1.5 to +2.5 °C." in text
    assert "Single climate models and parameter values give −30 to +110 %." in text  # 1.4 × …
    assert "under RCP" not in text


def test_many_lakes_open_on_the_median_and_a_table(read):
    stores = cubes(numbered(6))
    stores["lakes"]["county"] = ("lake", np.array(["east"] * 3 + ["west"] * 3, object))
    text = read(stores)
    assert "falls by 20 to 60 % in 3 of 6 stocks, rises by 20 to 40 % in 2 of 6 stocks" in text
    assert "shows no clear change in 1 of 6 stocks" in text
    assert "biomass changes by −5 % (−28 to +18) under RCP4.5 and −10 % (−55 to +35)" in text
    assert "Lake 5 charr west −60 −84 +2.0 +20 −30 −30 −72 +1.0 +10 −15 65.00 10.83 15" in text
    assert "east +20 (0 to +40) west −40 (−60 to −20)" in text
    assert text.index("Change in the biomass of charr") < text.index("Lake 5 charr")
    assert [lake for lake in numbered(6) if f"Charr in {lake}" in text] == [
        *("Lake 0", "Lake 2", "Lake 5")
    ]


def test_lakes_are_read_in_blocks_which_change_nothing(monkeypatch):
    tree = results(cubes(numbered(6)))
    whole, run, loaded = Overview(tree).states, Overview(tree.chunk({"lake": 1})), []
    compute = xr.Dataset.compute

    def spy(cube):
        loaded.append(cube.sizes.get("lake", 0))
        return compute(cube)

    monkeypatch.setattr(stores_module, "BLOCK_BYTES", 60e3)
    monkeypatch.setattr(xr.Dataset, "compute", spy)
    xr.testing.assert_allclose(run.states, whole)
    assert max(loaded) == 3


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([(0.2, 0.1, 0.3)], "biomass rises by 20 % (10 to 30)"),
        ([(-0.9, -1.2, -0.6)], "biomass falls by 90 % (60 to 100)"),
        ([(0.004, 0.002, 0.006)], "biomass rises by 0.4 % (0.2 to 0.6)"),
        ([(0.2, -0.1, 0.5)], "biomass shows no clear change, +20 % (−10 to +50)"),
        ([(0.2, np.nan, np.nan)], "biomass rises by 20 %"),
        ([(np.nan,) * 3], ""),
        (
            [(size, size, size) for size in (0.1, 0.4, -0.2, 0.3)],
            "biomass falls by 20 % under c and rises by 40 % under b, with the other scenarios "
            "between",
        ),
    ],
)
def test_a_change_in_words(rows, words):
    columns = dict(zip(BIOMASS.keys, np.transpose(rows), strict=True))
    found = xr.Dataset({key: ("scenario", one) for key, one in columns.items()})
    assert (
        describe_change(BIOMASS, found.assign_coords(scenario=list("abcd"[: len(rows)]))) == words
    )


def test_rounding_hides_no_risk_and_signs_no_zero():
    assert [percent(share) for share in (0, 0.001, 0.999, 1)] == [
        *("0 %", "under 1 %", "over 99 %", "100 %")
    ]
    assert number(-0.04, 1, sign=True) == "0.0"
