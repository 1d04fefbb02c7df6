"""Which law a record holds, and the errors of that law."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.measurement.kinetics.laws import TABLE, LawFit
from ignition.measurement.kinetics.lines import arrhenius_lines
from ignition.measurement.kinetics.tracks import Tracks
from ignition.physics.adiabatic import time_to_fastest
from ignition.physics.kinetics import GAS_CONSTANT
from ignition.physics.material import Material
from ignition.physics.reaction import reaction_of
from ignition.physics.uncertainty import Uncertainty

_EARLY = 0.05  # the share reacted, up to which a law's misfit is also judged alone
_WITHIN_NOISE = 1.5  # a misfit, in sds of the noise, that no law need beat
_WORTH_A_CONSTANT = 12.0  # the fall in χ² for which a richer law is taken
_BELOW = floats([60.0, 20.0])  # K under the coolest run's reaction: where storage is decided
_LEAST_ENERGY, _LEAST_SPEED = 400.0, 0.01  # J/mol, and in ln(rate): errors that runs which agree may still share
_USUAL_RISE = 250.0  # K, of the material whose time to runaway stands for a law's speed in storage


@dataclass(frozen=True)
class Misfit:
    """The residuals' root mean square, in sds of the noise: over the `whole` of the runs, and their `early` part."""

    whole: float
    early: float
    cells: int

    @classmethod
    def of(cls, residuals: Floats, tracks: Tracks) -> "Misfit":
        """Sum up residuals."""
        used = tracks.weight > 0
        early = used & (tracks.share < _EARLY)
        whole, first = (math.sqrt(np.sum(residuals[cells] ** 2) / max(cells.sum(), 1)) for cells in (used, early))
        return cls(whole, first, int(used.sum()))

    def is_as_good_as(self, other: "Misfit") -> bool:
        """Whether it is no worse than another, or within the noise, in both parts."""
        return self.whole <= max(other.whole, _WITHIN_NOISE) and self.early <= max(other.early, _WITHIN_NOISE)

    def is_beaten_by(self, other: "Misfit") -> bool:
        """Whether another is better by more than chance, or an error in a run's temperature, would make it."""
        gain = self.cells * (self.whole**2 - other.whole**2) / max(other.whole**2, 0.25)
        return gain > _WORTH_A_CONSTANT and (self.whole > 1.1 * other.whole or self.early > 1.15 * other.early)


def choose(misfits: Mapping[str, Misfit]) -> tuple[str, str]:
    """The simplest law that no richer one beats, if it fits as well as the table; and why, in a sentence."""
    laws = {name: one for name, one in misfits.items() if name != TABLE}
    best = min(laws.values(), key=lambda one: one.whole)
    name = next(name for name, one in laws.items() if not one.is_beaten_by(best))
    if TABLE not in misfits:
        return name, "It is the simplest law that fits the runs as well as any. They give no table."
    if laws[name].is_as_good_as(misfits[TABLE]):
        return name, "It is the simplest that fits as well as any."
    return TABLE, "No law fits the runs, and their first few percent, as well as it does."


def storage_speeds(material: Material, temperatures: Floats) -> Floats:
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
    return np.array([[line.error, 0], [line.error * line.pivot, line.height_error]], dtype=float)


def law_uncertainty(fit: LawFit, coolest: float, heats: Floats) -> Uncertainty | None:
    """The errors of a law's speed in storage: from the runs' speeds, and from leaving out each one's shape."""
    if (runs := len(fit.speeds)) < 2:
        return None
    temperatures = coolest - _BELOW
    speeds = floats([storage_speeds(fit.model.material(one), temperatures) for one in fit.without_each_run()])
    changes = (speeds - speeds.mean(axis=0)) * math.sqrt((runs - 1) / runs)
    less_sure = int((changes**2).sum(axis=(0, 2)).argmax())
    pivot = 1 / (GAS_CONSTANT * fit.model.middle)
    least = floats([[_LEAST_ENERGY, 0], [_LEAST_ENERGY * pivot, _LEAST_SPEED]])
    parts = np.hstack([least, _between_runs(fit), _as_arrhenius(changes[:, less_sure], temperatures)])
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
