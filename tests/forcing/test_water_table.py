import numpy as np
import pandas as pd
import pytest

from climfish.core.errors import ClimfishWarning, InputError, LakeError
from climfish.forcing.own_water.table import read_water_temperature

DAYS = pd.date_range("2021-01-01", "2021-12-31")
RAMP = np.linspace(1, 15, len(DAYS))
LAKES = pd.DataFrame({"name": ["Deep", "Shallow"], "lat": 60, "lon": 10, "max_depth_m": [50, 4]})
DEEP = LAKES[:1]


def series(table, lakes=DEEP, **options):
    return read_water_temperature(table, lakes, **options)["water_temperature"].values


def test_a_lake_column_and_a_column_for_each_lake_agree():
    wide = pd.DataFrame({"date": DAYS, "shallow (°F)": 50.0, "Lake Deep": RAMP})
    long = pd.DataFrame({"date": [*DAYS, *DAYS], "temp": [*RAMP, *[10] * 365]})
    long["lake"] = ["DEEP"] + ["Deep"] * 364 + ["Shallow"] * 365
    for table in (wide, long):
        np.testing.assert_allclose(series(table, LAKES), [RAMP, [10] * 365], rtol=1e-6)


def test_profiles_give_the_mean_of_the_top_ten_metres_or_the_whole_lake():
    table = pd.DataFrame({"date": DAYS, "wtr_2": 20.0, "wtr_6": 12.0, "wtr_14": 4.0})
    with pytest.warns(ClimfishWarning, match="used for every lake"):
        means = series(table, LAKES)[:, 0]
    assert means == pytest.approx([(2 * 20 + 4 * 16 + 4 * 10) / 10, (2 * 20 + 2 * 18) / 4])


def test_a_day_that_lost_its_deep_sensor_is_a_gap():
    table = pd.DataFrame({"date": DAYS, "0 m": 20.0, "10 m": 10.0})
    table.loc[100, "10 m"] = np.nan
    with pytest.warns(ClimfishWarning, match="1 missing day"):
        assert series(table) == pytest.approx(15)


def test_readings_near_the_surface_only_are_pointed_out():
    with pytest.warns(ClimfishWarning, match="from 1 to 1 m only"):
        series(pd.DataFrame({"date": DAYS, "depth": 1, "temp": RAMP}))


def test_hours_are_averaged_and_broken_years_dropped():
    hours = pd.date_range("2020-12-20", "2022-01-05", freq="6h")
    with pytest.warns(ClimfishWarning, match="202[02] is incomplete"):
        water = read_water_temperature(pd.DataFrame({"temp": hours.hour}, hours), DEEP)
    np.testing.assert_array_equal(water["time"], DAYS)
    assert water["water_temperature"].values == pytest.approx(9)


def test_short_gaps_are_filled_and_counted_and_long_ones_refused():
    table = pd.DataFrame({"date": DAYS, "temp": RAMP})
    with pytest.warns(ClimfishWarning, match="3 missing days"):
        water = read_water_temperature(table.drop([10, 11, 12]), DEEP)
    assert water["water_temperature"].values[0] == pytest.approx(RAMP)
    assert water["filled_days"].item() == 3
    with pytest.raises(LakeError, match=r"Deep: .* from 2021-02-01 to 2021-02-28"):
        series(table[DAYS.month != 2])


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"temp": RAMP + 273}, {}, "row 2: 274 °C is not the temperature of a lake"),
        ({"temp": RAMP, "lake": "Other"}, {}, "Deep: .* only under 'Other'"),
        ({"temp": RAMP}, {"years": (2021, 2022)}, "runs from 2021-01-01 to 2021-12-31"),
        ({"temp": np.where(DAYS.month > 5, RAMP, np.nan)}, {}, "no whole calendar year"),
        ({"oxygen": RAMP}, {}, "no column 'temperature'"),
    ],
)
def test_doubtful_water_is_refused(columns, options, message):
    with pytest.raises(InputError, match=message):
        series(pd.DataFrame({"date": DAYS, **columns}), **options)


@pytest.mark.filterwarnings("ignore::climfish.core.errors.ClimfishWarning")
def test_a_real_buoy_agrees_with_plain_interpolation(shared):
    path = shared / "data/lakes/feeagh/LER_feeagh_wtemp_profile_1day_2004-2016.csv.gz"
    water = read_water_temperature(path, DEEP, years=(2013, 2013), max_gap_days=30)
    _, depth, temperature = (
        pd.read_csv(path)
        .query("datetime == '2013-07-20 00:00:00'")
        .sort_values("Depth_meter")
        .to_numpy()
        .T
    )
    expected = np.interp(np.arange(0.005, 10, 0.01), depth.astype(float), temperature.astype(float))
    day = water["water_temperature"].sel(time="2013-07-20")
    assert day.item() == pytest.approx(expected.mean(), abs=1e-4)


def test_the_airs_temperature_is_not_taken_for_the_waters():
    table = pd.DataFrame({"Temperature (air)": 5.0}, pd.date_range("2001", periods=365))
    with pytest.raises(InputError, match="no column 'temperature'"):
        read_water_temperature(table, "takvatn")
