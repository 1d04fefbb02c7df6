"""Warnings of readings that may be a logger's faults, and of gaps between them."""

from itertools import pairwise

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.numerics.arrays import Floats
from ignition.common.tables.grid import Grid
from ignition.common.units.measures import TEMPERATURE

_JUMP = 100  # K between readings
_SPIKE = 30  # K from the readings on both sides
_LONGEST_SPIKE = 3  # readings
_START_UP = 358.15  # K: the 85 °C that a common sensor gives until it has measured
_START_UP_STEP = 10  # K from a reading next to it


def _spikes(kelvins: Floats) -> list[int]:
    """The readings, alone or a few together, that stand far from those on each side that has any."""
    steps = np.diff(kelvins)
    edges = np.flatnonzero(np.abs(steps) > max(_SPIKE, 10 * np.median(np.abs(steps)))) + 1
    found: list[int] = []
    for first, end in pairwise([0, *edges.tolist(), len(kelvins)]):
        is_at_an_end = first == 0 or end == len(kelvins)
        if end - first <= _LONGEST_SPIKE and (is_at_an_end or steps[first - 1] * steps[end - 1] < 0):
            found += range(first, end)
    return found


def _start_ups(kelvins: Floats) -> list[int]:
    """The readings of exactly 85 °C, if they are the fewer and the log steps to or from one."""
    is_85 = np.abs(kelvins - _START_UP) < 1e-6
    is_sudden = np.any(np.abs(np.diff(kelvins))[np.diff(is_85)] > _START_UP_STEP)
    return [int(index) for index in np.flatnonzero(is_85)] if is_sudden and is_85.mean() < 0.5 else []


def note_oddities(grid: Grid, rows: list[int], times: Floats, kelvins: Floats) -> None:
    """Add to the grid's notes what is odd about these readings."""
    if kelvins.min() < TEMPERATURE.usual[0]:
        words = f"{grid.table.place}: the coldest reading is {kelvins.min():g} K, which is likely °C. Check the unit."
        grid.notes.append(Caution("unusual-value", words))
    jumps = [rows[index + 1] for index in np.flatnonzero(np.abs(np.diff(kelvins)) > _JUMP)]
    grid.note("temperature-jump", f"jump by over {_JUMP} K, which may be a logger's code for a fault", jumps)
    start_ups = [rows[index] for index in _start_ups(kelvins) if not jumps]
    grid.note("temperature-jump", "read exactly 85 °C, which may be a sensor's start-up value", start_ups)
    if len(gaps := np.diff(times)) >= 10:  # fewer make a typed profile, not a log
        spikes = [rows[index] for index in _spikes(kelvins) if not jumps and rows[index] not in start_ups]
        grid.note("temperature-jump", "stand far from their neighbours, and may be a logger's code for a fault", spikes)
        long = np.flatnonzero(gaps > max(10 * np.median(gaps), times[-1] / 50))
        doubt = "follow a long gap, which could hide a hot spell (fill it with the hottest that it could have been)"
        grid.note("long-gap", doubt, [rows[i + 1] for i in long])
