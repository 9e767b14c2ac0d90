"""Calendars, steps, overlaps, gaps and incomplete years."""

import numpy as np
import pandas as pd
import pytest

from climfish import extract_points, read_forcing
from climfish.core.errors import ClimfishWarning, InputError, LakeError
from climfish.forcing.days.gaps import fill_gaps
from tests.forcing.climates import USUAL, grid, lakes_at, saved, series, times

pytestmark = pytest.mark.filterwarnings("ignore::climfish.core.errors.ClimfishWarning")


def tas(source, **options):
    return series(read_forcing(source, lakes_at(), **options))


def season(share):
    return 280 - 15 * np.cos(2 * np.pi * np.asarray(share))


@pytest.mark.parametrize(
    ("calendar", "length"), [("360_day", 360), ("365_day", 365), ("366_day", 366)]
)
def test_other_calendars_keep_their_seasons(calendar, length, tmp_path):
    time = times("1999", "2001", calendar=calendar)
    cube = grid(time, tas=(season((time.dayofyear - 0.5) / length), "K"))
    daily = tas(saved(cube, tmp_path / "a.nc"))
    assert daily.index.tolist() == times("1999", "2001").tolist()
    expected = season((daily.index.day_of_year - 0.5) / (365 + daily.index.is_leap_year))
    assert np.abs(daily - expected).max() < 15 * 2 * np.pi / 365  # one day's steepest change
    pd.testing.assert_series_equal(daily, tas(cube))


def test_a_year_without_a_leap_day_keeps_its_dates():
    time = times("2000", calendar="noleap")
    daily = tas(grid(time, tas=(250 + time.day, "K")))
    assert daily["2000-02-28":"2000-03-01"].tolist() == [278, 278, 251]


@pytest.mark.parametrize(
    ("units", "values", "second"),
    [
        ("hours since 1-1-1 00:00:0.0", [17067072, 17067096], "1948-01-02"),
        ("months since 1901-1-1", [1200, 1201], "2001-02-01"),
        ("day as %Y%m%d.%f", [20010131.5, 20010201.5], "2001-02-01 12:00"),
        ("days since 2300-01-01", [0, 1], "2300-01-02"),
    ],
)
def test_unusual_time_units_are_decoded(units, values, second):
    cube = grid(times()[:2]).assign_coords(time=("time", values, {"units": units}))
    assert extract_points(cube, lakes_at()).indexes["time"][1] == pd.Timestamp(second)


def test_hours_are_averaged_and_a_half_empty_day_is_a_gap():
    time = times(freq="3h")
    values = 270 + time.day_of_year / 10 + 5 * np.cos(2 * np.pi * time.hour / 24)
    cube = grid(time, tas=(values, "K")).drop_isel(time=[80, 81, 82, 83])
    forcing = read_forcing(cube, lakes_at())
    np.testing.assert_allclose(series(forcing), 270 + np.arange(1, 366) / 10, atol=1e-4)
    assert forcing["filled_days"].values.tolist() == [1]


@pytest.mark.parametrize("calendar", ["standard", "360_day"])
def test_months_are_spread_smoothly_with_their_means_kept(calendar):
    time = times("2003", "2004", "MS", calendar)
    means, rain = season(time.month / 12), np.resize([0, 90, 3, 0], 24)
    with pytest.warns(ClimfishWarning, match="Only monthly means of tas, pr"):
        forcing = read_forcing(grid(time, tas=(means, "K"), pr=(rain, "mm/month")), lakes_at())
    np.testing.assert_allclose(series(forcing).resample("MS").mean(), means, atol=1e-4)
    np.testing.assert_allclose(series(forcing, "pr").resample("MS").sum() * 86400, rain, atol=1e-3)
    assert series(forcing).diff().abs().max() < 0.6  # Steps between months would reach 7.5.
    assert "monthly" in forcing["tas"].attrs["derivation"]


def test_a_month_stamped_at_its_end_is_placed_by_its_bounds(tmp_path):
    edges = pd.date_range("2001", periods=13, freq="MS")
    cube = grid(edges[1:], tas=(270 + np.arange(12), "K"))
    cube["time_bnds"] = (("time", "ends"), np.transpose([edges[:-1], edges[1:]]))
    cube["time"].encoding = {"units": "days since 2000-01-01", "bounds": "time_bnds"}
    assert tas(saved(cube, tmp_path / "a.nc"))["2001-01"].mean() == pytest.approx(270)


def test_files_of_single_months_are_joined():
    months = [grid(times(freq="MS")[[at]], tas=(270 + at, "K")) for at in range(12)]
    assert tas(months)["2001-03"].mean() == pytest.approx(272)


def test_a_scenario_wins_over_history_and_may_start_in_december():
    history = grid(times("2004", "2007"), tas=(270, "K")).assign_attrs(experiment_id="historical")
    noon = times("2005-12-01", "2008") + pd.Timedelta("12h")
    daily = tas([grid(noon, tas=(290, "K")).assign_attrs(experiment_id="rcp85"), history])
    assert (daily[:"2005-11-30"] == 270).all()
    assert (daily["2005-12-01":] == 290).all()
    assert len(daily) == len(times("2004", "2008"))


