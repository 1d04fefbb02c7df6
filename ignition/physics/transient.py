"""Time to runaway: whether, and when, a body's self-heating leaves its inert twin behind.

A subcritical body stays within about 1.8 RT²/E of the twin. Runaway is an excess of over 3 RT²/E, in a body
that is also 3 RT²/E above its start: a hot fill that only cools more slowly than its twin is no runaway.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.errors import ConvergenceError, InputError
from ignition.common.numerics.arrays import Bools, Floats, finite, floats, positive
from ignition.common.numerics.progress import Progress
from ignition.physics.adiabatic import RUNAWAY_RISE
from ignition.physics.conduction import Mesh, mesh_of
from ignition.physics.marching import Reading, march
from ignition.physics.material import Material, diffusivity
from ignition.physics.reaction import Reaction, reaction_of
from ignition.physics.shapes import SHAPES
from ignition.physics.thermal import Body

RUNAWAY = 3.0  # self-heating, in RT²/E
_PURPOSE = "The time to runaway"
_MOST_NODES, _HIGHEST_ORDER = 300_000, 300


@dataclass(frozen=True)
class Course:
    """Temperatures in K at the times `time` in s. `time_to_runaway` is None if there is none within the duration.

    The peak, the largest `self_heating` in K and the mean `conversion` are up to the end of the run. If it was
    `stopped`, at a self-heating of 12 RT²/E, the body goes on to get hotter. `error` is the relative change of the
    time (or, without one, of the peak) from a coarser solution to this one, which has `cells` nodes.
    """

    time_to_runaway: float | None
    peak_temperature: float
    peak_time: float
    self_heating: float
    conversion: float | None
    stopped: bool
    error: float
    cells: int
    time: Floats = field(repr=False)
    centre: Floats = field(repr=False)
    surface: Floats = field(repr=False)
    hottest: Floats = field(repr=False)
    ambient: Floats = field(repr=False)


def refinements(
    material: Material, body: Body, reaction: Reaction, hottest: float, duration: float, purpose: str
) -> Iterator[tuple[Mesh, float]]:
    """Ever finer meshes, each with its tolerance for a step, for `duration` s no warmer than `hottest` K."""
    temperature = floats([min(hottest, reaction.activation / 2)])
    # A body far above its critical size ignites in a layer as deep as heat gets in the reaction's own time.
    own_time = float(reaction.scale(temperature)[0] / max(reaction.fastest(temperature)[0], 1e-200))
    skin = math.sqrt(diffusivity(material, purpose) * min(own_time, duration))
    dimensions = len(SHAPES[body.shape])
    order = {1: 16, 2: 10, 3: 8}[dimensions]
    tolerance = 1e-3
    while order <= _HIGHEST_ORDER and order**dimensions <= _MOST_NODES:
        yield mesh_of(material, body, order, skin, purpose), tolerance
        order = round(order * 1.5)
        tolerance = tolerance / 3


def _until_stopped(readings: Iterable[Reading], hot: float) -> Iterator[Reading]:
    last = None
    for reading in readings:
        if last and reading.theta >= RUNAWAY_RISE and reading.hottest > hot:
            share = (RUNAWAY_RISE - last.theta) / (reading.theta - last.theta) if last.theta < RUNAWAY_RISE else 1
            between = Reading._make(a + share * (b - a) for a, b in zip(last, reading, strict=True))
            yield reading if between.hottest <= hot else between._replace(theta=RUNAWAY_RISE)
            return
        yield (last := reading)


def _reported(readings: Iterable[Reading], duration: float, tries: int, progress: Progress) -> Iterator[Reading]:
    """Count a hundred for each solution, of which two are usually enough."""
    for count, reading in enumerate(readings):
        if count % 500 == 0:
            progress(100 * tries + int(100 * reading.time / duration), 100 * max(tries + 1, 2))
        yield reading


def fastest_rise(time: Floats, quickening: Floats, around: int) -> float:
    """When the rise that is under way at the reading `around` is fastest; the last time, if it still quickens then."""
    slowing = quickening < 0
    turns = np.flatnonzero(~slowing[:-1] & slowing[1:])
    nearest = turns[turns < around][-1:] if slowing[around] else turns[turns >= around][:1]
    if not nearest.size:
        return float(time[-1])
    turn = max(int(nearest[0]), 1)
    before, after = quickening[turn : turn + 2]
    return float(time[turn - 1] + (time[turn] - time[turn - 1]) * before / (before - after))


def _runaway_time(time: Floats, is_away: Bools, self_heating: Floats, quickening: Floats) -> float | None:
    """That of the fastest rise in the first runaway, which may pause as the centre burns out and then go on."""
    if not is_away.any():
        return None
    first = int(is_away.argmax())
    end = first + int(np.append(is_away[first:], False).argmin())
    rises = np.diff(self_heating[first - 1 : end]) / np.maximum(np.diff(time[first - 1 : end]), 1e-300)
    return fastest_rise(time, quickening, around=first + int(rises.argmax()))


def _course(readings: Iterable[Reading], reaction: Reaction, initial: float, cells: int) -> Course:
    hot = initial + RUNAWAY * float(reaction.scale(floats(initial)))
    table = np.fromiter(_until_stopped(readings, hot), dtype=[(name, float) for name in Reading._fields])
    is_away = (table["theta"] > RUNAWAY) & (table["hottest"] > hot)
    peak = int(table["hottest"].argmax())
    return Course(
        time_to_runaway=_runaway_time(table["time"], is_away, table["self_heating"], table["quickening"]),
        peak_temperature=float(table["hottest"][peak]),
        peak_time=float(table["time"][peak]),
        self_heating=float(table["self_heating"].max()),
        conversion=float(reaction.conversion(table["released"][-1])) if reaction.rise else None,
        stopped=bool(is_away[-1] and table["theta"][-1] >= RUNAWAY_RISE),
        error=0.0,
        cells=cells,
        time=table["time"],
        centre=table["centre"],
        surface=table["surface"],
        hottest=table["hottest"],
        ambient=table["ambient"],
    )


def _change(coarse: Course, fine: Course, tries: int) -> tuple[float, float]:
    """The relative change from one solution to a finer one, and the change that is allowed."""
    if coarse.time_to_runaway is not None and fine.time_to_runaway is not None:
        change = abs(coarse.time_to_runaway - fine.time_to_runaway) / max(fine.time_to_runaway, 1)
        blunt = fine.time_to_runaway < fine.time[-1] and fine.cells > 1  # a weak reaction's hot spot wanders
        return change, min(2e-3 * tries**2, 0.03) if blunt else 1e-3
    if coarse.time_to_runaway != fine.time_to_runaway:
        return math.inf, 0
    at_the_centre = abs(float(coarse.centre[-1] / fine.centre[-1]) - 1)
    at_the_peak = abs(coarse.peak_temperature / fine.peak_temperature - 1)
    # In changing weather the peak lies just under the surface, between nodes, so it is held only to about 0.06 K.
    return max(at_the_centre, at_the_peak), 2e-4 if at_the_centre < 1e-4 else 1e-4


def _history(ambient: float | tuple[ArrayLike, ArrayLike], duration: float) -> tuple[Floats, Floats]:
    """The readings from time zero to the duration."""
    times, values = ambient if isinstance(ambient, tuple) else ([0, duration], [ambient, ambient])
    times = np.atleast_1d(finite("ambient time", times))
    values = np.atleast_1d(positive("ambient", values))
    if times.shape != values.shape or len(times) < 2 or np.any(np.diff(times) <= 0):
        raise InputError("An ambient history needs two or more readings, one temperature for each rising time.")
    if times[0] > 0 or times[-1] < duration * (1 - 1e-12):
        raise InputError(
            f"The ambient history runs from {times[0] / 3600:.9g} to {times[-1] / 3600:.9g} h, but the duration is "
            f"{duration / 3600:.9g} h. Extend the history or shorten the duration. A case may leave the duration out."
        )
    kept = np.concatenate([[0], times[(times > 0) & (times < duration)], [duration]])
    return kept, floats(np.interp(kept, times, values))


def follow(
    material: Material,
    body: Body,
    initial: float,
    ambient: float | tuple[ArrayLike, ArrayLike],
    duration: float,
    consumption: bool | None,
    progress: Progress,
) -> Course:
    """Follow a body on ever finer grids, until two agree. The arguments are those of `ignition.time_to_runaway`."""
    initial, duration = float(positive("initial", initial)), float(positive("duration", duration))
    times, ambients = _history(ambient, duration)
    reaction = reaction_of(material, consumption, _PURPOSE)
    coarse = None
    meshes = refinements(material, body, reaction, max(initial, float(ambients.max())), duration, _PURPOSE)
    for tries, (mesh, tolerance) in enumerate(meshes):
        readings = march(mesh, reaction, initial, times, ambients, tolerance)
        fine = _course(_reported(readings, duration, tries, progress), reaction, initial, len(mesh.decay))
        if coarse:
            change, allowed = _change(coarse, fine, tries)
            if change < allowed:
                return replace(fine, error=change)
        coarse = fine
    raise ConvergenceError(
        f"{_PURPOSE} still changes on the finest grid, so it is not given. The ambient may be within a few thousandths "
        "of a kelvin of the critical temperature, where the time is unbounded."
    )
