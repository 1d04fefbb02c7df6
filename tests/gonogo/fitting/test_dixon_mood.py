import numpy as np
import pytest

import ignition as ig

RUNGS = np.array([2, 1, 0, 1, 2, 3, 2, 1, 2, 3, 4, 3, 2, 1])
OUTCOMES = np.array([1, 1, 0, 0, 0, 1, 1, 0, 0, 0, 1, 1, 1, 0])


@pytest.mark.parametrize("log_scale", [False, True])
def test_a_step_other_than_one_by_hand(log_scale):
    """Gos on the rungs 2, 1, 3, 2, 4, 3, 2: N = 7, A = 17, B = 47, so M = (NB − A²)/N² = 40/49."""
    axis = 1.5 + 0.3 * RUNGS
    shots = ig.Shots(np.exp(axis) if log_scale else axis, OUTCOMES)
    ladder = ig.fit(shots, p=(), calibrate=False).dixon_mood
    assert (ladder.mu, ladder.sigma) == pytest.approx((1.5 + 0.3 * (17 / 7 - 0.5), 1.62 * 0.3 * (40 / 49 + 0.029)))
    assert (ladder.step, ladder.m) == pytest.approx((0.3, 40 / 49))
    assert (ladder.log_scale, ladder.rungs, ladder.warnings) == (log_scale, 5, ())
