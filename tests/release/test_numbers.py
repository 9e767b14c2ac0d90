"""Both engines give the release's numbers, for every species that it had."""

import numpy as np
import pytest

from tests.release.fixed_water import SPECIES, numbers
from tests.release.released import assert_same_values, recorded_arrays

pytestmark = pytest.mark.filterwarnings("ignore::climfish.ClimfishWarning")


@pytest.mark.parametrize("species", SPECIES)
def test_the_leslie_engine(species):
    cube = numbers("leslie", species)
    for name, expected in recorded_arrays("fixed_water.npz", f"leslie {species}").items():
        found = cube[name].values
        if name.endswith("at_length"):  # Rounding can move a whole class over an edge.
            edges = cube["length_class"].values
            assert_same_values(found @ edges, expected @ edges, name, rtol=0.02)
        else:
            assert_same_values(found, expected, name, rtol=2e-4)


@pytest.mark.parametrize("species", SPECIES)
def test_the_ibm(species):
    """Another processor rounds otherwise, which turns the fate of a few fish. Other draws for all
    of them would move these sums by several per cent."""
    cube = numbers("ibm", species)
    released = recorded_arrays("fixed_water.npz", f"ibm {species}")
    assert {name: cube[name].shape for name in released} == {
        k: v.shape for k, v in released.items()
    }
    for name in ("abundance", "biomass", "recruits", "mean_age", "abundance_at_age"):
        found, expected = cube[name].values, released[name]
        assert np.nansum(np.abs(found - expected)) <= 0.01 * np.nansum(expected), name
    for name in ("catch_number", "catch_biomass", "eggs", "maturation_age", "length_at_age"):
        assert np.nanmean(cube[name]) == pytest.approx(np.nanmean(released[name]), rel=0.02), name
