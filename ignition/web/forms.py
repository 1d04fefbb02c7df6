"""What was typed into a form, as numbers, a requirement and a design."""

import re
from collections.abc import Mapping
from typing import Any

from ignition.designs.base import Design
from ignition.designs.catalogue import COUNTS, LEVELS, LISTS, SPREADS, SWITCHES, make_design, setting_names
from ignition.designs.requirement import Need
from ignition.errors import InputError, located
from ignition.files.typed import numbers
from ignition.inference.needs import level_in, need_of, spread_in, unit_of
from ignition.units.characters import plain
from ignition.web.fields import FIELDS, quoted

_REQUIREMENT = ("all_fire", "no_fire", "reliability")
_SETTING = re.compile(r"\b[a-z]+_[a-z]+\b")


class Form:
    """The fields that are filled in. An empty one reads as None, and an error names a field by its label."""

    def __init__(self, values: Mapping[str, str]) -> None:
        self.values = {key: value.strip() for key, value in values.items() if value.strip()}

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def text(self, key: str) -> str:
        """Return a field as it was typed."""
        return self.values.get(key, "")

    def number(self, key: str) -> float | None:
        """Read a field that holds a plain number."""
        if key not in self:
            return None
        try:
            return float(plain(self.text(key)))
        except ValueError:
            raise self._refusal(key, "Give a plain number with a decimal point, such as 0.999 for 99.9 %.") from None

    def spread(self, key: str, unit: str | None) -> float | None:
        """Read a difference of levels in `unit`, or the log of a level."""
        with located(quoted(key)):
            return spread_in(self.text(key), unit, log="log_scale" in self) if key in self else None

    def require(self, *keys: str) -> None:
        """Refuse the form if any of these fields is empty."""
        for key in keys:
            if key not in self:
                raise InputError(f"{quoted(key)} is empty. Fill it in.")

    def _refusal(self, key: str, remedy: str) -> InputError:
        return InputError(f'{quoted(key)} is "{self.text(key)[:60]}". {remedy}')

    def count(self, key: str) -> int | None:
        """Read a field that holds a whole number."""
        if key not in self:
            return None
        digits = plain(self.text(key))
        if not re.fullmatch(r"[0-9]{1,9}", digits):
            raise self._refusal(key, "Give a whole number, such as 30.")
        return int(digits)

    def level(self, key: str, unit: str | None) -> float | None:
        """Read a level in `unit`. It may have been typed with a unit of its own."""
        with located(quoted(key)):
            return level_in(self.values.get(key), unit)

    def unit(self) -> str | None:
        """Return the unit of a new test: the one given, or else the requirement's."""
        return self.text("unit") or unit_of(self.values.get("all_fire"), self.values.get("no_fire"))

    @property
    def states_need(self) -> bool:
        """Tell whether any part of a requirement is given."""
        return any(key in self for key in _REQUIREMENT)

    def need(self, unit: str | None, base: Need | None = None) -> Need:
        """Read the requirement, over that of a log."""
        levels = self.level("all_fire", unit), self.level("no_fire", unit)
        return need_of(*levels, self.number("reliability"), self.number("confidence"), unit=unit, base=base)

    def _setting(self, key: str, unit: str | None) -> object:
        if key in SWITCHES:
            return True
        if key in LISTS:
            return numbers(quoted(key), self.text(key))
        if key in LEVELS:
            return self.level(key, unit)
        if key in SPREADS or key == "resolution":
            return self.spread(key, unit)
        return self.count(key) if key in COUNTS else self.number(key)

    def design(self, name: str, unit: str | None, need: Need | None, usual: Mapping[str, Any] | None = None) -> Design:
        """Make the design of this name, with its settings as typed, or else as `usual`. Other designs' are not read."""
        keys = setting_names(name)
        typed = {key: self._setting(key, unit) for key in keys if key in self}
        offered = {**(usual or {}), **typed, **(vars(need) if need else {})}
        try:
            return make_design(name, {key: value for key, value in offered.items() if key in keys})
        except InputError as error:
            raise InputError(_SETTING.sub(_labelled, str(error))) from None


def _labelled(setting: re.Match[str]) -> str:
    return quoted(setting[0]) if setting[0] in FIELDS else setting[0]


def as_typed(values: Mapping[str, object]) -> dict[str, str]:
    """Write settings as a form holds them."""

    def typed(value: object) -> str:
        return ", ".join(map(typed, value)) if isinstance(value, tuple) else str(value).removesuffix(".0")

    return {key: typed(value) for key, value in values.items() if value is not None and value is not False}
