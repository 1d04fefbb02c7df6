"""The designs by name, and their settings."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any

from ignition.common.errors import InputError, check_choice
from ignition.common.messages import named
from ignition.common.options import Kind, Option, options_of
from ignition.gonogo.designs.aimed import Aimed
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.bruceton import Bruceton
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.langlie import Langlie
from ignition.gonogo.designs.neyer import Neyer
from ignition.gonogo.designs.ostr import Ostr
from ignition.gonogo.designs.requirement import Specification
from ignition.gonogo.designs.three_pod import ThreePod

_KINDS: tuple[type[Design], ...] = (Bruceton, Langlie, Ostr, Neyer, ThreePod, Aimed, Fixed)
DESIGNS = {kind.name: kind for kind in _KINDS}

DESIGN = Option("Design", "The rule for the next level.", choices=tuple(DESIGNS))
PLANNED = Option("Planned shots", "The count of valid shots that is fixed beforehand.", Kind.COUNT)
REQUIREMENT = options_of(Specification)
RIG = options_of(Design)  # every design has these
SETTINGS = {key: one for kind in _KINDS for key, one in options_of(kind).items() if key not in RIG} | RIG


def setting_names(name: str) -> list[str]:
    """A design's own settings, then those of the rig."""
    return [*(key for key in options_of(DESIGNS[check_choice("design", name, DESIGNS)]) if key not in RIG), *RIG]


def needed_settings(name: str) -> list[str]:
    """The settings that a design cannot do without."""
    return [field.name for field in fields(DESIGNS[check_choice("design", name, DESIGNS)]) if field.default is MISSING]


def make_design(name: str, settings: Mapping[str, Any]) -> Design:
    """Build a design from its name and its settings, or say which are missing or stray."""
    names = setting_names(name)
    for key in settings:
        if key not in names:
            raise InputError(
                f"The {name} design has no setting {named(key)}. It takes: {', '.join(map(named, names))}."
            )
    if missing := [key for key in needed_settings(name) if key not in settings]:
        raise InputError(f"The {name} design needs {' and '.join(map(named, missing))}. Give a value for each.")
    return DESIGNS[name](**settings)


def make_designs(names: list[str], given: Mapping[str, Any], offered: Mapping[str, Any]) -> list[Design]:
    """Each design takes the settings that it knows. One that is `given`, and that none knows, is an error."""
    known = {name.lower(): setting_names(name.lower()) for name in names}
    strays = given.keys() - {key for keys in known.values() for key in keys}
    settings = {**offered, **given}
    return [
        make_design(name, {key: value for key, value in settings.items() if key in (*keys, *strays)})
        for name, keys in known.items()
    ]


def rig_settings(design: Design) -> dict[str, Any]:
    """The settings of a design that belong to the rig and the items, and so hold for a later stage too."""
    return {key: value for key, value in design.settings.items() if key in RIG and key != "log_scale"}


def _value_words(value: object) -> str:
    if isinstance(value, tuple):
        return " / ".join(map(_value_words, value))  # 120,130 could be one number
    return f"{value:g}" if isinstance(value, float) else str(value)


def design_words(design: Design) -> str:
    """A design and its settings, as a phrase."""
    settings = [key if value is True else f"{key} {_value_words(value)}" for key, value in design.settings.items()]
    aim = ""
    if isinstance(design, Ostr):
        aim = f"; runs of {design.streak}, so it really aims at {design.aim * 100:.4g} %"
    return f"{design.name} ({', '.join(settings)}{aim})"
