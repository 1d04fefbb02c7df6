"""Speed, as ratios to the last release or to another job, timed in the same run. Prints docs/benchmarks.md's table.

Run it in a clone, whose history holds the release. Words on the command line pick the rows that have them.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

NOW = Path(__file__).resolve().parents[1]
RELEASE, COMMIT = "2.0.0", "6f23dd6"
ROUNDS = 5  # of each job and its yardstick in turn. The median of their ratios withstands a drifting machine

# What is timed, its job, and the most that its ratio may be. The yardstick is the same job in the release.
AGAINST_THE_RELEASE = [
    ("A 30-shot Neyer fit with its calibrated limits", "neyer_fit", 0.6),
    ("One test's fit and likelihood-ratio limits", "ratio_limits", 1.1),
    ("A verdict on one requirement, Neyer", "neyer_verdict", 1.1),
    ("A verdict on one requirement, aimed", "aimed_verdict", 1.1),
    ("The default `plan`, which now judges both families", "plan", 1),
    ("`ignition test next`", "next_shot", 1.1),
    ("A point of a thermal sweep over size", "sweep_point", 1.1),
    ("A point of a map over size and ambient", "map_point", 1.1),
    ("A year of hourly air, sphere", "year_sphere", 1.1),
    ("A year of hourly air, drum", "year_drum", 1.1),
    ("An SADT, sphere", "sadt_sphere", 1.1),
    ("An SADT, drum", "sadt_drum", 1.1),
    ("An SADT, box", "sadt_box", 1.1),
    ("Kinetics from five curves of 20,000 points, which now tries every law", "kinetics", 4),
    ("`ignition demo`", "demo", 1.1),
]
# Likewise, and then the job of this checkout that is the yardstick, with its name.
AGAINST_ANOTHER_JOB = [
    ("The report of a fit to 100,000 distinct levels", "long_report", 3, "long_fit", "reading and fitting them"),
    ("Five Neyer groups of 20 shots", "five_groups", 1, "five_verdicts", "their five verdicts, one by one"),
    ("A trend over four Neyer groups of 20 shots", "trend", 10, "short_verdict", "one group's verdict"),
    ("Ten years of hourly air, sphere", "decade_sphere", 10, "year_sphere", "one year"),
    ("`ignition test next`", "next_shot", 1.6, "imports", "`import numpy, scipy.special`"),
]


@cache
def seconds(job, source, _round):
    settings = os.environ | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1"}
    settings.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, NOW / "benchmarks" / "jobs.py", job]
        return np.array(subprocess.check_output(command, env=settings, cwd=folder).split(), dtype=float)


def unpack(commit, folder):
    with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(["git", "archive", commit], cwd=NOW))) as files:
        files.extractall(folder, filter="data")
    return folder


def main(words):
    with tempfile.TemporaryDirectory() as folder:
        release = unpack(COMMIT, Path(folder))
        rows = [(name, job, aim, job, RELEASE, release) for name, job, aim in AGAINST_THE_RELEASE]
        rows += [(*row, NOW) for row in AGAINST_ANOTHER_JOB]
        print("| Job | Time | Ratio | CPU ratio | Aim | To |\n|---|---|---|---|---|---|")
        for name, job, aim, yardstick, against, source in rows:
            if all(word in name for word in words):
                pairs = [(seconds(job, NOW, n), seconds(yardstick, source, n)) for n in range(ROUNDS)]
                own = np.median([own for own, _ in pairs], axis=0)
                time = f"{own[0] * 1e3:.3g} ms" if own[0] < 1 else f"{own[0]:.1f} s"
                wall, cpu = np.median([own / other for own, other in pairs], axis=0)
                print(f"| {name} | {time} | {wall:.2f} | {cpu:.2f} | {aim} | {against} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
