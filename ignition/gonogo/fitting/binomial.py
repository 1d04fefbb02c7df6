"""Shots at one level: Clopper and Pearson's exact limits, which assume no family."""

import math

from scipy.special import betaincinv


def lower_limit(hits: float, shots: float, confidence: float) -> float:
    """The exact one-sided lower limit on the chance of an outcome that came `hits` times in `shots`."""
    return float(betaincinv(hits, shots - hits + 1, 1 - confidence)) if hits else 0.0


def upper_limit(hits: float, shots: float, confidence: float) -> float:
    """The exact one-sided upper limit on that chance."""
    return float(betaincinv(hits + 1, shots - hits, confidence)) if hits < shots else 1.0


def shots_without_failure(reliability: float, confidence: float) -> int:
    """The fewest shots that show a reliability at a confidence, if none of them fails."""
    return math.ceil(math.log1p(-confidence) / math.log(reliability) - 1e-9)
