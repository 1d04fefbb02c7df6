"""Each size limit under a cap of 4 GB: the cost of a tenth and of the whole, and the refusal past it. Linux only."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from openpyxl import Workbook

CASE = Path(__file__).parents[1] / "ignition/examples/hmx.toml"
BRUCETON = "--design=bruceton --start=5 --step=1"


def shots(count):
    rng = np.random.default_rng(0)
    levels = rng.normal(5, 1, count).round(5)
    return zip(levels.tolist(), (rng.normal(5, 1, count) < levels).astype(int).tolist(), strict=True)


def log(rows):
    Path("log.csv").write_text("level,result\n" + "".join(f"{x},{y}\n" for x, y in shots(rows)))
    return "fit log.csv --json"


def workbook(rows):
    page = (book := Workbook(write_only=True)).create_sheet()
    for row in shots(rows):
        page.append(row)
    book.save("log.xlsx")
    return "fit log.xlsx --json"


def case(size):
    Path("case.toml").write_text(
        (text := CASE.read_text("utf-8").partition("# These")[0]) + "#\n" * ((size - len(text)) // 2)
    )
    return "assess case.toml --json"


def bench(count):
    heading = "# ignition shot log\n# format = 1\n# design = neyer\n# mu_min = 4\n# mu_max = 6\n# sigma_guess = 1\n"
    Path("bench.csv").write_text(f"{heading}level,result\n" + "".join(f"{x},{y}\n" for x, y in shots(count - 1)))
    return "test next bench.csv"


LIMITS = {  # how to make the job, its two sizes, and a size past the limit
    "Rows of a log": (log, 100_000, 1_000_000, 1_000_200),
    "Rows of a workbook (50 MB unpacked)": (workbook, 40_000, 400_000, 700_000),
    "Bytes of a case": (case, 100_000, 999_000, 1_000_100),
    "Shots of a sequential test": (bench, 1000, 10_000, 10_001),
    "Runs": (lambda n: f"simulate {BRUCETON} --mu=5 --sigma=1 --shots=20 --runs={n} --json", 10**6, 10**7, 10**7 + 1),
    "Sweep points": (lambda n: f"sweep {CASE} --vary=body.size=1m:2m:{n} --out=out.csv", 2000, 20_000, 10**6 + 1),
}


def cost(command, expected):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (600, 600))

    start, quiet = time.perf_counter(), subprocess.DEVNULL
    child = subprocess.Popen(
        [sys.executable, "-m", "ignition", *command.split()], stdout=quiet, stderr=quiet, preexec_fn=cap
    )
    _, status, usage = os.wait4(child.pid, 0)
    assert os.waitstatus_to_exitcode(status) == expected, command
    return time.perf_counter() - start, usage.ru_maxrss / 1000


if __name__ == "__main__":
    print("| Limit | Size | Time | Over a tenth of it | Memory | Refusal |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, (job, *sizes) in LIMITS.items():
            small, large, past = (cost(job(size), code) for size, code in zip(sizes, (0, 0, 2), strict=True))
            ratio = large[0] / small[0]
            print(
                f"| {name} | {sizes[1]:,} | {large[0]:.1f} s | {ratio:.1f} × | {large[1]:.0f} MB | {past[0]:.1f} s |",
                flush=True,
            )
