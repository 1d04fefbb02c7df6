"""Speed, as ratios to an old release or to another yardstick, timed in the same run. Prints docs/benchmarks.md's table.

Run it in a clone, whose history holds the releases. Words on the command line pick the rows that have them.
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
RELEASES = {"1.0.0": "bb515c8", "2.0.0": "6f23dd6"}
ROUNDS = 2

# What is timed, its job, the yardstick's job, the release that runs that (None for this one), and the ratio aimed at.
ROWS = [
    ("A 30-shot Neyer fit with its calibrated limits", "neyer_fit", "neyer_fit", "1.0.0", 0.5),
    ("One test's fit and likelihood-ratio limits", "ratio_limits", "ratio_limits", "1.0.0", 0.25),
    ("A point of a thermal sweep over size", "sweep_point", "sweep_point", "1.0.0", 0.1),
    ("A point of a map over size and ambient", "map_point", "map_point", "1.0.0", 0.1),
    ("`ignition demo`", "demo", "demo", "1.0.0", 0.5),
    ("A verdict on one requirement, Neyer", "neyer_verdict", "calibrated_limit", "1.0.0", 1),
    ("A verdict on one requirement, aimed", "aimed_verdict", "calibrated_limit", "1.0.0", 1),
    ("The default `plan`", "plan", "calibrated_limit", "1.0.0", 50),
    ("The default `plan`, with both families", "plan", "plan", "2.0.0", 1),
    ("Five Neyer groups of 20 shots", "five_groups", "five_verdicts", None, 1),
    ("A trend over four Neyer groups of 20 shots", "trend", "short_verdict", None, 10),
    ("A year of hourly air, sphere", "year_sphere", "runaway", "1.0.0", 20),
    ("A year of hourly air, drum", "year_drum", "runaway", "1.0.0", 80),
    ("Ten years, sphere", "decade_sphere", "year_sphere", None, 10),
    ("An SADT, sphere", "sadt_sphere", "runaway", "1.0.0", 15),
    ("An SADT, drum", "sadt_drum", "runaway", "1.0.0", 60),
    ("An SADT, box", "sadt_box", "runaway", "1.0.0", 60),
    ("`ignition kinetics`, five curves of 20,000 points", "kinetics", "plain_fit", None, 5),
    ("`ignition test next`", "next_shot", "imports", None, 1.6),
]
YARDSTICKS = {
    "calibrated_limit": "one calibrated limit of 1.0.0",
    "runaway": "one time to runaway of 1.0.0",
    "five_verdicts": "their five verdicts, one by one",
    "short_verdict": "one group's verdict",
    "year_sphere": "one year",
    "plain_fit": "`ignition fit --no-calibrate`",
    "imports": "`import numpy, scipy.special`",
}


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
    with tempfile.TemporaryDirectory() as old:
        sources = {release: unpack(commit, Path(old, release)) for release, commit in RELEASES.items()} | {None: NOW}
        print("| Job | Time | Ratio | CPU ratio | Aim | To |\n|---|---|---|---|---|---|")
        for name, job, yardstick, release, aim in ROWS:
            if all(word in name for word in words):
                pairs = [(seconds(job, NOW, n), seconds(yardstick, sources[release], n)) for n in range(ROUNDS)]
                own, other = np.min(pairs, axis=0)
                time = f"{own[0] * 1e3:.3g} ms" if own[0] < 1 else f"{own[0]:.1f} s"
                wall, cpu = own / other
                against = YARDSTICKS.get(yardstick, f"the same in {release}")
                print(f"| {name} | {time} | {wall:.3g} | {cpu:.3g} | {aim} | {against} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
