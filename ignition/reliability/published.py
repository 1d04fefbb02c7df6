"""The papers' double and triple integrals, by adaptive cubature.

They use densities where `stress_strength` uses tail probabilities, and another integrator, so they check it. The
check is absolute, to 1e-7: it cannot vouch for a far tail. The limits are the distributions' own quantiles, since
SciPy's `cubature` can miss a narrow peak on an infinite range.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ignition.common.errors import ConvergenceError
from ignition.common.numerics.arrays import Floats
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.laws import NORMAL
from ignition.physics.distributions.standard import LocationScale
from ignition.physics.distributions.thresholds import CriticalCurrent, CriticalTemperature, UntruncatedDensity
from ignition.reliability.foreign import adopt

_CUTS = np.array([-6.2, -3.0, 0.0, 3.0, 6.2])  # normal scores
_LEFT_OUT = 3e-9  # at most this much lies outside the outer cuts, all variables together
_TOLERANCE = 1e-7
_BEND = 0.87


@dataclass(frozen=True)
class Cubature:
    """An integral's value, its absolute error, and how many times the integrand was evaluated."""

    value: float
    error: float
    evaluations: int


def _integrate(inner: Callable[..., Floats], edges: Floats, extra_dimensions: int) -> Cubature:
    """∫ inner(x, u, …) over x between `edges`, and each further variable from 0 to 1."""
    from scipy.integrate import cubature

    value = 0.0
    error = _LEFT_OUT
    evaluations = 0

    def integrand(points: Floats) -> Floats:
        nonlocal evaluations
        evaluations += len(points)
        return inner(*points.T)

    for index, (low, high) in enumerate(pairwise(edges)):
        box = [low] + [0] * extra_dimensions, [high] + [1] * extra_dimensions
        allowed = (0.8 * _TOLERANCE - error) / (len(edges) - 1 - index)
        part = cubature(
            integrand, *box, rtol=0, atol=max(allowed, _TOLERANCE / 100), max_subdivisions=2000 // 3**extra_dimensions
        )
        if not (error + part.error <= _TOLERANCE and np.isfinite(part.estimate)):
            raise ConvergenceError(
                f"The published integral did not converge (error {float(part.error):.1g}), so the result cannot be "
                "checked and is not given. Look for an extreme spread among the inputs."
            )
        value, error = value + float(part.estimate), error + float(part.error)
    return Cubature(value, error, evaluations)


def _cuts(stress: Distribution | float) -> Floats:
    return stress.at_score(_CUTS) if isinstance(stress, Distribution) else np.array([stress])


def _edges(own: Floats, others: Floats, low: float, high: float) -> Floats:
    """Break points from both distributions, within the threshold's range and the range that the stress allows."""
    low, high = max(low, own[0]), min(high, own[-1])
    return np.unique(np.clip(np.concatenate([own, others]), low, high)) if low < high else np.empty(0)


def _stretch(low: Floats, high: Floats, u: Floats) -> tuple[Floats, Floats]:
    """Map 0 ≤ u ≤ 1 onto a range, slowly at its middle where a density peaks: the point, and its slope in u."""
    t = (2 * u - 1) * _BEND
    half = np.maximum(high - low, 0) / (2 * np.arctanh(_BEND))
    return (low + high) / 2 + half * np.arctanh(t), 2 * _BEND * half / (1 - t * t)


def _stress_density(stress: Distribution | float, low: Floats, high: Floats, u: list[Floats]) -> Floats:
    """The integrand over the margin, whose range from `low` to `high` is mapped onto 0 ≤ u ≤ 1."""
    if not isinstance(stress, Distribution):
        return np.ones(1)  # with no spread this integral is a step, which the outer limits already hold
    if isinstance(stress, LocationScale) and stress.log:  # its peak lies near the middle of the log axis only
        log, slope = _stretch(np.log(low), np.log(np.maximum(high, low)), u[0])
        return stress.pdf(np.exp(log)) * np.exp(log) * slope
    x, slope = _stretch(low, high, u[0])
    return stress.pdf(x) * slope


