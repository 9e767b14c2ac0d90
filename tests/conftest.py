import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of real data and reference results, which is not part of the project."""
    default = Path(__file__).resolve().parents[2] / "shared"
    folder = Path(os.environ.get("CLIMFISH_TEST_DATA", default)).resolve()
    if not (folder / "reference").is_dir():
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("no real test data: set CLIMFISH_TEST_DATA to the folder that holds it")
    return folder
