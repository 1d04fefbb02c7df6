"""The likelihood of one test over any family with a location and a width, and its contours.

Points are measured from a probit-like guide fit, in its standard errors of intercept and slope. In those the
likelihood of a textbook family is concave, so each ray from the summit crosses a contour once.
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ignition.common.errors import ConvergenceError, InputError
from ignition.common.numerics.arrays import Floats, floats
from ignition.common.numerics.maxima import highest
from ignition.gonogo.fitting.likelihood import WIDEST, Fits, information
from ignition.gonogo.fitting.shots import Shots, by_level
from ignition.physics.distributions.base import Distribution

_ANGLES = np.radians(np.arange(-120, 81, 40)).tolist()  # a rare event is likeliest on the wide, negative side
_NEAR_THE_CONTOUR = 1e-4  # in the likelihood root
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

    def loglik(self, point: Floats) -> float:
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
            return start, self.loglik(start)
        from scipy.optimize import minimize

        def depth(point: Floats) -> float:
            return -self.loglik(point)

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
        """The best point at the family's widest and, if it has one, at its narrowest; each with its loglik."""
        from scipy.optimize import minimize_scalar

        found = []
        reach = (np.array([-9, 9]) - self._intercept) / self._errors[0]
        for slope in self._slopes[: 1 if self._own else 2]:
            best = minimize_scalar(
                lambda v, at=slope: -self.loglik(floats([v, at])), bounds=reach, options={"xatol": 0.01}
            )
            found.append((floats([best.x, slope]), -float(best.fun)))
        return found

    def _root(self, point: Floats) -> float:
        """The likelihood root at a point."""
        return math.sqrt(2 * max(self.summit[1] - self.loglik(point), 0))

    def _reach(self, start: Floats, root: float, direction: Floats, radius: float, guess: float) -> float:
        """How far a ray goes until it meets the contour, or the family's widest or narrowest.

        It starts inside the contour, where the likelihood root is `root`.
        """
        longest = math.inf
        if direction[1]:
            longest = max((self._slopes[int(direction[1] > 0)] - start[1]) / direction[1], 0)
        if not longest:
            return 0.0
        inside, outside = 0.0, math.inf
        before, excess_before = 0.0, root - radius
        length = min(guess or radius, longest)
        for _ in range(200):
            excess = min(self._root(start + length * direction) - radius, 5)  # a secant from a cliff would stall
            if abs(excess) < _NEAR_THE_CONTOUR or (excess < 0 and length == longest):
                return length
            inside, outside = (length, outside) if excess < 0 else (inside, length)
            if outside - inside < _NEAR_THE_CONTOUR * length / 10:  # a cliff, where the physics ends
                return inside
            slope = (excess - excess_before) / (length - before)
            before, excess_before = length, excess
            secant = length - excess / slope if slope > 0 else math.inf
            if not inside < secant < outside:
                secant = (inside + outside) / 2
            length = min(secant, 4 * length, longest)
        raise ConvergenceError("A contour of the likelihood was not found.")

    def extreme(self, value: Callable[[Distribution], float], weaker: bool, radius: float) -> tuple[Distribution, bool]:
        """The member with the largest `value` among those whose likelihood root is at most `radius`.

        `weaker` says that the value rises as thresholds fall. Also whether that member is the family's widest.
        """
        top, best = self.summit
        way = 1 if weaker else -1
        points: dict[float, Floats] = {}  # on the contour, by their angle from the summit
        for edge, loglik in self._edges:
            if 2 * (best - loglik) < radius**2:  # the region is cut off there, and has a corner
                along = floats([way, 0])
                corner = edge + along * self._reach(edge, self._root(edge), along, radius, guess=radius)
                points[math.atan2((corner - top)[1], way * (corner - top)[0])] = corner

        def value_at(angle: float) -> float:
            if angle not in points:
                known = sorted(points) or [angle]
                guess = np.interp(angle, known, [math.dist(points[one], top) for one in known]) if points else radius
                direction = floats([way * math.cos(angle), math.sin(angle)])
                points[angle] = top + direction * self._reach(top, 0, direction, radius, float(guess))
            return value(self.member(points[angle]))

        point = points[highest(value_at, [*points, *_ANGLES], (-math.pi, math.pi), tolerance=0.02)]
        return self.member(point), self.is_widest(point)
