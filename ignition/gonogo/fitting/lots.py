"""Several lots' likelihoods: with a curve each, with one σ, and with one curve. Each lot is a batch of like tests."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.fitting.batch import OK, Batch, stacked
from ignition.gonogo.fitting.likelihood import fit_batch, information
from ignition.gonogo.fitting.linear import fit_linear
from ignition.physics.distributions.laws import Link


@dataclass(frozen=True)
class CommonSpread:
    """For each test, the lots' locations `mu` (one row a lot), their one σ, and the log-likelihood or its supremum."""

    mu: Floats
    sigma: Floats
    log_likelihood: Floats


def separate_likelihood(lots: Sequence[Batch], law: Link) -> Floats:
    """The log-likelihood when each lot has a curve of its own."""
    return floats(np.sum([fit_batch(law, lot).log_likelihood for lot in lots], axis=0))


def shifted_likelihood(lots: Sequence[Batch], law: Link, shifts: Sequence[float]) -> Floats:
    """The log-likelihood of one curve, once each lot is moved down the axis by its shift."""
    moved = [Batch(lot.x - shift, lot.sign, lot.weight) for lot, shift in zip(lots, shifts, strict=True)]
    return fit_batch(law, stacked(moved)).log_likelihood


def curve_gain(lots: Sequence[Batch], law: Link) -> Floats:
    """How much better a curve for each lot fits than one for all, in log-likelihood."""
    return separate_likelihood(lots, law) - shifted_likelihood(lots, law, [0] * len(lots))


def curve_freedom(lots: Sequence[Batch]) -> int:
    """How many fewer parameters one curve has than a curve for each lot. A lot at one level has only one."""

    def parameters(batch: Batch) -> int:
        return min(len(np.unique(batch.x[:, 0])), 2)

    return sum(map(parameters, lots)) - parameters(stacked(lots))


def chi_square_p(gain: float, freedom: int) -> float:
    """The p-value of a gain in log-likelihood, on χ²."""
    return float(chdtrc(freedom, 2 * max(gain, 0))) if freedom > 0 else 1.0


def same_curve_p(lots: Sequence[Batch], law: Link) -> float:
    """The p-value, on χ², that lots of one test each share a curve."""
    return chi_square_p(float(curve_gain(lots, law)[0]), max(curve_freedom(lots), 1))


def score_p(lots: Sequence[Batch], law: Link) -> float:
    """The same p-value by the score test, which fits only the pooled curve.

    A few shots in a row from a sequential test can often be fitted exactly, which makes `same_curve_p` far too small.
    """
    pooled = fit_batch(law, stacked(lots))
    if pooled.status[0] != OK:
        return 0.0
    statistic, freedom = 0.0, -2
    for lot in lots:
        z = (lot.x - pooled.mu) / pooled.sigma
        pull = law.derivatives(z, lot.sign)[0]
        score = np.concatenate([lot.total(pull), lot.total(pull * z)])
        a, b, c = (float(part[0]) for part in information(law, lot, pooled.mu, pooled.sigma))
        statistic += float(score @ np.linalg.pinv([[a, b], [b, c]], 1e-9) @ score)
        freedom += min(len(np.unique(lot.x)), 2)
    return chi_square_p(statistic / 2, max(freedom, 1))


@np.errstate(all="ignore")
def common_spread(lots: Sequence[Batch], law: Link) -> CommonSpread:
    """Fit a location to each lot, and one σ to all."""
    centres = floats([lot.x.mean(axis=0) for lot in lots])
    centred = [Batch(lot.x - centre, lot.sign, lot.weight) for lot, centre in zip(lots, centres, strict=True)]
    of_each_lot = np.repeat(np.eye(len(lots)), [len(lot.x) for lot in lots], axis=0)
    fits = fit_linear(law, stacked(centred), of_each_lot)
    return CommonSpread(centres - fits.coefficients / fits.slope, 1 / fits.slope, fits.log_likelihood)
