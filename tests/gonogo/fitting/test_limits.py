import numpy as np
import pytest
from scipy import optimize, stats

import ignition as ig


@pytest.mark.parametrize("side", [1, -1], ids=["one-go", "one-no-go"])
def test_a_lone_outcome_still_bounds_a_quantile(side):
    """At each limit the profile likelihood, found on a grid, has dropped by z²/2."""
    levels = side * np.arange(1.0, 31)
    go = (np.arange(1, 31) == 29) == (side > 0)
    found = ig.fit(ig.Shots(levels, go), p=[0.5], calibrate=False).fits[0]

    def profile(median):
        t = np.geomspace(1e-3, 10, 3000)[:, None] * (levels - median)
        return stats.norm.logcdf(np.where(go, t, -t)).sum(axis=1).max()

    best = -optimize.minimize_scalar(lambda median: -profile(side * median), bounds=(25, 40)).fun
    for limit in vars(found.quantiles[0].limits["lr"]).values():
        assert limit is not None
        assert 2 * (best - profile(limit)) == pytest.approx(stats.norm.ppf(0.95) ** 2, abs=1e-3)


def test_a_flat_test_has_no_limit_on_the_side_of_its_flat_curve():
    found = ig.fit(ig.Shots([1, 2, 3], [1, 0, 1]), family="weibull", p=[0.001]).fits[0]
    assert found.status == "flat"
    assert found.quantiles[0].limits["envelope"].lower is None
