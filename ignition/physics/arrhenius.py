"""The curve x² exp(−x), with x = E/RT, and its inverse through Lambert's W₋₁.

Both the Frank-Kamenetskii δ and the bridgewire's g are a constant times this curve. It peaks at x = 2, and only
x ≥ 2, where it rises with the temperature, has a physical meaning.
"""

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.numerics.arrays import Floats, floats

LOG_PEAK = float(np.log(4) - 2)


def log_curve(x: ArrayLike) -> Floats:
    """The log of x² exp(−x)."""
    x = floats(x)
    return floats(2 * np.log(x) - x)


@np.errstate(all="ignore")
def lambert_excess(u: ArrayLike) -> Floats:
    """−1 − W₋₁(−exp(−1 − u)) for u ≥ 0: the root of v − ln(1 + v) = u.

    SciPy's `lambertw` is NaN at the branch point, inexact beside it, and cannot take an argument that underflows.
    """
    u = floats(u)
    s = np.sqrt(2 * u)
    series = s * (1 + s * (1 / 3 + s * (1 / 36 + s * (-1 / 270 + s / 4320))))
    v = np.where(u < 2, series, u + np.log1p(u + np.log1p(u)))
    for _ in range(4):
        v = v - (v - np.log1p(v) - u) * (1 + 1 / v)
    return floats(np.where(u < 1e-5, series, np.where(np.isinf(u), u, v)))


def invert_curve(log_value: ArrayLike) -> Floats:
    """The x ≥ 2 at which the curve has this log, or 2 at and past its peak: −2 W₋₁(−√value / 2)."""
    return 2 + 2 * lambert_excess(np.maximum(LOG_PEAK - floats(log_value), 0) / 2)
