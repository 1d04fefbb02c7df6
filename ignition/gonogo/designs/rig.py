"""A design on a real rig: a step for one that states none, levels that it cannot set, and another unit."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.common.options import Kind, options_of
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.fixed import Fixed


def usual_resolution(design: Design) -> float | None:
    """A power of ten that is small beside the guess at σ. None if the design's levels are round enough already."""
    if design.resolution or design.rig_levels:
        return None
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


def swapped_levels(design: Design) -> list[Caution]:
    """Warn of each fixed level that the rig lacks."""
    if not isinstance(design, Fixed):
        return []
    pairs = zip(design.levels, design.on_rig(design.axis(design.levels)), strict=True)
    swaps = [f"{other:.12g} for {level:.12g}" for level, other in pairs if not math.isclose(level, other, rel_tol=1e-9)]
    settings = [named(key) for key in ("rig_levels", "resolution", "min_level", "max_level") if key in design.settings]
    words = (
        f"The rig lacks a level, so the bench will ask for the nearest: {', '.join(swaps[:5])}. If that is not what "
        f"you want, correct the level or {' or '.join(settings)} before you fire."
    )
    return [Caution("level-swapped", words)] if swaps else []


def in_other_unit(design: Design, scale: float, offset: float = 0.0) -> Design | None:
    """The design for levels that are `scale` times as large, plus `offset`. A log scale allows no offset."""
    if design.log_scale and offset:
        return None

    def converted(kind: Kind, value: Any) -> Any:
        if kind == Kind.LEVELS:
            return tuple(converted(Kind.LEVEL, one) for one in value)
        if kind == Kind.LEVEL:
            return float(f"{value * scale + offset:.12g}")
        return value * scale if kind == Kind.STEP or (kind == Kind.SPREAD and not design.log_scale) else value

    options = options_of(design)
    return replace(design, **{key: converted(options[key].kind, value) for key, value in design.settings.items()})
