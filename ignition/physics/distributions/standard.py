"""The textbook distributions: a standard law with a location and a scale, on the plain or the log axis."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from ignition.common.errors import InputError, check_choice
from ignition.common.numerics.arrays import Floats, finite, floats, positive
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.laws import NORMAL, SMALLEST_EXTREME, Law, Mirrored, Uniform

STRESS_DISTRIBUTIONS = ("normal", "lognormal", "uniform", "gumbel", "weibull")


@np.errstate(divide="ignore")
def to_axis(x: ArrayLike, log: bool, mirrored: bool = False) -> Floats:
    """`x` or its log, which is −∞ at and below zero; or minus that, if `mirrored`."""
    t = np.log(np.maximum(floats(x), 0)) if log else floats(x)
    return -t if mirrored else t


@np.errstate(over="ignore")
def from_axis(t: ArrayLike, log: bool, mirrored: bool = False) -> Floats:
    """Undo `to_axis`."""
    t = -floats(t) if mirrored else floats(t)
    return np.exp(t) if log else t


@dataclass(frozen=True)
class LocationScale(Distribution):
    """The distribution of μ + σt, or of its exponential."""

    law: Law
    mu: float
    sigma: float
    log: bool = False

    def __post_init__(self) -> None:
        finite("mu", self.mu)
        positive("sigma", self.sigma)

    def _standard(self, x: ArrayLike) -> Floats:
        return (to_axis(x, self.log) - self.mu) / self.sigma

    @np.errstate(all="ignore")
    def logpdf(self, x: ArrayLike) -> Floats:
        value = self.law.logpdf(self._standard(x)) - np.log(self.sigma)
        return floats(np.where(floats(x) <= 0, -np.inf, value - np.log(floats(x))) if self.log else value)

    def logcdf(self, x: ArrayLike) -> Floats:
        return floats(self.law.logcdf(self._standard(x)))

    def logsf(self, x: ArrayLike) -> Floats:
        return floats(self.law.logsf(self._standard(x)))

    def at_score(self, z: ArrayLike) -> Floats:
        return from_axis(self.mu + self.sigma * self.law.at_score(floats(z)), self.log)


def _weibull(mean: float, sd: float) -> LocationScale:
    from scipy.optimize import brentq
    from scipy.special import zeta

    def log_second_moment(s: float) -> float:
        if s > 1e-3:
            return float(gammaln(1 + 2 * s) - 2 * gammaln(1 + s))
        return float(sum(zeta(k) * (2**k - 2) / k * (-s) ** k for k in range(2, 8)))  # the difference above cancels

    target = np.log1p((sd / mean) ** 2)
    sigma = sd / mean * 6**0.5 / np.pi  # exact in the limit of a narrow spread
    if sigma > 1e-12:
        sigma = brentq(lambda s: log_second_moment(s) - target, min(sigma, 1) / 3, 2 * sigma, xtol=1e-300)
    return LocationScale(SMALLEST_EXTREME, float(np.log(mean) - gammaln(1 + sigma)), sigma, log=True)


def from_moments(name: str, mean: float, sd: float) -> Distribution | float:
    """The stress with this mean and standard deviation; with no spread, the mean itself."""
    check_choice("distribution", name, STRESS_DISTRIBUTIONS)
    if sd == 0:
        return mean
    if name == "normal":
        return LocationScale(NORMAL, mean, sd)
    if name == "uniform":
        return LocationScale(Uniform(), mean, sd * 12**0.5)
    if name == "gumbel":  # of largest values
        scale = sd * 6**0.5 / np.pi
        return LocationScale(Mirrored(SMALLEST_EXTREME), mean - np.euler_gamma * scale, scale)
    if mean <= 0 or sd > 1e6 * mean:
        raise InputError(f"A {name} stress cannot have a mean of {mean:g}. Give a larger one, or use a normal stress.")
    if name == "weibull":
        return _weibull(mean, sd)
    variance = float(np.log1p((sd / mean) ** 2))
    return LocationScale(NORMAL, float(np.log(mean)) - variance / 2, variance**0.5, log=True)
