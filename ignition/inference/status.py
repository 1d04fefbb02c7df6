"""What is wrong with a set of shots, in words, and what to do next."""

import numpy as np

from ignition.fitting.batch import FLAT, NO_OVERLAP
from ignition.fitting.likelihood import Fits
from ignition.fitting.shots import Shots


def explain_status(fits: Fits, shots: Shots, unit: str | None) -> str:
    """Say why a batch of one has no finite estimate, and what to do next."""
    gos = shots.levels[shots.outcomes]
    misses = shots.levels[~shots.outcomes]
    suffix = f" {unit}" if unit else ""
    if np.ptp(shots.levels) == 0:
        return (
            f"Every shot was at {shots.levels[0]:g}{suffix}, so there is no estimate of a curve. The exact limits "
            "there assume no family, and only that the response rises with the level."
        )
    if fits.status[0] == NO_OVERLAP:
        return (
            f"The gos and no-gos do not overlap: the highest no-go is at {misses.max():g}{suffix} and the lowest go at "
            f"{gos.min():g}{suffix}. Any spread down to zero fits, so there is no estimate. The limits allow for that."
        )
    if fits.status[0] == FLAT and fits.summary.rise[0] < -fits.summary.tolerance[0]:
        return (
            "The response falls as the level rises: the gos lie lower, on average, than the no-gos. There is no "
            "estimate. Check that the word for a go is the right one (--go). If it is, test over a wider range."
        )
    if fits.status[0] == FLAT:
        return "The response is flat: the gos lie no higher than the no-gos. There is no estimate. Test a wider range."
    if len(gos):
        return f"Every shot was a go, so there is no estimate. Test below {gos.min():g}{suffix} until there is a no-go."
    return f"No shot was a go, so there is no estimate. Test above {misses.max():g}{suffix} until there is one."
