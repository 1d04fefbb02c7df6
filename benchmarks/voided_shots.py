"""False passes when shots that steered a design are voided at its end, for docs/evidence-tests.md.

The lot's true all-fire level is the required one. Such a test is judged by the envelope, and the
table shows why. Exits with 1 if the envelope passes over 6.5 % in a cell.
"""

import sys
from itertools import product

import numpy as np
from covering import LEAST, RISK, TESTS, heading, row
from qualification import ALL_FIRE, SIGMAS, Z, designs, shots_of, stands

from ignition.gonogo.designs.procedure import Stage
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.fitting.likelihood import fit_batch
from ignition.gonogo.simulation.calibration import Calibration, roots_at
from ignition.gonogo.simulation.envelope import critical_root
from ignition.gonogo.simulation.replay import Experiment, generator

NORMAL, SHOTS, EARLY, VOIDS = FAMILIES["normal"], 30, 10, (0, 1, 3)


def played(design, sigma, voids):
    """The valid shots. Some early ones get a coin's outcome, and are replaced at the levels that the rest ask for."""
    rng = generator(int(100 * sigma), 9)
    thresholds = rng.normal(ALL_FIRE - Z * sigma, sigma, (SHOTS + max(VOIDS), TESTS))
    is_void = np.zeros((SHOTS, TESTS), dtype=bool)
    is_void[:EARLY] = rng.random((EARLY, TESTS)).argsort(axis=0) < voids
    levels, go = design.play(np.where(is_void, rng.choice([-np.inf, np.inf], is_void.shape), thresholds[:SHOTS]))
    valid = is_void.argsort(axis=0, kind="stable")[: SHOTS - voids]
    run = design.begin(TESTS, SHOTS)
    for level, outcome in zip(np.take_along_axis(levels, valid, 0), np.take_along_axis(go, valid, 0), strict=True):
        run.observe(level, outcome)
    for threshold in thresholds[SHOTS : SHOTS + voids]:
        level = design.on_rig(run.propose())
        run.observe(level, design.fires(level, threshold))
    return run.batch


def false_passes(design, sigma):
    """For each count of voids: by replays of the design as it should have been followed, and by the envelope."""
    batches = [played(design, sigma, voids) for voids in VOIDS]
    every = Batch(np.hstack([one.x for one in batches]), np.hstack([one.sign for one in batches]))
    tests = fit_batch(NORMAL.law, every)
    calibration = Calibration(Experiment((Stage(design, SHOTS),), NORMAL), 2000, int(100 * sigma), workers=1)
    replayed = calibration.shares(tests, ALL_FIRE, Z)[1] <= RISK
    by_envelope = roots_at(tests, ALL_FIRE, Z) >= critical_root(NORMAL.law, SHOTS, Z, 1, 1 - RISK)
    earned = replayed | by_envelope
    earned[earned] = [stands(shots_of(tests, test)) for test in np.flatnonzero(earned)]
    return 100 * (np.array([replayed, by_envelope]) & earned).reshape(2, len(VOIDS), TESTS).mean(axis=2)


def main():
    heading(
        "Design",
        "True σ",
        *(f"Replayed, {voids} voided" for voids in VOIDS),
        *(f"Envelope, {voids}" for voids in VOIDS[1:]),
    )
    most = 0
    for design, sigma in product(designs(2, 1, SHOTS)[:2], SIGMAS):
        replayed, by_envelope = false_passes(design, sigma)
        row(design.name, f"{sigma:g}", *replayed, *by_envelope[1:])
        most = max(most, *by_envelope[1:])
    return int(most > 100 - LEAST)


if __name__ == "__main__":
    sys.exit(main())
