"""What the benchmarks of coverage share. A limit covers unless the test rules out the true point."""

from itertools import product

import numpy as np

from ignition.gonogo.fitting.drift import Curve, Sample
from ignition.gonogo.simulation.calibration import Replayed
from ignition.gonogo.simulation.replay import generator

TESTS, RISK, LEAST = 2000, 0.05, 93.5


def one_of(sample, test):
    return Sample(sample.law, sample.batch.take(np.array([test])), sample.along)


def knots_of(values, count):
    """A few values that span these, closer together in the tails; and each value's nearness to each of them."""
    ranks = (1 - np.cos(np.pi * (np.arange(count) + 0.5) / count)) / 2
    knots = np.unique(np.quantile(values, ranks).round(3))
    return [(knot, np.interp(values, knots, own)) for knot, own in zip(knots, np.eye(len(knots)), strict=True)]


def critical_roots(sample, made, point, side, replays, sigmas, betas=1):
    """Each test's critical root at a point, interpolated over the σ and β of its best curve through that point."""
    held = sample._through(point)
    sigma = 1 / np.maximum(held.slope, 1e-4 / np.ptp(sample.batch.x, axis=0))
    grid = product(knots_of(np.log(sigma), sigmas), knots_of(-held.coefficients.sum(axis=0) * sigma, betas))
    roots = np.zeros(len(sigma))
    for stream, ((log_sigma, near_sigma), (beta, near_beta)) in enumerate(grid):
        curve = Curve(point.level - point.z * np.exp(log_sigma) - beta * point.c, beta, np.exp(log_sigma))
        again = made.play(curve, replays, generator(1, stream))
        critical = Replayed(again.roots(point), again.pulls(curve, point)).critical(RISK, side)
        roots += near_sigma * near_beta * min(critical, 40)
    return roots


def near_the_line(room, count=12):
    """Tests on which a shortcut is most likely to be wrong: spread over the tenth with the least room."""
    return np.argsort(room)[np.linspace(0, len(room) // 10, count).astype(int)].tolist()


def heading(*names):
    print(f"\n| {' | '.join(names)} |\n" + "|---" * len(names) + "|", flush=True)


def row(*cells):
    print(f"| {' | '.join(f'{one:.1f}' if isinstance(one, float) else str(one) for one in cells)} |", flush=True)
