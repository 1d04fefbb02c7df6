"""Ignition of a charge by a bridgewire, after the current paper."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.errors import NoCriticalityError
from ignition.common.numerics.arrays import Floats, floats, positive
from ignition.physics.arrhenius import log_curve
from ignition.physics.material import Material, activation_temperature, log_heating_rate, log_lumped_factor


@dataclass(frozen=True)
class Igniter:
    """A charge around a bridgewire.

    Parameters
    ----------
    charge : Material
        The explosive's constants.
    wire_mass : float
        The wire's mass, in kg.
    wire_specific_heat : float
        The wire's specific heat, in J/(kg K).

    Examples
    --------
    >>> import ignition as ig
    >>> igniter = ig.Igniter(ig.load_material("LTNR"), wire_mass=3e-9, wire_specific_heat=120)
    >>> igniter.charge.density
    1500.0
    """

    charge: Material
    wire_mass: float
    wire_specific_heat: float

    def __post_init__(self) -> None:
        positive("wire_mass", self.wire_mass)
        positive("wire_specific_heat", self.wire_specific_heat)


def log_power_scale(igniter: Igniter) -> Floats:
    """ln P₀, with P₀ = Q A m c_w / c_e in W."""
    log_capacity = np.log(igniter.wire_mass) + np.log(igniter.wire_specific_heat)
    return floats(log_heating_rate(igniter.charge, "A bridgewire") + log_capacity)


def _rising(x: Floats, name: str, value: ArrayLike, unit: str) -> Floats:
    if np.any(beyond := x <= 2):
        raise NoCriticalityError(
            f"A {name} of {np.extract(beyond, np.broadcast_to(value, np.shape(x)))[0]:g} {unit} is past the bridgewire "
            "model, which holds for RT/E below ½. Check it, the wire's mass and the charge's constants."
        )
    return x


def exponent_at_power(igniter: Igniter, power: ArrayLike) -> Floats:
    """ln(P₀/P), which is E/RT at ignition."""
    return _rising(log_power_scale(igniter) - np.log(positive("power", power)), "power", power, "W")


def ignition_temperature(igniter: Igniter, power: ArrayLike) -> Floats:
    """Give the temperature at which the charge ignites under a power.

    T = E / (R ln(P₀/P)), with P₀ = Q A m c_w / c_e.

    Parameters
    ----------
    igniter : Igniter
        The charge and its wire.
    power : array_like
        The power in the wire, in W.

    Returns
    -------
    ndarray
        The temperature in K, with the shape of `power`.

    Examples
    --------
    >>> import ignition as ig
    >>> igniter = ig.Igniter(ig.load_material("LTNR"), wire_mass=3e-9, wire_specific_heat=120)
    >>> round(float(ig.ignition_temperature(igniter, 0.04)), 1)
    724.5
    """
    return activation_temperature(igniter.charge) / exponent_at_power(igniter, power)


def ignition_power(igniter: Igniter, temperature: ArrayLike) -> Floats:
    """Give the power that ignites the charge at a temperature: P = P₀ exp(−E/RT).

    Parameters
    ----------
    igniter : Igniter
        The charge and its wire.
    temperature : array_like
        The ignition temperature, in K.

    Returns
    -------
    ndarray
        The power in W, with the shape of `temperature`.

    Examples
    --------
    >>> import ignition as ig
    >>> igniter = ig.Igniter(ig.load_material("LTNR"), wire_mass=3e-9, wire_specific_heat=120)
    >>> round(float(ig.ignition_power(igniter, 724.5)), 3)
    0.04
    """
    x = activation_temperature(igniter.charge) / positive("temperature", temperature)
    return floats(np.exp(log_power_scale(igniter) - _rising(x, "temperature", temperature, "K")))


def ignition_current(igniter: Igniter, temperature: ArrayLike, resistance: ArrayLike) -> Floats:
    """Give the current that ignites the charge at a temperature: I = √(P/R).

    Parameters
    ----------
    igniter : Igniter
        The charge and its wire.
    temperature : array_like
        The ignition temperature, in K.
    resistance : array_like
        The wire's resistance, in Ω.

    Returns
    -------
    ndarray
        The current in A, broadcast over both arguments.

    Examples
    --------
    >>> import ignition as ig
    >>> igniter = ig.Igniter(ig.load_material("LTNR"), wire_mass=3e-9, wire_specific_heat=120)
    >>> round(float(ig.ignition_current(igniter, 724.5, resistance=4)), 3)  # √(0.04 / 4)
    0.1
    """
    return floats(np.sqrt(ignition_power(igniter, temperature) / positive("resistance", resistance)))


def g_at_power(igniter: Igniter, power: ArrayLike) -> Floats:
    """g = δ/a² = C P ln²(P/P₀), in 1/m²."""
    log_scale = log_lumped_factor(igniter.charge) - np.log(activation_temperature(igniter.charge))  # C P₀ = QρA R / kE
    return floats(np.exp(log_scale + log_curve(exponent_at_power(igniter, power))))
