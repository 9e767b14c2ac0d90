"""Whether a fit is refused does not hang on the last digits of its data."""

import numpy as np
import pytest

from climfish import management, survey

pytestmark = pytest.mark.filterwarnings("ignore::climfish.ClimfishWarning")

STOCK = np.geomspace(0.5, 12, 14)
NOISE = np.random.default_rng(2).lognormal(0, 1.2, STOCK.size)
LENGTHS = np.repeat([10.0, 20, 30], 4)


def shepherd(stock, recruits):
    return survey.fit_stock_recruit(stock, recruits, model="shepherd")


def nets(length, mesh):
    return management.fit_gillnet_selection(length, mesh)


def is_refused(fit, x, y, seed):
    """Whether the fit is refused after the data's last digits have changed."""
    x = x * (1 + 1e-13 * np.random.default_rng(seed).normal())
    try:
        fit(x, y)
    except survey.FitError:
        return True
    return False


@pytest.mark.parametrize(
    ("fit", "x", "y"),
    [
        (shepherd, STOCK, 300 * STOCK**-0.3),
        (shepherd, STOCK, 3 * STOCK),
        (survey.fit_stock_recruit, STOCK, np.full(STOCK.size, 300.0)),
        (survey.fit_maturity, LENGTHS, np.tile([0, 1], 6)),
        (survey.fit_weight_length, LENGTHS, np.tile([90.0, 110], 6)),
        (nets, LENGTHS, np.tile([20.0, 30], 6)),
    ],
)
def test_data_that_fix_no_curve_are_always_refused(fit, x, y):
    assert all(is_refused(fit, x, y, seed) for seed in range(6))


@pytest.mark.parametrize("shuffle", range(6))
def test_noisy_recruits_get_one_verdict(shuffle):
    recruits = 300 * np.random.default_rng(shuffle).permutation(NOISE)
    assert len({is_refused(shepherd, STOCK, recruits, seed) for seed in range(3)}) == 1
