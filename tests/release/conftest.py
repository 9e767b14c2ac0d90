import shutil

import pytest

from tests.release.released import RELEASED


@pytest.fixture
def old_study(tmp_path):
    """A study's files and its results, as the release wrote them."""
    shutil.unpack_archive(RELEASED / "study.tar.xz", tmp_path, filter="data")
    return tmp_path
