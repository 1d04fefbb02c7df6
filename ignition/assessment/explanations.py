"""What is wrong with a set of shots, in words, and what to do next."""

import numpy as np

from ignition.designs.base import Design
from ignition.designs.fixed import Fixed
from ignition.fitting.batch import FLAT, NO_OVERLAP
from ignition.fitting.likelihood import Fits
from ignition.fitting.shots import Shots, is_sequence
from ignition.simulation.calibration import why_not_calibrated


def explain_status(fits: Fits, shots: Shots, unit: str | None) -> str:
    """For a batch of one that has no finite estimate."""
    gos, misses, suffix = shots.levels[shots.outcomes], shots.levels[~shots.outcomes], f" {unit}" if unit else ""
    if fits.status[0] == NO_OVERLAP:
        return (
            f"The gos and no-gos do not overlap: the highest no-go is at {misses.max():g}{suffix} and the lowest go at "
            f"{gos.min():g}{suffix}. Any spread down to zero fits, so there is no estimate. Test just below the lowest "
            "go and just above the highest no-go, until a go lies below a no-go."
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


def departures(design: Design, shots: Shots, confidence: float) -> list[str]:
    """A warning if the levels are not those that the design gives, since calibration replays the design."""
    if why_not_calibrated(design, len(shots), confidence) or not is_sequence(shots):
        return []
    wanted, used = design._axis(design._follow(shots, every=True)[:-1]), design._axis(shots.levels)
    if isinstance(design, Fixed):  # its order does not matter
        wanted, used = np.sort(wanted), np.sort(used)
    if not (count := int(np.sum(np.abs(wanted - used) > 0.05 * np.ptp(used) + 1e-9 * np.abs(used)))):
        return []
    return [
        f"{count} of the {len(shots)} levels are not those that this {design.name} design gives. Calibrated limits "
        "replay the design as stated, so they are only approximate here. Check its settings."
    ]
