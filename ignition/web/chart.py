"""Where the bench's chart puts each shot. A template draws it, since Matplotlib would keep the operator waiting."""

from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator

from ignition.gonogo.logs.bench import NextShot
from ignition.gonogo.logs.log import Log

_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 700, 36, 226
_MOST_SHOTS = 150


@dataclass(frozen=True)
class Sketch:
    """Marks as (x, y, kind), and ticks and required levels as (position, words), in the picture's own units."""

    marks: list[tuple[float, float, str]]
    shot_ticks: list[tuple[float, str]]
    level_ticks: list[tuple[float, str]]
    required: list[tuple[float, str]]
    frame: tuple[int, int, int, int] = (_LEFT, _RIGHT, _TOP, _BOTTOM)


def sketch(log: Log, due: NextShot) -> Sketch | None:
    """Place the latest valid shots in order, and the next one. Before the first shot there is no chart."""
    numbers = [entry.shot for entry in log.entries if not entry.void]
    kinds = ["go" if go else "no-go" for go in log.shots.outcomes]
    shots = list(zip(numbers, log.shots.levels.tolist(), kinds, strict=True))[-_MOST_SHOTS:]
    if not shots:
        return None
    if due.level is not None and not due.complete:
        shots.append((due.shot, due.level, "next"))
    required = log.heading.need.requirements if log.heading.need else ()
    levels = [level for _, level, _ in shots] + [one.level for one in required]
    margin = 0.03 * (np.ptp(levels) or abs(levels[0]) or 1)
    level_ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(min(levels) - margin, max(levels) + margin)
    first = shots[0][0]
    last = max(shots[-1][0], first + min(due.planned or 10, _MOST_SHOTS) - 1)
    shot_ticks = MaxNLocator(10, integer=True, steps=[1, 2, 5, 10]).tick_values(first - 1, last + 1)

    def x(shot: float) -> float:
        return round(float(np.interp(shot, [first - 0.5, last + 0.5], [_LEFT, _RIGHT])), 1)

    def y(level: float) -> float:
        return round(float(np.interp(level, [level_ticks[0], level_ticks[-1]], [_BOTTOM, _TOP])), 1)

    return Sketch(
        marks=[(x(shot), y(level), kind) for shot, level, kind in shots],
        shot_ticks=[(x(tick), f"{tick:.0f}") for tick in shot_ticks if first <= tick <= last],
        level_ticks=[(y(tick), f"{tick:.8g}") for tick in level_ticks],
        required=[(y(one.level), one.kind) for one in required],
    )
