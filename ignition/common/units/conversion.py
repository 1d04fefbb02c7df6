"""Units as people spell them. Pint supplies only each one's scale and offset."""

import math
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from numpy.typing import ArrayLike

from ignition.common.numerics.arrays import Floats, floats
from ignition.common.units.characters import LONGEST, plain

_FACTOR = r"\(*\s*(?:[^\W\d]|°)+(?:\s*\^\s*[+-]?[1-9])?(?:\s*\))*(?:\^[+-]?[1-9])?"
_UNIT = re.compile(rf"(?:1\s*/\s*)?(?>{_FACTOR})(?:\s*[*/]?\s*(?>{_FACTOR}))*+")
_SPELLINGS = {
    r"(?<=[^\W\d])(?=°)|(?<=\d)(?=[K°])": " ",  # g°C, m2K
    r"\bK(?=J|cal|g|W)": "k",
    r"(?<![^\W\d])(?:°\s*|(?i:deg(?:rees?)?[ _]?))(?i:c(?:elsius)?)\b|(?<![^\W\d])o?C\b|^(?i:celsius)$|摄氏度": "degC",
    r"(?<![^\W\d])(?:°\s*|(?i:deg(?:rees?)?[ _]?))(?i:f(?:ahrenheit)?)\b|^F$|^(?i:fahrenheit)$": "degF",
    r"°\s*K|\bKelvin\b": "K",
    r"O(?:hm|HM)[sS]?\b|欧姆": "ohm",
    r"^(?i:amps?|amperes?)$": "A",
    '^"$': "inch",
    r"\*\*": "^",
    r"[·⋅•]|(?<=[^\W\d])[.-](?=[^\W\d])": "*",
    r"(?<=[^\W\d])(?=-?[1-9]\b)": "^",  # m3, s-1
    r"\^\((-?[1-9])\)": r"^\1",
    r"^/": "1/",
    "^毫米$": "mm", "^厘米$": "cm", "^米$": "m", "^毫安$": "mA", "^安$": "A",
    "^小时$": "h", "^分钟$": "min", "^秒$": "s", "^天$": "d",
}  # fmt: skip

_PER_BULK = r"\s*[/*·⋅.]?\s*\(?\s*(?:[kK]g|k?mol|m\^?-?3|t\b|tonne|lb)"  # as in MJ/kg, where nobody means milli
_AFTER_MILLI = r"(?i:[mnsv]|secs?|bar)|g(?!\s*/)|G|L|T|CAL|OHMS?"
_AMBIGUOUS = {  # what Pint would make of each is seldom what was meant
    r"(?i:grs?)": "a gram (g) or a grain (grain)",
    r"(?i:tons?)": "a tonne (t), a short_ton or a long_ton",
    r"mt": "a tonne (t) or a thousandth of one (kg)",
    r"(?i:gal(?:lon)?s?)": "a US_liquid_gallon or an imperial_gallon",
    r"(?i:bbls?|barrels?)": "an oil_barrel or a smaller one (give it in L)",
    r"(?i:mils?)": "a millimetre (mm) or a thousandth of an inch (thou)",
    r"M(?i:a|amps?)": "a milliampere (mA); for a megaampere, write it out",
    rf"M[Jj](?!{_PER_BULK})": "a millijoule (mJ) or a megajoule (megajoule)",
    r"M[Ww]": "a milliwatt (mW) or a megawatt (megawatt)",
    rf"M(?:{_AFTER_MILLI})": "milli (m) and not mega (M); for mega, write the unit out",
    r"dB[uμ]": "decibels above a microwatt (dBuW), above a microvolt (dBuV) or above 0.775 V",
    r"Cal": "a calorie (cal) or a kilocalorie (kcal)",
    r"[PTGEZY][AmgsK]|[PEZY][JW]": "another unit, typed in capitals",
}
_LOGARITHMS = re.compile(r"dB|Np\b|(?i:decibel|neper|decade|oct)")
_DECIBEL_REFERENCES = {"dBm": "mW", "dBW": "W", "dBV": "V"} | {
    f"dB{prefix}{unit}": prefix + unit for prefix in "muμ" for unit in "WVA"
}


@dataclass(frozen=True)
class Unit:
    """SI = `scale` × value + `offset`."""

    name: str
    scale: float = 1.0
    offset: float = 0.0

    def to_si(self, value: ArrayLike) -> Floats:
        """Convert values from this unit to SI."""
        return floats(value) * self.scale + self.offset

    def from_si(self, value: ArrayLike) -> Floats:
        """Convert values from SI to this unit."""
        return (floats(value) - self.offset) / self.scale


COMMONEST = {  # by the SI unit. These are told without Pint, which takes half a second to load.
    "A": [Unit("mA", 1e-3)],
    "m": [Unit("mm", 1e-3), Unit("cm", 1e-2)],
    "s": [Unit("min", 60.0), Unit("h", 3600.0), Unit("d", 86_400.0)],
    "K": [Unit("°C", 1.0, 273.15)],
    "J/mol": [Unit("kJ/mol", 1e3)],
    "J/kg": [Unit("kJ/kg", 1e3), Unit("J/g", 1e3)],
}


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    return UnitRegistry()


