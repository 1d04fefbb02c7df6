"""Newton's method for a batch of one test, in plain numbers, where arrays of one would cost far more than the sums.

These are short cuts for the ordinary case. Each gives None unless it converges, and the batch code then decides.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ignition.gonogo.fitting.batch import Batch
from ignition.physics.distributions.laws import Link

_STEPS = 25
_FLATTEST = 1e-3  # of the fitted slope: a flatter limit may be no limit at all


class Line(NamedTuple):
    """A response curve, as the standard value t = intercept + slope · x."""

    intercept: float
    slope: float

    def at(self, x: float) -> float:
        """The standard value at `x`."""
        return self.intercept + self.slope * x

    def reaching(self, t: float) -> float:
        """The x whose standard value is `t`."""
        return (t - self.intercept) / self.slope

    def moved(self, step: "Line", share: float = 1.0) -> "Line":
        """This line after a share of a step."""
        return Line(self.intercept + share * step.intercept, self.slope + share * step.slope)

    def is_small_beside(self, line: "Line", tolerance: float) -> bool:
        """Whether this step leaves a line as good as unchanged."""
        same_intercept = abs(self.intercept) < tolerance * (1 + abs(line.intercept))
        return same_intercept and abs(self.slope) < tolerance * (1 + abs(line.slope))


class _Parabola(NamedTuple):
    """The likelihood to second order about a line. Turns about `pivot` and shifts have independent curvatures."""

    pivot: float
    shift_curvature: float
    turn_curvature: float
    gradient: tuple[float, float]

    def step(self, by_intercept: float, by_slope: float) -> Line:
        """The inverse of the curvature, times a gradient."""
        turn = (by_slope - self.pivot * by_intercept) / self.turn_curvature
        return Line(by_intercept / self.shift_curvature - self.pivot * turn, turn)


class Single:
    """The likelihood of a batch of one test, over lines."""

    def __init__(self, law: Link, batch: Batch) -> None:
        self._law = law
        self._x = batch.x[:, 0]
        self._sign = batch.sign[:, 0]
        self._weight = np.ones(len(self._x)) if batch.weight is None else batch.weight[:, 0]
        moment = self._weight * self._x
        self._moments = np.array([self._weight, moment, moment * self._x])

    def _loglik(self, line: Line) -> float:
        return float(self._weight.dot(self._law.log_outcome(self._x * line.slope + line.intercept, self._sign)))

    def _parabola(self, line: Line) -> _Parabola | None:
        first, second = self._law.derivatives(self._x * line.slope + line.intercept, self._sign)
        g0, g1, _ = self._moments.dot(first).tolist()
        h0, h1, h2 = self._moments.dot(second).tolist()
        if not h0 > 0:
            return None
        pivot = h1 / h0
        turn_curvature = h2 - pivot * h1
        return _Parabola(pivot, h0, turn_curvature, (g0, g1)) if turn_curvature > 1e-6 * h2 else None

    def summit(self, line: Line, tolerance: float) -> Line | None:
        """The likeliest line, from a first guess."""
        for _ in range(_STEPS):
            if not (parabola := self._parabola(line)):
                break
            step = parabola.step(*parabola.gradient)
            if step.is_small_beside(line, tolerance):
                return line.moved(step)
            line = line.moved(step)
        return None

    def extreme(self, summit: Line, loglik: float, place: Callable[[Line], float], way: float) -> Line | None:
        """Of the rising lines with the log-likelihood `loglik`, the highest (way 1) or lowest (−1) at its `place`.

        Each step goes to that extreme of the parabola's contour. The likelihood is concave, so there is only one.
        """
        line = summit
        for _ in range(_STEPS):
            if line.slope < _FLATTEST * summit.slope or not (parabola := self._parabola(line)):
                break
            x = place(line)
            uphill = parabola.step(*parabola.gradient)
            outward = parabola.step(1, x)
            climb = (uphill.intercept * parabola.gradient[0] + uphill.slope * parabola.gradient[1]) / 2
            drop = self._loglik(line) + climb - loglik
            if not (drop > 0 and outward.at(x) > 0):
                break
            step = uphill.moved(outward, way * math.sqrt(2 * drop / outward.at(x)))
            if step.is_small_beside(Line(line.intercept, 0), 1e-7 * min(line.slope, 1)):
                return line.moved(step)
            line = line.moved(step, 1 / max(1, -1.5 * step.slope / line.slope))  # keeps a third of the slope
        return None
