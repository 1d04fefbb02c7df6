"""Coverage of a trend's 95 % upper limit on the 99.9 % point, for docs/evidence-tests.md.

Four groups lie evenly along c, from −1 to 1. Their thresholds are N(c/2, 1), and each design is set for N(0, 1).
Exits with 1 if a coverage is under 93.5 %.
"""

import sys
from itertools import product

import numpy as np
import pandas as pd
from covering import LEAST, RISK, TESTS, critical_roots, heading, near_the_line, one_of, row
from scipy.stats import norm

import ignition as ig
from ignition.gonogo.designs.procedure import Schedule, Stage
from ignition.gonogo.fitting.drift import Curve, Point
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.simulation.drift import Firings
from ignition.gonogo.simulation.replay import generator
from ignition.gonogo.trend.band import Limiter
from ignition.gonogo.trend.study import Study

NORMAL, Z, TRUTH = FAMILIES["normal"], norm.ppf(0.999), Curve(0, 0.5, 1)
POINTS = [Point(TRUTH.quantile(Z, c), Z, c) for c in (-1, 0, 1)]
NEYER = ig.Neyer(mu_min=-2, mu_max=2, sigma_guess=1)
STAGES = {
    "fixed": lambda shots: Schedule((-2, -1, 0, 1, 2), (shots // 5,) * 5),
    "Bruceton": lambda shots: Stage(ig.Bruceton(start=0, step=1), shots),
    "Neyer": lambda shots: Stage(NEYER, shots),
}


def cell(name, shots):
    """The tests; which of them `trend` answers; and their roots and critical roots, one row a point."""
    made = Firings(NORMAL, [(c, (STAGES[name](shots),)) for c in np.linspace(-1, 1, 4)])
    sample = made.play(TRUTH, TESTS, generator(shots, 9))
    answered = np.array(
        [one_of(sample, test).has_estimate() if odd else True for test, odd in enumerate(oddities(sample))]
    )
    roots = np.array([sample.roots(point) for point in POINTS])
    critical = np.array([critical_roots(sample, made, point, 1, 2000, sigmas=4, betas=3) for point in POINTS])
    return sample, answered, roots, critical


def oddities(sample):
    """The tests that may have no estimate: one without a summit runs off to a very steep, flat or tilted curve."""
    _, beta, sigma = sample.estimates
    return ~((sigma > 0.5) & (sigma < 2) & (np.abs(beta) < 2))


def envelope(sample):
    """Each test's critical root if its design is not stated."""
    studies = (Study(NORMAL, [], None, one_of(sample, test), None, None, 1, ()) for test in range(TESTS))
    return np.array([Limiter(study, 1 - RISK, 0)._envelope(Z, 1) for study in studies])


def coverage(name, shots, answered, covers):
    shares = 100 * covers[:, answered].mean(axis=1)
    row(name, shots, *shares, f"{100 * (1 - answered.mean()):.2f}")
    return shares.min()


def against_trend(sample, roots, critical, shots):
    """The shortcut against `trend` itself, on Neyer groups."""
    agreed, gaps = [], []
    for test in near_the_line(critical[-1] - roots[-1]):
        table = {
            "age": sample.along + 1,
            "level": sample.batch.x[:, test],
            "result": 1 * (sample.batch.sign[:, test] > 0),
        }
        found = ig.trend(pd.DataFrame(table), along="age", design=NEYER, planned=shots, all_fire=9, workers=1)
        band = found.claims[0].bands[0]
        for point, root, own in zip(POINTS, roots[:, test], critical[:, test], strict=True):
            limit = band.limit(point.c)
            agreed.append((limit is None or limit >= point.level) == (root < own))
            gaps.append(band.roots[point.c] - own)
    print(
        f"\nOn {len(gaps) // len(POINTS)} tests near the line, `trend` agrees on {sum(agreed)} of {len(agreed)} "
        f"limits. Its critical root less ours has a mean of {np.mean(gaps):+.3f} and an sd of {np.std(gaps):.3f}."
    )


def main():
    heading("Design", "Shots a group", "Low end", "Middle", "High end", "Refused")
    cells, least = {}, []
    for key in product(STAGES, (15, 30)):
        sample, answered, roots, critical = cells[key] = cell(*key)
        least.append(coverage(*key, answered, roots < critical))
    sample, answered, roots, critical = cells["Neyer", 15]
    least.append(coverage("Neyer, not stated: the envelope", 15, answered, roots < envelope(sample)))
    against_trend(sample, roots, critical, 15)
    return int(min(least) < LEAST)


if __name__ == "__main__":
    sys.exit(main())
