"""The designs by name, and their settings as plain values."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from typing import Any

from ignition.designs.aimed import Aimed
from ignition.designs.base import Design
from ignition.designs.bruceton import Bruceton
from ignition.designs.fixed import Fixed
from ignition.designs.langlie import Langlie
from ignition.designs.neyer import Neyer
from ignition.designs.ostr import Ostr
from ignition.designs.three_pod import ThreePod
from ignition.errors import InputError, check_choice

_KINDS: tuple[type[Design], ...] = (Bruceton, Langlie, Ostr, Neyer, ThreePod, Aimed, Fixed)
DESIGNS = {kind.name: kind for kind in _KINDS}

# What each setting measures. A spread is a difference of levels, or of their natural logs on a log scale.
LEVELS = ("start", "lower", "upper", "mu_min", "mu_max", "min_level", "max_level", "all_fire", "no_fire")
LISTS = ("levels", "rig_levels")
SPREADS = ("step", "sigma_guess")
SHARES = ("target", "reliability")
SWITCHES = ("log_scale", "falling")
COUNTS = ("per_level", "search_shots")


def setting_names(name: str) -> list[str]:
    """A design's own settings, then those of the rig."""
    names = [field.name for field in fields(DESIGNS[check_choice("design", name, DESIGNS)])]
    shared = len(fields(Design))
    return names[shared:] + names[:shared]


def make_design(name: str, settings: Mapping[str, Any]) -> Design:
    """Build a design from its name and its settings, or say which are missing or stray."""
    names = setting_names(name)
    for key in settings:
        if key not in names:
            raise InputError(f"The {name} design has no setting {key}. It takes: {', '.join(names)}.")
    if missing := [f.name for f in fields(DESIGNS[name]) if f.default is MISSING and f.name not in settings]:
        raise InputError(f"The {name} design needs {' and '.join(missing)}. Give a value for each.")
    return DESIGNS[name](**settings)


def settings_of(design: Design) -> dict[str, Any]:
    """The settings that would build this design again."""
    values = {name: getattr(design, name) for name in setting_names(design.name)}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def rig_settings(design: Design) -> dict[str, Any]:
    """The settings of a design that belong to the rig and the items, and so hold for a later stage too."""
    shared = {field.name for field in fields(Design)} - {"log_scale"}
    return {key: value for key, value in settings_of(design).items() if key in shared}


def _value_words(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_value_words, value))
    return f"{value:g}" if isinstance(value, float) else str(value)


def design_words(design: Design) -> str:
    """A design and its settings, as a phrase."""
    settings = [key if value is True else f"{key} {_value_words(value)}" for key, value in settings_of(design).items()]
    aim = ""
    if isinstance(design, Ostr):
        aim = f"; runs of {design.streak}, so it really aims at {design.aim * 100:.4g} %"
    return f"{design.name} ({', '.join(settings)}{aim})"
