"""Requirements and designs as the user types them, with their levels brought into the log's unit."""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.options import Kind, Option
from ignition.common.units.characters import plain
from ignition.common.units.conversion import ambiguity, converted_level, is_decibels, is_logarithmic, raised_by, unit_in
from ignition.common.units.measures import PULSE, TEMPERATURE, number_and_unit
from ignition.gonogo.designs.aimed import Aimed
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.catalogue import DESIGNS, REQUIREMENT, SETTINGS, make_designs, rig_settings
from ignition.gonogo.designs.requirement import Specification


def unit_of(*levels: float | str | None) -> str | None:
    """The first unit among some typed levels."""
    return next(filter(None, (number_and_unit(level)[1] for level in levels if isinstance(level, str))), None)


def unit_of_need(typed: Mapping[str, Any]) -> str | None:
    """The first unit among the levels of a typed requirement."""
    return unit_of(*(typed.get(key) for key in ("all_fire", "no_fire", "stray")))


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


def aim_of(design: Design | None) -> Specification | None:
    """The requirement that a design aims at, if it aims at one."""
    return design.need if isinstance(design, Aimed) else None


def _could_be_one_number(text: str) -> bool:
    """Whether a comma in a list may be a decimal comma or a thousands separator, as in 1,2 or 1,200."""
    pairs = re.findall(r"(?<![\d.])(\d+),(?=(\d+)(?![\d.]))", text)
    if any(re.match(r"0\d", second) for _, second in pairs) or (pairs and re.search(r";|\d\s+\d|,\s", text)):
        return True
    if text.count(",") != 1 or not pairs:
        return False
    first, second = map(int, pairs[0])
    return not 10 <= first < second < 10 * first


def levels_in(text: str, unit: str | None) -> tuple[float, ...]:
    """A typed list of levels, in `unit`. A unit after the last holds for all those that have none."""
    if _could_be_one_number(text := plain(text)):
        raise InputError(
            f'in "{text[:60]}" a comma could be part of a number. Use a decimal point and no thousands separator, and '
            'put a space after each comma between levels: "1, 2".'
        )
    parts = [part for part in re.split(r"\s*[,;]\s*|\s+(?=[-+.]?\d)", text) if part]
    last = unit_of(*parts[-1:]) or ""
    return tuple(level_in(part if unit_of(part) else f"{part} {last}", unit) or 0.0 for part in parts)


def _number(text: str, kind: Kind) -> float:
    with suppress(ValueError):
        return int(plain(text)) if kind == Kind.COUNT else float(plain(text))
    if kind == Kind.COUNT:
        raise InputError(f'"{text[:60]}" is not a whole number. Give one, such as 30.')
    raise InputError(f'"{text[:60]}" is not a plain number. Use a decimal point and no unit, and 0.999 for 99.9 %.')


def gain_of(margin: object) -> float:
    """A typed margin, in dB."""
    found = re.fullmatch(r"\+?(\d{1,3}(?:\.\d+)?) ?db", plain(str(margin)), re.I)
    if not found:
        raise InputError(f'"{str(margin)[:60]}" is not a margin in decibels. Write it as in "20 dB".')
    return float(found[1])


_QUANTITIES: dict[Kind, Callable[[object], object]] = {
    Kind.TIME: PULSE.read,
    Kind.TEMPERATURE: TEMPERATURE.read,
    Kind.DECIBELS: gain_of,
}


def typed_value(name: str, option: Option, typed: Any, unit: str | None, log_scale: bool = False) -> Any:
    """An option's value, from its text. Any other value is taken as it is."""
    if option.kind in _QUANTITIES and typed is not None:
        with located(named(name)):
            _QUANTITIES[option.kind](typed)
        return " ".join(typed.split())
    if not isinstance(typed, str):
        return typed
    with located(named(name)):
        match option.kind:
            case Kind.LEVEL:
                return level_in(typed, unit)
            case Kind.LEVELS:
                return levels_in(typed, unit)
            case Kind.STEP | Kind.SPREAD:
                return spread_in(typed, unit, log_scale and option.kind == Kind.SPREAD)
            case Kind.NUMBER | Kind.COUNT:
                return _number(typed, option.kind)
    return True if option.kind == Kind.SWITCH else typed


def typed_settings(typed: Mapping[str, Any], unit: str | None) -> dict[str, Any]:
    """A design's settings, with their levels in `unit`."""
    log_scale = bool(typed.get("log_scale"))
    return {key: typed_value(key, SETTINGS[key], value, unit, log_scale) for key, value in typed.items()}


def _above_stray(stated: Mapping[str, Any], unit: str | None) -> float:
    """The no-fire level that a stray level and its margin ask for."""
    if stated.get("stray") is None:
        raise InputError(f"{named('margin')} is a margin above a stray level. Give that as {named('stray')}.")
    if (level := raised_by(stated["stray"], gain_of(stated["margin"]), unit)) is None:
        raise InputError(
            f"a margin in dB needs a current, a voltage, a power or an energy above zero, and the stray level is "
            f"{stated['stray']:g} {unit or 'with no unit'}. Give {named('no_fire')} instead."
        )
    return level


def given_of(typed: Mapping[str, Any]) -> dict[str, Any]:
    """What was given. A switch that is off was not, so it cannot relax a log's own requirement."""
    return {key: value for key, value in typed.items() if value is not None and value is not False}


def specification_of(typed: Mapping[str, Any], unit: str | None, base: Specification | None = None) -> Specification:
    """The requirement that is given. What is None or missing comes from `base`, or has its usual value."""
    given = {key: typed_value(key, REQUIREMENT[key], value, unit) for key, value in given_of(typed).items()}
    stated = (asdict(base) if base else {}) | given
    if "margin" in given or (stated.get("margin") and given.keys() & {"stray", "no_fire"}):
        stated["no_fire"] = max(_above_stray(stated, unit), given.get("no_fire", -math.inf))
    return Specification(**stated)


def typed_specification(
    typed: Mapping[str, Any], unit: str | None, base: Specification | None = None
) -> Specification | None:
    """The same, or None if nothing is given and there is no `base`."""
    return specification_of(typed, unit, base) if typed or base else None


def typed_designs(
    names: list[str],
    typed: Mapping[str, Any],
    unit: str | None,
    need: Specification | None,
    rig_of: Design | None = None,
) -> list[Design]:
    """Each design takes the settings that it knows, the `need` if it aims, and the rig of an earlier design."""
    if not names and (stray := next((key for key in typed if key != "falling"), None)):
        raise InputError(f"{named(stray)} is a design's setting. Add {named('design')}: {', '.join(DESIGNS)}.")
    offered = (rig_settings(rig_of) if rig_of else {}) | (vars(need) if need else {})
    return make_designs(names, typed_settings(typed, unit), offered)


def typed_design(
    name: str, typed: Mapping[str, Any], unit: str | None, need: Specification | None, rig_of: Design | None = None
) -> Design:
    """The one design of this name."""
    return typed_designs([name], typed, unit, need, rig_of)[0]


def stated_design(
    name: str | None, typed: Mapping[str, Any], unit: str | None, need: Specification | None
) -> Design | None:
    """The design that the user states for a log, if any."""
    return next(iter(typed_designs([name] if name else [], typed, unit, need)), None)
