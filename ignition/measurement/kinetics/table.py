"""Friedman's lines as a material's table of kinetics: its rows, its errors, and the curves that it predicts."""

import math
from collections.abc import Sequence

import numpy as np

from ignition.common.numerics.arrays import Bools, Floats, floats
from ignition.measurement.kinetics.lines import CONVERSIONS, Lines, clear_of_noise
from ignition.measurement.kinetics.peaks import Peak
from ignition.physics.kinetics import GAS_CONSTANT, Measured
from ignition.physics.uncertainty import Uncertainty

_FEWEST_ROWS = 20
_STEPS = 600


def trusted(peaks: Sequence[Peak], lines: Lines, shifts: Floats) -> Bools:
    """Which lines may be carried down to a storage temperature. `shifts` is how far a baseline moves each energy."""
    is_firm = np.hypot(lines.error, shifts) < 0.3 * lines.energy
    is_possible = (lines.energy > 1e4) & (np.abs(lines.log_factor - 250) < 340)
    return clear_of_noise(peaks) & is_firm & is_possible


def measured(peaks: Sequence[Peak], lines: Lines, kept: Bools) -> Measured | None:
    """The table of the lines that are `kept`, or None if they are too few."""
    if kept.sum() < _FEWEST_ROWS:
        return None
    rows = np.column_stack([CONVERSIONS, lines.energy.round(1), lines.log_factor.round(5)])[kept]
    coolest = min(float(peak.at(CONVERSIONS[kept][:1])[0][0]) for peak in peaks)
    return Measured(tuple(map(tuple, rows.tolist())), coolest)


def uncertainty(lines: Lines, others: Sequence[Lines], kept: Bools, runs: int, heats: Floats) -> Uncertainty | None:
    """The mean covariance of the earlier half of the lines, with the largest move that another baseline makes."""
    early = np.flatnonzero(kept)[: kept.sum() // 2]
    slope_only = np.stack([lines.error, lines.error * lines.pivot])[:, early]
    height_only = np.stack([0 * lines.error, lines.height_error])[:, early]
    moves = [np.stack([one.energy - lines.energy, one.log_factor - lines.log_factor])[:, early] for one in others]
    largest = max(map(np.nan_to_num, moves), key=lambda move: float(move[0] @ move[0]), default=0 * slope_only)
    parts = np.hstack([slope_only, height_only, largest])
    covariance = parts @ parts.T / len(early)
    energy, log_factor = np.sqrt(np.diag(covariance)).tolist()
    if not energy * log_factor:
        return None
    return Uncertainty(
        activation_energy=energy,
        log_frequency_factor=log_factor,
        correlation=min(float(covariance[0, 1]) / (energy * log_factor), 1.0),
        reaction_heat=float(np.log(heats).std(ddof=1)) / math.sqrt(runs) if len(heats) > 1 else None,
        degrees_of_freedom=runs - 2,
    )


def predicted(table: Measured, peaks: Sequence[Peak]) -> list[Floats]:
    """The conversion that a table gives at each point of each run, from that run's own temperatures."""
    conversions, energies, log_factors = table.columns
    times = np.array([np.linspace(peak.times[0], peak.times[-1], _STEPS) for peak in peaks])
    temperatures = np.array([np.interp(own, p.times, p.temperatures) for own, p in zip(times, peaks, strict=True)])
    step = times[:, 1] - times[:, 0]

    def gain(share: Floats, temperature: Floats) -> Floats:
        energy = np.interp(share, conversions, energies)
        log_rate = np.interp(share, conversions, log_factors) - energy / (GAS_CONSTANT * temperature)
        return floats(step * np.exp(log_rate))

    shares = np.zeros(times.shape)
    for index in range(1, _STEPS):
        before = shares[:, index - 1]
        halfway = before + gain(before, temperatures[:, index - 1]) / 2
        shares[:, index] = np.minimum(before + gain(halfway, temperatures[:, index - 1 : index + 1].mean(axis=1)), 1)
    return [floats(np.interp(peak.times, *own)) for peak, *own in zip(peaks, times, shares, strict=True)]