def _spelt_for_pint(name: str) -> str:
    name = plain(name)
    for pattern, spelling in _SPELLINGS.items():
        name = re.sub(pattern, spelling, name)
    return name


def ambiguity(name: str) -> str | None:
    """Why a unit cannot be trusted, if part of it is commonly written for two different units."""
    for pattern, meanings in _AMBIGUOUS.items():
        if found := re.search(rf"(?<![^\W\d])(?:{pattern})(?![^\W\d])", plain(name[:LONGEST])):
            return f'"{found[0]}" could be {meanings}. Write which is meant.'
    return None


def is_decibels(name: str) -> bool:
    """Whether a unit is dB, or dB above some reference."""
    return bool(re.match(r"(?i)db|decibel", plain(name)))


def is_logarithmic(name: str) -> bool:
    """Whether a unit is a logarithm, which no scale and offset can convert."""
    return is_decibels(name) or bool(_LOGARITHMS.search(plain(name[:LONGEST])))


@lru_cache(maxsize=1024)
def unit_in(name: str, target: str) -> Unit | None:
    """How `name` converts to the unit `target`, or None unless both are sure, linear, and of one kind."""
    for unit in (Unit(target), *COMMONEST.get(target, ())):
        if name == unit.name:
            return unit
    if ambiguity(name) or ambiguity(target) or is_logarithmic(name) or is_logarithmic(target):
        return None
    source, goal = _spelt_for_pint(name[:LONGEST]), _spelt_for_pint(target[:LONGEST])
    # Handbooks write W/m·K and W/mK for W/(m K), and headings have capitals. Only what fits the target is taken.
    loose = re.sub(r"^([^/]+)/([^/]+)$", r"\1/(\2)", re.sub(r"(?<=[mg])K\b", " K", source))
    any_case = re.fullmatch("[A-Z][a-z]{2,}|C[Mm]|M|I[Nn]|F[Tt]|H[Rr]?|MIN|SEC|HOURS|DAYS", source)
    spellings = [source, loose, *([source.lower()] if any_case else [])]
    return next(filter(None, (_converted(spelling, goal, name) for spelling in spellings)), None)


def _converted(source: str, goal: str, name: str) -> Unit | None:
    if not (_UNIT.fullmatch(source) and _UNIT.fullmatch(goal)) or "delta" in source or "Δ" in source:
        return None
    try:
        zero, one = (float(_registry().Quantity(x, source).to(goal).magnitude) for x in (0.0, 1.0))
        roots = {_registry().get_root_units(unit)[1] for unit in (source, goal)}
    except Exception:  # Pint's parser raises a dozen unrelated kinds
        return None
    if len(roots) > 1:  # Pint takes an angle or a count for a plain number, and so 60 rpm for 6.28 Hz
        return None
    scale = float(f"{one - zero:.12g}") if zero else one
    return Unit({"degC": "°C", "degF": "°F"}.get(source, plain(name)), scale, zero) if 0 < scale < math.inf else None


def _decibels_per_decade(unit: str | None) -> int | None:
    """20 for a current or a voltage, 10 for a power or an energy, and None for any other unit."""
    kinds = {"A": 20, "V": 20, "W": 10, "J": 10}
    if not unit:
        return None
    if prefixed := re.fullmatch("[kmμunKM]?([AVWJ])", plain(unit)):  # a ratio is the same in mA as in MA
        return kinds[prefixed[1]]
    return next((factor for si, factor in kinds.items() if unit_in(unit, si)), None)


def decibels(level: float, reference: float, unit: str | None) -> float | None:
    """How far a level lies above a reference, in dB. None if the unit has no dB, or either is not above zero."""
    if unit and is_decibels(unit):
        return level - reference
    per_decade = _decibels_per_decade(unit)
    return per_decade * math.log10(level / reference) if per_decade and min(level, reference) > 0 else None


def raised_by(level: float, gain: float, unit: str | None) -> float | None:
    """The level that lies `gain` dB above another. None if the unit has no dB, or the level is not above zero."""
    if unit and is_decibels(unit):
        return level + gain
    per_decade = _decibels_per_decade(unit)
    return float(f"{level * 10 ** (gain / per_decade):.12g}") if per_decade and level > 0 else None


def converted_level(level: float, name: str, target: str) -> float | None:
    """A level in the unit `target`, where either unit may be one such as dBm. None if it has no value there."""
    if unit := unit_in(name, target):
        return float(unit.to_si(level))
    own, goal = (_DECIBEL_REFERENCES.get(plain(one)) for one in (name, target))
    per_decade = _decibels_per_decade(own or goal)
    if not per_decade or not (unit := unit_in(own or name, goal or target)) or (own and abs(level) > 1000):
        return None
    linear = float(unit.to_si(10 ** (level / per_decade) if own else level))
    return decibels(linear, 1, goal) if goal else linear
