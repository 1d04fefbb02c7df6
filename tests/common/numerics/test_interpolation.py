import numpy as np
import pytest

from ignition.common.numerics.interpolation import interpolated

PLACES = np.linspace(-1, 2, 2000)


@pytest.mark.parametrize(
    ("function", "most"),
    [
        (lambda x: np.exp(x) - 300 * x**2, 17),
        (lambda x: np.sin(3 * x), 33),
        (lambda x: np.abs(x - 0.3), 500),
        (lambda x: x + 1e-5 * (x > 1.9993), 500),
        (lambda x: np.where(x < 0.5, np.nan, x**2), 2200),
    ],
)
def test_smooth_stretches_are_cheap_and_the_rest_is_still_right(function, most):
    asked = []

    def counted(x):
        asked.extend(x)
        return np.column_stack([function(x), x])

    assert interpolated(counted, PLACES)[:, 0] == pytest.approx(function(PLACES), abs=1e-7, nan_ok=True)
    assert len(asked) <= most
