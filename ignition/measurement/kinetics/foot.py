"""The foot of a peak: the reaction that was already under way where the range starts.

A baseline that starts there hides it, and hides most in the slowest run. The early activation energy then comes out far
too high, and so does any storage temperature. So the foot is carried back by Arrhenius's law, and put in again.
"""

from dataclasses import replace

import numpy as np

from ignition.common.numerics.arrays import Floats
from ignition.measurement.kinetics.peaks import Peak
from ignition.physics.kinetics import GAS_CONSTANT

MOST_MISSING = 0.01  # of the reaction, before the range starts
_FOOT = 0.02  # of the reaction


def _lost(peak: Peak, activation: float) -> tuple[Floats, Floats]:
    """The conversion and the rate that a run lacks, for each unit of conversion reached before its range."""
    elapsed = peak.times - peak.times[0]
    start = peak.temperatures[0]
    first_rate = peak.heating_rate * (activation / start**2 + 2 / start) * peak.is_heat_flow  # a mass has no baseline
    along = elapsed / elapsed[-1]
    return 1 + first_rate * elapsed * (1 - along / 2), first_rate * (1 - along)


def reacted_before(peak: Peak, energy: float) -> float:
    """The conversion at the start of the range, fitted to the foot with this activation energy in J/mol."""
    activation = energy / GAS_CONSTANT
    foot = slice(0, int(np.argmax(peak.conversion > _FOOT)) + 1)
    start, temperatures = peak.temperatures[0], peak.temperatures[foot]
    growth = (temperatures / start) ** 2 * np.exp(np.minimum(activation * (1 / start - 1 / temperatures), 300))
    seen = growth - _lost(peak, activation)[0][foot]
    return max(float(seen @ peak.conversion[foot] / (seen @ seen or 1)), 0.0)


def with_foot(peak: Peak, energy: float, reacted: float) -> Peak:
    """The same run, with what its range and its baseline hid if this share had `reacted` before it."""
    conversion, rate = (reacted * part for part in _lost(peak, energy / GAS_CONSTANT))
    whole = 1 + float(conversion[-1])
    return replace(
        peak,
        baseline=peak.baseline - peak.size * rate,
        conversion=(peak.conversion + conversion) / whole,
        rate=(peak.rate + rate) / whole,
        size=peak.size * whole,
    )
