"""The jobs that speed.py times. Prints the wall and CPU seconds of the one named.

It runs whichever Ignition is on the path. A job that an old release runs imports from that release's layout.
"""

import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
from scipy import stats

import ignition as ig

GUESSES = {"mu_min": 4, "mu_max": 6, "sigma_guess": 1}
NEYER = ig.Neyer(**GUESSES)
HMX = {
    "kind": "thermal",
    "material": "HMX",
    "body": {"shape": "sphere", "size": "1 m"},
    "critical_temperature": {"sd": "10 K"},
    "ambient": {"mean": "400 K", "sd": "10 K"},
}
SPHERE = {"shape": "sphere", "radius": "0.25 m"}
DRUM = {"shape": "finite-cylinder", "diameter": "0.4 m", "height": "0.6 m"}
BOX = {"shape": "box", "length": "0.3 m", "width": "0.3 m", "height": "0.4 m"}


def clocks():
    """Wall time, and the CPU time of this process and its finished children."""
    return np.array([time.perf_counter(), time.process_time() + sum(os.times()[2:4])])


def best(work, repeat=3):
    times = []
    for _ in range(repeat):
        start = clocks()
        work()
        times.append(clocks() - start)
    return np.min(times, axis=0)


def over_tests(work, design=NEYER):
    """The mean over three simulated 30-shot tests, since a search is longer for some."""
    tests = [ig.simulate_shots(design, stats.norm(5, 1), 30, seed=seed) for seed in range(3)]
    return np.mean([best(partial(work, shots), 2) for shots in tests], axis=0)


def ratio_limits():
    if ig.__version__ == "2.0.0":
        from ignition.fitting.families import FAMILIES
        from ignition.inference.estimates import Estimator
    else:
        from ignition.gonogo.fitting.families import FAMILIES
        from ignition.gonogo.inference.estimates import Estimator

    shots = ig.simulate_shots(NEYER, stats.norm(5, 1), 20)
    rule = ig.fit(shots, calibrate=False).test.rule
    return best(lambda: Estimator(shots, FAMILIES["normal"], rule).quantile(0.999), 500)


def long_log():
    rng = np.random.default_rng(0)
    levels = rng.normal(5, 1.5, 100_000)
    table = np.column_stack([levels, levels > rng.normal(5, 1, len(levels))])
    np.savetxt("long.csv", table, ["%.9f", "%d"], ",", header="level,result", comments="")
    return "long.csv"


def verdict(design):
    return over_tests(partial(ig.qualify, all_fire=12, design=design), design)


def groups(count, shots):
    return [ig.simulate_shots(NEYER, stats.norm(5 + 0.2 * seed, 1), shots, seed=seed) for seed in range(count)]


def as_one(tests, column):
    levels, outcomes = np.hstack([one.levels for one in tests]), np.hstack([one.outcomes for one in tests])
    return ig.Shots(levels, outcomes, conditions={column: np.repeat(range(len(tests)), len(tests[0]))})


def verdicts(tests):
    return best(lambda: [ig.qualify(shots, all_fire=12, design=NEYER) for shots in tests], 2)


def trend():
    return best(partial(ig.trend, as_one(groups(4, 20), "age"), along="age", all_fire=12, design=NEYER), 2)


def per_point(vary):
    return best(partial(ig.sweep, ig.load_case(HMX), vary), 2) / np.prod([len(values) for values in vary.values()])


def package(body):
    drum = Path(ig.__file__).with_name("examples") / "drum.toml"
    return ig.load_case(drum, {"body": body | {"heat_transfer": "5 W/(m^2 K)"}})


def years(body, count):
    case, hours = package(body), np.arange(count * 8760 + 1)
    weather = 2 * np.random.default_rng(0).standard_normal(len(hours))
    air = 287 - 11 * np.cos(2 * np.pi * hours / 8760) + 5 * np.sin(2 * np.pi * hours / 24) + weather
    asked = {"initial": 293.15, "ambient": (hours * 3600, air), "duration": hours[-1] * 3600}
    return best(lambda: ig.time_to_runaway(case.records["material"].properties, case.table.body.body(), **asked), 1)


def python(*arguments, repeat=7):
    return best(partial(subprocess.run, [sys.executable, *arguments], check=True, capture_output=True), repeat)


def on_a_log(*words):
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in GUESSES.items()]
    python("-m", "ignition", "test", "new", "log.csv", "--design=neyer", *flags, repeat=1)
    shots = ig.simulate_shots(NEYER, stats.norm(5, 1), 20)
    with Path("log.csv").open("a") as log:
        log.writelines(
            f"{n},,{x},{y:d}\n" for n, (x, y) in enumerate(zip(shots.levels, shots.outcomes, strict=True), 1)
        )
    return python("-m", "ignition", *words, "log.csv")


def kinetics():
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    import curves

    return best(partial(ig.fit_kinetics, curves.write_curves(Path(), rates=(0.5, 1, 2, 5, 10), points=20_000)))


JOBS = {
    "neyer_fit": lambda: over_tests(partial(ig.fit, design=NEYER)),
    "long_fit": lambda: best(partial(ig.fit, long_log())),
    "long_report": lambda: best(partial(ig.write_report, ig.fit(long_log()), "long.html")),
    "ratio_limits": ratio_limits,
    "sweep_point": lambda: per_point({"body.size": np.linspace(0.1, 2, 1000)}),
    "map_point": lambda: per_point({"body.size": np.linspace(0.1, 2, 40), "ambient.mean": np.linspace(350, 450, 40)}),
    "demo": lambda: python("-m", "ignition", "demo", repeat=1),
    "neyer_verdict": lambda: verdict(NEYER),
    "aimed_verdict": lambda: verdict(ig.Aimed(**GUESSES, all_fire=12)),
    "five_groups": lambda: verdicts([as_one(groups(5, 20), "lot")]),
    "five_verdicts": lambda: verdicts(groups(5, 20)),
    "trend": trend,
    "short_verdict": lambda: verdicts(groups(4, 20)) / 4,
    "plan": lambda: best(lambda: ig.plan(all_fire=12, mu=5, sigma=1), 1),
    "year_sphere": lambda: years(SPHERE, 1),
    "year_drum": lambda: years(DRUM, 1),
    "decade_sphere": lambda: years(SPHERE, 10),
    "sadt_sphere": lambda: best(partial(ig.sadt, package(SPHERE))),
    "sadt_drum": lambda: best(partial(ig.sadt, package(DRUM))),
    "sadt_box": lambda: best(partial(ig.sadt, package(BOX))),
    "kinetics": kinetics,
    "next_shot": lambda: on_a_log("test", "next"),
    "imports": lambda: python("-c", "import numpy, scipy.special"),
}

if __name__ == "__main__":
    print(*JOBS[sys.argv[1]]())
