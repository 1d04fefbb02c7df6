"""The errors of a record that is fitted to curves."""

import math
from dataclasses import replace

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.measurement.kinetics.laws import LEAST_ENERGY_ERROR, LawFit
from ignition.measurement.kinetics.lines import arrhenius_lines
from ignition.physics.adiabatic import time_to_fastest
from ignition.physics.kinetics import GAS_CONSTANT
from ignition.physics.material import Material
from ignition.physics.reaction import reaction_of
from ignition.physics.uncertainty import Uncertainty

_BELOW = floats([60.0, 20.0])  # K under the coolest run's reaction: where storage is decided
_LEAST_SPEED_ERROR = 0.01  # in ln(rate), which runs that agree may still share
_USUAL_RISE = 250.0  # K, of the material whose time to runaway stands for a law's speed in storage


def _storage_speeds(material: Material, temperatures: Floats) -> Floats:
    """The logs of what decides storage, at these temperatures: the fastest rate, and one over the time to runaway."""
    reaction = reaction_of(replace(material, reaction_heat=_USUAL_RISE, specific_heat=1.0), None, "A rate law")
    times = [max(time_to_fastest(reaction, one), 1e-300) for one in temperatures.tolist()]
    fastest: Floats = np.maximum(reaction.fastest(temperatures), 1e-300)
    return floats([np.log(fastest).tolist(), [-math.log(time) for time in times]])


def _as_arrhenius(changes: Floats, temperatures: Floats) -> Floats:
    """Changes of ln(rate) at two temperatures, as changes of E and of ln A. The last axis is the temperature."""
    coldness = 1 / (GAS_CONSTANT * temperatures)
    energy = (changes[..., 1] - changes[..., 0]) / (coldness[0] - coldness[1])
    return np.stack([energy, changes[..., 0] + energy * coldness[0]])


def _between_runs(fit: LawFit) -> Floats:
    """Independent errors of E and ln A, one a column, from the scatter of the runs' speeds."""
    if not fit.tells_energy:
        return floats([[0], [fit.speeds.std(ddof=1) / math.sqrt(len(fit.speeds))]])
    line = arrhenius_lines(fit.temperatures, fit.speeds)
    return np.array([[line.error, 0], [line.error * line.pivot, line.ordinate_error]], dtype=float)


def law_uncertainty(fit: LawFit, coolest: float, heats: Floats) -> Uncertainty | None:
    """The errors of a law's speed in storage: those that the runs share, their scatter, and leaving out each shape."""
    if (runs := len(fit.speeds)) < 2:
        return None
    temperatures = coolest - _BELOW
    speeds = floats([_storage_speeds(fit.model.material(one), temperatures) for one in fit.without_each_run()])
    changes = (speeds - speeds.mean(axis=0)) * math.sqrt((runs - 1) / runs)
    less_sure = int((changes**2).sum(axis=(0, 2)).argmax())
    pivot = 1 / (GAS_CONSTANT * fit.model.middle)
    energy_error = math.hypot(LEAST_ENERGY_ERROR, fit.unexplained_rise)
    shared = floats([[energy_error, 0], [energy_error * pivot, _LEAST_SPEED_ERROR]])
    parts = np.hstack([shared, _between_runs(fit), _as_arrhenius(changes[:, less_sure], temperatures)])
    return uncertainty_of(parts @ parts.T, heats, freedom=runs - 2 if fit.tells_energy else runs - 1)


def uncertainty_of(covariance: Floats, heats: Floats, freedom: int) -> Uncertainty | None:
    """The errors of a record, from the covariance of E and ln A, and from the runs' heats."""
    energy, log_factor = np.sqrt(np.diag(covariance)).tolist()
    if not energy * log_factor:
        return None
    return Uncertainty(
        activation_energy=energy,
        log_frequency_factor=log_factor,
        correlation=min(float(covariance[0, 1]) / (energy * log_factor), 1.0),
        reaction_heat=float(np.log(heats).std(ddof=1)) / math.sqrt(len(heats)) if len(heats) > 1 else None,
        degrees_of_freedom=freedom,
    )
