"""The D-optimal step that Neyer's design and 3pod share."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ignition.common.numerics.arrays import Bools, Floats, Ints, floats
from ignition.common.options import Kind, Option
from ignition.gonogo.designs.base import Design, Run
from ignition.gonogo.fitting.batch import OK, Summary
from ignition.gonogo.fitting.likelihood import information, maximise
from ignition.physics.distributions.laws import NORMAL

_TOLERANCE = 2e-3  # of a Newton step, which leaves an error of about its square
_SIMULATED_TOLERANCE = 1e-2  # in a batch, whose levels are never fired
_K = np.linspace(0, 1.7, 500)[1:]
_FALL = 2 + (NORMAL.derivatives(_K, np.ones(1))[0] + NORMAL.derivatives(_K, -np.ones(1))[0]) / _K  # −(ln G)'(k) / k
_FALL_TERMS = np.polynomial.Polynomial.fit(_K**2, _FALL, 7, w=_K).convert().coef[::-1].tolist()  # in k², within 1e-7


def _fall(square: Floats) -> Floats:
    value = _FALL_TERMS[0] * square
    for term in _FALL_TERMS[1:-1]:
        value += term
        value *= square
    return floats(value + _FALL_TERMS[-1])


@np.errstate(all="ignore")
def _best_offset(a: Floats, b: Floats, c: Floats, tolerance: float) -> Floats:
    """The k that maximises G(k)(ak² − 2bk + c). The higher peak is opposite to b, and above zero in a tie."""
    lean = np.abs(b / a)
    spread = np.maximum(c / a - lean**2, 0)
    k = np.full(len(a), 1.6)  # no peak lies farther out
    for _ in range(60):
        t, square = k + lean, k * k
        ratio = _fall(square)
        size = t * t + spread
        # The peak solves k·ratio·size = 2t. Newton's method, with the slope of the ratio roughly known.
        pull = k * ratio
        step = (pull * size - 2 * t) / ((ratio + 0.06 * square) * size + 2 * (pull * t - 1))
        k -= step
        if np.abs(step).max(initial=0) < tolerance:  # the next would be a hundredth of this
            break
    return np.where(b > 1e-6 * a, -k, k)


@np.errstate(all="ignore")
def _scoring_step(estimates: Floats, known: Floats, x: Floats, sign: Floats) -> Floats:
    """μ̂ and σ̂ after one more shot, roughly, from that shot alone and the information `known` before it."""
    mu, sigma = estimates
    z = (x - mu) / sigma
    first, second = NORMAL.derivatives(z, sign)
    a, b, c = known + second * np.array([np.ones(len(z)), z, z * z])
    pull = first / (a * c - b * b)
    lift = pull * (c - b * z)
    steepness = 1 + pull * (a * z - b)
    is_sound = (steepness > 0.3) & (steepness < 3)  # not so where the information is NaN
    return np.where(is_sound, [mu - lift * sigma / steepness, sigma / steepness], estimates)


@dataclass(frozen=True, kw_only=True)
class GuessedDesign(Design):
    """A design that starts from a range for μ and a guess at σ."""

    mu_min: Annotated[float, Option("Lowest likely median", "The lowest that the median is likely to be.", Kind.LEVEL)]
    mu_max: Annotated[float, Option("Highest likely median", "The highest that it is likely to be.", Kind.LEVEL)]
    sigma_guess: Annotated[float, Option("Guess at the spread", "A guess at the standard deviation.", Kind.SPREAD)]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_range("mu_min", "mu_max")
        self._check_spread("sigma_guess", self.sigma_guess)


class OptimalRun(Run):
    """A run that refits its shots as it goes."""

    def __init__(self, design: GuessedDesign, tests: int, shots: int) -> None:
        super().__init__(tests, shots)
        self.mu_min, self.mu_max = design.ends(design.mu_min, design.mu_max)
        self.guess = np.full(tests, float(design.sigma_guess))
        self._estimates = np.full((2, tests), np.nan)  # each fit starts from the last
        self._information = np.full((3, tests), np.nan)  # at the last estimates, where a level was chosen by it
        self.summary: Summary

    def observe(self, x: Floats, go: Bools) -> None:
        super().observe(x, go)
        if self.fired == 1:
            self.summary = Summary.of(self.batch)
        else:
            self.summary.add(x, go)
        if self.tests > 1 and not np.isnan(self._information[0]).all():
            self._estimates = _scoring_step(self._estimates, self._information, x, 2.0 * go - 1)
            self._information.fill(np.nan)

    @np.errstate(all="ignore")
    def d_optimal(self, tests: Ints, mu: Floats, sigma: Floats) -> Floats:
        """The level at which a shot tells the most about μ and σ together, if they have these values."""
        batch = self.batch if len(tests) == self.tests else self.batch.take(tests)
        known = information(NORMAL, batch, mu, sigma)
        self._information[:, tests] = np.where(sigma == self._estimates[1, tests], known, np.nan)
        return mu + _best_offset(*known, tolerance=1e-5 if self.tests == 1 else _SIMULATED_TOLERANCE) * sigma

    def clipped_estimates(self, tests: Ints) -> tuple[Floats, Floats]:
        """μ̂ within the levels tested and σ̂ at most their span. A flat fit counts as their middle and their span."""
        summary = self.summary if len(tests) == self.tests else self.summary.take(tests)
        mu, sigma = (summary.lowest + summary.highest) / 2, summary.span
        if len(ok := np.flatnonzero(summary.status() == OK)):
            fitted = tests[ok]
            tolerance = _TOLERANCE if self.tests == 1 else _SIMULATED_TOLERANCE
            found = maximise(NORMAL, self.batch.take(fitted), summary.take(ok), self._estimates[:, fitted], tolerance)
            self._estimates[:, fitted] = mu[ok], sigma[ok] = found
        return np.clip(mu, summary.lowest, summary.highest), np.minimum(sigma, summary.span)
