"""What was typed into a form."""

from collections.abc import Iterable, Mapping
from typing import Any

from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.units.measures import Measure
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.catalogue import REQUIREMENT, setting_names
from ignition.gonogo.designs.requirement import Specification
from ignition.gonogo.logs.typed import typed_design, typed_specification, typed_value, unit_of_need
from ignition.web.fields import FIELDS


class Form:
    """The fields that are filled in. An empty one reads as None."""

    def __init__(self, values: Mapping[str, str]) -> None:
        self.values = {key: value.strip() for key, value in values.items() if value.strip()}

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def text(self, key: str) -> str:
        """Return a field as it was typed."""
        return self.values.get(key, "")

    def among(self, keys: Iterable[str]) -> dict[str, Any]:
        """Return those of these fields that are filled in, as they were typed."""
        return {key: self.values[key] for key in keys if key in self}

    def value(self, key: str, unit: str | None = None) -> Any:
        """Read a field as its option's kind of value. A level is in `unit`."""
        return typed_value(key, FIELDS[key], self.values.get(key), unit, "log_scale" in self)

    def quantity(self, key: str, measure: Measure) -> float | None:
        """Read a field that carries its unit, in SI."""
        with located(named(key)):
            return measure.read(self.text(key))[0] if key in self else None

    def require(self, *keys: str) -> None:
        """Refuse the form if any of these fields is empty."""
        for key in keys:
            if key not in self:
                raise InputError(f"{named(key)} is empty. Fill it in.")

    def unit(self) -> str | None:
        """Return the unit of a new test: the one given, or else the requirement's."""
        return self.text("unit") or unit_of_need(self.values)

    def need(self, unit: str | None, base: Specification | None = None) -> Specification | None:
        """Read the requirement, over that of a log; or None if there is none."""
        return typed_specification(self.among(REQUIREMENT), unit, base)

    def settings(self) -> dict[str, Any]:
        """Return the settings of the design that is chosen. The form also holds those of the others, unseen."""
        return self.among(key for key in setting_names(self.text("design")) if key not in REQUIREMENT)

    def design(self, unit: str | None, need: Specification | None, rig_of: Design | None = None) -> Design:
        """Make the design that is chosen."""
        return typed_design(self.text("design"), self.settings(), unit, need, rig_of)


def as_typed(values: Mapping[str, object]) -> dict[str, str]:
    """Write settings as a form holds them."""

    def typed(value: object) -> str:
        return ", ".join(map(typed, value)) if isinstance(value, tuple) else str(value).removesuffix(".0")

    return {key: typed(value) for key, value in values.items() if value is not None and value is not False}
