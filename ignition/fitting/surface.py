"""The likelihood of one test over any family with a location and a width, and its contours.

Points are measured from a probit-like guide fit, in its standard errors of intercept and slope. In those the
likelihood of a textbook family is concave, so each ray from the summit crosses a contour once.
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ignition.distributions.base import Distribution
from ignition.errors import ConvergenceError, InputError
from ignition.fitting.likelihood import WIDEST, Fits, information
from ignition.fitting.shots import Shots, by_level
from ignition.numerics.arrays import Floats, Ints, floats
from ignition.numerics.roots import find_roots

_ANGLES = np.radians(np.arange(-120, 121, 40))
_IMPOSSIBLE = -1e12


def log_likelihood_of(shots: Shots, threshold: Distribution) -> float:
    """The log-likelihood of shots on items with this threshold."""
    return _grouped_likelihood(by_level(shots), threshold)


def _grouped_likelihood(groups: tuple[Floats, Floats, Floats], threshold: Distribution) -> float:
    levels, total, gos = groups
    go, miss = gos > 0, gos < total
    return float(gos[go] @ threshold.logcdf(levels[go]) + (total - gos)[miss] @ threshold.logsf(levels[miss]))


class Surface:
    """`build(location, width)` makes a family's member, on the guide's axis. Without `widths` it is the guide's own."""

    def __init__(
        self,
        shots: Shots,
        guide: Fits,
        build: Callable[[float, float], Distribution],
        widths: tuple[float, float] | None = None,
    ) -> None:
        self._groups = by_level(shots)
        self._build = build
        self._own = widths is None
        span = float(guide.summary.span[0])
        narrowest, widest = widths or (span * 1e-12, max(span * WIDEST, float(guide.sigma[0])))
        self._width = min(max(float(guide.sigma[0]), narrowest), widest)
        a, b, c = (float(part[0]) for part in information(guide.law, guide.batch, guide.mu, guide.sigma))
        self._centre = float(guide.mu[0] + guide.sigma[0] * b / a)
        self._intercept = b / a
        self._errors = (a**-0.5, max(c - b * b / a, 1e-12 * a) ** -0.5)
        self._errors = self._errors[0], self._errors[1] * self._width / float(guide.sigma[0])
        self._slopes = tuple((self._width / width - 1) / self._errors[1] for width in (widest, narrowest))

    def member(self, point: Floats) -> Distribution:
        """The family's member at a point of the surface."""
        width = self._width / (1 + self._errors[1] * min(max(float(point[1]), self._slopes[0]), self._slopes[1]))
        return self._build(self._centre - (self._intercept + self._errors[0] * float(point[0])) * width, width)

    def is_widest(self, point: Floats) -> bool:
        """Whether a point lies on the edge where the family can be no wider."""
        return bool(point[1] <= self._slopes[0] + 1e-9)

    def height(self, point: Floats) -> float:
        """The log-likelihood at a point."""
        try:
            return max(_grouped_likelihood(self._groups, self.member(point)), _IMPOSSIBLE)
        except (InputError, ConvergenceError, OverflowError):  # outside the range of the physics
            return _IMPOSSIBLE

    @cached_property
    def summit(self) -> tuple[Floats, float]:
        """The best point, and its log-likelihood."""
        start = np.zeros(2)
        if self._own:
            return start, self.height(start)
        from scipy.optimize import minimize

        def depth(point: Floats) -> float:
            return -self.height(point)

        bounds = [(None, None), self._slopes]
        found = minimize(
            depth, start, method="L-BFGS-B", bounds=bounds, options={"eps": 1e-6, "gtol": 1e-4, "ftol": 1e-13}
        )
        if not found.success:
            found = minimize(
                depth, found.x, method="Nelder-Mead", bounds=bounds, options={"fatol": 1e-8, "maxfev": 999}
            )
        if not found.success or found.fun >= -_IMPOSSIBLE:
            raise ConvergenceError("The likelihood's maximum was not reached.")
        return floats(found.x), -float(found.fun)

    @cached_property
    def _edges(self) -> list[tuple[Floats, float]]:
        """The best point at the family's widest and, if it has one, at its narrowest; each with its height."""
        from scipy.optimize import minimize_scalar

        found = []
        reach = (np.array([-9, 9]) - self._intercept) / self._errors[0]
        for slope in self._slopes[: 1 if self._own else 2]:
            best = minimize_scalar(
                lambda v, at=slope: -self.height(floats([v, at])), bounds=reach, options={"xatol": 0.01}
            )
            found.append((floats([best.x, slope]), -float(best.fun)))
        return found

    def _boundary(self, start: Floats, direction: Floats, radius: float) -> Floats:
        """Where a ray from inside the contour meets it, or meets the family's widest or narrowest."""
        best = self.summit[1]
        longest = math.inf
        if direction[1]:
            longest = max((self._slopes[int(direction[1] > 0)] - start[1]) / direction[1], 0)

        def excess(t: Floats, _: Ints) -> tuple[Floats, None]:
            root = math.sqrt(2 * max(best - self.height(start + t[0] * direction), 0))
            return floats([min(root - radius, 5)]), None  # a secant from a cliff would stall

        if longest < 1e3 and excess(floats([longest]), np.empty(0, np.intp))[0][0] <= 0:
            return floats(start + longest * direction)
        found = find_roots(excess, floats([min(radius, longest / 2)]), 0, longest, tolerance=3e-5)
        return floats(start + found[0] * direction)

    def extreme(self, value: Callable[[Distribution], float], weaker: bool, radius: float) -> tuple[Distribution, bool]:
        """The member with the largest `value` among those whose likelihood root is at most `radius`.

        `weaker` says that the value rises as thresholds fall. Also whether that member is the family's widest.
        """
        from scipy.optimize import minimize_scalar

        top, best = self.summit
        way = 1 if weaker else -1
        tried: dict[float, tuple[float, Floats]] = {}
        for edge, height in self._edges:
            if 2 * (best - height) < radius**2:  # the region is cut off there, and has a corner
                corner = self._boundary(edge, floats([way, 0]), radius)
                tried[math.atan2((corner - top)[1], way * (corner - top)[0])] = value(self.member(corner)), corner

        def shortfall(angle: float) -> float:
            point = self._boundary(top, floats([way * math.cos(angle), math.sin(angle)]), radius)
            tried[angle] = value(self.member(point)), point
            return -tried[angle][0]

        for angle in _ANGLES.tolist():
            shortfall(angle)
        angles = [-math.pi, *sorted(tried), math.pi]
        values = [-math.inf, *(tried[angle][0] for angle in angles[1:-1]), -math.inf]
        for i in range(1, len(angles) - 1):
            if values[i - 1] < values[i] >= values[i + 1]:
                minimize_scalar(shortfall, bounds=(angles[i - 1], angles[i + 1]), options={"xatol": 0.01})
        point = max(tried.values(), key=lambda pair: pair[0])[1]
        return self.member(point), self.is_widest(point)
