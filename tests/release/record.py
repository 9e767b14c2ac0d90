"""Record a release, for later ones to be held to: `python -m tests.release.record WORK_FOLDER`.

Run it once, on the released commit. A store names the paths of its inputs, so choose a work
folder whose path may be published. What it wrote for an earlier release never changes.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import xarray as xr

import climfish
from climfish.core import bundled
from climfish.pipeline.recipe import Recipe
from tests.release import fixed_water, interface
from tests.release.released import plain

LAKES = """name,latitude,longitude,max_depth_m,area_km2,secchi_m,species,county
Storvatn,69.1,19.1,40,2,9,charr; trout,Troms
Lillvatn,66.5,22.0,12,6,4,charr,Norrbotten
"""
RECIPE = """description: A made-up study that uses a file of each kind
lakes: lakes.csv
climate: {synthetic: {scenarios: [rcp85]}}
years: [2000, 2003]
thermal: {observations: temperatures.csv, fit: [air_offset], depths: [5]}
species: [fitted.yaml, trout]
harvest:
  fishing_mortality: [0]
  rules: {nets: {fishing_mortality: 0.2, mesh_mm: [22, 29]}}
replicates: 2
spin_up: 10
seed: 3
"""


def write_study(folder):
    (folder / "lakes.csv").write_text(LAKES)
    (folder / "recipe.yaml").write_text(RECIPE)
    lakes = climfish.read_lakes(folder / "lakes.csv").isel(lake=[0])
    source = climfish.forcing.synthetic_climate("rcp85")
    forcing = climfish.read_forcing(source, lakes, years=(2000, 2003))
    thermal = climfish.lake_temperature(forcing, lakes, depths=[2], parameters={"air_offset": 1})
    readings = thermal["temperature_profile"].isel(time=slice(None, None, 30)).to_series()
    readings.round(1).rename("temperature").to_csv(folder / "temperatures.csv")
    water = climfish.seasons.idealised_water(13, 65, 10)
    survey = climfish.survey.synthetic_survey(water, "charr", years=[2010], fish_per_year=900)
    fitted = climfish.survey.fit_species(survey, name="fitted", water=water)
    (folder / "fitted.yaml").write_text(fitted.to_yaml(), encoding="utf-8")
    command = [sys.executable, "-m", "climfish", "calibrate", folder / "recipe.yaml", "-o"]
    subprocess.run([*command, folder / "scores"], check=True)
    shutil.rmtree(folder / "scores")


def arrays(cubes):
    """Plain arrays, which can be read without xarray or Zarr."""
    return {
        f"{key}/{name}": plain(one.values)
        for key, cube in cubes.items()
        for name, one in cube.variables.items()
    }


def record(work, out):
    study = work / "study"
    study.mkdir(parents=True)
    write_study(study)
    results = climfish.run(study / "recipe.yaml", study / "results")
    (study / "results" / "report.html").unlink()
    shutil.copytree(bundled.SPECIES, study / "species")
    out.mkdir()
    shutil.make_archive(out / "study", "xztar", study, owner="root", group="root")
    stores = {name: node.to_dataset() for name, node in results.children.items()}
    np.savez_compressed(out / "stores.npz", **arrays(stores))
    cubes: dict[str, xr.Dataset] = {
        f"{engine} {species}": fixed_water.numbers(engine, species)
        for engine in fixed_water.ENGINES
        for species in fixed_water.SPECIES
    }
    np.savez_compressed(out / "fixed_water.npz", **arrays(cubes))
    promised = {
        "signatures": interface.signatures(),
        "flags": interface.flags(),
        "recipe keys": interface.keys(Recipe),
    }
    for name, entries in promised.items():
        lines = (f"{json.dumps(k)}: {json.dumps(v)}" for k, v in sorted(entries.items()))
        (out / f"{name.replace(' ', '_')}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]), Path(__file__).parent / climfish.__version__)
