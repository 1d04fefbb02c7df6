"""The highest point of a costly function of one number.

SciPy's searches start afresh within a bracket. This one fits parabolas through the values that the grid has given
already.
"""

import math
from collections.abc import Callable, Iterable

_GOLDEN = 0.382


def _vertex(values: dict[float, float], left: float, middle: float, right: float) -> float:
    """The top of the parabola through three points, or NaN if it has none."""
    rise = (values[middle] - values[left]) / (middle - left)
    fall = (values[middle] - values[right]) / (right - middle)
    if not 0 < rise + fall < math.inf:
        return math.nan
    return (left + middle) / 2 + rise / (rise + fall) * (right - left) / 2


def _climb(
    function: Callable[[float], float], values: dict[float, float], bracket: list[float], tolerance: float
) -> None:
    """Add to `values` until the peak within three points, of which the middle one is highest, is known."""
    left, middle, right = bracket
    while right - left > 4 * tolerance:
        trial = _vertex(values, left, middle, right)
        far = left if middle - left > right - middle else right
        if abs(trial - middle) < tolerance:  # a close neighbour shows whether this is the peak
            trial = middle + math.copysign(1.9 * tolerance, far - middle)
        elif math.isnan(trial):
            trial = middle + _GOLDEN * (far - middle)
        values[trial] = function(trial)
        if values[trial] > values[middle]:
            left, right = (left, middle) if trial < middle else (middle, right)
            middle = trial
        else:
            left, right = (trial, right) if trial < middle else (left, trial)


def highest(
    function: Callable[[float], float], grid: Iterable[float], bounds: tuple[float, float], tolerance: float
) -> float:
    """Where a function is highest within the bounds. Every peak that shows on the `grid` is climbed."""
    values = dict.fromkeys(bounds, -math.inf) | {x: function(x) for x in grid}
    places = sorted(values)
    for bracket in zip(places, places[1:], places[2:], strict=False):
        left, middle, right = bracket
        if values[left] < values[middle] >= values[right]:
            _climb(function, values, list(bracket), tolerance)
    return max((x for x in values if bounds[0] < x < bounds[1]), key=values.__getitem__)
