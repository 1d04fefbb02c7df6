import numpy as np
import pytest
from scipy import stats

import ignition as ig


def test_ostr_errors_follow_the_unit():
    """In a unit 1,024 times smaller every level is exact, so the same replays count as nearly flat."""
    shots = ig.simulate_shots(ig.Ostr(lower=6, upper=14, target=0.8), stats.norm(10, 2), 20, seed=6)

    def errors(scale):
        design = ig.Ostr(lower=6 * scale, upper=14 * scale, target=0.8)
        forms = ig.fit(ig.Shots(shots.levels * scale, shots.outcomes), design=design, p=()).fits[0].ostr
        return np.array([[form.conditional, form.unconditional] for form in forms.values() if form.mu]) / scale

    assert errors(1024) == pytest.approx(errors(1), rel=1e-6)
