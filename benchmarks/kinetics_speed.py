"""Five curves of 20,000 points with every law tried, against the table alone of release 2.0.0, by CPU time.

Run it in a clone, whose history holds the release. It fails if the ratio is above the aim.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from speed import NOW, RELEASES, unpack

AIM = 4
TIMED = """
import sys, time, timeit
import ignition as ig
print(min(timeit.repeat(lambda: ig.fit_kinetics(sys.argv[1:]), timer=time.process_time, number=1, repeat=4)))
"""


def seconds(source, paths):
    """The CPU time to read and fit the curves, once everything is imported."""
    settings = os.environ | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1"}
    return float(subprocess.check_output([sys.executable, "-c", TIMED, *paths], env=settings, cwd=paths[0].parent))


def main():
    sys.path.append(str(NOW / "tests"))
    import curves

    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        old = unpack(RELEASES["2.0.0"], Path(folder, "old"))
        print("| Reaction | Every law | The table of 2.0.0 | CPU ratio | Aim |\n|---|---|---|---|---|")
        for reaction in curves.REACTIONS:
            paths = curves.write_curves(Path(folder), reaction, rates=(0.5, 1, 2, 5, 10), points=20_000)
            own, other = seconds(NOW, paths), seconds(old, paths)
            ratios.append(own / other)
            print(f"| {reaction} | {own:.2f} s | {other:.2f} s | {ratios[-1]:.2f} | {AIM} |", flush=True)
    return max(ratios) > AIM


if __name__ == "__main__":
    sys.exit(main())
