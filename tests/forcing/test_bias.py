"""Bias adjustment, on made-up errors and on ISIMIP's data with years held out."""

import numpy as np
import pandas as pd
import pytest

from climfish import read_forcing
from climfish.core.errors import InputError, LakeError
from climfish.forcing.settings import Climate
from tests.forcing.climates import USUAL, grid, lakes_at, saved, series, times

pytestmark = pytest.mark.filterwarnings(
    "ignore::climfish.core.errors.ClimfishWarning", "ignore::DeprecationWarning"
)

PAST, FUTURE = times("1994", "2005"), times("2006", "2017")


def adjusted(section, years=None, lake=None):
    if section["bias_adjustment"].get("method") == "qdm":
        pytest.importorskip("xsdba")
    return Climate.model_validate(section).forcing(lake or lakes_at(), years).load()


@pytest.fixture(scope="module")
def biased(tmp_path_factory):
    """A model that is too cold in winter, twice too variable and twice too wet; and the truth."""
    folder, rng = tmp_path_factory.mktemp("biased"), np.random.default_rng(0)
    noise, rain = rng.normal(0, 2, len(PAST)), rng.exponential(4, len(PAST))
    rain *= rng.random(len(PAST)) < 0.5
    truth = pd.DataFrame({"tas (K)": 280 + noise, "pr (mm/day)": rain}, PAST.rename("date"))
    truth.to_csv(folder / "station.csv")
    for name, time, warming in (("past", PAST, 0), ("low", FUTURE, 1), ("high", FUTURE, 4)):
        tas = 280 + 2 * noise - 3 * (time.month < 4) + warming
        pr = 2 * rain * (1 + warming / 10)
        cube = grid(time, **USUAL | {"tas": (tas, "K"), "pr": (pr, "mm/day")})
        saved(cube.isel(lat=[1], lon=[1]), folder / f"{name}.nc")
    scenarios = {name: folder / f"{name}.nc" for name in ("low", "high")}
    return {"historical": folder / "past.nc", "scenarios": scenarios}, folder / "station.csv", truth


@pytest.mark.parametrize("method", ["monthly", pytest.param("qdm", marks=pytest.mark.slow)])
def test_the_bias_goes_and_the_change_stays(biased, method):
    section, station, truth = biased
    cube = adjusted(section | {"bias_adjustment": {"reference": station, "method": method}})
    low, high = (cube.sel(scenario=name) for name in ("low", "high"))
    tas, pr = series(high), series(high, "pr") * 86400
    error = tas[:"2005"] - truth["tas (K)"]
    assert error.groupby(PAST.month).mean().abs().max() < 0.05
    assert pr[:"2005"].mean() == pytest.approx(truth["pr (mm/day)"].mean(), rel=0.01)
    assert tas["2006":].mean() - tas[:"2005"].mean() == pytest.approx(4, abs=0.02)
    assert pr["2006":].mean() / pr[:"2005"].mean() == pytest.approx(1.4, rel=0.01)
    assert (pr[:"2005"] == 0).mean() == pytest.approx(0.5, abs=0.03)
    assert tas[:"2005"].std() == pytest.approx(2 if method == "qdm" else 4, rel=0.05)
    assert (series(low)[:"2005"] == tas[:"2005"]).all()
    assert f"({method}) against station.csv, 1994-2005" in cube["tas"].attrs["derivation"]
    assert "derivation" not in cube["sfcWind"].attrs
    assert series(high, "rlds")["1994-02"].mean() > 310


def test_a_reference_that_cannot_show_the_bias_is_refused(biased, tmp_path):
    section, _, truth = biased
    section = section | {"bias_adjustment": {"reference": tmp_path / "*.csv"}}
    truth[truth.index.month != 7].to_csv(tmp_path / "station.csv")
    with pytest.raises(LakeError, match=r"under 20 days of .* in month 7"):
        adjusted(section)
    truth.set_axis(truth.index - pd.Timedelta(days=9000)).to_csv(tmp_path / "station.csv")
    with pytest.raises(InputError, match="shares no year"):
        adjusted(section)


@pytest.mark.parametrize("method", ["monthly", pytest.param("qdm", marks=pytest.mark.slow)])
def test_on_isimip_the_bias_of_held_out_years_falls_and_the_warming_is_kept(shared, method):
    folder, lake = shared / "data/climate/isimip", lakes_at((53.15, 13.03))
    bias = {"reference": folder / "*obs-hist*", "method": method, "years": (1979, 1996)}
    section = {"files": folder / "*_sim-*", "bias_adjustment": bias}
    periods = (1997, 2014), (2065, 2100)
    observed = read_forcing(bias["reference"], lake, years=periods[0]).mean().load()
    raw = [read_forcing(section["files"], lake, years=years).mean().load() for years in periods]
    new = [adjusted(section, years, lake).mean() for years in periods]
    for name in ("tas", "rsds", "hurs", "sfcWind"):
        assert abs(new[0][name] - observed[name]) < abs(raw[0][name] - observed[name])
    before, after = (float(pair[1]["tas"] - pair[0]["tas"]) for pair in (raw, new))
    assert after == pytest.approx(before, abs=0.05)
