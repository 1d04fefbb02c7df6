"""The best response curve through a given point, and the signed likelihood root of that point.

A point is a level and a standard value z, with F(z) the probability there. Holding z and moving the level profiles a
quantile; holding the level and moving z profiles a probability. Curves may be flat or a step, but never fall.
"""

from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Bools, Floats, Ints
from ignition.common.numerics.roots import find_roots
from ignition.gonogo.fitting.batch import NO_OVERLAP, OK, Batch
from ignition.gonogo.fitting.likelihood import Fits, log_likelihood, shots_at


@dataclass(frozen=True)
class Profile:
    """`root` rises with the level and falls with z; `pull` is the likelihood's derivative in z, and `slope` is 1/σ."""

    root: Floats
    slope: Floats
    pull: Floats


def _right_of_fit(fits: Fits, level: Floats, z: Floats) -> Bools:
    """Whether the fitted curve, or the limiting one, passes above the point."""
    above = (level - fits.mu) / fits.sigma > z
    if np.all(fits.status == OK):
        return above
    summary = fits.summary
    apart = fits.status == NO_OVERLAP
    gos, misses = shots_at(fits.batch, summary.middle, summary.tolerance)
    gos, misses = np.where(apart, gos, summary.gos), np.where(apart, misses, summary.misses)
    by_rate = np.log(gos) - np.log(misses) > fits.law.logcdf(z) - fits.law.logsf(z)
    by_side = apart & (np.abs(level - summary.middle) > summary.tolerance)
    return np.where(fits.status == OK, above, np.where(by_side, level > summary.middle, by_rate))


@np.errstate(all="ignore")
def profile(fits: Fits, level: Floats, z: Floats) -> Profile:
    """Find each test's best curve through its point (`level`, `z`)."""
    law = fits.law
    offset = fits.batch.x - level
    reach = np.maximum(np.abs(offset).max(axis=0), 1e-300)
    batch = Batch(offset / reach, fits.batch.sign, fits.batch.weight)

    def descent(part: Batch, t: Floats) -> tuple[Floats, Floats]:
        first, second = law.derivatives(t, part.sign)
        fall = -part.total(first * part.x)
        return np.where(np.abs(fall) < 1e-100, 0, fall), part.total(second * part.x**2)  # so level, it is the top

    rises = descent(batch, z)[0] < 0
    step = rises & (batch.weighted(batch.sign * batch.x) >= 0).all(axis=0)
    slope = np.zeros(len(reach))
    if len(free := np.flatnonzero(rises & ~step)):

        def descent_at(trial: Floats, which: Ints) -> tuple[Floats, Floats]:
            part = batch if len(which) == len(reach) else batch.take(free[which])
            return descent(part, part.x * trial + z[free[which]])

        slope[free] = find_roots(descent_at, 2 + np.abs(z[free]), low=0, tolerance=1e-7)
    t = batch.x * slope + z
    best = log_likelihood(law, batch, t)
    pull = batch.total(law.derivatives(t, batch.sign)[0])
    if step.any():  # a step at the level explains every shot but those on it
        best = np.where(step, batch.total((batch.x == 0) * law.log_outcome(z, batch.sign)), best)
        slope[step], pull[step] = np.inf, np.nan
    size = np.sqrt(2 * np.maximum(fits.log_likelihood - best, 0))
    return Profile(np.where(_right_of_fit(fits, level, z), size, -size), slope / reach, pull)
