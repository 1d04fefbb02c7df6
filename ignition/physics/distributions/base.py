"""What every distribution here shares."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ignition.common.numerics.arrays import Floats, floats

SCORES = np.linspace(-9, 9, 361)  # the trapezoid rule on these is exact to rounding for smooth functions of a score
SCORE_WEIGHTS = np.exp(-(SCORES**2) / 2) / np.exp(-(SCORES**2) / 2).sum()


class Distribution(ABC):
    """A continuous distribution that answers to SciPy's method names, with both tails accurate."""

    @abstractmethod
    def logpdf(self, x: ArrayLike) -> Floats:
        """The log of the density at `x`."""

    @abstractmethod
    def logcdf(self, x: ArrayLike) -> Floats:
        """The log of the probability of `x` or less."""

    @abstractmethod
    def logsf(self, x: ArrayLike) -> Floats:
        """The log of the probability of more than `x`."""

    @abstractmethod
    def at_score(self, z: ArrayLike) -> Floats:
        """The quantile of probability Φ(z), which reaches tails where that probability underflows."""

    def pdf(self, x: ArrayLike) -> Floats:
        """The density at `x`."""
        return np.exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Floats:
        """The probability of `x` or less."""
        return np.exp(self.logcdf(x))

    def sf(self, x: ArrayLike) -> Floats:
        """The probability of more than `x`."""
        return np.exp(self.logsf(x))

    def ppf(self, q: ArrayLike) -> Floats:
        """The value with the probability `q` below it."""
        return self.at_score(ndtri(q))

    def isf(self, q: ArrayLike) -> Floats:
        """The value with the probability `q` above it."""
        return self.at_score(-ndtri(q))

    def support(self) -> tuple[float, float]:
        """The lowest and the highest possible value."""
        low, high = self.at_score([-np.inf, np.inf])
        return float(low), float(high)

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = 0) -> Floats:
        """Random values. `random_state` is a seed or a NumPy generator."""
        return self.at_score(np.random.default_rng(random_state).standard_normal(size))

    def median(self) -> float:
        """The value with half of the probability below it."""
        return float(self.at_score(0))

    def mean(self) -> float:
        """The mean, by quadrature over the normal score."""
        return self._moments()[0]

    def var(self) -> float:
        """The variance, by quadrature over the normal score."""
        return self._moments()[1]

    def std(self) -> float:
        """The standard deviation."""
        return float(np.sqrt(self.var()))

    def _moments(self) -> tuple[float, float]:
        return moments(self.at_score(SCORES))


def moments(values: ArrayLike) -> tuple[float, float]:
    """Mean and variance of a quantity given at `SCORES`."""
    mean = float(floats(values) @ SCORE_WEIGHTS)
    return mean, float((floats(values) - mean) ** 2 @ SCORE_WEIGHTS)
