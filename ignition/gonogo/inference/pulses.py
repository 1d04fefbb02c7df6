"""Which shots can support a requirement's pulse. Nothing is extrapolated from one pulse to another."""

from dataclasses import replace

import numpy as np

from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats
from ignition.common.units.conversion import is_decibels, unit_in
from ignition.common.units.measures import PULSE
from ignition.gonogo.designs.requirement import Requirement
from ignition.gonogo.fitting.shots import with_readings
from ignition.gonogo.inference.verdicts import FAILED, NOT_SHOWN, Finding, not_shown
from ignition.gonogo.logs.log import Log

_SAME = 1e-6  # relative
_TIME_UNITS = (("min", 60.0), ("s", 1.0), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9))


def _pulse_words(seconds: float) -> str:
    name, size = next((unit for unit in _TIME_UNITS if seconds >= unit[1] * (1 - _SAME)), _TIME_UNITS[-1])
    return f"{seconds / size:.6g} {name}"


def _ends(values: list[str]) -> str:
    return " to ".join(dict.fromkeys(values))


def tested_pulse(log: Log) -> str | None:
    """The pulse of a log's shots in words, if it is known."""
    pulses = log.shots.readings.get("pulse")
    return None if pulses is None or not len(pulses) else _ends([_pulse_words(end(pulses)) for end in (min, max)])


def tested_temperature(log: Log) -> str | None:
    """The temperature of a log's shots in words, if it is known."""
    kelvins = log.shots.readings.get("temperature")
    if kelvins is None or not len(kelvins):
        return None
    return log.heading.temperature or _ends([f"{round(end(kelvins) - 273.15, 1) + 0:g}" for end in (min, max)]) + " °C"


def with_pulse(log: Log, pulse: str | None) -> Log:
    """A log with the pulse that the user states, which must not contradict its own."""
    if pulse is None:
        return log
    with located(named("pulse")):
        seconds = PULSE.read(pulse)[0]
    if not np.allclose(log.shots.readings.get("pulse", seconds), seconds, rtol=_SAME, atol=0):
        raise InputError(
            f"{log.name}: it was fired with {tested_pulse(log)}, and not {pulse}. Leave {named('pulse')} out."
        )
    return replace(log, shots=with_readings(log.shots, {"pulse": np.full(len(log.shots.levels), seconds)}))


def _longer_is_surer(log: Log, falling: bool) -> bool:
    """Whether a longer pulse at the same level fires whatever a shorter one does. That is not so for an energy."""
    unit = log.unit or ""
    is_a_rate = any(unit_in(unit, si) for si in ("A", "V", "W")) or (is_decibels(unit) and unit[-1] in "AVWm")
    return is_a_rate and not falling


def _easier_by(log: Log, requirement: Requirement) -> Floats:
    """For each shot, how far its pulse lies from the required one on the easier side, as a log of their ratio."""
    ratio = np.log(log.shots.readings["pulse"] / PULSE.read(requirement.pulse)[0])
    return np.where(np.abs(ratio) < _SAME, 0, requirement.side * ratio)


def why_unsupported(log: Log, requirement: Requirement, falling: bool) -> str | None:
    """Why a log's shots cannot show a requirement, in a sentence; or None if they can."""
    if requirement.pulse is None:
        return None
    if (tested := tested_pulse(log)) is None:
        return f"The log does not state its pulse, so it cannot support one of {requirement.pulse}. State it."
    easier = _easier_by(log, requirement)
    if np.any(easier > 0):
        way = "shorter" if requirement.side > 0 else "longer"
        return f"Shots with a pulse of {tested} cannot support a {way} one, of {requirement.pulse}."
    if np.any(easier) and not _longer_is_surer(log, falling):
        return (
            f"The level is not a current, a voltage or a power, so shots support only their own pulse: {tested}, and "
            f"not {requirement.pulse}."
        )
    return None


def _can_refute(log: Log, requirement: Requirement, falling: bool) -> bool:
    """Whether a failure of these shots is a failure of the requirement, since their pulse was no harder."""
    if requirement.pulse is None:
        return True
    if "pulse" not in log.shots.readings:
        return False
    easier = _easier_by(log, requirement)
    return bool(np.all(easier >= 0) if _longer_is_surer(log, falling) else not np.any(easier))


def refutation(counted: Finding | None, log: Log, requirement: Requirement, falling: bool) -> Finding | None:
    """What is `counted` against a requirement, unless a harder pulse, or an unknown one, may be to blame."""
    return counted if _can_refute(log, requirement, falling) else None


def if_unsupported(
    counted: Finding | None, log: Log, requirement: Requirement, falling: bool, method: str
) -> Finding | None:
    """The finding of shots whose pulse cannot show a requirement, if it cannot. They may still refute it."""
    if (reason := why_unsupported(log, requirement, falling)) is None:
        return None
    return refutation(counted, log, requirement, falling) or not_shown(method, reason)


def allowing_for_the_pulse(found: Finding, log: Log, requirement: Requirement, falling: bool) -> Finding:
    """Shots that fail with a harder pulse than is required have not failed the requirement."""
    if found.verdict != FAILED or _can_refute(log, requirement, falling):
        return found
    reason = f"{found.reason or 'The shots fail.'} But their pulse is harder than the required one."
    return replace(found, verdict=NOT_SHOWN, limit=None, reason=reason)
