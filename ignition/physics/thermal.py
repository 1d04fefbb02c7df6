"""Frank-Kamenetskii's steady theory of self-heating."""

import math
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.errors import ConvergenceError, NoCriticalityError
from ignition.common.numerics.arrays import Floats, floats, positive
from ignition.physics.arrhenius import LOG_PEAK, invert_curve, log_curve
from ignition.physics.material import (
    Material,
    activation_temperature,
    fastest_stage,
    log_lumped_factor,
    need,
    stages_of,
)
from ignition.physics.shapes import axes_of, critical_delta

_SURELY_CRITICAL = 0.2  # below this RT/E every shape has a fold


def log_w(material: Material, size: ArrayLike) -> Floats:
    """ln W, with W = a² Q E ρ A / (k R) in K²."""
    log_size = np.log(positive("size", size))
    return floats(2 * log_size + log_lumped_factor(material) + np.log(activation_temperature(material)))


def _log_scale(stage: Material, size: ArrayLike) -> Floats:
    """The log of δ over the curve x² exp(−x)."""
    return floats(log_w(stage, size) - 2 * np.log(activation_temperature(stage)))


def log_delta(material: Material, size: ArrayLike, ambient: ArrayLike) -> Floats:
    """Give the natural log of the Frank-Kamenetskii parameter, δ = a² Q E ρ A exp(−E/RT) / (k R T²).

    Parameters
    ----------
    material : Material
        The kinetic and thermal constants; see `load_material`.
    size : array_like
        The radius or half-thickness a, in m.
    ambient : array_like
        The temperature of the surroundings, in K.

    Returns
    -------
    ndarray
        ln δ, broadcast over `size` and `ambient`.

    Examples
    --------
    >>> import ignition as ig
    >>> import numpy as np
    >>> round(float(np.exp(ig.log_delta(ig.load_material("HMX"), 1.0, 438.193))), 3)
    3.322
    """
    ambient = positive("ambient", ambient)
    logs = (_log_scale(one, size) + log_curve(activation_temperature(one) / ambient) for one in stages_of(material))
    return floats(reduce(np.maximum, logs))


def temperature_at_delta(material: Material, size: ArrayLike, delta: ArrayLike) -> Floats:
    """T(δ) on the rising branch, whether or not criticality survives there."""

    def of_stage(stage: Material) -> Floats:
        log_value = np.log(positive("delta", delta)) - _log_scale(stage, size)
        return floats(np.where(log_value > LOG_PEAK, np.inf, activation_temperature(stage) / invert_curve(log_value)))

    temperature = floats(reduce(np.minimum, map(of_stage, stages_of(material))))
    if np.any(beyond := np.isinf(temperature)):
        smallest = np.extract(beyond, np.broadcast_to(size, beyond.shape))[0]
        raise NoCriticalityError(
            f"A body of size {smallest:g} m has no critical temperature: its δ stays below δ_cr at every "
            "temperature. Check the size and the material's constants, and their units."
        )
    return temperature


def _check_criticality(material: Material, temperature: Floats) -> None:
    """With the shape unknown, apply the sphere's limit on RT/E, which is the lowest."""
    stage = fastest_stage(material, float(np.max(temperature, initial=1)))
    epsilon = np.max(temperature / activation_temperature(stage), initial=0)
    if epsilon > _SURELY_CRITICAL:
        critical_delta("sphere", epsilon=epsilon)


def critical_temperature(material: Material, size: ArrayLike, delta: ArrayLike) -> Floats:
    """Give the highest ambient temperature at which a body of some size does not run away.

    T = −E / (2R W₋₁(−½ √(k E δ / (a² Q ρ A R)))).

    Parameters
    ----------
    material : Material
        The kinetic and thermal constants; see `load_material`.
    size : array_like
        The radius or half-thickness a, in m.
    delta : array_like
        The critical Frank-Kamenetskii parameter of the shape, with no unit; see `critical_delta`.

    Returns
    -------
    ndarray
        The temperature in K, broadcast over `size` and `delta`.

    Raises
    ------
    NoCriticalityError
        Where there is none.

    Examples
    --------
    >>> import ignition as ig
    >>> round(float(ig.critical_temperature(ig.load_material("HMX"), 1.0, delta=3.322)), 2)
    438.19
    """
    temperature = temperature_at_delta(material, size, delta)
    _check_criticality(material, temperature)
    return temperature


@np.errstate(over="ignore")
def critical_size(material: Material, ambient: ArrayLike, delta: ArrayLike) -> Floats:
    """Give the largest radius or half-thickness that does not run away at an ambient temperature.

    Solves δ = a² Q E ρ A exp(−E/RT) / (k R T²) for a.

    Parameters
    ----------
    material : Material
        The kinetic and thermal constants; see `load_material`.
    ambient : array_like
        The temperature of the surroundings, in K.
    delta : array_like
        The critical Frank-Kamenetskii parameter of the shape, with no unit; see `critical_delta`.

    Returns
    -------
    ndarray
        The size a in m, broadcast over `ambient` and `delta`.

    Examples
    --------
    >>> import ignition as ig
    >>> round(float(ig.critical_size(ig.load_material("HMX"), 438.193, delta=3.322)), 3)
    1.0
    """
    _check_criticality(material, positive("ambient", ambient))
    return floats(np.exp((np.log(positive("delta", delta)) - log_delta(material, 1.0, ambient)) / 2))


