"""Frank-Kamenetskii's steady theory of self-heating."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ignition.errors import ConvergenceError, NoCriticalityError
from ignition.numerics.arrays import Floats, floats, positive
from ignition.physics.arrhenius import LOG_PEAK, invert_curve, log_curve
from ignition.physics.material import Material, activation_temperature, log_lumped_factor, need
from ignition.physics.shapes import axes_of, critical_delta

_SURELY_CRITICAL = 0.2  # below this RT/E every shape has a fold


def log_w(material: Material, size: ArrayLike) -> Floats:
    """ln W, with W = a² Q E ρ A / (k R) in K²."""
    log_size = np.log(positive("size", size))
    return floats(2 * log_size + log_lumped_factor(material) + np.log(activation_temperature(material)))


def log_delta(material: Material, size: ArrayLike, ambient: ArrayLike) -> Floats:
    """ln δ, with δ = a² Q E ρ A exp(−E/RT) / (k R T²), for a radius or half-thickness in m and an ambient in K.

    >>> from ignition import load_material
    >>> round(float(np.exp(log_delta(load_material("HMX"), 1.0, 438.193))), 3)
    3.322
    """
    activation = activation_temperature(material)
    return floats(log_w(material, size) - 2 * np.log(activation) + log_curve(activation / positive("ambient", ambient)))


def temperature_at_delta(material: Material, size: ArrayLike, delta: ArrayLike) -> Floats:
    """T(δ) on the rising branch, whether or not criticality survives there."""
    activation = activation_temperature(material)
    log_value = np.log(positive("delta", delta)) - log_w(material, size) + 2 * np.log(activation)
    if np.any(beyond := log_value > LOG_PEAK):
        smallest = np.extract(beyond, np.broadcast_to(size, beyond.shape))[0]
        raise NoCriticalityError(
            f"A body of size {smallest:g} m has no critical temperature: its δ stays below δ_cr at every "
            "temperature. Check the size and the material's constants, and their units."
        )
    return activation / invert_curve(log_value)


def _check_criticality(material: Material, temperature: Floats) -> None:
    """With the shape unknown, apply the sphere's limit on RT/E, which is the lowest."""
    epsilon = np.max(temperature / activation_temperature(material), initial=0)
    if epsilon > _SURELY_CRITICAL:
        critical_delta("sphere", epsilon=epsilon)


def critical_temperature(material: Material, size: ArrayLike, delta: ArrayLike) -> Floats:
    """Highest ambient, in K, at which a body of radius or half-thickness `size` m does not run away.

    T = −E / (2R W₋₁(−½ √(k E δ / (a² Q ρ A R)))). Raises `NoCriticalityError` where there is none.

    >>> from ignition import load_material
    >>> round(float(critical_temperature(load_material("HMX"), 1.0, delta=3.322)), 2)
    438.19
    """
    temperature = temperature_at_delta(material, size, delta)
    _check_criticality(material, temperature)
    return temperature


@np.errstate(over="ignore")
def critical_size(material: Material, ambient: ArrayLike, delta: ArrayLike) -> Floats:
    """Largest radius or half-thickness, in m, that does not run away at `ambient` K.

    Solves δ = a² Q E ρ A exp(−E/RT) / (k R T²) for a.

    >>> from ignition import load_material
    >>> round(float(critical_size(load_material("HMX"), 438.193, delta=3.322)), 3)
    1.0
    """
    _check_criticality(material, positive("ambient", ambient))
    return floats(np.exp((np.log(positive("delta", delta)) - log_delta(material, 1.0, ambient)) / 2))


@dataclass(frozen=True)
class Body:
    """A shape and its `size` in m, as in `critical_delta`.

    `heat_transfer` is in W/(m² K); without it the surface is at the ambient. `exact_arrhenius` keeps the RT/E term
    that Frank-Kamenetskii's approximation drops.
    """

    shape: str
    size: float
    aspect: tuple[float, ...] = ()
    heat_transfer: float | None = None
    stirred: bool = False
    exact_arrhenius: bool = False

    def __post_init__(self) -> None:
        axes_of(self.shape, self.aspect)
        positive("size", self.size)
        if self.heat_transfer is not None:
            positive("heat_transfer", self.heat_transfer)


@dataclass(frozen=True)
class Criticality:
    """A body's critical ambient `temperature` in K, with the δ_cr, Biot number and RT/E that go with it."""

    temperature: float
    delta: float
    biot: float
    epsilon: float


def biot_number(material: Material, body: Body) -> float:
    """The Biot number ha/k, which is infinite for a surface at the ambient."""
    if body.heat_transfer is None:
        return math.inf
    return body.heat_transfer * body.size / need(material, "conductivity", "A cooled body")


def criticality(material: Material, body: Body) -> Criticality:
    """The critical condition of a real body, whose δ_cr depends on its size, its cooling and the temperature.

    >>> from ignition import load_material
    >>> round(criticality(load_material("HMX"), Body("cube", 0.5, heat_transfer=10)).temperature, 1)
    443.4
    """
    biot = biot_number(material, body)
    used = 0.0

    def delta_at(epsilon: float) -> float:
        return float(critical_delta(body.shape, biot=biot, epsilon=epsilon, aspect=body.aspect, stirred=body.stirred))

    for _ in range(200):
        delta = delta_at(used)
        temperature = float(temperature_at_delta(material, body.size, delta))
        epsilon = temperature / activation_temperature(material)
        if epsilon > _SURELY_CRITICAL:
            delta_at(epsilon)
        if not body.exact_arrhenius or abs(epsilon - used) < 1e-9:
            return Criticality(temperature, delta, biot, epsilon)
        used = epsilon
    raise ConvergenceError("The critical temperature with the exact Arrhenius term did not converge.")
