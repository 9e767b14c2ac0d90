"""The engines beside those of the release, taking turns on one core."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from benchmarks import engine_cases
from benchmarks.measure import print_table

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "88f17ff"
TURNS = 9


def checked_out_release():
    """The release's files, kept so that it compiles only once."""
    folder = Path(tempfile.gettempdir(), f"climfish-{RELEASE}")
    if not folder.exists():
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    return folder


def timer(checkout):
    """A process that times cases with the climfish of a checkout."""
    return subprocess.Popen(
        [sys.executable, "-P", engine_cases.__file__],
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def seconds(process, case):
    print(case, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def main():
    rows = []
    with timer(checked_out_release()) as released, timer(ROOT) as current:
        for case in engine_cases.CASES:
            turns = [(seconds(released, case), seconds(current, case)) for _ in range(TURNS)]
            before, now = map(min, zip(*turns, strict=True))
            rows.append((case, f"{1000 * before:.0f}", f"{1000 * now:.0f}", f"{now / before:.2f}"))
    print_table(["Milliseconds", "release", "now", "ratio"], rows)


if __name__ == "__main__":
    main()