@lru_cache(maxsize=64)
def _one_critical_delta(shape: str, biot: float, epsilon: float, aspect: tuple[float, ...], stirred: bool) -> float:
    return float(critical_delta(shape, biot=biot, epsilon=epsilon, aspect=aspect, stirred=stirred))


@dataclass(frozen=True)
class Body:
    """A shape, its size and its cooling.

    Parameters
    ----------
    shape : str
        A shape's name, as in `critical_delta`.
    size : float
        The radius, or half the thickness or side, in m.
    aspect : sequence of float, optional
        A finite cylinder's height over its diameter, or a box's two other sides over the side that its size refers to.
    heat_transfer : float, optional
        The surface's heat transfer coefficient, in W/(m² K). Without it the surface is at the ambient.
    stirred : bool, default False
        Whether the body has one temperature throughout (Semenov's model).
    exact_arrhenius : bool, default False
        Whether to keep the RT/E term that Frank-Kamenetskii's approximation drops.
    layers : tuple of (float, float), optional
        The packaging from the inside out, each a thickness in m and a conductivity in W/(m K). They hold no heat.

    Examples
    --------
    >>> import ignition as ig
    >>> round(ig.criticality(ig.load_material("HMX"), ig.Body("sphere", 1.0)).delta, 3)
    3.322
    """

    shape: str
    size: float
    aspect: tuple[float, ...] = ()
    heat_transfer: float | None = None
    stirred: bool = False
    exact_arrhenius: bool = False
    layers: tuple[tuple[float, float], ...] = ()

    def __post_init__(self) -> None:
        axes_of(self.shape, self.aspect)
        positive("size", self.size)
        if self.heat_transfer is not None:
            positive("heat_transfer", self.heat_transfer)
        if self.layers:
            positive("A layer's thickness or conductivity", self.layers)

    @property
    def resistance(self) -> float:
        """1/U of the layers and the film, in m² K/W of the body's own surface. Only round layers grow in area."""
        curvature = {"cylinder": 1, "sphere": 2}.get(self.shape, 0)
        inner = self.size
        total = 0.0
        for thickness, conductivity in self.layers:
            outer = inner + thickness
            as_if_plane = (thickness, self.size * math.log(outer / inner), thickness * self.size**2 / (inner * outer))
            total += as_if_plane[curvature] / conductivity
            inner = outer
        return total + ((self.size / inner) ** curvature / self.heat_transfer if self.heat_transfer else 0.0)

    def critical_delta(self, biot: float, epsilon: float) -> float:
        """δ_cr of this shape, at a Biot number and an RT/E."""
        return _one_critical_delta(self.shape, biot, epsilon, tuple(self.aspect), self.stirred)


@dataclass(frozen=True)
class Criticality:
    """A body's critical ambient `temperature` in K, with the δ_cr, Biot number and RT/E that go with it."""

    temperature: float
    delta: float
    biot: float
    epsilon: float


def biot_number(material: Material, body: Body) -> float:
    """The Biot number Ua/k, which is infinite for a surface at the ambient."""
    if not body.resistance:
        return math.inf
    return body.size / body.resistance / need(material, "conductivity", "A cooled body")


def criticality(material: Material, body: Body) -> Criticality:
    """Find the critical condition of a real body, whose δ_cr depends on its size, its cooling and the temperature.

    Parameters
    ----------
    material : Material
        The kinetic and thermal constants; see `load_material`.
    body : Body
        The shape, size and cooling.

    Returns
    -------
    Criticality
        The critical ambient `temperature` in K, with the `delta`, `biot` and `epsilon` (RT/E) that go with it.

    Examples
    --------
    >>> import ignition as ig
    >>> round(ig.criticality(ig.load_material("HMX"), ig.Body("sphere", 1.0)).temperature, 2)
    438.19
    """
    biot = biot_number(material, body)
    used = 0.0
    for _ in range(200):
        delta = body.critical_delta(biot, used)
        temperature = float(temperature_at_delta(material, body.size, delta))
        epsilon = temperature / activation_temperature(fastest_stage(material, temperature))
        if epsilon > _SURELY_CRITICAL:
            body.critical_delta(biot, epsilon)
        if not body.exact_arrhenius or abs(epsilon - used) < 1e-9:
            return Criticality(temperature, delta, biot, epsilon)
        used = epsilon
    raise ConvergenceError("The critical temperature with the exact Arrhenius term did not converge.")
