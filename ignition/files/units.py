"""Quantities typed with their units, read into SI. Pint supplies only each unit's scale and offset."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Literal

from numpy.typing import ArrayLike

from ignition.errors import InputError
from ignition.numerics.arrays import Floats, floats

LONGEST = 200

_POWER = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_SIGNS = str.maketrans({"−": "-", "–": "-", "‑": "-", "º": "°", "˚": "°", "\u200b": "", "\ufeff": "", "\u2060": ""})
_QUANTITY = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)\s*(.*)", re.S)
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

_AMBIGUOUS = {  # what Pint would make of each is seldom what was meant
    r"grs?": "a gram (g) or a grain (grain)",
    r"[Tt]ons?": "a tonne (t), a short_ton or a long_ton",
    r"mils?": "a millimetre (mm) or a thousandth of an inch (thou)",
    r"M[Aa]": "a milliampere (mA); for a megaampere, write it out",
    r"Mm|Ms|Mg(?!\s*/)|MV": "milli (m) and not mega (M); for mega, write the unit out",
    r"Cal": "a calorie (cal) or a kilocalorie (kcal)",
    r"[PTGEZY][AmgsK]|[PEZY][JW]": "another unit, typed in capitals",
}


def plain(text: str) -> str:
    """Full-width and look-alike characters as their plain forms. A superscript becomes a power, never a digit."""
    if text.isascii():
        return text.strip()
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(_POWER), text.translate(_SIGNS))
    return unicodedata.normalize("NFKC", text).strip()


@dataclass(frozen=True)
class Unit:
    """SI = `scale` × value + `offset`."""

    name: str
    scale: float = 1.0
    offset: float = 0.0

    def to_si(self, value: ArrayLike) -> Floats:
        return floats(value) * self.scale + self.offset

    def from_si(self, value: ArrayLike) -> Floats:
        return (floats(value) - self.offset) / self.scale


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


@lru_cache(maxsize=1024)
def unit_in(name: str, target: str) -> Unit | None:
    """How `name` converts to the unit `target`, or None if it is no unit of that kind."""
    if name == target:
        return Unit(name)
    if ambiguity(name):
        return None
    source, goal = _spelt_for_pint(name[:LONGEST]), _spelt_for_pint(target[:LONGEST])
    # Handbooks write W/m·K and W/mK for W/(m K), and headings have capitals. Only what fits the target is taken.
    loose = re.sub(r"^([^/]+)/([^/]+)$", r"\1/(\2)", re.sub(r"(?<=[mg])K\b", " K", source))
    any_case = re.fullmatch("[A-Z][a-z]{2,}|C[Mm]|M?M|I[Nn]|F[Tt]|H[Rr]?|MIN|SEC|HOURS|DAYS", source)
    spellings = [source, loose, *([source.lower()] if any_case else [])]
    return next(filter(None, (_converted(spelling, goal, name) for spelling in spellings)), None)


def _converted(source: str, goal: str, name: str) -> Unit | None:
    if not (_UNIT.fullmatch(source) and _UNIT.fullmatch(goal)) or "delta" in source or "Δ" in source:
        return None
    try:
        zero, one = (float(_registry().Quantity(x, source).to(goal).magnitude) for x in (0.0, 1.0))
    except Exception:  # Pint's parser raises a dozen unrelated kinds
        return None
    scale = float(f"{one - zero:.12g}") if zero else one
    return Unit({"degC": "°C", "degF": "°F"}.get(source, plain(name)), scale, zero) if 0 < scale < math.inf else None


class Si(float):
    """A number that is already in SI, and so needs no unit."""


@dataclass(frozen=True)
class Measure:
    """A kind of quantity. A `difference` has no offset: a spread of 5 °C is 5 K.

    A value outside the `usual` range, in SI, most likely has the wrong unit.
    """

    name: str
    si: str
    example: str
    sign: Literal["positive", "not negative", "any"] = "positive"
    difference: bool = False
    usual: tuple[float, float] = (-math.inf, math.inf)

    def unit(self, name: str) -> Unit:
        if (unit := unit_in(name, self.si)) is None:
            raise InputError(
                ambiguity(name) or f'"{name}" is not a unit of {self.name}. Write it as in "{self.example}".'
            )
        return Unit(unit.name, unit.scale) if self.difference else unit

    def agreed_unit(self, stated: str | None, given: str | None, flag: str) -> Unit:
        """The unit that a file states, or that the user gives for it with `flag`. If both do, they must agree."""
        units = [self.unit(name) for name in (stated, given) if name]
        if not units:
            raise InputError(f"the {self.name} has no unit. Put it in the heading, or give it with {flag}.")
        if not math.isclose(units[0].scale, units[-1].scale) or not math.isclose(units[0].offset, units[-1].offset):
            raise InputError(f'the file is in "{stated}", but {flag} says "{given}". Correct one, or leave {flag} out.')
        return units[0]

    def read(self, value: object) -> tuple[float, Unit]:
        """The value in SI, and the unit that it was typed in."""
        if isinstance(value, Si):
            return self._checked(float(value), f"{value:g} {self.si}".strip()), Unit(self.si)
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise InputError(f'{str(value)[:60]} is not a {self.name}. Write it as in "{self.example}".')
        return self._read_text(str(value))

    def _read_text(self, text: str) -> tuple[float, Unit]:
        if len(text) > LONGEST:
            raise InputError(f'"{text[:30]}…" is past the limit of {LONGEST} characters for a quantity. Shorten it.')
        remedy = f'Write it as in "{self.example}".'
        if not (found := _QUANTITY.fullmatch(plain(text))):
            raise InputError(f'"{text}" is not a finite number{" with a unit" if self.si else ""}. {remedy}')
        number, name = float(found[1]), found[2]
        if re.match(r",\s?\d", name):
            raise InputError(f'"{text}" has a comma in its number. Use a decimal point, and no thousands separator.')
        if re.match(r"[-+*^×x(]|/?\s*(?!1\s*/)\d", name):
            raise InputError(f'"{text}" holds arithmetic, which is not read. Give one number (1e3 for 10³). {remedy}')
        if not name and self.si and not (number == 0 and self.difference):
            raise InputError(f'"{text}" has no unit. {remedy}')
        if self.si and (doubt := ambiguity(name)):
            raise InputError(f'in "{text}", {doubt}')
        if name and not (self.si and unit_in(name, self.si)):
            raise InputError(f'"{text}" has the unit "{name}", which is not one of {self.name}. {remedy}')
        unit = self.unit(name) if name else Unit(self.si)
        return self._checked(number * unit.scale + unit.offset, text), unit

    def _checked(self, value: float, text: str) -> float:
        if not abs(value) < 1e300:
            raise InputError(f'"{text}" is too large. Give a finite {self.name}, such as "{self.example}".')
        if (value <= 0 and self.sign == "positive") or (value < 0 and self.sign == "not negative"):
            floor = "absolute zero" if self.si == "K" and not self.difference else "zero"
            bound = f"above {floor}" if self.sign == "positive" else "zero or more"
            raise InputError(f'"{text}" is out of range. This {self.name} must be {bound}, such as "{self.example}".')
        return value

    def __get_pydantic_core_schema__(self, *_: object) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_plain_validator_function(lambda value: self.read(value)[0])


LENGTH = Measure("length", "m", "0.5 m", usual=(1e-6, 1e3))
TEMPERATURE = Measure("temperature", "K", "400 K", usual=(150, 2000))
TEMPERATURE_SPREAD = Measure("temperature difference", "K", "10 K", difference=True)
CURRENT = Measure("current", "A", "100 mA", usual=(-1e4, 1e4))
CURRENT_SPREAD = Measure("current", "A", "10 mA", difference=True, usual=(0, 1e4))
TIME = Measure("time", "s", "48 h")
HEAT_TRANSFER = Measure("heat transfer", "W/(m^2 K)", "10 W/(m^2 K)", usual=(0.01, 1e5))
CONDUCTIVITY = Measure("thermal conductivity", "W/(m K)", "0.4 W/(m K)", usual=(1e-3, 1e3))
ACTIVATION_ENERGY = Measure("molar energy", "J/mol", "150 kJ/mol", usual=(1e4, 1e6))
RATIO = Measure("plain number", "", "1.5")
