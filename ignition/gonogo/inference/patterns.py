"""What the levels of a log show of how they were chosen."""

from dataclasses import replace

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Bools, Floats
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.bruceton import Bruceton
from ignition.gonogo.designs.langlie import Langlie
from ignition.gonogo.fitting.shots import Shots, by_level
from ignition.physics.distributions.standard import from_axis, to_axis

_RUNG_SLACK = 0.25  # of a step: real ladders are rounded


def _scales(shots: Shots) -> tuple[bool, ...]:
    return (False, True) if shots.levels.min() > 0 else (False,)


def departures(design: Design, shots: Shots, slack: float = 0.1, wanted: Floats | None = None) -> tuple[Floats, Bools]:
    """The level that the design gave before each shot, and whether the shot missed it by more than a rig would.

    A rig may miss by its resolution, and by `slack` times the range of the levels so far. The `wanted` levels may
    be given, if the design knew more than these shots.
    """
    wanted = design.follow(shots, every=True)[:-1] if wanted is None else wanted
    used = design.axis(shots.levels)
    ranges = np.maximum.accumulate(used) - np.minimum.accumulate(used)
    allowed = slack * np.maximum(np.append(0, ranges[:-1]), np.ptp(used[:4]))
    if isinstance(design, Bruceton):
        allowed = np.full(len(used), _RUNG_SLACK * design.shortest_step)
    rounding = (design.resolution or 0) / 2 + 1e-6 * np.abs(wanted)
    return wanted, (np.abs(design.axis(wanted) - used) > allowed) & (np.abs(wanted - shots.levels) > rounding)


def is_in_blocks(levels: Floats, slack: float) -> bool:
    """Whether shots repeat a few levels, block by block or two in turn, as confirmation shots do."""
    ordered = np.sort(levels)
    block = np.searchsorted(ordered[1:][np.diff(ordered) > slack], levels, side="right")
    sizes = np.bincount(block)
    changes = np.count_nonzero(np.diff(block))
    repeated = bool(sizes.min() >= 2 and (len(sizes) <= 2 or changes < len(levels) / 2))
    return repeated and all(np.ptp(levels[block == index]) <= 2 * slack for index in range(min(len(sizes), 100)))


def is_tally(shots: Shots) -> bool:
    """Whether grouped shots could be the tally of an up-and-down test.

    Each step up, after a no-go, is matched by a step down from the rung above, after a go. At most one is not.
    """
    levels, total, gos = by_level(shots)
    unmatched = np.append(gos, 0) - np.append(0, total - gos)
    return bool(len(levels) > 1 and np.abs(unmatched).max() <= 1 and not unmatched.max() > 0 > unmatched.min())


def tally_steps(shots: Shots) -> dict[bool, float]:
    """The step of a tally's ladder, on the plain and on the log scale, each if the ladder is even there."""
    if not is_tally(shots):
        return {}
    levels = by_level(shots)[0]
    steps = {log: np.diff(to_axis(levels, log)) for log in _scales(shots)}
    return {log: float(step.mean()) for log, step in steps.items() if np.ptp(step) <= 2 * _RUNG_SLACK * step.mean()}


def likely_designs(shots: Shots, falling: bool) -> list[Design]:
    """The Bruceton and Langlie designs that would have begun as these shots do, the closest first."""
    ranked: list[tuple[float, Design]] = []
    for log in _scales(shots):
        x = to_axis(shots.levels, log)
        moves = np.diff(x) * np.where(shots.outcomes[:-1] != falling, -1, 1)
        like_the_first = np.cumprod(np.abs(moves - moves[0]) < 2 * _RUNG_SLACK * moves[0]) > 0
        if not like_the_first.any():
            continue
        steps = moves[like_the_first]
        lower, upper = from_axis(x[0] + np.array([-2, 2]) * moves[0], log).tolist()
        try:
            ladder = Bruceton(start=float(shots.levels[0]), step=float(f"{steps.mean():.6g}"), log_scale=log)
            ranked.append((float(steps.std() / steps.mean()) + 1e-6 * log, ladder))
            ranked.append((1 + log, Langlie(lower=float(f"{lower:.12g}"), upper=float(f"{upper:.12g}"), log_scale=log)))
        except InputError:  # no design has such settings
            continue
    return [replace(design, falling=falling) for _, design in sorted(ranked, key=lambda pair: pair[0])]
