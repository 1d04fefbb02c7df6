"""What is wrong with a set of shots, in words, and what to do next."""

import numpy as np

from ignition.common.messages import named
from ignition.gonogo.fitting.batch import FLAT, NO_OVERLAP
from ignition.gonogo.fitting.likelihood import Fits
from ignition.gonogo.fitting.shots import Shots


def explain_status(fits: Fits, shots: Shots, unit: str | None, falling: bool = False) -> str:
    """Say why a batch of one has no finite estimate, and what to do next."""
    gos, misses = shots.levels[shots.outcomes], shots.levels[~shots.outcomes]
    suffix = f" {unit}" if unit else ""
    if np.ptp(shots.levels) == 0:
        return (
            f"Every shot was at {shots.levels[0]:g}{suffix}, so there is no estimate of a curve. The exact limits "
            "there assume no family, and only that the response never turns back."
        )
    if fits.status[0] == NO_OVERLAP:
        miss, go = (misses.min(), gos.max()) if falling else (misses.max(), gos.min())
        return (
            f"The gos and no-gos do not overlap: the no-gos end at {miss:g}{suffix} and the gos begin at "
            f"{go:g}{suffix}. Any spread down to zero fits, so there is no estimate. The limits allow for that."
        )
    if fits.status[0] == FLAT and fits.summary.rise[0] < -fits.summary.tolerance[0]:
        way, remedy = ("rises", f"leave {named('falling')} out") if falling else ("falls", f"add {named('falling')}")
        return (
            f"The response {way} as the level rises, so there is no estimate. If that is how it should be, {remedy}. "
            f"Otherwise check the word for a go ({named('go')}), or test over a wider range."
        )
    if fits.status[0] == FLAT:
        return "The response is flat: the gos lie no higher than the no-gos. There is no estimate. Test a wider range."
    lower = bool(len(gos)) != falling
    farther = f"below {shots.levels.min():g}{suffix}" if lower else f"above {shots.levels.max():g}{suffix}"
    if len(gos):
        return (
            f"Every shot was a go, so there is no estimate. Test {farther} until there is a no-go. If each level is an "
            f"item's own threshold, as from a ramp, name its column with {named('measured')}."
        )
    return f"No shot was a go, so there is no estimate. Test {farther} until there is one."
