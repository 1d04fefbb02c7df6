"""A curve whose location drifts along a condition c: P(go) = F((x − μ − βc)/σ). With no condition, it stands still."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from ignition.common.numerics.arrays import Floats, Ints, floats
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.linear import LinearFits, derivatives, fit_linear
from ignition.gonogo.fitting.lots import chi_square_p
from ignition.physics.distributions.laws import Link

_DOUBLINGS = 16  # of the step from an estimate, before a limit is taken as unbounded
_WIDENING = 1.0  # the most by which ln σ is let change as c grows by 1


@dataclass(frozen=True)
class Curve:
    """μ, β and σ on the family's axis."""

    mu: float
    beta: float
    sigma: float

    def quantile(self, z: float, c: float) -> float:
        """The place on the axis where the standard value is `z`, at the condition `c`."""
        return self.mu + self.beta * c + z * self.sigma


@dataclass(frozen=True)
class Point:
    """The claim that, at the condition `c`, the curve has the standard value `z` at `level`."""

    level: float
    z: float
    c: float = 0.0


@dataclass(frozen=True)
class Sample:
    """A batch of tests, with each entry's condition `along`, which is of order one. It is None if nothing drifts."""

    law: Link
    batch: Batch
    along: Floats | None = None

    def _columns(self, c: float = 0.0) -> Floats:
        return np.empty((len(self.batch.x), 0)) if self.along is None else (self.along - c)[:, None]

    def _fit(self, origin: Floats | float, columns: Floats, offset: float = 0.0) -> LinearFits:
        return fit_linear(self.law, replace(self.batch, x=self.batch.x - origin), columns, offset)

    @cached_property
    def _centre(self) -> Floats:
        return floats(self.batch.x.mean(axis=0))

    @cached_property
    def best(self) -> LinearFits:
        """Each test's best fit, of its levels less their mean."""
        return self._fit(self._centre, np.column_stack([np.ones(len(self.batch.x)), self._columns()]))

    @cached_property
    @np.errstate(divide="ignore", invalid="ignore")
    def estimates(self) -> tuple[Floats, Floats, Floats]:
        """Each test's μ, β and σ."""
        sigma, coefficients = 1 / self.best.slope, self.best.coefficients
        return self._centre - coefficients[0] * sigma, -coefficients[1:].sum(axis=0) * sigma, sigma

    @property
    def curve(self) -> Curve:
        """The estimate, for a batch of one."""
        return Curve(*(float(values[0]) for values in self.estimates))

    def _signed(self, held: LinearFits, sign: Floats) -> Floats:
        return floats(np.sign(sign) * np.sqrt(2 * np.maximum(self.best.log_likelihood - held.log_likelihood, 0)))

    def _through(self, point: Point) -> LinearFits:
        return self._fit(point.level, self._columns(point.c), point.z)

    def roots(self, point: Point) -> Floats:
        """Each test's signed likelihood root at a point: positive where its own curve lies above it."""
        best = self.best
        t = (
            best.coefficients[0]
            + best.coefficients[1:].sum(axis=0) * point.c
            + best.slope * (point.level - self._centre)
        )
        return self._signed(self._through(point), t - point.z)

    def curve_through(self, point: Point) -> Curve:
        """The best curve through a point, for a batch of one. A flat one is given a σ that is merely very wide."""
        held = self._through(point)
        sigma = 1 / max(float(held.slope[0]), 1e-4 / float(np.ptp(self.batch.x)))
        beta = -float(held.coefficients.sum()) * sigma
        return Curve(point.level - point.z * sigma - beta * point.c, beta, sigma)

    def pulls(self, curve: Curve, point: Point) -> Floats:
        """The slope of each test's log-likelihood in ln σ on this curve, with the point held."""
        t = (self.batch.x - curve.mu - curve.beta * self._columns().sum(axis=1, keepdims=True)) / curve.sigma
        first = derivatives(self.law, self.batch, t)[0]
        return floats(-(first * (t - point.z)).sum(axis=0) - self.batch.total((self.batch.sign == 0) * 1.0))

    def slope_roots(self, beta: float) -> Floats:
        """Each test's signed root at a value of β: positive where its own is smaller."""
        moved = self._centre + beta * self._columns().sum(axis=1, keepdims=True)
        held = self._fit(moved, np.ones((len(self.batch.x), 1)))
        return self._signed(held, beta * self.best.slope + self.best.coefficients[1])

    def level_at(self, z: float, c: float, root: float) -> float:
        """The level at which a batch of one has this signed root."""
        curve = self.curve
        return _reached(lambda level: self.roots(Point(level, z, c))[0], curve.quantile(z, c), curve.sigma, root)

    def slope_at(self, root: float) -> float:
        """The β at which a batch of one has this signed root."""
        return _reached(lambda beta: self.slope_roots(beta)[0], self.curve.beta, self.curve.sigma, root)

    def line_p(self, group: Ints) -> float:
        """The p-value of the straight line against a μ for each `group`, numbered from 0, for a batch of one."""
        each = self._fit(self._centre, np.eye(group.max() + 1)[group])
        return chi_square_p(float(each.log_likelihood[0] - self.best.log_likelihood[0]), int(group.max()) - 1)

    def _widened(self, rate: float) -> float:
        """The best log-likelihood of a batch of one, if ln σ grows at this rate with c."""
        growth = rate * self._columns()
        columns = np.column_stack([np.ones(len(self.batch.x)), self._columns()]) / np.exp(growth)
        fits = fit_linear(self.law, replace(self.batch, x=(self.batch.x - self._centre) / np.exp(growth)), columns)
        return float(fits.log_likelihood[0] - self.batch.total((self.batch.sign == 0) * growth)[0])

    def spread_p(self) -> float:
        """The p-value of one σ against one that grows or shrinks along the trend, for a batch of one."""
        best = minimize_scalar(
            lambda rate: -self._widened(rate), bounds=(-_WIDENING, _WIDENING), options={"xatol": 1e-3}
        )
        return chi_square_p(-best.fun - float(self.best.log_likelihood[0]), 1)

    def has_estimate(self) -> bool:
        """Whether a batch of one has a summit. It has none if a curve can be steeper, or drift faster, at no cost."""
        curve = self.curve
        if not 0 < curve.sigma < 1e4 * np.ptp(self.batch.x):
            return False
        median = curve.quantile(0, 0)
        rises = self.roots(Point(median + curve.sigma, 3))[0], self.roots(Point(median - curve.sigma, -3))[0]
        drifts = [] if self.along is None else [self.slope_roots(curve.beta + way * curve.sigma)[0] for way in (-1, 1)]
        return all(abs(root) > 0.01 for root in (max(rises, key=abs), *drifts))


def _reached(root_at: Callable[[float], float], estimate: float, step: float, root: float) -> float:
    """Where a root, which is zero at the estimate and rises with the value, reaches `root`; or infinity."""
    near, way = estimate, math.copysign(1, root)
    for doubling in range(_DOUBLINGS if math.isfinite(root) else 0):
        far = estimate + way * step * 2**doubling
        if way * root_at(far) >= abs(root):
            return float(brentq(lambda value: root_at(value) - root, near, far, xtol=1e-7 * step))
        near = far
    return way * math.inf
