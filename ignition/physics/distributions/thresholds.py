"""The Frank-Kamenetskii distributions of critical temperature, power and current."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri_exp

from ignition.common.errors import InputError, NoCriticalityError, check_choice
from ignition.common.numerics.arrays import Floats, Numbers, floats, log1mexp, not_negative, positive
from ignition.common.numerics.quadrature import log_expectation
from ignition.common.numerics.roots import find_roots
from ignition.physics.arrhenius import LOG_PEAK, invert_curve, log_curve
from ignition.physics.bridgewire import Igniter, exponent_at_power
from ignition.physics.distributions.base import SCORES, Distribution, moments
from ignition.physics.distributions.scatter import Scatter
from ignition.physics.material import Material, activation_temperature

FK_MODELS = ("fk-normal", "fk-lognormal")
PROPER_MODELS = (*FK_MODELS, "normal")
UNTRUNCATED = "fk-normal-untruncated"

_cut_normal = lru_cache(maxsize=8)(Scatter)  # a search makes thousands of thresholds on one wire


class ArrheniusThreshold(Distribution):
    """A threshold that rises with x² exp(−x), x = E/RT, when that curve's critical value scatters."""

    nominal: float
    spread: float
    model: str

    def __post_init__(self) -> None:
        check_choice("model", self.model, FK_MODELS)
        positive("nominal", self.nominal)
        positive("spread", self.spread)
        if np.any(self._x0 <= 2):
            raise NoCriticalityError(f"nominal is {np.max(self.nominal):g}, where RT/E is past ½. Give a lower value.")

    @abstractmethod
    def _exponent(self, log_ratio: Floats) -> Floats:
        """x − x₀, for the log of a threshold over its nominal value."""

    @abstractmethod
    def _threshold(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _elasticity(self, x: Floats) -> Floats:
        """d ln(curve) / d ln(threshold)."""

    @property
    @abstractmethod
    def _x0(self) -> float: ...

    @cached_property
    def scatter(self) -> Scatter:
        """The law of ln(δ/δ_cr), or of ln(g/μ_g); its spread is σ_δ/δ_cr, or σ_g/μ_g."""
        spread = self._elasticity(floats(self._x0)) * self.spread / self.nominal
        return Scatter(spread, self.model == "fk-lognormal", LOG_PEAK - log_curve(self._x0))

    @np.errstate(all="ignore")
    def _log_ratio(self, x: ArrayLike) -> Floats:
        return np.log(np.maximum(floats(x), 0) / self.nominal)

    @np.errstate(all="ignore")
    def position(self, log_ratio: Floats) -> Floats:
        """The scatter's variable, formed from differences so that a narrow spread keeps its digits."""
        shift = np.minimum(self._exponent(log_ratio), 1e300)
        return np.where(shift <= 2 - self._x0, np.inf, 2 * np.log1p(shift / self._x0) - shift)

    @np.errstate(all="ignore")
    def log_density_of_log(self, log_ratio: Floats) -> Floats:
        slope = self._elasticity(np.clip(self._x0 + self._exponent(log_ratio), 2, 1e300))
        return self.scatter.logpdf(self.position(log_ratio)) + np.log(slope)

    @np.errstate(all="ignore")
    def logpdf(self, x: ArrayLike) -> Floats:
        value = self.log_density_of_log(self._log_ratio(x)) - np.log(floats(x))
        return floats(np.where(floats(x) <= 0, -np.inf, value))

    def logcdf(self, x: ArrayLike) -> Floats:
        return floats(np.where(floats(x) <= 0, -np.inf, self.scatter.logcdf(self.position(self._log_ratio(x)))))

    def logsf(self, x: ArrayLike) -> Floats:
        return floats(self.scatter.logsf(self.position(self._log_ratio(x))))

    def at_score(self, z: ArrayLike) -> Floats:
        return self._threshold(invert_curve(log_curve(self._x0) + self.scatter.at_score(floats(z))))

    def widths(self) -> tuple[float, float]:
        """The range of `reshaped`'s width. A cut normal saturates: however wide, it is at most a half-normal."""
        return 1e-9, (1 - 1e-6 if self.model == "fk-normal" else 12) / float(self._elasticity(floats(self._x0)))

    def reshaped(self, median: float, width: float) -> Self:
        """The same material and model with about this median, and about this sd of the threshold's log."""
        spread = width * float(self._elasticity(floats(self._x0)))
        if self.model == "fk-normal":
            spread /= 1 - spread
        lift = Scatter(spread, self.model == "fk-lognormal").at_score(floats(0))
        x = invert_curve(log_curve(max(self._x0 + self._exponent(self._log_ratio(median)), floats(2))) - lift)
        nominal = float(self._threshold(x))
        x = np.maximum(x, 2 + 1e-9)
        return replace(self, nominal=nominal, spread=spread * nominal / float(self._elasticity(x)))  # type: ignore[type-var]


@dataclass(frozen=True)
class CriticalTemperature(ArrheniusThreshold):
    """The distribution of T(δ), in K, when δ scatters about δ_cr with σ_δ = δ'(μ_T) σ_T.

    The actual mean and standard deviation differ from μ_T and σ_T. It answers to SciPy's names, such as `cdf`.

    Parameters
    ----------
    material : Material
        The kinetic and thermal constants; see `load_material`.
    nominal : float
        The critical temperature μ_T, in K.
    spread : float
        σ_T, in K.
    model : str, default "fk-normal"
        Under "fk-normal" δ is normal, cut to δ > 0 and renormalised; under "fk-lognormal" ln δ is normal.

    Examples
    --------
    >>> import ignition as ig
    >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10)
    >>> round(threshold.mean(), 1), round(threshold.std(), 1)
    (439.9, 5.4)
    """

    material: Material
    nominal: float
    spread: float
    model: str = "fk-normal"

    @cached_property
    def _x0(self) -> float:
        return activation_temperature(self.material) / self.nominal

    def _exponent(self, log_ratio: Floats) -> Floats:
        return self._x0 * np.expm1(-log_ratio)

    def _threshold(self, x: Floats) -> Floats:
        return activation_temperature(self.material) / x

    def _elasticity(self, x: Floats) -> Floats:
        return x - 2


class _PowerThreshold(ArrheniusThreshold):
    """A power P = P₀ exp(−x)."""

    def _exponent(self, log_ratio: Floats) -> Floats:
        return -log_ratio

    def _threshold(self, x: Floats) -> Floats:
        return floats(self.nominal * np.exp(self._x0 - x))

    def _elasticity(self, x: Floats) -> Floats:
        return 1 - 2 / x


@dataclass(frozen=True)
class RelativePowers(_PowerThreshold):
    """Many critical powers, each over its nominal value. `exponent` is a column of E/RT, and `spread` of σ_P/μ_P."""

    exponent: Numbers
    spread: Numbers
    model: str
    nominal: float = 1.0

    @property
    def _x0(self) -> Numbers:
        return self.exponent


@dataclass(frozen=True)
class CriticalPower(_PowerThreshold):
    """The distribution of P(g), in W, when g = δ/a² scatters with σ_g = g'(μ_P) σ_P.

    Parameters
    ----------
    igniter : Igniter
        The charge and its wire.
    nominal : float
        The critical power μ_P, in W.
    spread : float
        σ_P, in W.
    model : str, default "fk-normal"
        "fk-normal" or "fk-lognormal", as in `CriticalTemperature`.

    Examples
    --------
    >>> import ignition as ig
    >>> igniter = ig.Igniter(ig.load_material("LTNR"), wire_mass=3e-9, wire_specific_heat=120)
    >>> round(ig.CriticalPower(igniter, 0.04, 0.004).median(), 4)
    0.04
    """

    igniter: Igniter
    nominal: float
    spread: float
    model: str = "fk-normal"

    @cached_property
    def _x0(self) -> float:
        return float(exponent_at_power(self.igniter, self.nominal))


@dataclass(frozen=True)
class CriticalCurrent(Distribution):
    """The distribution of √(P/R), in A, for a `CriticalPower` and an independent normal resistance cut at zero.

    μ_P = μ_I² μ_R and σ_P = μ_I √(μ_I² σ_R² + 4 μ_R² σ_I²). A resistance near zero makes the variance formally
    infinite, so the moments leave out tails of 1e-19.

    Parameters
    ----------
    igniter : Igniter
        The charge and its wire.
    nominal : float
        The critical current μ_I, in A.
    spread : float
        σ_I, in A.
    resistance : float
        The wire's mean resistance μ_R, in Ω.
    resistance_spread : float, default 0.0
        Its standard deviation σ_R, in Ω.
    model : str, default "fk-normal"
        "fk-normal" or "fk-lognormal", as in `CriticalTemperature`.

    Examples
    --------
    >>> import ignition as ig
    >>> igniter = ig.Igniter(ig.load_material("LTNR"), wire_mass=3e-9, wire_specific_heat=120)
    >>> round(ig.CriticalCurrent(igniter, 0.1, 0.01, resistance=4).power.spread, 4)  # 2 × 0.1 × 4 × 0.01
    0.008
    """

    igniter: Igniter
    nominal: float
    spread: float
    resistance: float
    resistance_spread: float = 0.0
    model: str = "fk-normal"

    def __post_init__(self) -> None:
        positive("nominal", self.nominal)
        positive("resistance", self.resistance)
        not_negative("resistance_spread", self.resistance_spread)
        not_negative("spread", self.spread)
        self.power  # noqa: B018 - building it checks the rest

    @cached_property
    def power(self) -> CriticalPower:
        """The distribution of the critical power."""
        spread = self.nominal * float(
            np.hypot(self.nominal * self.resistance_spread, 2 * self.resistance * self.spread)
        )
        return CriticalPower(self.igniter, self.nominal**2 * self.resistance, spread, self.model)

    @property
    def wire(self) -> Scatter:
        """The law of the log of the resistance over its mean."""
        return _cut_normal(max(self.resistance_spread / self.resistance, 1e-100))

    @np.errstate(all="ignore")
    def _mixed(self, log_h: Callable[[Floats], Floats], x: ArrayLike, at_zero: float, at_infinity: float) -> Floats:
        """ln of the mean over the resistance of h(ln(I²R/μ_P))."""
        shift = np.ravel(2 * np.log(np.maximum(floats(x), 0) / self.nominal))
        result = np.where(shift < 0, at_zero, np.where(shift > 0, at_infinity, np.nan))
        inside = np.flatnonzero(np.isfinite(shift))

        def mean(part: Floats) -> Floats:
            if not self.resistance_spread:
                return log_h(part)
            return log_expectation(lambda z, rows: log_h(part[rows, None] + self.wire.at_score(z)), len(part))[0]

        for start in range(0, len(inside), 256):
            chunk = inside[start : start + 256]
            result[chunk] = mean(shift[chunk])
        return floats(result.reshape(np.shape(x)))

    @np.errstate(all="ignore")
    def logpdf(self, x: ArrayLike) -> Floats:
        value = self._mixed(self.power.log_density_of_log, x, -np.inf, -np.inf)
        return floats(np.where(floats(x) <= 0, -np.inf, value + np.log(2 / floats(x))))

    def logcdf(self, x: ArrayLike) -> Floats:
        return np.minimum(self._mixed(lambda t: self.power.scatter.logcdf(self.power.position(t)), x, -np.inf, 0), 0)

    def logsf(self, x: ArrayLike) -> Floats:
        return np.minimum(self._mixed(lambda t: self.power.scatter.logsf(self.power.position(t)), x, 0, -np.inf), 0)

    def _current(self, power_score: Floats, resistance_score: Floats) -> Floats:
        resistance = self.resistance * np.exp(self.wire.at_score(resistance_score))
        return np.sqrt(self.power.at_score(power_score) / resistance)

    @np.errstate(all="ignore")
    def at_score(self, z: ArrayLike) -> Floats:
        if not self.resistance_spread:
            return floats(np.sqrt(self.power.at_score(z) / self.resistance))
        scores = np.ravel(floats(z))
        result = np.where(scores < 0, 0, scores)
        target = scores[inside := np.isfinite(scores)]
        unit = self.power.spread / self.power.nominal

        def miss(t: Floats, which: Any) -> tuple[Floats, None]:
            x = self.nominal * np.exp(t * unit)
            low = target[which] < 0
            score = np.empty_like(x)
            score[low] = ndtri_exp(self.logcdf(x[low]))
            score[~low] = -ndtri_exp(self.logsf(x[~low]))
            return score - target[which], None

        start = np.log(np.maximum(self._current(target, np.zeros(1)), 1e-300) / self.nominal) / unit
        result[inside] = self.nominal * np.exp(find_roots(miss, start, tolerance=1e-12) * unit)
        return floats(result.reshape(np.shape(z)))

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = 0) -> Floats:
        rng = np.random.default_rng(random_state)
        return self._current(floats(rng.standard_normal(size)), floats(rng.standard_normal(size)))

    def widths(self) -> tuple[float, float]:
        wire = self.resistance_spread / self.resistance  # all the spread that is left when σ_I is zero
        return max(wire / (1 + wire * (self.model == "fk-normal")), 1e-9) / 2, self.power.widths()[1] / 2

    def reshaped(self, median: float, width: float) -> Self:
        power = self.power.reshaped(median**2 * self.resistance, 2 * width)
        nominal = (power.nominal / self.resistance) ** 0.5
        own = max((power.spread / nominal) ** 2 - (nominal * self.resistance_spread) ** 2, 0) ** 0.5
        return replace(self, nominal=nominal, spread=own / (2 * self.resistance))

    def _moments(self) -> tuple[float, float]:
        mean_a, variance_a = moments(np.sqrt(self.power.at_score(SCORES) / self.resistance))
        mean_b, variance_b = moments(np.exp(-self.wire.at_score(SCORES) / 2))
        return mean_a * mean_b, variance_a * variance_b + variance_a * mean_b**2 + variance_b * mean_a**2


