"""A material that loses no heat: its time to the fastest rate, and TD24."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from ignition.common.numerics.arrays import Floats, floats, positive
from ignition.physics.material import Material
from ignition.physics.reaction import Reaction, reaction_of

RUNAWAY_RISE = 12.0  # in RT²/E: what follows it takes next to no time
DAY = 86_400.0
_CONVERSIONS = np.append(0, expit(np.linspace(-30, 12, 8400)))  # crowded at both ends
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(40)


@np.errstate(over="ignore", divide="ignore")
def _time_unconsumed(reaction: Reaction, initial: float) -> float:
    rise = RUNAWAY_RISE * float(reaction.scale(floats(initial)))
    return float(1 / reaction.fastest(initial + rise * (_NODES + 1) / 2) @ _WEIGHTS) * rise / 2


@np.errstate(over="ignore", divide="ignore")
def time_to_fastest(reaction: Reaction, initial: float) -> float:
    """The time, in s, from `initial` K to the fastest rate; where nothing is consumed, to a rise of 12 RT²/E."""
    if not (reaction.consumes and reaction.rise):
        return _time_unconsumed(reaction, initial)
    released = reaction.rise * _CONVERSIONS
    rates = reaction.heating(initial + released, released)
    until = int(rates.argmax()) + 1
    return float(np.trapezoid(1 / rates[:until], released[:until]))


def adiabatic_time(material: Material, initial: ArrayLike, *, consumption: bool | None = None) -> Floats:
    """Give the time to runaway with no heat lost.

    With nothing consumed it is ∫ c exp(E/RT) / (QA) dT over a rise of 12 RT²/E, whose first term is the usual
    c R T² exp(E/RT) / (Q A E). Otherwise it is the time to the fastest rate.

    Parameters
    ----------
    material : Material
        The kinetic and thermal constants; see `load_material`.
    initial : array_like
        The temperature at the start, in K.
    consumption : bool, optional
        Whether the reactant is used up. A material that states a reaction model is consumed unless this is False; for
        any other, True means first order.

    Returns
    -------
    ndarray
        The time in s, with the shape of `initial`.

    Examples
    --------
    >>> import ignition as ig
    >>> material = ig.Material(
    ...     density=1000, specific_heat=2000, conductivity=0.2,
    ...     reaction_heat=5e5, activation_energy=1e5, frequency_factor=1e10,
    ... )
    >>> round(float(ig.adiabatic_time(material, 350)) / 3600, 1)  # the first term gives 0.95 h
    1.0
    """
    reaction = reaction_of(material, consumption, "The time to runaway")
    starts = positive("initial", initial)
    return floats(np.reshape([time_to_fastest(reaction, start) for start in np.ravel(starts).tolist()], starts.shape))


def td24(reaction: Reaction) -> float | None:
    """The temperature, in K, from which the fastest rate comes after 24 hours.

    It is None if there is none up to 1,500 K, or if the reaction is so weak that it is fastest at its start.
    """
    from scipy.optimize import brentq

    def excess(initial: float) -> float:
        return math.log(min(max(time_to_fastest(reaction, initial) / DAY, 1e-9), 1e9))

    if not excess(100) > 0 > excess(1500):
        return None
    found = float(brentq(excess, 100, 1500, xtol=1e-6))
    return found if abs(excess(found)) < 0.05 else None
