"""The IBM beside NumPy, and a Leslie year beside `numpy.linalg.eigvals`, on one core."""

import os
import subprocess
import sys
import tempfile
import warnings

import numpy as np

import climfish
from benchmarks import numpy_ibm
from benchmarks.measure import best_time, print_table
from climfish.biology.growth.bioenergetic import INTAKE, MAINTENANCE
from climfish.biology.record import record_of
from climfish.population.community import SPIN_UP_YEARS
from climfish.seasons.idealised import idealised_water, trout_scenarios
from tests.ibm import reference

YEARS, REPLICATES, FISHING = 151, 200, 0.2
STEPS = YEARS + SPIN_UP_YEARS
WATER = idealised_water(12, 61, YEARS)
ONE_YEAR = WATER.values[:365]


def ibm_cost(species, climate=WATER, **options):
    """Nanoseconds of `run_ibm` for each fish that starts a year, and those fish's mean number."""

    def run():
        return climfish.run_ibm(climate, species, replicates=REPLICATES, **options)

    cube = run()
    fish = float((cube["abundance"] + cube["recruits"]).mean())
    steps = cube.sizes["year"] + options.get("spin_up", SPIN_UP_YEARS)
    return best_time(run) / (fish * steps * REPLICATES) * 1e9, fish


def peer_cost(simulate, fish):
    """The same for a NumPy version, at the number of replicates in an array that suits it best."""
    times = (best_time(lambda n=n: simulate(n), repeats=2) / n for n in (1, 3, 10))
    return min(times) / (fish * STEPS) * 1e9


def against_numpy(name):
    species = climfish.read_species(name)
    ours, fish = ibm_cost(species, fishing_mortality=FISHING)
    sums = [driver.daily(record_of(species), ONE_YEAR).sum() for driver in (INTAKE, MAINTENANCE)]
    plain = peer_cost(
        lambda n: reference.simulate(species, ONE_YEAR, FISHING, years=YEARS, replicates=n), fish
    )
    tuned = peer_cost(
        lambda n: numpy_ibm.simulate(species, *sums, FISHING, years=YEARS, replicates=n), fish
    )
    return ours, plain, tuned


def added_processes():
    """The cost of each other life history and harvest rule."""
    nets = {"fishing_mortality": FISHING, "mesh_mm": [22, 26, 29], "min_length_cm": 25}
    many_trout = {"lifespan.founders": 4000, "growth.reference_abundance": 4000}
    return {
        "charr-vb": ibm_cost("charr-vb", fishing_mortality=FISHING),
        "trout, 4,000 fish": ibm_cost(
            "trout", trout_scenarios(REPLICATES).isel(scenario=0), parameters=many_trout, spin_up=0
        ),
        "charr, three meshes and a length limit": ibm_cost("charr", harvest={"nets": nets}),
        "charr, a quota": ibm_cost("charr", harvest={"quota": {"quota_kg": 20}}),
    }


def leslie_year():
    """Microseconds of `run_leslie` for a reported year, and of the eigenvalues of its matrix."""
    rates, species = np.linspace(0.1, 0.5, 300), climfish.read_species("charr")
    ours = best_time(lambda: climfish.run_leslie(WATER, species, fishing_mortality=rates))
    cube = climfish.run_leslie(WATER, species, fishing_mortality=FISHING)
    matrices = climfish.matrix.yearly_matrices(cube).values.reshape(YEARS, 21, 21)
    theirs = best_time(lambda: [np.linalg.eigvals(matrix) for matrix in matrices], repeats=10)
    return ours / (rates.size * STEPS) * 1e6, theirs / YEARS * 1e6


def cost_without_vectors():
    """`ibm_cost` for charr, compiled anew with LLVM's vectoriser switched off."""
    code = (
        "from benchmarks.engines import *; print(ibm_cost('charr', fishing_mortality=FISHING)[0])"
    )
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_LOOP_VECTORIZE": "0", "NUMBA_CACHE_DIR": cache}
        return float(subprocess.check_output([sys.executable, "-c", code], env=environment))


def main():
    warnings.simplefilter("ignore", climfish.ClimfishWarning)
    costs = {name: against_numpy(name) for name in ("charr", "whitefish", "vendace")}
    _, plain, tuned = costs["charr"]
    costs |= {name: (cost, plain, tuned) for name, (cost, _) in added_processes().items()}
    print_table(
        ["ns per fish-year", "run_ibm", "plain NumPy", "ratio", "tuned NumPy", "ratio"],
        [
            (name, f"{ours:.1f}", f"{a:.0f}", f"{a / ours:.1f}×", f"{b:.0f}", f"{b / ours:.1f}×")
            for name, (ours, a, b) in costs.items()
        ],
    )
    print("From the fourth row on, NumPy's figures are those for charr with the usual gear.")
    ours, theirs = leslie_year()
    print(f"A Leslie year: {ours:.1f} µs. eigvals: {theirs:.0f} µs. Ratio: {ours / theirs:.3f}.")
    scalar = cost_without_vectors()
    print(f"Charr without vectors: {scalar:.0f} ns, {scalar / costs['charr'][0]:.1f}× as long.")


if __name__ == "__main__":
    main()
