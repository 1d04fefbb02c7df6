"""Many scalar root searches at once.

SciPy's element-wise solver takes no derivative and no warm start, and its overhead is larger than the whole of a
likelihood step here.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.errors import ConvergenceError
from ignition.common.numerics.arrays import Floats, Ints

Rising = Callable[[Floats, Ints], tuple[Floats, Floats | None]]


@np.errstate(all="ignore")
def find_roots(
    function: Rising, start: Floats, low: ArrayLike = -np.inf, high: ArrayLike = np.inf, tolerance: float = 1e-10
) -> Floats:
    """Where each of a batch of rising functions crosses zero, for unknowns of order one.

    `function(x, which)` gives the values of the unfinished members `which`, and their slopes or None for secants.
    Newton steps that leave the bracket or stop shrinking give way to bisection, so a jump across zero is found too.
    """
    roots = np.array(start, dtype=float)
    x = roots.copy()
    which = np.arange(roots.size)
    lower, upper = np.full(x.size, low, dtype=float), np.full(x.size, high, dtype=float)
    last = older = np.full(x.size, np.inf)
    before = np.full(x.size, np.nan)
    for _ in range(300):
        if not which.size:
            return roots
        value, slope = function(x, which)
        if np.isnan(value).any():
            break
        if slope is None:
            slope = (value - before) / last
        lower, upper = np.where(value < 0, x, lower), np.where(value > 0, x, upper)
        step = -value / slope
        size = 1 + np.abs(x)
        good = (x + step >= lower) & (x + step <= upper) & (np.abs(step) <= np.minimum(np.abs(older) / 2, 10 * size))
        good &= np.isfinite(slope)
        if not good.all():
            outward = -np.sign(value) * np.where(np.isfinite(last), np.maximum(3 * np.abs(last), 0.01), 0.1 * size)
            middle = (lower + upper) / 2
            step = np.where(good, step, np.where(np.isfinite(middle), middle - x, outward))
            step[value == 0] = 0
        x = x + step
        before = value
        older = last
        last = step
        going = np.abs(step) > tolerance * size
        if not going.all():
            roots[which] = x
            x, which, lower, upper, before, older, last = (
                part[going] for part in (x, which, lower, upper, before, older, last)
            )
    raise ConvergenceError("A root search did not converge, so there is no result. Check the inputs for extremes.")
