"""Kinds of quantity, each read from a number and its unit into SI."""

import math
import re
from dataclasses import dataclass
from typing import Any, Literal

from ignition.common.errors import AmbiguousInputError, InputError
from ignition.common.messages import named
from ignition.common.units.characters import LONGEST, plain
from ignition.common.units.conversion import Unit, ambiguity, unit_in

_QUANTITY = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)\s*(.*)", re.S)
_USUAL_UNITS = {
    "m": ["cm", "mm", "m"],
    "m^3": ["mL", "L", "m^3"],
    "K": ["°C", "K"],
    "A": ["mA", "A"],
    "s": ["min", "s", "h"],
}
_IN_CAPITALS = {  # by the SI unit. ML and MG are not here, since a tank may hold megalitres, and a silo megagrams.
    "m": "MM",
    "m^3": r"CC|[CDM]?M\^?3",
    "s": "[MU]?S",
    "kg": "K?G",
}


class Si(float):
    """A number that is already in SI, and so needs no unit."""


def number_and_unit(text: str) -> tuple[float, str]:
    """Split a typed level into its number and its unit, which may be missing."""
    found = _QUANTITY.fullmatch(plain(text)) if len(text) <= LONGEST else None
    if not found or re.match(r"[-+*^×,.%(\d]", found[2]):
        raise InputError(
            f'the level "{text[:60]}" cannot be read. Write it as 1.2 or as "1200 mA", with a decimal point.'
        )
    return float(found[1]), found[2]


def known_unit(name: str, si: str) -> Unit | None:
    """The unit of a quantity whose kind is known, which settles some capitals: a time in S is not in siemens."""
    is_in_capitals = si in _IN_CAPITALS and re.fullmatch(_IN_CAPITALS[si], plain(name))
    return unit_in(name.lower() if is_in_capitals else name, si)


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
        """The unit of this name, refused unless it measures this kind of quantity."""
        if (unit := known_unit(name, self.si)) is None:
            raise InputError(
                ambiguity(name) or f'"{name}" is not a unit of {self.name}. Write it as in "{self.example}".'
            )
        return Unit(unit.name, unit.scale) if self.difference else unit

    def agreed_unit(self, stated: str | None, given: str | None, option: str) -> Unit:
        """The unit that a file states, or that the user gives for it with `option`. If both do, they must agree."""
        units = [self.unit(name) for name in (stated, given) if name]
        if not units:
            raise AmbiguousInputError(f"the {self.name} has no unit.", option, _USUAL_UNITS.get(self.si, [self.si]))
        if not math.isclose(units[0].scale, units[-1].scale) or not math.isclose(units[0].offset, units[-1].offset):
            raise InputError(
                f'the file is in "{stated}", but {named(option)} says "{given}". Correct one, or leave that out.'
            )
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
        number = float(found[1])
        name = found[2]
        if re.match(r",\s?\d", name):
            raise InputError(f'"{text}" has a comma in its number. Use a decimal point, and no thousands separator.')
        if re.match(r"[-+*^×x(]|/?\s*(?!1\s*/)\d", name):
            raise InputError(f'"{text}" holds arithmetic, which is not read. Give one number (1e3 for 10³). {remedy}')
        if name == "%" and self.example.endswith("%"):
            return self._checked(number / 100, text), Unit("%", 0.01)
        if not name and self.si and not (number == 0 and self.difference):
            raise InputError(f'"{text}" has no unit. {remedy}')
        if name and not (self.si and known_unit(name, self.si)):
            if self.si and (doubt := ambiguity(name)):
                raise InputError(f'in "{text}", {doubt}')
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
VOLUME = Measure("volume", "m^3", "200 L", usual=(1e-12, 1e7))
TEMPERATURE = Measure("temperature", "K", "400 K", usual=(200, 2000))
TEMPERATURE_SPREAD = Measure("temperature difference", "K", "10 K", difference=True)
CURRENT = Measure("current", "A", "100 mA", usual=(-1e4, 1e4))
CURRENT_SPREAD = Measure("current", "A", "10 mA", difference=True, usual=(0, 1e4))
TIME = Measure("time", "s", "48 h")
PULSE = Measure("time", "s", "2 ms")
HEAT_TRANSFER = Measure("heat transfer", "W/(m^2 K)", "10 W/(m^2 K)", usual=(0.01, 1e5))
CONDUCTIVITY = Measure("thermal conductivity", "W/(m K)", "0.4 W/(m K)", usual=(1e-3, 1e3))
ACTIVATION_ENERGY = Measure("molar energy", "J/mol", "150 kJ/mol", usual=(1e4, 1e6))
REACTION_HEAT = Measure("energy per mass", "J/kg", "2100 kJ/kg", usual=(1e4, 2e8))
DENSITY = Measure("density", "kg/m^3", "1790 kg/m^3", usual=(10, 25_000))
SPECIFIC_HEAT = Measure("specific heat", "J/(kg K)", "1000 J/(kg K)", usual=(50, 2e4))
SAMPLE_MASS = Measure("mass", "kg", "5 mg")
RATIO = Measure("plain number", "", "1.5")
