"""Named drivers, users' own functions, and parameters that vary by year, in both engines."""

import json

import numpy as np
import pytest
import xarray as xr

import climfish
from climfish import InputError
from climfish.seasons import idealised_water, yearly_drivers
from tests.population.builders import (
    CHARR,
    TROUT,
    WATER,
    both_engines,
    mean,
    no_computing,
    summers,
    varied_water,
)

LONG = idealised_water(12, 61, years=45)
FEW = {"replicates": 2, "spin_up": 30}


def survival(cube, age):
    """From the age before, over all the years."""
    numbers = cube["abundance_at_age"]
    return float(numbers.sel(age=age)[1:].sum() / numbers.sel(age=age - 1)[:-1].sum())


def test_a_driver_is_the_sum_of_its_daily_equation():
    days = WATER.values[:365]
    drivers = yearly_drivers(WATER, ["charr", "charr-vb"]).isel(year=0)
    intake = 0.14 * (days + 0.3) * (1 - np.exp(0.23 * (days - 21))) * 0.79 * (1 - 0.17 - 0.0314)
    assert drivers["energy_intake"].values == pytest.approx(
        [intake.sum(), np.nan], 1e-5, nan_ok=True
    )
    n = (days - 1) * (days - 20)
    rate = 0.35 * n / (n - (days - 14.1) ** 2) / 365.25
    assert drivers["growth_coefficient"].sel(species="charr-vb") == pytest.approx(rate.sum(), 1e-5)


@both_engines
@pytest.mark.filterwarnings("ignore::climfish.ClimfishWarning")
def test_the_drivers_are_all_that_an_engine_needs(run):
    water, air = varied_water().chunk(lake=1), summers(12.0, np.nan)
    with no_computing():
        drivers = yearly_drivers(water, ["trout", "charr"], forcing=air)
        from_drivers = run(drivers, ["charr", "trout"], **FEW)
    xr.testing.assert_identical(from_drivers, run(water, ["charr", "trout"], forcing=air, **FEW))


@both_engines
def test_species_that_step_together_have_the_numbers_of_separate_runs(run):
    noisy = climfish.read_species("vendace").with_parameters({"recruitment.deviation_sd": 0.3})
    listed, options = [noisy, CHARR], {"fishing_mortality": 0.2, **FEW}
    together = run(WATER, listed, **options)
    for species in listed:
        alone = run(WATER, species, **options)
        xr.testing.assert_equal(together.sel(species=species.name, age=alone["age"]), alone)


@both_engines
def test_added_mortality_acts_by_length_class(run):
    species = CHARR.with_rates(added_mortality=lambda length, drivers: 0.5 * (length < 2))
    steady = {"mortality.exponent": 0, "birth.length_variance": 0}
    cube = run(WATER, species, parameters=steady, replicates=20)
    first_year = (
        cube["abundance_at_age"].sel(age=0)[1:].sum()
        / cube["recruits"].mean("replicate")[:-1].sum()
    )
    assert float(first_year) == pytest.approx(np.exp(-0.67), rel=0.01)
    assert survival(cube, 2) == pytest.approx(np.exp(-0.17), rel=0.01)


@both_engines
def test_egg_survival_acts_after_density_dependence(run):
    species = CHARR.with_rates(egg_survival=lambda drivers: np.where(drivers.year == 2040, 0.1, 1))
    recruits = run(LONG, species, **FEW)["recruits"].mean("replicate")
    assert recruits.sel(year=[2039, 2040, 2041]).values == pytest.approx([800, 80, 800], abs=2)


@both_engines
def test_a_temperature_response_takes_the_place_of_the_models_curve(run):
    species = climfish.read_species("charr-vb").with_parameters({"birth.growth_spread": 0})
    cube = run(WATER, species.with_rates(temperature_response=lambda t: t.clip(0, 20) / 20), **FEW)
    k = 0.35 * (WATER.values[:365] / 20).sum() / 365.25
    expected = 50 - (50 - 1.664) * np.exp(-k * np.arange(1, 5))
    assert mean(cube)["length_at_age"].values[:4] == pytest.approx(expected, rel=0.005)


def test_a_function_is_told_each_years_water():
    told = {}

    def spy(length, drivers):
        told.update(length=length, most=drivers["water_max"], mean=drivers.water_mean)
        return 0

    yearly_drivers(WATER, CHARR.with_rates(added_mortality=spy))
    assert told["length"][:2].tolist() == [1, 3]
    assert told["most"].shape == (20, 1) and told["most"][0] == pytest.approx(12)
    assert told["mean"][0] == pytest.approx(WATER.values[:365].mean())


def test_a_result_names_and_hashes_the_functions():
    def provenance(rate):
        def disease(length, drivers):
            return rate

        cube = climfish.run_leslie(WATER, CHARR.with_rates(added_mortality=disease), spin_up=0)
        return json.loads(cube.attrs["user_rates"])["charr"]["added_mortality"]

    assert provenance(0.1).startswith("disease ")
    assert provenance(0.1) == provenance(0.1) != provenance(0.2)
    assert "user_rates" not in climfish.run_leslie(WATER, CHARR, spin_up=0).attrs


