"""Designs set as a lab would set them, from the μ and σ that it expects."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.catalogue import make_design, needed_settings, setting_names
from ignition.gonogo.designs.requirement import Specification
from ignition.gonogo.fitting.families import Family

USUAL_DESIGNS = ("aimed", "neyer", "langlie", "bruceton")


def _guesses(family: Family, mu: float, sigma: float) -> dict[str, float]:
    low, middle, high = family.law.at_score(np.array([-1.0, 0, 1])).tolist()
    sd = float(f"{sigma * (high - low) / 2:.3g}")

    def level(distance: float) -> float:
        shown = mu + family.shown(sigma * middle) + distance * sd
        return float(f"{math.exp(shown) if family.log else shown:.10g}")

    levels = {"mu_min": level(-2), "mu_max": level(2), "lower": level(-4), "upper": level(4), "start": level(0)}
    return levels | {"sigma_guess": sd, "step": sd}


def _usual(name: str, guesses: Mapping[str, float], offered: Mapping[str, Any]) -> Design:
    needed = [*needed_settings(name), *([] if "rig_levels" in offered else ["step"])]
    settings = {key: value for key, value in guesses.items() if key in needed} | dict(offered)
    return make_design(name, {key: value for key, value in settings.items() if key in setting_names(name)})


def usual_designs(
    names: list[str], family: Family, mu: float, sigma: float, need: Specification, given: Mapping[str, Any]
) -> tuple[list[Design], list[Caution]]:
    """The designs of these names, with what is `given` and otherwise the usual settings.

    With no names they are the usual four, less any that the rig cannot run, of which there is a warning.
    """
    known = {key for name in names or USUAL_DESIGNS for key in setting_names(name)}
    if strays := [key for key in given if key not in known]:
        raise InputError(f"No design that is planned has the setting {named(strays[0])}. Check {named('design')}.")
    guesses = _guesses(family, mu, sigma)
    has_spread = any(key in given for key in guesses)  # one that is given is on the scale that the user states
    offered = {"log_scale": family.log and not has_spread, "falling": family.falling, **vars(need), **given}
    if names:
        return [_usual(name, guesses, offered) for name in names], []
    designs, errors = [], {}
    for name in USUAL_DESIGNS:
        try:
            designs.append(_usual(name, guesses, offered))
        except InputError as error:
            errors[name] = error
    if not designs:
        raise errors[USUAL_DESIGNS[0]]
    words = (f"The {name} design is left out. {error.message.template}" for name, error in errors.items())
    return designs, [Caution("design-left-out", one) for one in words]
