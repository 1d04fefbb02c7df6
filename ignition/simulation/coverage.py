"""Whether a test's calibrated limits hold the true quantile, found without searching for the limits."""

import numpy as np

from ignition.fitting.likelihood import Fits
from ignition.fitting.profile import profile
from ignition.numerics.arrays import Bools, Floats
from ignition.simulation.calibration import best_sigma, replay_count, replayed_roots
from ignition.simulation.replay import Experiment


@np.errstate(invalid="ignore", divide="ignore")
def calibrated_covers(
    experiment: Experiment, fits: Fits, truth: float, z: float, confidence: float, rng: np.random.Generator
) -> Bools:
    """For each test, whether the true quantile survives on the lower side (first row) and on the upper side.

    Each test is replayed on its own best curve through the truth. Its replays stop early once the share beyond its
    root is over 3.3 standard errors from 1 − confidence, where more would not change the verdict.
    """
    count, risk, most = len(fits.mu), 1 - confidence, replay_count(confidence)
    level, held = np.full(count, truth), np.full(count, z)
    observed, sigma = profile(fits, level, held).root, best_sigma(fits, level, held)
    usable: Floats = np.zeros(count)
    beyond: Floats = np.zeros((2, count))
    undecided = np.arange(count)
    for more in np.diff(np.array([0, 0.05, 0.15, 0.4, 1]) * most).round().astype(int):
        everyone = np.repeat(undecided, more)
        for chunk in experiment.chunks(len(everyone)):
            owner = everyone[chunk.start : chunk.stop]
            scores = rng.standard_normal((experiment.shots, len(owner)))
            excess = replayed_roots(experiment, level[owner], held[owner], sigma[owner], scores) - observed[owner]
            usable += np.bincount(owner, ~np.isnan(excess), count)
            beyond += [np.bincount(owner, side * excess >= -1e-6, count) for side in (-1, 1)]
        clear = np.abs(beyond - risk * usable) > 3.3 * np.sqrt(usable * risk * confidence)
        undecided = undecided[~clear[:, undecided].all(axis=0)]
    return (beyond + 1) > risk * (usable + 1) + 1e-9
