"""The years that a kernel steps through: founding, spin-up, then those that are reported."""

from typing import NamedTuple

import numpy as np
from numpy import uint32, uint64

from climfish.biology import events
from climfish.biology.drivers import NAO
from climfish.biology.mortality import survivorship
from climfish.numerics.jit import kernel
from climfish.numerics.random_streams import event_key, uniform
from climfish.seasons.idealised import NAO_REACH

SPIN_UP_YEARS = 100
SPIN_UP_CYCLE = 30  # The spin-up repeats this many of the first years of forcing.


class Timeline(NamedTuple):
    """Step `s` is the calendar year `first_year + s`, and is reported from `unreported` on.

    The first `founding` steps build the starting stock: a cohort of `founders` recruits joins in
    each, unfished, so that every age has its share and a length to match.
    """

    drivers: np.ndarray  # (step, driver)
    first_year: int
    founding: int
    unreported: int
    founders: float

    @property
    def years(self) -> np.ndarray:
        return self.first_year + np.arange(len(self.drivers))


def build_timeline(
    species: np.record, drivers: np.ndarray, first_year: int, spin_up: int
) -> Timeline:
    """The timeline for drivers over (year, driver) that start in `first_year`."""
    shares, years = survivorship(species), len(drivers)
    founding = shares.size - 1
    rows = [
        np.zeros(founding, int),
        np.arange(spin_up) % min(SPIN_UP_CYCLE, years),
        np.arange(years),
    ]
    return Timeline(
        drivers[np.concatenate(rows)],
        first_year - spin_up - founding,
        founding,
        founding + spin_up,
        float(species.lifespan_founders / shares.sum()),
    )


@kernel
def draw_missing_nao(drivers: np.ndarray, first_year: int, key: uint64) -> None:
    """Fill in each year without an NAO from today's distribution (Bærum 2021)."""
    for step in range(len(drivers)):
        if np.isnan(drivers[step, NAO]):
            draw = uniform(uint32(0), event_key(key, first_year + step, events.NAO))
            drivers[step, NAO] = NAO_REACH * (2 * draw - 1)
