"""The self-accelerating decomposition temperature (SADT) of a package, by simulating the test that defines it.

It is the lowest ambient at which the centre passes that ambient by 6 K, within seven days of coming within 2 K of it.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

import numpy as np

from ignition.common.errors import ConvergenceError, InputError
from ignition.common.numerics.arrays import Floats, floats
from ignition.physics.adiabatic import DAY, RUNAWAY_RISE
from ignition.physics.conduction import Mesh
from ignition.physics.marching import Reading, march
from ignition.physics.material import Material
from ignition.physics.reaction import Reaction
from ignition.physics.thermal import Body
from ignition.physics.transient import refinements

OVERHEAT, APPROACH, WEEK = 6.0, 2.0, 7 * DAY
ROOM = 293.15
COLDEST, HOTTEST = 173.15, 773.15  # the range searched
_FOLLOWED = 3 * OVERHEAT  # past this a test has failed, whatever follows
_TOLERANCE = 0.01  # K, between two solutions


@dataclass(frozen=True)
class Trace:
    """The `centre`'s temperature in K at each `time` in s, in one `ambient`. The week begins at `counted_from` s.

    `overheat` is the most by which the centre passed the ambient in that week, up to 18 K.
    """

    ambient: float
    time: Floats
    centre: Floats
    counted_from: float
    overheat: float

    @property
    def margin(self) -> float:
        """Negative below the SADT and positive above it, and nearly straight in the ambient, which helps a search."""
        return math.exp(-1) - math.exp(-self.overheat / OVERHEAT)


@dataclass(frozen=True)
class Package:
    """A body of a reacting material, solved at one `fineness`: 0 is the coarsest."""

    material: Material
    body: Body
    reaction: Reaction
    fineness: int = 0

    def _grid(self, ambient: float) -> tuple[Mesh, float]:
        grids = refinements(self.material, self.body, self.reaction, ambient, math.inf, "The SADT")
        for grid in islice(grids, self.fineness, None):
            return grid
        raise ConvergenceError("The SADT still changes on the finest grid, so it is not given. Check the inputs.")

    def _readings(self, ambient: float) -> Iterator[Reading]:
        mesh, tolerance = self._grid(ambient)
        long_enough = 2 * WEEK + 10 / float(mesh.decay.min())
        start = min(ROOM, ambient - APPROACH)
        return march(mesh, self.reaction, start, floats([0, long_enough]), floats([ambient] * 2), tolerance / 3)

    def trace(self, ambient: float) -> Trace:
        """Put the package, at 20 °C or just below a colder ambient, into this ambient in K."""
        times: list[float] = []
        centres: list[float] = []
        counted_from = math.inf
        for reading in self._readings(ambient):
            times.append(reading.time)
            centres.append(reading.centre)
            if math.isinf(counted_from) and reading.centre >= ambient - APPROACH:
                counted_from = float(np.interp(ambient - APPROACH, centres[-2:], times[-2:]))
            if reading.time >= counted_from + WEEK:
                centres[-1] = float(np.interp(counted_from + WEEK, times[-2:], centres[-2:]))
                times[-1] = counted_from + WEEK
                break
            if reading.centre > ambient + _FOLLOWED or reading.theta > RUNAWAY_RISE:  # it may ignite off its centre
                return Trace(ambient, floats(times), floats(centres), min(counted_from, reading.time), _FOLLOWED)
        return Trace(ambient, floats(times), floats(centres), counted_from, min(max(centres) - ambient, _FOLLOWED))


def _lowest_passing(margin: Callable[[float], float], guess: float, step: float) -> float | None:
    """The root of a rising margin, searched for outwards from a guess. None if it lies above the range."""
    from scipy.optimize import brentq

    margin = cache(margin)
    way = -1 if margin(guess) > 0 else 1
    while way * margin(beyond := min(max(guess + way * step, COLDEST), HOTTEST)) < 0:
        if beyond == HOTTEST:
            return None
        if beyond == COLDEST:
            raise InputError("The package heats itself even at −100 °C. Check the material's constants and units.")
        guess = beyond
        step = min(2 * step, 16)
    return float(brentq(margin, *sorted((guess, beyond)), xtol=_TOLERANCE / 5))


def _first_guess(reaction: Reaction) -> float:
    """Where the fastest stage, with no heat lost, would just make the overheat in a week."""
    temperatures = np.arange(COLDEST + 1, HOTTEST - 1)
    is_fast_enough = reaction.fastest(temperatures) * WEEK > OVERHEAT
    return float(temperatures[is_fast_enough.argmax() if is_fast_enough.any() else -1])


def find_sadt(
    package: Package, guess: float | None = None, boost: Callable[[float], float] = lambda ambient: 0.0
) -> tuple[float | None, float]:
    """The SADT in K, or None if there is none up to 500 °C, and its change from the next coarser solution.

    `boost(ambient)` is added to ln A.
    """

    def margin(ambient: float) -> float:
        return replace(package, reaction=package.reaction.faster(boost(ambient))).trace(ambient).margin

    coarse = _lowest_passing(margin, guess or _first_guess(package.reaction), step=4)
    while coarse is not None:
        package = replace(package, fineness=package.fineness + 1)
        fine = _lowest_passing(margin, coarse, step=_TOLERANCE)
        if fine is not None and abs(fine - coarse) < _TOLERANCE * package.fineness**2:
            return fine, abs(fine - coarse)
        coarse = fine
    return None, 0.0


def control_temperatures(sadt: float, tank: bool) -> tuple[float, float]:
    """The control and the emergency temperature, in K, that transport rules derive from an SADT."""
    if tank or sadt > 308.15:
        return sadt - 10, sadt - 5
    return sadt - (15 if sadt > ROOM else 20), sadt - 10
