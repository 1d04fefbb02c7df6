"""The critical temperature of a material whose constants are uncertain, with their errors carried to first order."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri, ndtri_exp, stdtr

from ignition.common.numerics.arrays import Floats, floats
from ignition.common.numerics.quadrature import log_expectation
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.laws import NORMAL, Normal
from ignition.physics.distributions.standard import LocationScale
from ignition.physics.kinetics import GAS_CONSTANT
from ignition.physics.material import Material, activation_temperature, fastest_stage
from ignition.physics.thermal import Body, Criticality, log_delta
from ignition.physics.uncertainty import RELATIVE, Uncertainty, shares_of

PROPAGATED, COMBINED = "propagated", "combined"


class _Scored(Distribution):
    """A distribution that is given by its normal score at each temperature."""

    @abstractmethod
    def score(self, temperature: ArrayLike) -> Floats:
        """The normal score of the probability of runaway."""

    @property
    @abstractmethod
    def rising(self) -> tuple[float, float]:
        """The temperatures, either side of the critical one, between which the probability rises."""

    def logcdf(self, x: ArrayLike) -> Floats:
        return floats(log_ndtr(self.score(x)))

    def logsf(self, x: ArrayLike) -> Floats:
        return floats(log_ndtr(-self.score(x)))

    @np.errstate(divide="ignore", invalid="ignore")
    def logpdf(self, x: ArrayLike) -> Floats:
        step = 1e-4  # K
        slope = (self.score(floats(x) + step) - self.score(floats(x) - step)) / (2 * step)
        return floats(NORMAL.logpdf(self.score(x)) + np.log(np.maximum(slope, 0)))

    def at_score(self, z: ArrayLike) -> Floats:
        low, high = (np.full(np.shape(z), end) for end in self.rising)
        for _ in range(55):
            middle = (low + high) / 2
            is_short = self.score(middle) < floats(z)
            low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
        return floats(high)

    def support(self) -> tuple[float, float]:
        return -math.inf, math.inf  # the level tails


def _as_normal_score(t: Floats, freedom: Floats) -> Floats:
    """The normal score that has the same tail as Student's `t`."""
    tail = stdtr(freedom, -np.abs(t))
    where_it_underflows = np.sqrt((freedom - 0.5) * np.log1p(t * t / freedom))
    return floats(np.sign(t) * np.where(tail > 1e-300, -ndtri(tail), where_it_underflows))


@dataclass(frozen=True)
class Propagated(_Scored):
    """P(runaway at T) = Φ((ln δ(T) − ln δ_cr) / s(T)), where s is the sd that the errors give that difference.

    Errors from a fit of few runs are estimates themselves, and then Student's t takes the place of Φ.
    `conductivity_weight` is how much the difference falls with ln k: 1 for a surface at the ambient, and 0 for a
    stirred body. Many sds out, where an error of E outgrows E itself, the formula turns back; there it is held level.
    """

    material: Material
    size: float
    critical: Criticality
    uncertainty: Uncertainty
    conductivity_weight: float

    @cached_property
    def _activation(self) -> float:
        return activation_temperature(fastest_stage(self.material, self.critical.temperature))

    def variances(self, temperature: Floats) -> dict[str, Floats | float]:
        """What each input adds to s²(T). E and ln A count as one, since their errors largely cancel."""
        slope = (1 / temperature - 1 / self._activation) / GAS_CONSTANT
        weights = dict.fromkeys(RELATIVE, 1.0) | {"conductivity": self.conductivity_weight}
        others = {name: (weights[name] * sd) ** 2 for name in RELATIVE if (sd := getattr(self.uncertainty, name))}
        return {"kinetics": self.uncertainty.kinetic_variance(slope), **others}

    def shares(self) -> dict[str, float]:
        """Each input's share of the variance at the critical temperature, largest first."""
        variances = self.variances(floats(self.critical.temperature))
        return shares_of({name: float(one) for name, one in variances.items()})

    def _unheld_score(self, temperature: Floats) -> Floats:
        variances = self.variances(temperature)
        variance = sum(variances.values()) + 1e-18
        excess = log_delta(self.material, self.size, temperature) - math.log(self.critical.delta)
        score = floats(excess / np.sqrt(variance))
        if not self.uncertainty.degrees_of_freedom:
            return score
        of_the_fit = np.maximum(variances["kinetics"] / variance, 1e-6)
        return _as_normal_score(score, self.uncertainty.degrees_of_freedom / of_the_fit**2)  # Welch and Satterthwaite

    @cached_property
    def rising(self) -> tuple[float, float]:
        ends = []
        for far, way in ((self.critical.temperature / 50, -1), (self._activation / 2, 1)):
            temperatures = np.geomspace(self.critical.temperature, far, 1000)
            ends.append(float(temperatures[np.argmax(way * self._unheld_score(temperatures))]))
        return ends[0], ends[1]

    def score(self, temperature: ArrayLike) -> Floats:
        return self._unheld_score(np.clip(floats(temperature), *self.rising))


@dataclass(frozen=True)
class Combined(_Scored):
    """The `propagated` critical temperature, plus an independent normal scatter of `spread` K."""

    propagated: Propagated
    spread: float

    @property
    def rising(self) -> tuple[float, float]:
        low, high = self.propagated.rising
        return max(low - 9 * self.spread, 0), high + 9 * self.spread

    def score(self, temperature: ArrayLike) -> Floats:
        each = np.ravel(floats(temperature))[:, None]
        side = np.where(each < self.propagated.critical.temperature, 1, -1)  # so that the rarer tail is integrated

        def log_tail(z: Floats, rows: Any) -> Floats:
            return floats(log_ndtr(side[rows] * self.propagated.score(each[rows] + self.spread * z)))

        logs = log_expectation(log_tail, len(each))[0]
        return floats((side[:, 0] * ndtri_exp(logs)).reshape(np.shape(temperature)))

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = 0) -> Floats:
        rng = np.random.default_rng(random_state)
        return self.propagated.rvs(size, rng) + self.spread * rng.standard_normal(size)

    def _moments(self) -> tuple[float, float]:
        return self.propagated.mean(), self.propagated.var() + self.spread**2


def with_scatter(ambient: Distribution | float, spread: float) -> LocationScale | None:
    """A normal or a constant ambient, plus a normal scatter. Against `Propagated` it gives `Combined`'s probability."""
    if not isinstance(ambient, Distribution):
        return LocationScale(NORMAL, ambient, spread)
    if isinstance(ambient, LocationScale) and isinstance(ambient.law, Normal) and not ambient.log:
        return LocationScale(NORMAL, ambient.mu, math.hypot(ambient.sigma, spread))
    return None


def _conductivity_weight(body: Body, critical: Criticality) -> float:
    """1 − d ln δ_cr / d ln Bi: a better conductor has a smaller δ, but a smaller Biot number too."""
    if math.isinf(critical.biot):
        return 1.0
    step = 0.01
    epsilon = critical.epsilon * body.exact_arrhenius
    below, above = (body.critical_delta(critical.biot * math.exp(way * step), epsilon) for way in (-1, 1))
    return 1 - math.log(above / below) / (2 * step)


def propagated(material: Material, body: Body, uncertainty: Uncertainty, critical: Criticality) -> Propagated:
    """The distribution of a body's critical temperature, given its nominal `critical` condition."""
    weight = _conductivity_weight(body, critical) if uncertainty.conductivity else 1.0
    return Propagated(material, body.size, critical, uncertainty, weight)
