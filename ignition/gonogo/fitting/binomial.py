"""Shots at one level: Clopper and Pearson's exact limits, which assume no family."""

import math
from bisect import bisect_left

from scipy.special import betainc, betaincinv


def lower_limit(hits: float, shots: float, confidence: float) -> float:
    """The exact one-sided lower limit on the chance of an outcome that came `hits` times in `shots`."""
    return float(betaincinv(hits, shots - hits + 1, 1 - confidence)) if hits else 0.0


def upper_limit(hits: float, shots: float, confidence: float) -> float:
    """The exact one-sided upper limit on that chance."""
    return float(betaincinv(hits + 1, shots - hits, confidence)) if hits < shots else 1.0


def shots_without_failure(reliability: float, confidence: float) -> int:
    """The fewest shots that show a reliability at a confidence, if none of them fails."""
    return math.ceil(math.log1p(-confidence) / math.log(reliability) - 1e-9)


def shots_allowing(failures: int, reliability: float, confidence: float) -> int:
    """The fewest shots that show it, if so many of them fail."""
    fewest = shots_without_failure(reliability, confidence)

    def is_enough(shots: int) -> bool:
        return bool(betainc(failures + 1, shots - failures, 1 - reliability) >= confidence)

    counts = range(fewest + failures, (fewest + 1) * (failures + 1) * 3)
    return counts[bisect_left(counts, True, key=is_enough)] if failures else fewest
