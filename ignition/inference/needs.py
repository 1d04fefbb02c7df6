"""A requirement as the user types it, with its levels brought into the log's unit."""

from dataclasses import asdict

from ignition.designs.aimed import Aimed
from ignition.designs.base import Design
from ignition.designs.requirement import Need
from ignition.errors import InputError
from ignition.units.conversion import ambiguity, converted_level, is_decibels, is_logarithmic, unit_in
from ignition.units.measures import number_and_unit


def unit_of(*levels: float | str | None) -> str | None:
    """The first unit among some typed levels."""
    return next(filter(None, (number_and_unit(level)[1] for level in levels if isinstance(level, str))), None)


def level_in(level: float | str | None, unit: str | None) -> float | None:
    """A level as a number in `unit`. A plain number is in that unit already."""
    if not isinstance(level, str):
        return level
    number, own = number_and_unit(level)
    if not own:
        return number
    if not unit:
        raise InputError(
            f'the level "{level}" has a unit, and the log has none. Give a plain number in the unit of its levels.'
        )
    if (converted := converted_level(number, own, unit)) is not None:
        return float(f"{converted:.12g}")
    if doubt := ambiguity(own):
        raise InputError(f'in the level "{level}", {doubt}')
    if doubt := ambiguity(unit):
        raise InputError(f'the level "{level}" cannot be put in the unit of the log: {doubt} Or give a plain number.')
    if is_logarithmic(own) or is_logarithmic(unit):
        raise InputError(f'the level "{level}" has no value in "{unit}". Give it in {unit}.')
    raise InputError(f'the level "{level}" is not in a unit of the same kind as "{unit}". Correct it.')


def spread_in(spread: str, unit: str | None, log: bool) -> float:
    """A typed difference of levels as a number in `unit`. On a `log` scale it is a plain number, as a log is."""
    number, own = number_and_unit(spread)
    if not own:
        return number
    if log:
        raise InputError(f'"{spread}" has a unit, but on a log scale it is of ln(level). Give a number with no unit.')
    if unit and own == "dB" and is_decibels(unit):
        return number
    if unit and (is_logarithmic(own) or is_logarithmic(unit)) and not unit_in(own, unit):
        wanted = "dB" if is_decibels(unit) else unit
        raise InputError(f'the spread "{spread}" has no one size in "{unit}". Give it in {wanted}.')
    return float(f"{(level_in(spread, unit) or 0) - (level_in(f'0 {own}', unit) or 0):.12g}")


def aim_of(design: Design | None) -> Need | None:
    """The requirement that a design aims at, if it aims at one."""
    return design.need if isinstance(design, Aimed) else None


def need_of(
    all_fire: float | str | None,
    no_fire: float | str | None,
    reliability: float | None,
    confidence: float | None,
    *,
    unit: str | None,
    base: Need | None = None,
) -> Need:
    """The requirement that is given. What is not given comes from `base`, or has its usual value."""
    given = {
        "all_fire": level_in(all_fire, unit),
        "no_fire": level_in(no_fire, unit),
        "reliability": reliability,
        "confidence": confidence,
    }
    return Need(**(asdict(base) if base else {}) | {key: value for key, value in given.items() if value is not None})
