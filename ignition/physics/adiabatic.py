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
    """Time to runaway, in s, from `initial` K with no heat lost. `consumption` is as in `time_to_runaway`.

    With nothing consumed it is ∫ c exp(E/RT) / (QA) dT over a rise of 12 RT²/E, whose first term is the usual
    c R T² exp(E/RT) / (Q A E). Otherwise it is the time to the fastest rate.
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
