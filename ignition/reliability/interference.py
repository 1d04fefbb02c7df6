"""The probability that a stress exceeds a strength."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from ignition.common.errors import ConvergenceError
from ignition.common.numerics.arrays import Floats, log1mexp
from ignition.common.numerics.quadrature import LogFactor, log_expectation
from ignition.physics.distributions.base import Distribution
from ignition.reliability.foreign import Foreign, adopt

_LN10 = math.log(10)


@dataclass(frozen=True)
class Probability:
    """A probability and its complement, each to full relative precision.

    Attributes
    ----------
    probability : float
        The probability of the event.
    complement : float
        One less that probability.
    log10_probability : float
        log₁₀ of the probability, which holds it when it underflows.
    log10_complement : float
        log₁₀ of the complement.
    error : float
        An estimate of the absolute numerical error of the smaller of the two.

    Examples
    --------
    >>> import ignition as ig
    >>> from scipy import stats
    >>> chance = ig.stress_strength(stats.norm(0, 1), 2)  # Φ(−2)
    >>> round(chance.probability, 5), round(chance.complement, 5)
    (0.02275, 0.97725)
    """

    probability: float
    complement: float
    log10_probability: float
    log10_complement: float
    error: float

    def opposite(self) -> "Probability":
        """The probability that the event does not happen."""
        return Probability(self.complement, self.probability, self.log10_complement, self.log10_probability, self.error)


def log_odds(chance: Probability) -> float:
    """log₁₀(p / (1 − p)), kept finite. It rises with p, and keeps its digits at both ends."""
    return min(max(chance.log10_probability - chance.log10_complement, -1e100), 1e100)


def from_log(log: float, relative_error: float = 0.0) -> Probability:
    """The probability with this natural log."""
    log = min(log, 0.0)
    log_rest = float(log1mexp(log))
    return Probability(math.exp(log), math.exp(log_rest), log / _LN10, log_rest / _LN10, relative_error * math.exp(log))


def with_missing_mass(proper: Probability, log_missing: float) -> Probability:
    """A bad event's probability as the papers count it: the mass that their density lacks is added to it."""
    log_mass = float(log1mexp(log_missing))
    log_bad = float(np.logaddexp(log_missing, log_mass + proper.log10_probability * _LN10))
    log_good = log_mass + proper.log10_complement * _LN10
    error = proper.error + 1e-15 * math.exp(min(log_bad, log_good))
    return Probability(math.exp(log_bad), math.exp(log_good), log_bad / _LN10, log_good / _LN10, error)


def log_mean_over(stress: Distribution | float, log_h: LogFactor, count: int, magnitude: bool) -> tuple[Floats, Floats]:
    """ln of the mean of each monotone h(x, rows) over a stress or its magnitude, and its relative error."""
    fold = np.abs if magnitude else np.positive
    if not isinstance(stress, Distribution):
        return log_h(np.full((count, 1), fold(stress)), np.arange(count))[:, 0], np.full(count, 1e-13)
    turn = float(ndtri_exp(stress.logcdf(0.0))) if magnitude else None
    return log_expectation(lambda z, rows: log_h(fold(stress.at_score(z)), rows), count, turn)


def _reach(quantity: Distribution | float, magnitude: bool) -> tuple[float, float]:
    low, high = quantity.support() if isinstance(quantity, Distribution) else (quantity, quantity)
    return (max(low, -high, 0), max(-low, high)) if magnitude else (low, high)


def _tail(stress: Distribution | float, strength: Distribution, exceeds: bool, magnitude: bool) -> Probability:
    low, high = _reach(stress, magnitude)
    weakest, strongest = strength.support()
    if high <= weakest if exceeds else low >= strongest:
        return from_log(-math.inf)
    tail = strength.logcdf if exceeds else strength.logsf
    logs, errors = log_mean_over(stress, lambda x, _: tail(x), 1, magnitude)
    log = float(logs[0])
    doubt = -math.inf
    if isinstance(strength, Foreign) and strength.underflowed:
        doubt = -730.0
    if isinstance(stress, Foreign):
        for score, end in zip(stress.lost_beyond, stress.support(), strict=True):
            doubt = max(doubt, float(log_ndtr(-score) + tail(abs(end) if magnitude else end)))
    if doubt > -math.inf and doubt >= log - 20:
        raise ConvergenceError(
            "The probability lies farther out than these distributions compute their own tails, so it is not given."
        )
    return from_log(log, float(errors[0]))


def stress_strength(stress: Any, strength: Any, *, magnitude: bool = False) -> Probability:
    """Give P(stress > strength) for independent quantities: ∫ f_stress(x) F_strength(x) dx.

    Parameters
    ----------
    stress : distribution or float
        What is applied: one of Ignition's or SciPy's continuous distributions, or a number if it has no spread.
    strength : distribution or float
        The threshold, given likewise and in the same unit.
    magnitude : bool, default False
        Whether the stress counts by its absolute value, as a current does.

    Returns
    -------
    Probability
        The probability, its complement and their logs.

    Raises
    ------
    ConvergenceError
        If the integral falls short of its tolerance.

    Examples
    --------
    >>> import ignition as ig
    >>> from scipy import stats
    >>> f"{ig.stress_strength(stats.norm(400, 10), stats.norm(500, 10)).probability:.6e}"  # Φ(−100 / √200)
    '7.687299e-13'
    """
    stress, strength = adopt("stress", stress), adopt("strength", strength)
    if not isinstance(strength, Distribution):
        if not isinstance(stress, Distribution) or (magnitude and strength <= 0):
            return from_log(0.0 if _reach(stress, magnitude)[1] > strength else -math.inf)
        above = stress_strength(strength, stress).opposite()
        if not magnitude:
            return above
        log = np.logaddexp(above.log10_probability * _LN10, stress.logcdf(-strength))
        return above if log == above.log10_probability * _LN10 else from_log(float(log), 1e-13)
    # Integrate the rarer outcome, so that neither is ever formed as 1 − p.
    centre = stress.median() if isinstance(stress, Distribution) else stress
    exceeds = bool(strength.logcdf(abs(centre) if magnitude else centre) < math.log(0.5))
    result = _tail(stress, strength, exceeds, magnitude)
    return result if exceeds else result.opposite()
