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
        """Give the natural log of the density.

        Parameters
        ----------
        x : array_like
            Values, in the distribution's unit: K, W or A.

        Returns
        -------
        ndarray
            The log of the density, with the shape of `x`.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(float(threshold.logpdf(438.193)), 3)  # −ln(10 √(2π))
        -3.222
        """

    @abstractmethod
    def logcdf(self, x: ArrayLike) -> Floats:
        """Give the natural log of the probability of `x` or less.

        Parameters
        ----------
        x : array_like
            Values, in the distribution's unit: K, W or A.

        Returns
        -------
        ndarray
            The log, with the shape of `x`. It holds where the probability underflows.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(float(threshold.logcdf(438.193)), 3)  # ln ½
        -0.693
        """

    @abstractmethod
    def logsf(self, x: ArrayLike) -> Floats:
        """Give the natural log of the probability of more than `x`.

        Parameters
        ----------
        x : array_like
            Values, in the distribution's unit: K, W or A.

        Returns
        -------
        ndarray
            The log, with the shape of `x`. It holds where the probability underflows.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(float(threshold.logsf(438.193)), 3)  # ln ½
        -0.693
        """

    @abstractmethod
    def at_score(self, z: ArrayLike) -> Floats:
        """The quantile of probability Φ(z), which reaches tails where that probability underflows."""

    def pdf(self, x: ArrayLike) -> Floats:
        """Give the density at `x`.

        Parameters
        ----------
        x : array_like
            Values, in the distribution's unit: K, W or A.

        Returns
        -------
        ndarray
            The density, per unit of `x` and with its shape.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(float(threshold.pdf(438.193)), 4)  # 1 / (10 √(2π))
        0.0399
        """
        return np.exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Floats:
        """Give the probability of `x` or less.

        Parameters
        ----------
        x : array_like
            Values, in the distribution's unit: K, W or A.

        Returns
        -------
        ndarray
            The probability, with the shape of `x`.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(float(threshold.cdf(438.193)), 3)
        0.5
        """
        return np.exp(self.logcdf(x))

    def sf(self, x: ArrayLike) -> Floats:
        """Give the probability of more than `x`.

        Parameters
        ----------
        x : array_like
            Values, in the distribution's unit: K, W or A.

        Returns
        -------
        ndarray
            The probability, with the shape of `x`.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(float(threshold.sf(438.193)), 3)
        0.5
        """
        return np.exp(self.logsf(x))

    def ppf(self, q: ArrayLike) -> Floats:
        """Give the value with the probability `q` below it.

        Parameters
        ----------
        q : array_like
            Probabilities, from 0 to 1.

        Returns
        -------
        ndarray
            The value, in the distribution's unit and with the shape of `q`.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(float(threshold.ppf(0.5)), 3)
        438.193
        """
        return self.at_score(ndtri(q))

    def isf(self, q: ArrayLike) -> Floats:
        """Give the value with the probability `q` above it.

        Parameters
        ----------
        q : array_like
            Probabilities, from 0 to 1.

        Returns
        -------
        ndarray
            The value, in the distribution's unit and with the shape of `q`.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(float(threshold.sf(threshold.isf(0.001))), 6)
        0.001
        """
        return self.at_score(-ndtri(q))

    def support(self) -> tuple[float, float]:
        """Give the lowest and the highest possible value.

        Returns
        -------
        tuple of float
            The two ends, in the distribution's unit.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(threshold.support()[1])  # E / 2R
        18366
        """
        low, high = self.at_score([-np.inf, np.inf])
        return float(low), float(high)

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = 0) -> Floats:
        """Give random values.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the sample. By default there is one value.
        random_state : int or numpy.random.Generator, default 0
            A seed, or a generator.

        Returns
        -------
        ndarray
            The values, in the distribution's unit.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> threshold.rvs(3, random_state=1).shape
        (3,)
        """
        return self.at_score(np.random.default_rng(random_state).standard_normal(size))

    def median(self) -> float:
        """Give the value with half of the probability below it.

        Returns
        -------
        float
            The median, in the distribution's unit.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(threshold.median(), 3)
        438.193
        """
        return float(self.at_score(0))

    def mean(self) -> float:
        """Give the mean, by quadrature over the normal score.

        Returns
        -------
        float
            The mean, in the distribution's unit.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(threshold.mean(), 1)  # about μ + σ²/μ
        438.4
        """
        return self._moments()[0]

    def var(self) -> float:
        """Give the variance, by quadrature over the normal score.

        Returns
        -------
        float
            The variance, in the square of the distribution's unit.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(threshold.var() / threshold.std() ** 2, 6)
        1.0
        """
        return self._moments()[1]

    def std(self) -> float:
        """Give the standard deviation.

        Returns
        -------
        float
            The standard deviation, in the distribution's unit.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10, model="fk-lognormal")
        >>> round(threshold.std(), 1)
        10.0
        """
        return float(np.sqrt(self.var()))

    def _moments(self) -> tuple[float, float]:
        return moments(self.at_score(SCORES))


def moments(values: ArrayLike) -> tuple[float, float]:
    """Mean and variance of a quantity given at `SCORES`."""
    mean = float(floats(values) @ SCORE_WEIGHTS)
    return mean, float((floats(values) - mean) ** 2 @ SCORE_WEIGHTS)
