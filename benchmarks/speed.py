"""Speed, as ratios to release 1.0.0 or to another yardstick, timed in the same run. Prints docs/benchmarks.md's table.

Run it in a clone, whose history holds 1.0.0. Words on the command line pick the rows that have them.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import cache
from pathlib import Path

NOW = Path(__file__).resolve().parents[1]
RELEASE_1 = "bb515c8"
ROUNDS = 2

# What is timed, its job, the yardstick's job, whether 1.0.0 runs that, and the ratio aimed at.
ROWS = [
    ("A 30-shot Neyer fit with its calibrated limits", "neyer_fit", "neyer_fit", True, 0.5),
    ("One test's fit and likelihood-ratio limits", "ratio_limits", "ratio_limits", True, 0.25),
    ("A point of a thermal sweep over size", "sweep_point", "sweep_point", True, 0.1),
    ("A point of a map over size and ambient", "map_point", "map_point", True, 0.1),
    ("`ignition demo`", "demo", "demo", True, 0.5),
    ("A verdict on one requirement, Neyer", "neyer_verdict", "calibrated_limit", True, 1),
    ("A verdict on one requirement, aimed", "aimed_verdict", "calibrated_limit", True, 1),
    ("The default `plan`", "plan", "calibrated_limit", True, 50),
    ("A year of hourly air, sphere", "year_sphere", "runaway", True, 20),
    ("A year of hourly air, drum", "year_drum", "runaway", True, 80),
    ("Ten years, sphere", "decade_sphere", "year_sphere", False, 10),
    ("An SADT, sphere", "sadt_sphere", "runaway", True, 15),
    ("An SADT, drum", "sadt_drum", "runaway", True, 60),
    ("An SADT, box", "sadt_box", "runaway", True, 60),
    ("`ignition kinetics`, five curves of 20,000 points", "kinetics", "plain_fit", False, 5),
    ("`ignition test next`", "next_shot", "imports", False, 1.6),
]
YARDSTICKS = {
    "calibrated_limit": "one calibrated limit of 1.0.0",
    "runaway": "one time to runaway of 1.0.0",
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
        return float(subprocess.check_output(command, env=settings, cwd=folder))


def main(words):
    with tempfile.TemporaryDirectory() as old:
        archive = subprocess.check_output(["git", "archive", RELEASE_1], cwd=NOW)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(old, filter="data")
        print("| Job | Time | Ratio | Aim | To |\n|---|---|---|---|---|")
        for name, job, yardstick, is_old, aim in ROWS:
            if all(word in name for word in words):
                pairs = [(seconds(job, NOW, n), seconds(yardstick, old if is_old else NOW, n)) for n in range(ROUNDS)]
                own, other = map(min, zip(*pairs, strict=True))
                time = f"{own * 1e3:.3g} ms" if own < 1 else f"{own:.1f} s"
                against = YARDSTICKS.get(yardstick, "the same in 1.0.0")
                print(f"| {name} | {time} | {own / other:.2g} | {aim} | {against} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
