"""Tune the lake model's constants on every observed lake that has full weather.

Prints the values of `climfish.thermal.physics.constants`. Every fit starts from `GUESSES`, so one
that leaves a lake out owes that lake nothing but the model's form.
"""

import numpy as np
import pandas as pd

from benchmarks.measure import print_table, real_data
from benchmarks.observed_lakes import Site, reference_sites, vansjo_sites
from climfish.core.variables.forcing import WEATHER
from climfish.thermal.calibration.residuals import Targets, minimise
from climfish.thermal.parameters import DEFAULTS
from climfish.thermal.physics.constants import Constants
from climfish.thermal.physics.lake import Lake, LakeStates, run_lake

# What each constant was expected to be, and the spread of its logarithm.
GUESSES = {
    "transfer": (1.3e-3, 0.2),
    "free_convection": (1.2e-3, 0.4),
    "gust": (2.0, 0.5),
    "evaporation_fetch": (100, 0.8),
    "mixing_fetch": (2000, 0.8),
    "penetrating": (0.4, 0.2),
    "stirring": (0.5, 0.8),
    "tilting": (0.3, 1.2),
    "diffusion": (0.1, 1.2),
    "least_stability": (1e-5, 1.2),
    "diffusion_under_ice": (1e-7, 1.0),
    "sediment_exchange": (1.5, 0.6),
    "snow_conductivity": (0.25, 0.3),
    "wet_snow_albedo": (0.6, 0.12),
    "wet_ice_albedo": (0.3, 0.25),
    "ice_transmission": (0.45, 0.2),
    "breaking": (0.005, 1.0),
    "rotten_breaking": (0.1, 1.0),
}
PULL = 0.25  # toward the guesses: one spread costs as much as this error, °C, on one lake
WINTER_TOLERANCE, THICKNESS_TOLERANCE = 1.6, 0.3  # °C and m that count as 1 °C does
WEIGHTS = {
    "Vanemfjorden": 0.7,
    "Storefjorden": 0.5,
}  # Their records are thin, and their sun is not measured.
# Feeagh lies 130 m below its weather's cell, judging by the air pressure there. Left in, that cold
# bias would be made up for by too much mixing in every lake. Scores are taken without this offset.
AIR_OFFSETS = {"Feeagh": 0.85}
MOST_READINGS = 6000  # More would only slow the fit.


class Trial:
    """One lake, ready to be run with any constants."""

    def __init__(self, site: Site) -> None:
        self.site, forcing = site, site.forcing.isel(lake=0)
        self.lake = Lake(*(site.lakes[name].values[0] for name in Lake._fields))
        self.weather = forcing[list(WEATHER)].to_dataarray().values
        rows = site.observations
        nth = rows["time"].dt.day_of_year % (1 + len(rows) // MOST_READINGS) == 0
        rows = rows[nth | (rows["quantity"] != "temperature")]
        self.targets = self.placed(rows)
        self.weights = self.targets.weights()
        self.winter = self.targets.warm & (rows["time"].dt.month <= 3).to_numpy()
        self.cores = forcing.indexes["time"].get_indexer(site.thickness.index)

    def placed(self, rows: pd.DataFrame) -> Targets:
        first_day = self.site.forcing["time"].values[0].astype("datetime64[D]")
        return Targets.of(rows, first_day, self.lake.latitude)

    def run(self, constants: Constants, air_offset: float = 0.0) -> LakeStates:
        return run_lake(self.lake, self.weather, DEFAULTS | {"air_offset": air_offset}, constants)

    def errors(self, constants: Constants) -> np.ndarray:
        run = self.run(constants, AIR_OFFSETS.get(self.site.name, 0.0))
        misfit = self.targets.modelled(run) - self.targets.observed
        winter = misfit[self.winter] / WINTER_TOLERANCE
        thickness = (run.ice[self.cores] - self.site.thickness.to_numpy()) / THICKNESS_TOLERANCE
        extras = [part / np.sqrt(part.size) for part in (winter, thickness) if part.size]
        return WEIGHTS.get(self.site.name, 1) * np.concatenate([self.weights * misfit, *extras])


def tune(sites: list[Site]) -> Constants:
    trials = [Trial(site) for site in sites]
    guess, spread = np.transpose([GUESSES[name] for name in Constants._fields])

    def constants(steps: np.ndarray) -> Constants:
        return Constants(*(guess * np.exp(spread * steps)).tolist())

    def errors(steps: np.ndarray) -> np.ndarray:
        return np.concatenate([PULL * steps, *(one.errors(constants(steps)) for one in trials)])

    return constants(minimise(errors, np.tile([-3.5, 3.5], (guess.size, 1))))


def left_out_errors(site: Site, sites: list[Site]) -> pd.Series:
    """Modelled less observed, with constants tuned without this lake, or its other basin."""
    trial = Trial(site)
    run = trial.run(tune([other for other in sites if other.folder != site.folder]))
    targets = trial.placed(site.observations)
    return pd.Series(targets.modelled(run) - targets.observed, site.observations.index)


def main() -> None:
    data = real_data()
    tuned = tune(reference_sites(data) + vansjo_sites(data))
    rows = zip(Constants._fields, tuned, Constants(), strict=True)
    print_table(["constant", "tuned", "in use"], [(n, f"{a:.3g}", f"{b:.3g}") for n, a, b in rows])


if __name__ == "__main__":
    main()
