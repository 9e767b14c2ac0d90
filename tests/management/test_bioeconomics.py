import numpy as np
import pandas as pd
import pytest
import xarray as xr
from scipy.optimize import approx_fprime

from climfish import ClimfishWarning, InputError
from climfish.management import control, intrinsic_growth_rate, lake_warming, optimal_effort
from climfish.management.economy import EconomicCase, Economy
from climfish.management.published import economics_table
from climfish.plot.management_economics import benefit_by_warming, effort_paths


def one_case(warming=0, access="common", effect="single", response="capacity", **parameters):
    return optimal_effort(
        warming, access=access, effect=effect, response=response, parameters=parameters
    )


def total(optimum):
    return float(optimum["benefit"].sum(skipna=False))


def test_the_optimum_agrees_with_an_independent_solution():
    table = economics_table()
    levels, changes = (table[table["units"] == units] for units in ("kSEK a year", "%"))
    assert (len(levels), len(changes)) == (20, 3)
    np.testing.assert_allclose(levels["modelled"], levels["independent"], rtol=0.005)
    np.testing.assert_allclose(changes["modelled"], changes["independent"], atol=0.5)


def test_the_efforts_give_the_stock_and_the_benefit_by_the_printed_equations():
    g = 2
    optimum = one_case(g, effect="simultaneous")
    stock, stocks, value = 30100, [], np.zeros(2)
    for t, (ds, dr) in enumerate(optimum["effort"].values.T):
        stocks.append(stock)
        subsistence = 149 * 0.00033 * ds * stock - 3.68 * (1 - 0.2 * g) * ds**2
        recreation = 7552 * np.sqrt(dr * (1 + 0.25 * (1 - np.exp(-1.5 * g))))
        value += np.array([subsistence, recreation]) / 1.027 ** (t + 1)
        stock *= 1 + 0.28 * (1 - stock / (60200 * (1 - 0.176 * g))) - 0.00033 * ds - 0.00011 * dr
    np.testing.assert_allclose(optimum["stock"], stocks, rtol=1e-6)
    np.testing.assert_allclose(optimum["annual_benefit"], value / 20, rtol=1e-6)
    assert stock == pytest.approx(30100 * (1 - 0.176 * g)) == float(optimum["final_stock"])


@pytest.mark.parametrize("g", [0, 4])
def test_dynamic_programming_finds_nothing_better(g):
    capacity, floor = np.array([60200, 30100]) * (1 - 0.176 * g)
    grid = np.unique([*np.geomspace(3000, 50000, 700), 30100, floor])
    stock = grid[:, None]
    days = (1 + 0.28 * (1 - stock / capacity) - grid / stock) / 0.00033
    gain = np.where(days >= 0, 149 * 0.00033 * days * stock - 3.68 * days**2, -np.inf)
    value = np.where(grid >= floor, 0, -np.inf)
    for _ in range(20):
        value = (gain + value).max(axis=1) / 1.027
    on_the_grid = value[grid == 30100].item()
    assert on_the_grid <= total(one_case(g, "subsistence")) < 1.005 * on_the_grid


def test_free_fishing_holds_the_stock_at_the_golden_rule():
    """Without costs, the stock's marginal growth r·(1 - 2P/K) equals the discount rate."""
    optimum = one_case(access="subsistence", cost=0)
    np.testing.assert_allclose(optimum["stock"][2:-2], 30100 * (1 - 0.027 / 0.28), rtol=1e-3)


def test_the_last_shadow_price_is_what_a_higher_floor_costs():
    optimum = one_case()
    cost = (total(one_case(final_stock=30090)) - total(one_case(final_stock=30110))) / 20
    assert float(optimum["shadow_price"][-1]) == pytest.approx(cost, rel=1e-3)


def test_the_gradients_agree_with_finite_differences():
    programme = control.Programme(
        EconomicCase.of(Economy(), 2, "simultaneous", "capacity"), "common"
    )
    point = np.random.default_rng(1).uniform(0.05, 0.5, 60)
    slopes = approx_fprime(point, programme.loss), approx_fprime(point, programme.imbalance)
    np.testing.assert_allclose(programme.gradient(point), slopes[0], atol=1e-5)
    np.testing.assert_allclose(programme.jacobian(point), slopes[1], atol=1e-5)


