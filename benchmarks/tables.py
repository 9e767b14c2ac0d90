"""The table reader beside pandas.read_csv, which is told the layout and checks nothing."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import best_time, print_table
from climfish.io.tables.profiles import read_profiles
from climfish.lakes.table import read_lakes

LAKES = 100_000
HOURS, DEPTHS = 100_000, 10
NORDIC = {"sep": ";", "decimal": ","}


def lake_table(random: np.random.Generator) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "name": [f"Jávri {number}" for number in range(LAKES)],
            "latitude": random.uniform(58, 71, LAKES).round(5),
            "longitude": random.uniform(5, 31, LAKES).round(5),
            "max_depth_m": random.uniform(2, 200, LAKES).round(1),
            "area_km2": random.uniform(0.01, 50, LAKES).round(3),
            "county": random.choice(["Troms", "Finnmark"], LAKES),
        }
    )


def observations(random: np.random.Generator) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "time": pd.date_range("2000-01-01", periods=HOURS, freq="h").repeat(DEPTHS),
            "depth": np.tile(np.arange(DEPTHS) + 0.5, HOURS),
            "temperature": random.uniform(0, 20, HOURS * DEPTHS).round(2),
        }
    )


def compare(label, frame, read, path, layout, date_format=None):
    frame.to_csv(path, index=False, date_format=date_format, **layout)
    dates = {"parse_dates": ["time"], "date_format": date_format} if "time" in frame else {}
    ours = best_time(lambda: read(path), repeats=2)
    peer = best_time(lambda: pd.read_csv(path, **layout, **dates), repeats=2)
    return label, f"{ours:.2f}", f"{peer:.2f}", f"{ours / peer:.1f}"


def main() -> None:
    random = np.random.default_rng(0)
    lakes, readings = lake_table(random), observations(random)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        rows = [
            compare("100,000 lakes, with basins", lakes, read_lakes, path, {}),
            compare("the same, decimal commas", lakes, read_lakes, path, NORDIC),
            compare("1,000,000 temperatures", readings, read_profiles, path, {}),
            compare("the same, Nordic", readings, read_profiles, path, NORDIC, "%d.%m.%Y %H:%M"),
        ]
    print_table(["Table", "climfish, s", "pandas.read_csv, s", "Ratio"], rows)


if __name__ == "__main__":
    main()
