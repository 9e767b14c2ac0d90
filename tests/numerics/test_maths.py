"""The kernels' own maths and random numbers, against NumPy's and SciPy's."""

import numba
import numpy as np
import pytest
from scipy import special, stats

from climfish.numerics.maths import exp, log, logistic, normal_quantile
from climfish.numerics.random_streams import event_key, name_key, normal, scramble, uniform

DRAWS = 200_000


def over(function, values):
    @numba.njit
    def apply(values, out):
        for i in range(values.size):
            out[i] = function(values[i])
        return out

    return apply(values.astype(np.float32), np.empty(values.size))


@numba.njit
def draws(stream, year, process, count, gaussian=False, scrambled=True):
    key, out = event_key(stream, year, process), np.empty(count)
    for i in range(count):
        identity = scramble(np.uint32(i)) if scrambled else np.uint32(i)
        out[i] = normal(identity, key) if gaussian else uniform(identity, key)
    return out


@numba.njit
def one_fish_through_the_years(stream, years):
    return np.array([uniform(np.uint32(7), event_key(stream, year, 4)) for year in range(years)])


def exactly(values):
    return values.astype(np.float32).astype(float)


def test_exp_is_accurate_and_levels_off():
    x = exactly(np.append(np.linspace(-10, 10, 100_001), [0, -1e4, 1e4]))
    found = over(exp, x)
    np.testing.assert_allclose(found[:-3], np.exp(x[:-3]), rtol=1.2e-6)
    assert found[-3] == 1
    np.testing.assert_allclose(found[-2:], np.exp([-80, 80]), rtol=1e-5)


def test_log_is_accurate():
    x = exactly(np.append(np.geomspace(1e-30, 1e30, 100_001), np.linspace(0.5, 2, 100_001)))
    np.testing.assert_allclose(over(log, x), np.log(x), rtol=1e-6)


def test_logistic_is_accurate():
    x = exactly(np.linspace(-200, 200, 100_001))
    np.testing.assert_allclose(over(logistic, x), special.expit(x), atol=3e-7)


def test_the_normal_quantile_is_accurate_into_the_tails():
    tail = np.geomspace(2.0**-24, 0.5, 50_000)
    p = exactly(np.append(tail, 1 - tail))
    np.testing.assert_allclose(over(normal_quantile, p), special.ndtri(p), atol=1e-4)


@pytest.mark.parametrize("scrambled", [True, False])
def test_draws_are_uniform_and_neighbours_are_unrelated(scrambled):
    u = draws(name_key(1, "lake"), 2000, 4, DRAWS, False, scrambled)
    assert 0 < u.min() < u.max() < 1
    assert stats.kstest(u, "uniform").pvalue > 1e-3
    assert_independent(u[::2], u[1::2])


def test_normal_draws_are_normal():
    z = draws(name_key(1, "lake"), 2000, 2, DRAWS, True, True)
    assert stats.kstest(z, "norm").pvalue > 1e-3


@pytest.mark.parametrize(
    ("names", "year", "process"),
    [
        ((2, "lake", "charr", 0), 2000, 4),
        ((1, "lakf", "charr", 0), 2000, 4),
        ((1, "lake", "trout", 0), 2000, 4),
        ((1, "lake", "charr", 1), 2000, 4),
        ((1, "lake", "charr", 0), 2001, 4),
        ((1, "lake", "charr", 0), 2000, 5),
    ],
)
def test_any_change_of_key_gives_independent_draws(names, year, process):
    base = draws(name_key(1, "lake", "charr", 0), 2000, 4, DRAWS, False, True)
    assert_independent(base, draws(name_key(*names), year, process, DRAWS, False, True))


def test_one_fish_has_independent_luck_from_year_to_year():
    u = one_fish_through_the_years(name_key(1), DRAWS)
    assert_independent(u[::2], u[1::2])


def test_names_do_not_run_together():
    assert name_key("ab", "c") != name_key("a", "bc")


def assert_independent(first, second):
    counts = np.histogram2d(first, second, 16, [(0, 1), (0, 1)])[0]
    assert stats.chisquare(counts.ravel()).pvalue > 1e-3