def test_the_growth_variant_is_the_model_with_a_higher_rate():
    variant = optimal_effort(access="common", effect="single", response="growth_rate")
    rates = xr.DataArray([0.28, 0.33, 0.38, 0.5], {"warming": [0, 0.1, 0.4, 1]})
    same = optimal_effort(
        xr.zeros_like(rates), access="common", effect="single", parameters={"growth_rate": rates}
    )
    xr.testing.assert_allclose(variant["annual_benefit"], same["annual_benefit"], rtol=1e-5)


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        ({"warming": 6}, "no capacity left"),
        ({"warming": np.nan}, "missing"),
        ({"warming": 5.4}, "dies out even without fishing"),
        ({"warming": 5.1, "effect": "simultaneous"}, "negative"),
        ({"warming": 2, "response": "growth_rate"}, "covers 0 to 1 °C"),
        ({"final_stock": 61000, "years": 5}, "cannot reach final_stock"),
    ],
)
def test_a_case_without_a_solution_says_why(case, reason):
    with pytest.warns(ClimfishWarning, match=reason):
        optimum = one_case(**case)
    assert optimum["status"] == "failed"
    assert optimum["annual_benefit"].isnull().all()


def test_one_failure_leaves_the_other_cases():
    with pytest.warns(ClimfishWarning, match="1 of 2 cases"):
        optimum = one_case([1, 6])
    assert optimum["status"].values.tolist() == ["ok", "failed"]


def test_a_feasible_path_that_is_not_optimal_is_refused(monkeypatch):
    monkeypatch.setattr(control, "MOST_ITERATIONS", 0)
    monkeypatch.setattr(control, "STARTS", (0.125,))
    with pytest.warns(ClimfishWarning, match="misses the optimality conditions"):
        one_case()


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"access": "comon"}, "Did you mean 'common'"),
        ({"response": "growth"}, "Did you mean 'growth_rate'"),
        ({"prize": 1}, "Did you mean 'price'"),
        ({"capacity": xr.DataArray([-1, 6e4], dims="lake")}, "capacity"),
        ({"warming": "hot"}, "as numbers"),
        ({"warming": [1, 1]}, "without repeats"),
        ({"warming": xr.DataArray([1, 2], dims="year")}, "cannot vary by year"),
    ],
)
def test_bad_input_is_named(case, message):
    with pytest.raises(InputError, match=message):
        one_case(**case)


def test_the_growth_rate_can_come_from_a_leslie_matrix():
    rate = intrinsic_growth_rate([[0, 3.2768], [0.5, 0]])  # λ² = 1.6384 = 1.28²
    assert total(one_case(growth_rate=rate)) == pytest.approx(total(one_case()))
    with pytest.raises(InputError, match="does not grow"):
        intrinsic_growth_rate([[0, 1], [0.5, 0]])


def test_the_warming_can_come_from_forcing():
    time = pd.date_range("1986", "2100-12-31")
    rise = xr.DataArray([1.0, 3.0], {"lake": ["cool", "warm"]})
    later = xr.DataArray(time.year > 2050, {"time": time})
    forcing = xr.Dataset({"tas": 275 + rise * later}, attrs={"synthetic_climate": 1})
    optimum = one_case(lake_warming(forcing), "subsistence")
    benefit = optimum["annual_benefit"].sel(fisher="subsistence")
    np.testing.assert_allclose(benefit, [157_300, 77_400], rtol=0.005)
    assert optimum["warming"].dims == ("lake",)
    assert optimum.attrs["synthetic_climate"]
    with pytest.raises(InputError, match="1961-1990"):
        lake_warming(forcing, baseline=(1961, 1990))


def test_the_figures_draw_the_cube():
    optimum = optimal_effort([0, 2], effect="single")
    lines = benefit_by_warming(optimum).get_lines()
    at_zero = [line.get_ydata()[0] for line in lines]
    np.testing.assert_allclose(at_zero, [125.3, 147.7, 198.7, 244.0], rtol=0.005)
    case = optimum.sel(warming=2, access="common")
    np.testing.assert_allclose(effort_paths(case).get_lines()[1].get_ydata(), case["effort"][1])
    with pytest.raises(InputError, match="one access"):
        effort_paths(optimum)
