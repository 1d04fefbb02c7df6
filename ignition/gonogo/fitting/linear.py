"""Maximum likelihood for any linear model of a batch of tests: t = offset + Σ bⱼ cⱼ + slope · x.

Each test has its own levels x, and all share the columns c. The likelihood is concave, so Newton's method with halved
steps finds its summit, or its supremum where the shots can be told apart exactly. No curve may fall. An entry
whose sign is 0 is a measured threshold; one that is censored is the same as a shot at the end of its ramp.
"""

from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.likelihood import log_likelihood
from ignition.physics.distributions.laws import Link

_RIDGE = 1e-14  # keeps a column that no shot informs from making the step singular


@dataclass(frozen=True)
class LinearFits:
    """For each test, the `coefficients` b (one row a column), the `slope` 1/σ, and the log-likelihood."""

    coefficients: Floats
    slope: Floats
    log_likelihood: Floats


def derivatives(law: Link, batch: Batch, t: Floats) -> tuple[Floats, Floats]:
    """The first derivative of each entry's log-likelihood in t, and minus the second."""
    first, second = law.derivatives(t, batch.sign)
    if (is_measured := batch.sign == 0).any():
        first, second = np.where(is_measured, law.density_derivatives(t), (first, second))
    return batch.weighted(first), batch.weighted(second)


def _likelihood(law: Link, batch: Batch, t: Floats, slope: Floats) -> Floats:
    if not (is_measured := batch.sign == 0).any():
        return log_likelihood(law, batch, t)
    return batch.total(np.where(is_measured, law.logpdf(t) + np.log(slope), law.log_outcome(t, batch.sign)))


def _newton_step(law: Link, batch: Batch, columns: Floats, t: Floats, slope: Floats) -> Floats:
    """The step of each coefficient and, in the last row, of the slope, which is kept from going below zero."""
    first, second = derivatives(law, batch, t)
    count = columns.shape[1]
    left, right = np.nonzero(np.abs(columns).T @ np.abs(columns))  # the columns of two lots share no shot
    curvature = np.zeros((len(slope), count, count))
    curvature[:, left, right] = second.T @ (columns[:, left] * columns[:, right])
    diagonal = np.arange(count)
    curvature[:, diagonal, diagonal] = curvature[:, diagonal, diagonal] * (1 + 1e-12) + _RIDGE
    sides = np.stack([first.T @ columns, (second * batch.x).T @ columns], axis=-1)
    lift, lean = np.linalg.solve(curvature, sides).T
    rest = batch.x - columns @ lean  # the part of the levels that the columns do not explain
    measured = batch.total((batch.sign == 0) * 1.0)  # each adds ln(slope)
    pull = np.where(measured > 0, measured / slope, 0)
    stiffness = (second * rest**2).sum(axis=0) + np.where(measured > 0, pull / slope, 0) + _RIDGE
    turn = np.maximum(((first * rest).sum(axis=0) + pull) / stiffness, -slope)
    return np.vstack([lift - lean * turn, turn])


@np.errstate(all="ignore")
def fit_linear(law: Link, batch: Batch, columns: Floats, offset: float = 0.0) -> LinearFits:
    """Fit every test of a batch. `columns` has one row an entry of the batch, and its values are of order one."""
    scale = np.maximum(np.abs(batch.x).max(axis=0), 1e-300)
    batch = Batch(batch.x / scale, batch.sign, batch.weight)
    of_the_scale = batch.total((batch.sign == 0) * np.log(scale))  # a density has the unit of 1/x
    tolerance = 1e-12 if len(scale) == 1 else 1e-5

    def standard(part: Batch, point: Floats) -> Floats:
        return floats(offset + columns @ point[:-1] + point[-1] * part.x)

    def likelihood(part: Batch, point: Floats) -> Floats:
        return _likelihood(law, part, standard(part, point), point[-1])

    points = np.vstack([np.zeros((columns.shape[1], len(scale))), np.ones(len(scale))])
    best = likelihood(batch, points)
    going = np.arange(len(scale))
    for _ in range(100):
        point = points[:, going]
        step = _newton_step(law, batch, columns, standard(batch, point), point[-1])
        trial = likelihood(batch, point + step)
        for _ in range(30):
            if not len(worse := np.flatnonzero(~(trial >= best[going] - 1e-12))):
                break
            step[:, worse] /= 2
            part = batch.take(worse)
            trial[worse] = likelihood(part, point[:, worse] + step[:, worse])
        gain = np.nan_to_num(trial - best[going], nan=-1)
        moved = gain >= -1e-12
        points[:, going[moved]] += step[:, moved]
        best[going[moved]] = trial[moved]
        if not len(unfinished := np.flatnonzero(gain >= tolerance)):
            break
        going, batch = going[unfinished], batch.take(unfinished)
    return LinearFits(points[:-1], points[-1] / scale, best - of_the_scale)
