"""Standard laws, without location or scale: the shapes of the stresses and of the fitted families.

SciPy has most of them, but takes longer to import than a bench command may, and its log tails underflow.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy import special

from ignition.common.numerics.arrays import LOG_ROOT_2PI, Floats, floats, log1mexp
from ignition.common.numerics.mills import inverse_mills, mills_product


class Law(ABC):
    """A distribution of a standard value t."""

    @abstractmethod
    def logpdf(self, t: Floats) -> Floats:
        """The log of the density at `t`."""

    @abstractmethod
    def logcdf(self, t: Floats) -> Floats:
        """The log of the probability of `t` or less."""

    @abstractmethod
    def at_score(self, z: Floats) -> Floats:
        """The quantile of probability Φ(z)."""

    def logsf(self, t: Floats) -> Floats:
        """The log of the probability of more than `t`."""
        return self.logcdf(-t)  # a lopsided law overrides this


class Link(Law):
    """A law with a log-concave density, which gives go/no-go shots a concave likelihood."""

    @abstractmethod
    def derivatives(self, t: Floats, sign: Floats) -> tuple[Floats, Floats]:
        """The first derivative of `log_outcome` in t, and minus the second."""

    def log_outcome(self, t: Floats, sign: Floats) -> Floats:
        """ln P(go) where `sign` is 1, and ln P(no-go) where it is −1."""
        return self.logcdf(sign * t)  # a lopsided law overrides this

    def density_derivatives(self, t: Floats) -> tuple[Floats, Floats]:
        """The first derivative of `logpdf` in t, and minus the second, by differences that are good to 1e-8."""
        step = 1e-4
        below, here, above = (self.logpdf(t + way * step) for way in (-1, 0, 1))
        return (above - below) / (2 * step), np.maximum((2 * here - below - above) / step**2, 1e-8)

    def ppf(self, p: Floats | float) -> Floats:
        return self.at_score(special.ndtri(p))

    def information(self, t: Floats) -> Floats:
        """One shot's weight in the expected information: f² / (F (1 − F))."""
        one = np.ones(())
        return -self.derivatives(t, one)[0] * self.derivatives(t, -one)[0]


class Lopsided(Link):
    """A link whose two tails differ."""

    def log_outcome(self, t: Floats, sign: Floats) -> Floats:
        return np.where(sign > 0, self.logcdf(t), self.logsf(t))


class Normal(Link):
    """The law of the probit model."""

    def logpdf(self, t: Floats) -> Floats:
        return -t * t / 2 - LOG_ROOT_2PI

    def logcdf(self, t: Floats) -> Floats:
        return floats(special.log_ndtr(t))

    def at_score(self, z: Floats) -> Floats:
        return z

    def derivatives(self, t: Floats, sign: Floats) -> tuple[Floats, Floats]:
        first = inverse_mills(sign * t)
        first *= sign
        second = first + t
        second *= first
        return first, np.abs(second)

    def information(self, t: Floats) -> Floats:
        return mills_product(t)


class Logistic(Link):
    """The law of the logit model, whose tails are heavier."""

    def logpdf(self, t: Floats) -> Floats:
        return self.logcdf(t) + self.logcdf(-t)

    def logcdf(self, t: Floats) -> Floats:
        return floats(special.log_expit(t))

    def at_score(self, z: Floats) -> Floats:
        return floats(special.log_ndtr(z) - special.log_ndtr(-z))

    def derivatives(self, t: Floats, sign: Floats) -> tuple[Floats, Floats]:
        miss = special.expit(-sign * t)
        return sign * miss, miss * np.maximum(1 - miss, 1e-16)


class SmallestExtreme(Lopsided):
    """The law of the log of a Weibull variable."""

    def logpdf(self, t: Floats) -> Floats:
        return np.minimum(t, 1e300) + self.logsf(t)

    def logcdf(self, t: Floats) -> Floats:
        return np.where(t < -40, t, log1mexp(self.logsf(t)))

    @np.errstate(over="ignore")
    def logsf(self, t: Floats) -> Floats:
        return -np.exp(t)

    @np.errstate(divide="ignore")
    def at_score(self, z: Floats) -> Floats:
        return floats(np.where(z < -10, special.log_ndtr(z), np.log(-special.log_ndtr(-z))))

    def derivatives(self, t: Floats, sign: Floats) -> tuple[Floats, Floats]:
        rate = np.exp(np.minimum(t, 300))
        go = 1 / special.exprel(rate)
        return np.where(sign > 0, go, -rate), np.where(sign > 0, go * np.abs(go - 1 + rate), rate)


@dataclass(frozen=True)
class Mirrored(Lopsided):
    """The law of −t."""

    law: Link

    def logpdf(self, t: Floats) -> Floats:
        return self.law.logpdf(-t)

    def logcdf(self, t: Floats) -> Floats:
        return self.law.logsf(-t)

    def logsf(self, t: Floats) -> Floats:
        return self.law.logcdf(-t)

    def at_score(self, z: Floats) -> Floats:
        return -self.law.at_score(-z)

    def derivatives(self, t: Floats, sign: Floats) -> tuple[Floats, Floats]:
        first, second = self.law.derivatives(-t, -sign)
        return -first, second


@dataclass(frozen=True)
class Largest(Lopsided):
    """The law of the largest of `count` values, F^count: the chance of that many gos in a row."""

    law: Link
    count: int

    def logpdf(self, t: Floats) -> Floats:
        return floats(np.log(self.count) + (self.count - 1) * self.law.logcdf(t) + self.law.logpdf(t))

    def logcdf(self, t: Floats) -> Floats:
        return self.count * self.law.logcdf(t)

    def logsf(self, t: Floats) -> Floats:
        single = self.law.logsf(t)
        return np.where(single < -50, single + np.log(self.count), log1mexp(self.logcdf(t)))

    def at_score(self, z: Floats) -> Floats:
        return self.law.at_score(special.ndtri_exp(special.log_ndtr(z) / self.count))

    @np.errstate(all="ignore")
    def derivatives(self, t: Floats, sign: Floats) -> tuple[Floats, Floats]:
        first, second = (self.count * part for part in self.law.derivatives(t, np.ones(())))
        odds = 1 / np.expm1(-self.logcdf(t))
        far_first, far_second = self.law.derivatives(t, -np.ones(()))
        far = self.law.logsf(t) < -30  # there 1 − F^count is count (1 − F)
        miss_first = np.where(far, far_first, -odds * first)
        miss_second = np.where(far, far_second, odds * first * (1 + odds) * first - odds * second)
        return np.where(sign > 0, first, miss_first), np.where(sign > 0, second, np.abs(miss_second))


class Uniform(Law):
    """Even on [−½, ½]."""

    def logpdf(self, t: Floats) -> Floats:
        return np.where(np.abs(t) <= 0.5, 0.0, -np.inf)

    @np.errstate(divide="ignore")
    def logcdf(self, t: Floats) -> Floats:
        return floats(np.log(np.clip(t + 0.5, 0, 1)))

    def at_score(self, z: Floats) -> Floats:
        return floats(special.ndtr(z) - 0.5)


NORMAL = Normal()
LOGISTIC = Logistic()
SMALLEST_EXTREME = SmallestExtreme()
