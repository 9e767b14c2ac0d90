import numpy as np
import pytest
import xarray as xr

from climfish import InputError, read_species, run_ibm, run_leslie
from climfish.management import calibrate_culling, culling_table
from climfish.management.culling import CALIBRATED, cull_indices
from climfish.pipeline.recipe import read_recipe
from climfish.plot.management_culling import culling
from climfish.report.culling import culling_section

RECIPE = read_recipe("culling")


@pytest.fixture(scope="module")
def lakes():
    return RECIPE.read_lakes_and_species()[0]


@pytest.fixture(scope="module")
def thermal(lakes):
    return RECIPE.thermal.temperature(RECIPE.climate.forcing(lakes, RECIPE.years), lakes).compute()


@pytest.fixture(scope="module")
def leslie(thermal, lakes):
    return run_leslie(thermal, "charr-stunted", lakes=lakes, **RECIPE.harvest.options)


def test_calibrating_the_published_charr_gives_the_stunted_one(thermal, lakes):
    start = read_species("charr").with_parameters({"patch.area": 5})
    found = calibrate_culling(thermal, start, rule=RECIPE.harvest.rules["cull"], lakes=lakes)
    stunted = read_species("charr-stunted").parameters
    assert found == pytest.approx({name: stunted[name].value for name in CALIBRATED}, rel=0.02)
    changed = {name for name, one in stunted.items() if one.value != start.parameters[name].value}
    assert changed == set(CALIBRATED)
    assert {stunted[name].status for name in changed} == {"calibrated"}


def test_the_removals_are_taken_and_the_targets_met(leslie):
    table = culling_table(leslie)
    met = table[table["calibrated"] | table["quantity"].str.startswith("Fish removed")]
    assert len(met) == 4
    np.testing.assert_allclose(met["modelled"], met["observed"], rtol=0.1)
    assert leslie["quota_shortfall"].max() == 0


@pytest.mark.parametrize("index", ["growth", "l50"])
def test_the_cull_releases_the_stock_and_it_stunts_again(leslie, index):
    series = cull_indices(leslie)[index]
    release = series.sel(harvest="cull") / series.sel(harvest="no cull")
    assert release.sel(year=1983) == 1
    assert release.sel(year=1990) > 1.3
    assert float(release.sel(year=2015)) == pytest.approx(1, abs=0.05)


@pytest.mark.filterwarnings("ignore:.*a quota could not be taken")
def test_the_ibm_tells_the_same_story(thermal, lakes, leslie):
    ibm = run_ibm(thermal, "charr-stunted", lakes=lakes, replicates=5, **RECIPE.harvest.options)
    ours, theirs = (culling_table(cube)["modelled"] for cube in (ibm, leslie))
    np.testing.assert_allclose(ours, theirs, rtol=0.05, atol=0.03)


def test_the_indices_of_a_stock_made_by_hand():
    age = xr.DataArray(np.arange(10), {"age": np.arange(10)})
    size = (0.00372 * 1.664**3.3288) ** 0.33 + 0.33 * 1.7 * (age + 1)
    length = (size ** (1 / 0.33) / 0.00372) ** (1 / 3.3288)
    stock = xr.Dataset(
        {
            "length_at_age": length.where(age < 7, 5),  # The mature ages must not count.
            "abundance_at_age": 100 + 0 * age,
            "mature_at_age": 100 * (age >= 6),
            "catch_number": 0,
            "catch_biomass": 0,
        }
    )
    indices = cull_indices(stock.expand_dims(year=np.arange(1980, 2021))).isel(year=0)
    assert float(indices["growth"]) == pytest.approx(1.7)
    assert float(indices["l50"]) == pytest.approx(float(length[5:7].mean()))


def test_the_figure_has_the_observed_beside_the_modelled(leslie):
    lines = {line.get_label(): line.get_ydata() for line in culling(leslie).get_lines()}
    assert (lines["calibration target"][0], lines["observed"][0]) == (19.2, 26.4)
    assert lines["modelled, cull"].max() > 25 > lines["modelled, no cull"].max()


def test_only_a_replay_of_the_cull_has_its_section_in_the_report(leslie):
    species = read_species("charr-stunted").model_dump_json()
    root = xr.Dataset(attrs={"species_parameters": f"[{species}]"})
    replay = leslie.expand_dims("species")
    section = culling_section(xr.DataTree.from_dict({"/": root, "leslie": replay}))
    assert all(text in section for text in ("26.4", "calibrated", "brown trout", "<img"))
    for other in (replay.assign_coords(lake=["Other"]), replay.isel(harvest=[1])):
        assert not culling_section(xr.DataTree.from_dict({"/": root, "leslie": other}))


def test_another_run_is_refused(leslie):
    with pytest.raises(InputError, match="no harvest rule 'cull'"):
        culling_table(leslie.isel(harvest=[1]))
    with pytest.raises(InputError, match="1980 to 2020"):
        culling_table(leslie.sel(year=slice(2000)))
