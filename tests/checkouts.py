"""A copy of the package that a test may change, and programs that run with it."""

import json
import os
import shutil
import subprocess
import sys

from climfish.core import bundled


def copy_package(folder):
    """The catalogs go inside it, as in a wheel."""
    package = folder / "climfish"
    shutil.copytree(bundled.PACKAGE, package, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(bundled.SPECIES.parent, package / "catalogs", dirs_exist_ok=True)
    return package


def run_with(package, program):
    """What a program prints as JSON on its last line."""
    environment = os.environ | {"PYTHONPATH": str(package.parent)}
    command = [sys.executable, "-W", "ignore", "-c", program]
    done = subprocess.run(
        command, cwd=package.parent, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])
