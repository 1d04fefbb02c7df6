"""Several lots' likelihoods: with a curve each, with one σ, and with one curve. Each lot is a batch of like tests."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from ignition.distributions.laws import Link
from ignition.fitting.batch import Batch, stacked
from ignition.fitting.likelihood import fit_batch, log_likelihood
from ignition.numerics.arrays import Floats, floats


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
    gain = separate_likelihood(lots, law) - shifted_likelihood(lots, law, [0] * len(lots))
    return chi_square_p(float(gain[0]), max(curve_freedom(lots), 1))


@np.errstate(all="ignore")
def common_spread(lots: Sequence[Batch], law: Link) -> CommonSpread:
    """Fit an intercept to each lot and one slope to all, by Newton's method with halved steps. It is concave."""
    centres = floats([lot.x.mean(axis=0) for lot in lots])
    span = np.maximum(np.max([np.ptp(lot.x, axis=0) for lot in lots], axis=0), 1e-300)
    lots = [Batch((lot.x - centre) / span, lot.sign, lot.weight) for lot, centre in zip(lots, centres, strict=True)]

    def height(intercepts: Floats, slope: Floats) -> Floats:
        own = [log_likelihood(law, lot, lot.x * slope + a) for lot, a in zip(lots, intercepts, strict=True)]
        return floats(np.sum(own, axis=0))

    intercepts, slope = np.zeros(centres.shape), np.ones(len(span))
    best = height(intercepts, slope)
    for _ in range(100):
        lifts, means, rise, bend = [], [], np.zeros(len(span)), np.full(len(span), 1e-14)
        for lot, intercept in zip(lots, intercepts, strict=True):
            first, second = law.derivatives(lot.x * slope + intercept, lot.sign)
            weight = lot.total(second) + 1e-14
            means.append(lot.total(second * lot.x) / weight)
            lifts.append(lot.total(first) / weight)
            rise += lot.total(first * (lot.x - means[-1]))
            bend += lot.total(second * (lot.x - means[-1]) ** 2)
        slope_step = np.maximum(rise / bend, -slope)  # no curve may fall
        intercept_steps = floats(lifts) - floats(means) * slope_step
        share = np.ones(len(span))
        for _ in range(30):
            trial = height(intercepts + share * intercept_steps, slope + share * slope_step)
            if not (worse := ~(trial >= best - 1e-12)).any():
                break
            share[worse] /= 2
        share[worse] = 0
        intercepts, slope = intercepts + share * intercept_steps, slope + share * slope_step
        gain, best = np.where(worse, 0, trial - best), np.where(worse, best, trial)
        if gain.max() < (1e-12 if len(span) == 1 else 1e-5):
            break
    sigma = span / slope
    return CommonSpread(centres - intercepts * sigma, sigma, best)
