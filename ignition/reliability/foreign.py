"""SciPy's distributions, read as ours: quantiles by normal score, and a note of where their tails give out."""

from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats, finite, floats
from ignition.physics.distributions.base import Distribution

_NAMES = {"logsf": "logccdf", "ppf": "icdf", "isf": "iccdf"}  # as SciPy's newer classes call them


def _rank(x: Floats) -> Any:
    """Floats as integers in the same order, so that 64 halvings find any of them. It is its own inverse."""
    bits = x.view(np.int64)
    return np.where(bits < 0, np.iinfo(np.int64).min - bits, bits)


class Foreign(Distribution):
    """`lost_beyond` holds the scores, low and high, past which it had no quantile; `underflowed` if a tail was 0."""

    def __init__(self, name: str, source: Any) -> None:
        self.source = source
        self.lost_beyond = [np.inf, np.inf]
        self.underflowed = False
        needed = ("logpdf", "logcdf", "logsf", "ppf", "isf", "support")
        if missing := [n for n in needed if not (hasattr(source, n) or hasattr(source, _NAMES.get(n, n)))]:
            raise InputError(f"{name} is {source!r}, which has no {missing[0]}. Give a continuous SciPy distribution.")
        low, high = source.support()
        if np.ndim(low) or not low < high:
            raise InputError(f"{name} has the support ({low}, {high}). Give one distribution with valid parameters.")
        self.low, self.high = float(low), float(high)
        # A discrete one has an infinite density at each value. Its `pmf` is no test: a truncated one's never returns.
        if np.isposinf(self.logpdf(self._call("ppf", [0.1, 0.5, 0.9]))).all():
            raise InputError(f"{name} is {source!r}, which is discrete. Give a continuous SciPy distribution.")

    @np.errstate(all="ignore")
    def _call(self, name: str, x: ArrayLike) -> Floats:
        return floats((getattr(self.source, name, None) or getattr(self.source, _NAMES[name]))(x))

    def _tail(self, name: str, x: ArrayLike) -> Floats:
        value = self._call(name, x)
        self.underflowed |= bool(np.any(np.isneginf(value) & (floats(x) > self.low) & (floats(x) < self.high)))
        return value

    def support(self) -> tuple[float, float]:
        return self.low, self.high

    def logpdf(self, x: ArrayLike) -> Floats:
        return self._call("logpdf", x)

    def logcdf(self, x: ArrayLike) -> Floats:
        return self._tail("logcdf", x)

    def logsf(self, x: ArrayLike) -> Floats:
        return self._tail("logsf", x)

    def at_score(self, z: ArrayLike) -> Floats:
        z = np.asarray(z, dtype=float)
        x = np.empty_like(z)
        x[z < 0] = self._quantiles(-z[z < 0], upper=False)
        x[z >= 0] = self._quantiles(z[z >= 0], upper=True)
        return x

    @np.errstate(all="ignore")
    def _quantiles(self, score: Floats, upper: bool) -> Floats:
        """The library's quantiles where its own tail confirms them, and otherwise that tail inverted."""
        tail = "logsf" if upper else "logcdf"
        target = log_ndtr(-score)
        x = self._call("isf" if upper else "ppf", np.exp(target))
        if np.any(poor := ~(np.abs(self._call(tail, x) - target) < 1e-11 * (1 - target))):
            ends = _rank(np.array([self.low, self.high] if upper else [self.high, self.low]))
            inner, outer = (np.full(poor.sum(), end) for end in ends)
            for _ in range(64):
                middle = (inner >> 1) + (outer >> 1) + (inner & outer & 1)
                short = self._call(tail, _rank(middle).view(float)) >= target[poor]
                inner, outer = np.where(short, middle, inner), np.where(short, outer, middle)
            x[poor], beyond = _rank(inner).view(float), _rank(outer).view(float)
            lost = ~np.isfinite(self._call(tail, beyond)) & (beyond > self.low) & (beyond < self.high)
            self.lost_beyond[upper] = min(self.lost_beyond[upper], np.min(score[poor][lost], initial=np.inf))
        return x


def as_distribution(name: str, source: Any) -> Distribution:
    """One of our distributions as it is, or one of SciPy's read as ours."""
    return source if isinstance(source, Distribution) else Foreign(name, source)


def adopt(name: str, source: Any) -> Distribution | float:
    """A distribution, or a number if it has no spread."""
    return float(finite(name, float(source))) if isinstance(source, Real) else as_distribution(name, source)
