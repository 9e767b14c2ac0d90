"""Time the engines through their public functions, which the release has too.

For each name that it reads on standard input, this prints the seconds that the case takes.
"""

import sys
import time
import warnings

import numpy as np

import climfish

WATER = climfish.seasons.idealised_water(12, 61, 151)
SUMMERS = climfish.seasons.trout_scenarios(300).isel(scenario=0)
THREE, RATES = ["charr", "whitefish", "vendace"], np.linspace(0.1, 0.5, 100)
NETS = {"nets": {"fishing_mortality": 0.2, "mesh_mm": [22, 26, 29], "min_length_cm": 25}}


def ibm(species, climate=WATER, replicates=60, **options):
    return lambda: climfish.run_ibm(climate, species, replicates=replicates, **options)


def leslie(species, climate=WATER, **options):
    return lambda: climfish.run_leslie(climate, species, **options)


CASES = {
    "IBM, charr": ibm("charr", fishing_mortality=0.2),
    "IBM, three species": ibm(THREE, fishing_mortality=0.2, replicates=30),
    "IBM, nets": ibm("charr", harvest=NETS),
    "IBM, a quota": ibm("charr", harvest={"quota": {"quota_kg": 20}}),
    "IBM, 100 trout": ibm("trout", SUMMERS, replicates=300, spin_up=0),
    "Leslie, charr at 100 rates": leslie("charr", fishing_mortality=RATES),
    "Leslie, three species at 100 rates": leslie(THREE, fishing_mortality=RATES),
    "Leslie, trout in 300 climates": leslie("trout", SUMMERS, spin_up=0),
    "Leslie, one run": leslie("charr"),
}

if __name__ == "__main__":
    warnings.simplefilter("ignore", climfish.ClimfishWarning)
    for line in sys.stdin:
        start = time.process_time()
        CASES[line.strip()]()
        print(time.process_time() - start, flush=True)
