"""Every zero of a function of the log of an input, out to a factor of 1e14 or to where the model ends."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from ignition.errors import IgnitionError

_STEPS = [0.01 * 1.4**k for k in range(25)]


@dataclass(frozen=True)
class Crossings:
    """The `roots` in order, within the range `searched`. `nearest` is the root nearest 0, or else the nearest miss."""

    roots: list[float]
    starts_negative: bool
    nearest: float
    searched: tuple[float, float]

    def rises_at(self, root: float) -> bool:
        """Whether the function passes from negative to positive at this root."""
        return self.starts_negative == (self.roots.index(root) % 2 == 0)

    def negative_intervals(self) -> list[tuple[float | None, float | None]]:
        """Where the function is negative. None stands for an end of the range searched."""
        ends: list[float | None] = [None, *self.roots, None]
        return list(pairwise(ends))[0 if self.starts_negative else 1 :: 2]


def _scan(function: Callable[[float], float], way: int, seen: dict[float, float]) -> None:
    """Step outwards from 0. Where the model ends, close in on its edge."""
    reached, edge = 0.0, math.inf
    for step in [*_STEPS, *[_STEPS[-1]] * 12]:
        trial = step if math.isinf(edge) else (reached + edge) / 2
        if trial - reached < 1e-4:
            return
        try:
            seen[way * trial] = function(way * trial)
            reached = trial
        except IgnitionError:
            edge = trial


def _look_into_dips(function: Callable[[float], float], seen: dict[float, float]) -> None:
    """A turn towards zero between three points may hide two roots."""
    from scipy.optimize import minimize_scalar

    points = sorted(seen)
    for left, middle, right in zip(points, points[1:], points[2:], strict=False):
        sign = math.copysign(1, seen[middle])
        if sign * seen[middle] * (1 + 1e-6) < min(sign * seen[left], sign * seen[right]):
            with suppress(IgnitionError):
                dip = minimize_scalar(lambda t, s=sign: s * function(t), bounds=(left, right), options={"xatol": 1e-4})
                seen[float(dip.x)] = sign * float(dip.fun)


def find_crossings(function: Callable[[float], float]) -> Crossings:
    """Find the roots of a function that is defined at 0, and may raise `IgnitionError` farther out."""
    from scipy.optimize import brentq

    seen = {0.0: function(0.0)}
    for way in (1, -1):
        _scan(function, way, seen)
    _look_into_dips(function, seen)
    points = sorted(seen)
    brackets = [(left, right) for left, right in pairwise(points) if (seen[left] < 0) != (seen[right] < 0)]
    roots = [float(brentq(function, *bracket, xtol=1e-15)) for bracket in brackets]
    nearest = min(roots, key=abs) if roots else min(points, key=lambda t: abs(seen[t]))
    return Crossings(roots, starts_negative=seen[points[0]] < 0, nearest=nearest, searched=(points[0], points[-1]))
