import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ignition.common.numerics.maxima import highest

GRID = [-2, -1, 0, 1, 2]


@given(st.floats(-2.9, 2.9), st.sampled_from([0.5, 1, 2, 4]), st.floats(0.1, 10))
def test_a_lopsided_peak_of_any_sharpness_is_found(top, power, skew):
    found = highest(lambda x: -(abs(x - top) ** power) * (skew if x > top else 1), GRID, (-3, 3), tolerance=0.01)
    assert found == pytest.approx(top, abs=0.04)


def test_the_higher_of_two_peaks_wins_though_the_grid_favours_the_other():
    def two_peaks(x):
        return math.exp(-9 * (x + 1) ** 2) + 2 * math.exp(-9 * (x - 1.4) ** 2)

    assert highest(two_peaks, GRID, (-3, 3), tolerance=0.01) == pytest.approx(1.4, abs=0.02)