@pytest.mark.parametrize(
    ("rates", "message"),
    [
        ({"added_mortality": 0.1}, "must be a function"),
        ({"added_mortality": lambda length, drivers: -length}, "gave -1, but .* 0 or more"),
        ({"added_mortality": lambda length, drivers: drivers.water_maximum}, "mean 'water_max'"),
        ({"added_mortality": lambda length: 0}, "must take and give NumPy arrays"),
        ({"egg_survival": lambda drivers: 1.5}, "from 0 to 1"),
        ({"temperature_response": lambda t: 1 if t > 5 else 0}, "use np.where"),
        ({"temperature_response": np.sqrt}, "gave nan"),
    ],
)
def test_a_bad_function_is_explained(rates, message):
    with pytest.raises(InputError, match=message):
        climfish.run_leslie(WATER, CHARR.with_rates(**rates))


def test_a_response_needs_growth_that_follows_the_water():
    with pytest.raises(InputError, match="does not follow the water"):
        TROUT.with_rates(temperature_response=np.abs)


@both_engines
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.assign(energy_intake=d.energy_intake.where(d.year != 2004)), "is nan in 2004"),
        (lambda d: d.assign(egg_survival=2 * d.egg_survival), "egg_survival of charr is 2"),
        (lambda d: d.assign(added_mortality=d.added_mortality - 1), "added_mortality of charr"),
        (lambda d: d.drop_vars("energy_maintenance"), "lack energy_maintenance"),
        (lambda d: d.assign_coords(species=["perch"]), "for perch, not for charr"),
        (lambda d: d.isel(year=[0, 2]), "one value for each year"),
        (lambda d: d.assign(added_mortality=("length_class", [0.1, 0])), "lower edges"),
    ],
)
def test_unsound_drivers_are_refused(run, spoil, message):
    with pytest.raises(InputError, match=message):
        run(spoil(yearly_drivers(WATER, CHARR)), CHARR)


def test_drivers_do_not_pass_for_those_of_other_growth():
    drivers = yearly_drivers(WATER, CHARR)
    climfish.run_leslie(drivers, CHARR, parameters={"mortality.reference_rate": 0.2})
    for other in (
        CHARR.with_parameters({"growth.intake_slope": 0.2}),
        CHARR.with_rates(egg_survival=lambda drivers: 0.5),
    ):
        with pytest.raises(InputError, match="made with other growth parameters or functions"):
            climfish.run_leslie(drivers, other)


@both_engines
@pytest.mark.parametrize(
    ("key", "later"),
    [
        ("mortality.reference_rate", 0.4),
        ("growth.intake_slope", 0.1),
        ("selectivity.midpoint", 15),
        ("maturation.intercept", 60),
        ("recruitment.deviation_sd", 0.5),
    ],
)
def test_a_parameter_acts_from_its_year_on(run, key, later):
    def biomass(value):
        return run(LONG, CHARR, parameters={key: value}, fishing_mortality=0.2, **FEW)["biomass"]

    first, years = CHARR.parameters[key].value, np.arange(1990, 2050)
    usual, changed = biomass(first), biomass({2035: later})
    xr.testing.assert_equal(changed.sel(year=slice(2034)), usual.sel(year=slice(2034)))
    assert (changed != usual).sel(year=2045).all()
    each_year = xr.DataArray(np.where(years < 2035, first, later), {"year": years})
    xr.testing.assert_equal(biomass(each_year), changed)


def test_a_yearly_parameter_has_that_years_value():
    rates = xr.DataArray(np.linspace(0.1, 0.5, 20), {"year": np.arange(2001, 2021)})
    changes = {"mortality.reference_rate": rates, "mortality.exponent": 0}
    cube = climfish.run_leslie(WATER, CHARR, parameters=changes)
    np.testing.assert_allclose(cube["survival_at_age"].sel(age=3), np.exp(-rates), rtol=1e-5)


def test_a_change_that_the_spin_up_would_repeat_is_noted():
    with pytest.warns(climfish.ClimfishWarning, match="felt before its year"):
        climfish.run_leslie(LONG, CHARR, parameters={"growth.intake_slope": {2010: 0.1}})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lifespan.max_age": {2010: 15}}, "cannot vary by year"),
        ({"mortality.reference_rate": {2010: -1}}, "must be at least 0"),
        ({"growth.max_temperature": {2010: 10}}, "between the minimum and the maximum"),
        ({"birth.length": xr.DataArray([2.0], {"year": [2001]})}, "no value for the year 2002"),
        ({"birth.length": xr.DataArray(np.ones(20), dims="year")}, "with calendar years"),
        ({"growth.optimum_temperature": 12}, "alone would change nothing"),
    ],
)
def test_an_impossible_change_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        climfish.run_leslie(WATER, CHARR, parameters=changes)


def test_a_stated_optimum_that_growth_does_not_have_is_noted():
    stated = CHARR.with_parameters({"growth.optimum_temperature": 9})
    with pytest.warns(climfish.ClimfishWarning, match="Growth follows those"):
        climfish.run_leslie(WATER, stated)


def test_figures_per_hectare_say_when_the_area_is_assumed():
    cube = climfish.run_leslie(WATER, ["vendace", "charr-stunted"])
    assert cube["biomass_per_hectare"].comment == "The area is assumed for vendace."
    assert cube["egg_unit"].values.tolist() == [1000, 1000]
    with pytest.warns(climfish.ClimfishWarning, match="rests on its patch.area"):
        climfish.run_leslie(WATER, "charr", harvest={"a": {"quota_kg": 1, "per": "hectare"}})
