"""Arrhenius lines through several runs: Kissinger's of the peaks, and Friedman's at each share reacted."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Bools, Floats, floats
from ignition.measurement.kinetics.peaks import Peak
from ignition.physics.kinetics import GAS_CONSTANT

CONVERSIONS = np.concatenate([[0.002, 0.003, 0.005, 0.007, 0.01, 0.015], np.arange(2, 99) / 100])
_ABOVE_NOISE = 10


@dataclass(frozen=True)
class Lines:
    """Lines y = `log_factor` − `energy`/RT, with the standard `error` of each energy.

    Each line is surest at 1/RT = `pivot`, where its ordinate has the standard error `ordinate_error`.
    """

    energy: Floats
    log_factor: Floats
    error: Floats
    pivot: Floats
    ordinate_error: Floats


@np.errstate(all="ignore")
def arrhenius_lines(temperatures: Floats, y: Floats) -> Lines:
    """By least squares. The first axis is the run."""
    x = 1 / (GAS_CONSTANT * temperatures)
    pivot, ordinate = x.mean(axis=0), y.mean(axis=0)
    spread = ((x - pivot) ** 2).sum(axis=0)
    energy = -((x - pivot) * (y - ordinate)).sum(axis=0) / spread
    variance = ((y - ordinate + energy * (x - pivot)) ** 2).sum(axis=0) / (len(x) - 2)
    return Lines(energy, ordinate + energy * pivot, np.sqrt(variance / spread), pivot, np.sqrt(variance / len(x)))


def kissinger(peaks: Sequence[Peak]) -> Lines:
    """ln(β/T²) against 1/RT, for the heating rate β and the temperature T of each peak."""
    temperatures = floats([peak.temperature for peak in peaks])
    return arrhenius_lines(temperatures, np.log(floats([peak.heating_rate for peak in peaks]) / temperatures**2))


@np.errstate(all="ignore")
def friedman(peaks: Sequence[Peak]) -> Lines:
    """ln(dα/dt) against 1/RT at each of `CONVERSIONS`. A line is NaN where some run's rate is not above zero."""
    temperatures, rates = np.stack([peak.at(CONVERSIONS) for peak in peaks], axis=1)
    return arrhenius_lines(temperatures, np.log(rates))


def clear_of_noise(peaks: Sequence[Peak]) -> Bools:
    """At which of `CONVERSIONS` every run's rate stands clear of its noise, and of the foot of its peak."""
    floors = [max(_ABOVE_NOISE * peak.noise, peak.rate[peak.top] / 200) for peak in peaks]
    rates = floats([peak.at(CONVERSIONS)[1] for peak in peaks])
    return np.asarray((floors < rates.T).all(axis=1))