def test_files_may_differ_in_calendar_units_step_and_last_digits():
    later = grid(times("2002", freq="6h", calendar="360_day"), tas=(10, "degC"))
    daily = tas([grid(), later.assign_coords(lat=later["lat"] + 1e-6)])
    np.testing.assert_allclose(daily, [280] * 365 + [283.15] * 365)


def test_daily_data_count_before_monthly():
    forcing = read_forcing([grid(), grid(times(freq="MS"), tas=(290, "K"))], lakes_at())
    assert (series(forcing) == 280).all()
    assert "monthly" not in forcing.attrs["notes"]


def test_hadgem2_loses_no_december_and_counts_none_twice(shared):
    folder, lake = shared / "data/climate/hadgem2_splits", lakes_at((35, -172.5))
    months = extract_points(folder, lake)["tas"][0]
    assert months.size == 1980
    daily = series(read_forcing(folder, lake))
    np.testing.assert_allclose(daily.resample("MS").mean(), months[1:-11], atol=1e-3)


def test_short_gaps_are_filled_and_counted_for_each_lake():
    cube = grid(tas=(250 + np.arange(365) / 10, "K")).drop_isel(time=[20, 21])
    cube["tas"][100:107, 0, 0] = np.nan
    forcing = read_forcing(cube, lakes_at((60, 10), (59, 9))).load()
    np.testing.assert_allclose(forcing["tas"], [250 + np.arange(365) / 10] * 2, atol=1e-4)
    assert forcing["filled_days"].values.tolist() == [2, 9]


def test_a_long_gap_is_refused_with_its_lake_and_dates():
    cube = grid()
    cube["tas"][31:39, 0, 0] = np.nan
    with pytest.raises(LakeError, match=r"^B: tas .* from 2001-02-01 to 2001-02-08 \(8 days\)"):
        read_forcing(cube, lakes_at((60, 10), (59, 9))).load()
    assert read_forcing(cube, lakes_at((59, 9)), max_gap_days=8)["filled_days"].values == [8]


def test_a_grid_s_long_gap_is_refused_whatever_the_variable():
    cube = grid(**USUAL)
    cube["rsds"][31:61] = np.nan
    with pytest.raises(LakeError, match=r"rsds .* from 2001-02-01 to 2001-03-02"):
        read_forcing(cube, lakes_at()).load()


def test_a_missing_file_is_refused_at_once_unless_its_years_are_not_needed():
    source = [
        grid(times("2001", "2003")),
        *(grid(times(y), pr=USUAL["pr"]) for y in ("2001", "2003")),
    ]
    with pytest.raises(InputError, match="pr is missing from 2002-01-01 to 2002-12-31"):
        tas(source)
    assert len(tas(source, years=(2003, 2003))) == 365


def test_a_sensor_of_a_lesser_variable_may_fail_for_months_but_not_for_a_year():
    time = times("2001", "2003")
    table = pd.DataFrame({"date": time, "tas (K)": 280.0, "sfcWind (m/s)": 3.0})
    table.loc[400:499, "sfcWind (m/s)"] = np.nan
    with pytest.warns(ClimfishWarning, match="Gaps of up to 180 days in sfcWind"):
        assert read_forcing(table, lakes_at())["filled_days"].values == [100]
    with pytest.raises(InputError, match="sfcWind is missing from 2002-02-05"):
        tas(table, max_gap_days=3)
    table.loc[500:764, "sfcWind (m/s)"] = np.nan
    with pytest.raises(InputError, match="sfcWind is missing from 2002-02-05"):
        tas(table)


def test_a_long_gap_that_is_allowed_follows_the_seasons():
    time = times("2001", "2003")
    whole = season(time.day_of_year / 365)
    holed = np.where((time > "2002-03") & (time < "2002-11"), np.nan, whole)[None]
    filled, _ = fill_gaps(holed, time.values.astype("M8[D]"), ["A"], "tas", max_gap_days=300)
    np.testing.assert_allclose(filled[0], whole, atol=0.1)


def test_incomplete_years_are_dropped_with_a_note():
    forcing = read_forcing(grid(times("2000-12-01", "2002")[:-30]), lakes_at())
    assert set(forcing["time"].dt.year.values) == {2001}
    assert "year 2000 was dropped" in forcing.attrs["notes"]
    assert "year 2002 was dropped" in forcing.attrs["notes"]


def test_years_beyond_the_data_and_yearly_data_are_refused():
    with pytest.raises(InputError, match="runs from 2001-01-01 to 2001-12-31"):
        tas(grid(), years=(2001, 2002))
    with pytest.raises(InputError, match="steps of 365 days"):
        tas(grid(times("2001", "2003", "YS")))


def test_a_gap_in_history_is_filled_without_looking_ahead():
    days = times("1990", "2010").values.astype("M8[D]")
    runs = np.array(
        [np.where(days < np.datetime64("2006"), 280.0, future) for future in (281, 289)]
    )
    runs[:, 4000:4100] = np.nan
    filled, _ = fill_gaps(runs, days, ["A", "B"], "tas", max_gap_days=100)
    np.testing.assert_allclose(filled[:, 4000:4100], 280)
