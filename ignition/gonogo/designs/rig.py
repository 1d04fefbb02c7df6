"""A design on a real rig: a step for one that states none, and levels that it cannot set."""

import math
from dataclasses import replace

import numpy as np

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.fixed import Fixed


def usual_resolution(design: Design) -> float | None:
    """A power of ten that is small beside the guess at σ. None if the design's levels are round enough already."""
    settings = design.settings
    lowest = next((settings[key] for key in ("mu_min", "lower", "start") if key in settings), 0)
    if "sigma_guess" in settings:
        finest = settings["sigma_guess"] / 10
    elif "lower" in settings:
        finest = float(np.ptp(design.ends(settings["lower"], settings["upper"]))) / 1000
    elif design.log_scale and "step" in settings:
        finest = settings["step"] / 10
    else:
        return None
    if design.log_scale:
        finest *= lowest / 10  # a step in ln(level), at a level well below the guesses
    return float(f"1e{math.floor(math.log10(finest) + 1e-9)}")


def with_a_resolution(design: Design) -> Design:
    """The design of a new stage at the bench, which asks only for levels that a person can set."""
    if design.resolution or design.rig_levels:
        return design
    return replace(design, resolution=usual_resolution(design))


def check_on_rig(design: Design) -> None:
    """Refuse a fixed level that the rig would swap for another."""
    if not isinstance(design, Fixed):
        return
    nearest = design.on_rig(design.axis(design.levels))
    for level, other in zip(design.levels, nearest, strict=True):
        if not math.isclose(level, other, rel_tol=1e-9):
            settings = [key for key in ("rig_levels", "resolution", "min_level", "max_level") if key in design.settings]
            raise InputError(
                f"The rig cannot set {level:.12g}: its nearest level is {other:.12g}. Give that, or correct "
                f"{' or '.join(map(named, settings))}."
            )
