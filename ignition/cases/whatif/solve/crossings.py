"""Every zero of a function of the log of an input, as far as a search reaches or to where the model ends."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from ignition.common.errors import IgnitionError


@dataclass(frozen=True)
class Search:
    """The distances from 0 to try, and how closely to find a root, a dip, or an end of the model."""

    steps: tuple[float, ...]
    root_tolerance: float
    tolerance: float


THOROUGH = Search(tuple(0.01 * 1.4**k for k in range(25)), root_tolerance=1e-15, tolerance=1e-4)


@dataclass(frozen=True)
class Interval:
    """Values from `lower` to `upper`, in SI. None is an end that the search did not find."""

    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class Crossings:
    """The `roots` in order, within the range `searched`. `nearest` is the root nearest 0, or else the nearest miss."""

    roots: list[float]
    starts_negative: bool
    nearest: float
    searched: tuple[float, float]

    @property
    def negative_side(self) -> str | None:
        """Whether the function is negative "below" or "above" the nearest root, if there is one."""
        if not self.roots:
            return None
        return "below" if self.starts_negative == (self.roots.index(self.nearest) % 2 == 0) else "above"

    def negative_intervals(self, value_at: Callable[[float], float]) -> tuple[Interval, ...]:
        """Where the function is negative, in the input's own values."""
        ends: list[float | None] = [None, *map(value_at, self.roots), None]
        return tuple(Interval(*pair) for pair in pairwise(ends))[0 if self.starts_negative else 1 :: 2]


def _scan(function: Callable[[float], float], way: int, seen: dict[float, float], search: Search) -> None:
    """Step outwards from 0. Where the model ends, close in on its edge."""
    reached, edge = 0.0, math.inf
    for step in [*search.steps, *search.steps[-1:] * 12]:
        trial = step if math.isinf(edge) else (reached + edge) / 2
        if trial - reached < search.tolerance:
            return
        try:
            seen[way * trial] = function(way * trial)
            reached = trial
        except IgnitionError:
            edge = trial


def _look_into_dips(function: Callable[[float], float], seen: dict[float, float], search: Search) -> None:
    """A turn towards zero between three points may hide two roots."""
    from scipy.optimize import minimize_scalar

    points = sorted(seen)
    for left, middle, right in zip(points, points[1:], points[2:], strict=False):
        sign = math.copysign(1, seen[middle])
        if sign * seen[middle] * (1 + 1e-6) < min(sign * seen[left], sign * seen[right]):
            with suppress(IgnitionError):
                options = {"xatol": search.tolerance}
                dip = minimize_scalar(lambda t, s=sign: s * function(t), bounds=(left, right), options=options)
                seen[float(dip.x)] = sign * float(dip.fun)


def find_crossings(function: Callable[[float], float], search: Search = THOROUGH) -> Crossings:
    """Find the roots of a function that is defined at 0, and may raise `IgnitionError` farther out."""
    from scipy.optimize import brentq

    seen = {0.0: function(0.0)}
    for way in (1, -1):
        _scan(function, way, seen, search)
    _look_into_dips(function, seen, search)
    points = sorted(seen)
    brackets = [(left, right) for left, right in pairwise(points) if (seen[left] < 0) != (seen[right] < 0)]
    roots = [float(brentq(function, *bracket, xtol=search.root_tolerance)) for bracket in brackets]
    nearest = min(roots, key=abs) if roots else min(points, key=lambda t: abs(seen[t]))
    return Crossings(roots, starts_negative=seen[points[0]] < 0, nearest=nearest, searched=(points[0], points[-1]))
