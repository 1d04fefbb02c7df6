"""Speed, as ratios to a yardstick measured in the same run. Prints the table of docs/benchmarks.md."""

import math
import os
import subprocess
import sys
import tempfile
import timeit
from dataclasses import replace
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import statsmodels.api as sm
from scipy import integrate, stats

import ignition as ig
from ignition.distributions.standard import from_moments
from ignition.fitting.families import FAMILIES
from ignition.fitting.likelihood import fit_batch
from ignition.fitting.shots import as_batch
from ignition.inference.estimates import Estimator
from ignition.physics.fold import fold
from ignition.simulation.calibration import calibrate, quantile_path
from ignition.simulation.replay import Experiment
from ignition.validation.shots import NEYER

NORMAL, DESIGN, TRUTH = FAMILIES["normal"], ig.Neyer(mu_min=4, mu_max=6, sigma_guess=1), stats.norm(5, 1)
MISFIRE = 0.000191072933  # 1 − RL for LTNR, by direct quadrature to 9 digits
HMX = {
    "kind": "thermal",
    "material": "HMX",
    "body": {"shape": "sphere", "size": "1 m"},
    "critical_temperature": {"sd": "10 K"},
    "ambient": {"mean": "400 K", "sd": "10 K"},
}


def best(work, repeat=7):
    return min(timeit.repeat(work, number=1, repeat=repeat))


def row(name, seconds, yardstick, against, note=""):
    time = f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.1f} s"
    ratio = f"1/{yardstick / seconds:.0f}" if seconds < yardstick / 3 else f"{float(f'{seconds / yardstick:.2g}'):g} ×"
    print(f"| {name} | {time} | {ratio} {against}{note} |", flush=True)


def probit(shots):
    return best(lambda: sm.Probit(shots.outcomes * 1, sm.add_constant(shots.levels)).fit(disp=0), 50)


def triple_integrand(r, current, z):
    def normal(x, mean, sd):
        return math.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))

    c, power = 687 * 1500 * 8.31446261815324 / (5 * 1.88e5 * 3e-9 * 120), current * current * r
    log = math.log(power / (1.0897e6 * 10**15.4 * 3e-9 * 120 / 687))
    density = normal(c * power * log * log, 986543276.5773, 190348285.3822) * c * (log * log + 2 * log)
    return normal(z + current, 0.15, 0.01) * normal(r, 4, 0.2) * density * 2 * current * r


def reliability():
    threshold = ig.CriticalCurrent(ig.Igniter(ig.load_material("LTNR"), 3e-9, 120), 0.1, 0.01, 4, 0.2)
    firing, found = from_moments("normal", 0.15, 0.01), {}
    ways = {
        "`tplquad` on the published triple integral": lambda: (
            1 - integrate.tplquad(triple_integrand, 0, 0.3, 0, 0.3, 0, 8)[0]
        ),
        "LTNR misfire probability": lambda: (
            1
            - ig.UntruncatedDensity(threshold).mass * ig.stress_strength(firing, threshold, magnitude=True).probability
        ),
        "The published triple integral, by cubature": lambda: 1 - ig.firing_reliability(threshold, firing).value,
    }
    slow = None
    for name, way in ways.items():
        seconds = best(lambda way=way: found.update(value=way()), 7 if slow else 1)
        slow = slow or seconds
        row(name, seconds, slow, "`tplquad`", f"; off by {abs(found['value'] - MISFIRE):.0e}")


def statistics():
    def limits():
        return Estimator(NORMAL, fit_batch(NORMAL.law, as_batch(NEYER, NORMAL)), 0.95).quantile(0.999)

    row("Fit, with both lr limits on a quantile, 20 shots", best(limits, 50), probit(NEYER), "probit fit")
    shots = ig.simulate_shots(DESIGN, TRUTH, 30)
    yardstick = probit(shots)
    row("statsmodels probit fit, 30 shots", yardstick, yardstick, "probit fit")
    for workers in (1, 2):
        seconds = best(lambda n=workers: ig.simulate(DESIGN, TRUTH, shots=30, runs=100_000, p=(), workers=n), 2)
        row(
            f"A simulated 30-shot Neyer test with its fit, {workers} of 2 cores",
            seconds / 100_000,
            yardstick,
            "probit fit",
        )
    path = quantile_path(fit_batch(NORMAL.law, as_batch(shots, NORMAL)), stats.norm.ppf(0.999), 1)
    seconds = best(lambda: calibrate(Experiment(DESIGN, 30, NORMAL), path, 0.95), 3)
    row("A calibrated limit, 30 Neyer shots", seconds, yardstick, "probit fit")
    return yardstick


def bodies(yardstick):
    def afresh(shape, **more):
        fold.cache_clear()
        return ig.critical_delta(shape, biot=3, epsilon=0.02, **more)

    row("δ_cr of a cooled sphere", best(lambda: afresh("sphere")), yardstick, "probit fit")
    row("δ_cr of a cooled 1:2:4 box", best(lambda: afresh("box", aspect=(2, 4))), yardstick, "probit fit")
    material, body = replace(ig.load_material("HMX"), specific_heat=1000), ig.Body("sphere", 0.05, heat_transfer=10)
    seconds = best(lambda: ig.time_to_runaway(material, body, initial=293, ambient=480, duration=1e6), 3)
    row("A time to runaway", seconds, yardstick, "probit fit")
    case = ig.load_case(HMX)
    small, large = (best(lambda n=n: ig.sweep(case, {"body.size": np.linspace(0.1, 2, n)}), 2) for n in (100, 1000))
    row("A thermal sweep of 1,000 points", large, small, "one of 100")


def commands(folder):
    def run(*arguments):
        return subprocess.run([sys.executable, *arguments], check=True, capture_output=True, cwd=folder)

    run("-m", "ignition", "test", "new", "log.csv", "--design=neyer", "--mu-min=4", "--mu-max=6", "--sigma-guess=1")
    with Path(folder, "log.csv").open("a") as log:
        log.writelines(
            f"{n},,{x},{y:d}\n" for n, (x, y) in enumerate(zip(NEYER.levels, NEYER.outcomes, strict=True), 1)
        )
    start, name = best(lambda: run("-c", "import numpy, scipy.special"), 15), "`import numpy, scipy.special`"
    row("`ignition test next`", best(lambda: run("-m", "ignition", "test", "next", "log.csv"), 15), start, name)
    row(
        "`ignition fit --no-calibrate`",
        best(lambda: run("-m", "ignition", "fit", "log.csv", "--no-calibrate")),
        start,
        name,
    )
    row("`ignition demo`", best(lambda: run("-m", "ignition", "demo"), 1), start, name)


if __name__ == "__main__":
    print("| Job | Time | Ratio |\n|---|---|---|")
    reliability()
    bodies(statistics())
    with tempfile.TemporaryDirectory() as scratch:
        commands(scratch)