@dataclass(frozen=True)
class UntruncatedDensity:
    """The papers' density as printed, for an `fk-normal` threshold.

    **It is not a distribution.**

    A normal δ has mass below zero, which maps to no threshold, so this integrates to `mass`, less than 1. It is here
    to reproduce the published figures.

    Parameters
    ----------
    proper : CriticalTemperature or CriticalPower or CriticalCurrent
        The "fk-normal" distribution whose printed density is wanted.

    Examples
    --------
    >>> import ignition as ig
    >>> printed = ig.UntruncatedDensity(ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10))
    >>> round(printed.mass, 3)  # Φ(δ_cr / σ_δ) = Φ(0.5355)
    0.704
    """

    proper: CriticalTemperature | CriticalPower | CriticalCurrent

    def __post_init__(self) -> None:
        if self.proper.model != "fk-normal":
            raise InputError(f'The papers print no "{self.proper.model}" density. Pass an fk-normal distribution.')

    @cached_property
    def log_missing(self) -> float:
        """ln(1 − mass)."""
        if not isinstance(self.proper, CriticalCurrent):
            return float(self.proper.scatter.log_missing)
        power = self.proper.power.scatter
        return float(np.logaddexp(power.log_missing, power.log_mass + self.proper.wire.log_missing))

    @property
    def mass(self) -> float:
        """What the density integrates to."""
        return float(-np.expm1(self.log_missing))

    def logpdf(self, x: ArrayLike) -> Floats:
        """Give the natural log of the papers' density at `x`.

        Parameters
        ----------
        x : array_like
            Values, in the distribution's unit: K, W or A.

        Returns
        -------
        ndarray
            The log, with the shape of `x`.

        Examples
        --------
        >>> import ignition as ig
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10)
        >>> round(float(ig.UntruncatedDensity(threshold).logpdf(438.193)), 3)  # −ln(10 √(2π))
        -3.222
        """
        return self.proper.logpdf(x) + log1mexp(self.log_missing)

    def pdf(self, x: ArrayLike) -> Floats:
        """Give the papers' density at `x`.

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
        >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10)
        >>> round(float(ig.UntruncatedDensity(threshold).pdf(438.193)), 4)  # 1 / (10 √(2π))
        0.0399
        """
        return np.exp(self.logpdf(x))
