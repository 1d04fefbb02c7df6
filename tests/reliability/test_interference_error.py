import numpy as np
import pytest
from scipy import stats

import ignition as ig


@pytest.mark.parametrize("sd", [1, 1e-3])
@pytest.mark.parametrize("score", [-20, -6, -1, 6])
def test_the_stated_error_is_small_beside_the_smaller_tail_and_holds(score, sd):
    found = ig.stress_strength(stats.norm(score * np.hypot(1, sd), 1), stats.norm(0, sd))
    exact = stats.norm.sf(abs(score))
    assert 0 < found.error < 1e-9 * exact
    assert min(found.probability, found.complement) == pytest.approx(exact, rel=1e-12, abs=found.error)