def safety_degree(threshold: CriticalTemperature, ambient: Any) -> Cubature:
    """Compute the thermal paper's safety degree, with its untruncated density f.

    SD = ∫∫ f(x) f_ambient(x − y) dx dy over x, y > 0. It reproduces the paper; for a decision use `stress_strength`.

    Parameters
    ----------
    threshold : CriticalTemperature
        The "fk-normal" critical temperature, in K.
    ambient : distribution
        The ambient temperature, in K.

    Returns
    -------
    Cubature
        The integral's `value`, its absolute `error`, and the count of `evaluations`.

    Examples
    --------
    >>> import ignition as ig
    >>> from scipy import stats
    >>> threshold = ig.CriticalTemperature(ig.load_material("HMX"), 438.193, 10)
    >>> round(ig.safety_degree(threshold, stats.norm(300, 10)).value, 3)  # so cool that it is the density's whole mass
    0.704
    """
    ambient = adopt("ambient", ambient)
    density = UntruncatedDensity(threshold)
    cuts = _cuts(ambient)

    def integrand(x: Floats, *u: Floats) -> Floats:
        return density.pdf(x) * _stress_density(ambient, cuts[:1], np.minimum(x, cuts[-1]), list(u))

    edges = _edges(threshold.at_score(_CUTS), cuts, cuts[0], np.inf)
    return _integrate(integrand, edges, int(isinstance(ambient, Distribution)))


def firing_reliability(threshold: CriticalCurrent, applied: Any) -> Cubature:
    """Compute the current paper's firing reliability.

    RL = ∫∫∫ f_applied(z + I) f_R(r) f_P(I²r) 2Ir dr dI dz over r, I, z > 0.

    Where the applied current can be negative, its mirror image is added, since heating goes with I².

    Parameters
    ----------
    threshold : CriticalCurrent
        The "fk-normal" critical current, in A.
    applied : distribution
        The applied current, in A.

    Returns
    -------
    Cubature
        The integral's `value`, its absolute `error`, and the count of `evaluations`.

    Examples
    --------
    >>> import ignition as ig
    >>> from scipy import stats
    >>> igniter = ig.Igniter(ig.load_material("LTNR"), wire_mass=3e-9, wire_specific_heat=120)
    >>> threshold = ig.CriticalCurrent(igniter, 0.1, 0.01, resistance=4)
    >>> round(ig.firing_reliability(threshold, stats.norm(0.1, 1e-4)).value, 2)  # at the median
    0.5
    """
    applied = adopt("applied", applied)
    power = UntruncatedDensity(threshold.power)
    cuts = _cuts(applied)
    spread = threshold.resistance_spread
    wire = LocationScale(NORMAL, threshold.resistance, spread) if spread else threshold.resistance
    resistances = np.maximum(_cuts(wire), 1e-12 * threshold.resistance)
    r_low = resistances[:1]
    r_high = resistances[-1:]
    powers = threshold.power.at_score(_CUTS)
    wide = spread > threshold.resistance / 10  # then only its low end matters at a high current

    def integrand(current: Floats, *unit: Floats) -> Floats:
        u = list(unit)
        r_top = np.clip(powers[-1] / current**2, r_low, r_high) if wide else r_high
        r = _stretch(r_low, r_top, u[0])[0] if spread else r_low
        value = _stress_density(wire, r_low, r_top, u) * power.pdf(current**2 * r) * 2 * current * r
        margin = u[-1:]
        fires = _stress_density(applied, np.maximum(current, cuts[0]), cuts[-1:], margin)
        if cuts[0] < 0 and isinstance(applied, Distribution):
            fires = fires + _stress_density(applied, cuts[:1], np.minimum(-current, cuts[-1]), margin)
        return value * fires

    own = np.sqrt(powers / threshold.resistance)
    own[[0, -1]] *= np.sqrt(threshold.resistance / resistances[[-1, 0]])
    ends = np.abs(cuts if np.ptp(cuts) < np.ptp(own[1:-1]) else cuts[[0, -1]])
    kinks = np.sqrt(powers[-1] / r_high) * 3.0 ** np.arange(4 * wide)
    edges = _edges(own, np.concatenate([ends, kinks]), 0, ends.max())
    return _integrate(integrand, edges, bool(spread) + isinstance(applied, Distribution))
