"""Time to runaway: conduction with Arrhenius heating in a slab, cylinder or sphere.

Finite volumes, finer towards the surface, are stepped by LSODA. The grid is doubled until the answer stops changing.
"""

import math
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from threading import Lock

import numpy as np
from numpy.typing import ArrayLike

from ignition.errors import ConvergenceError, InputError
from ignition.numerics.arrays import Floats, finite, floats, positive
from ignition.physics.material import Material, activation_temperature, diffusivity, log_heating_rate, need
from ignition.physics.shapes import SHAPES
from ignition.physics.thermal import Body, biot_number, log_delta

RUNAWAY_RISE = 12.0  # runaway is a rise of this many RT²/E above the hottest surroundings so far
_PURPOSE = "The time to runaway"
_ONE_AT_A_TIME = Lock()  # SciPy's LSODA is not re-entrant


@dataclass(frozen=True)
class Transient:
    """Temperatures in K at the times `time` in s. `time_to_runaway` is None if there is none within the duration.

    `error` is the relative change of that time (or, without one, of the last centre temperature) on halving the cells.
    """

    time_to_runaway: float | None
    error: float
    cells: int
    time: Floats = field(repr=False)
    centre: Floats = field(repr=False)
    surface: Floats = field(repr=False)
    hottest: Floats = field(repr=False)
    ambient: Floats = field(repr=False)


@np.errstate(over="ignore")
def adiabatic_time(material: Material, initial: ArrayLike) -> Floats:
    """Time to runaway, in s, from `initial` K with no heat lost and nothing consumed.

    It is ∫ c exp(E/RT) / (QA) dT over a rise of 12 RT²/E. The usual c R T² exp(E/RT) / (Q A E) is its first term.
    """
    log_rate, activation = log_heating_rate(material, _PURPOSE), activation_temperature(material)
    x = activation / positive("initial", initial)
    nodes, weights = np.polynomial.legendre.leggauss(40)
    theta = RUNAWAY_RISE * (nodes + 1) / 2
    integral = np.exp(-theta / (1 + theta / np.expand_dims(x, -1))) @ weights * RUNAWAY_RISE / 2
    return floats(np.exp(x - log_rate) * activation / x**2 * integral)


class _Grid:
    """The heat balance on `cells` finite volumes. The state holds each cell's temperature and unburnt share in turn."""

    def __init__(self, material: Material, body: Body, hottest: float, consumption: bool, cells: int) -> None:
        self.activation, self.log_rate = activation_temperature(material), float(log_heating_rate(material, _PURPOSE))
        self.burn = 0.0
        if consumption:
            self.burn = need(material, "specific_heat", _PURPOSE) / need(material, "reaction_heat", "Consumption")
        # A body far above its critical size ignites in a surface layer about a/√δ thick.
        stretch = float(np.clip(log_delta(material, body.size, hottest) / 2, 1.5, 16))
        faces = 1 - np.sinh(stretch * np.linspace(1, 0, cells + 1)) / np.sinh(stretch)
        (j,), centres = SHAPES[body.shape], (faces[1:] + faces[:-1]) / 2
        self.film = 1 / biot_number(material, body)
        self.conductance = faces[1:] ** j / np.diff(centres, append=1 + self.film)
        if body.stirred:
            self.conductance = np.array([1 / self.film])
        self.capacity = np.diff(faces ** (j + 1)) / (j + 1) * body.size**2 / diffusivity(material, _PURPOSE)

    def rates(self, state: Floats, ambient: float) -> Floats:
        temperature = state[::2]
        heating = state[1::2] * np.exp(np.minimum(self.log_rate - self.activation / np.maximum(temperature, 1), 300))
        inward = -self.conductance * temperature
        inward[:-1] = self.conductance[:-1] * (temperature[1:] - temperature[:-1])
        inward[-1] += self.conductance[-1] * ambient
        inward[1:] -= inward[:-1].copy()
        rates = np.empty_like(state)
        rates[::2], rates[1::2] = inward / self.capacity + heating, -self.burn * heating
        return rates

    def surface(self, state: Floats, ambient: float) -> float:
        return float(ambient + self.film * self.conductance[-1] * (state[-2] - ambient))


def _stretches(times: Floats, duration: float) -> list[tuple[float, float]]:
    """The end and longest step of each run of similarly spaced readings, so that no step passes over a reading."""
    ends = np.append(times[(times > 0) & (times < duration)], duration)
    runs: list[tuple[float, float]] = []
    longest = 0.0
    for end, gap in zip(ends.tolist(), np.diff(ends, prepend=0).tolist(), strict=True):
        if runs and max(longest, gap) < 4 * min(runs[-1][1], gap):
            runs[-1], longest = (end, min(runs[-1][1], gap)), max(longest, gap)
        else:
            runs.append((end, gap))
            longest = gap
    return runs


def _steps(
    grid: _Grid, state: Floats, times: Floats, ambients: Floats, duration: float
) -> Iterator[tuple[float, Floats]]:
    """The time and state after each step. The solver's clock restarts when a step nears its rounding error."""
    from scipy.integrate import LSODA

    start, band = 0.0, min(2, len(state) - 1)
    quickest = float(np.min(grid.capacity / grid.conductance))  # LSODA starts as if nothing were stiff
    for end, longest in _stretches(times, duration):
        while start < end:

            def rates(time: float, state: Floats, origin: float = start) -> Floats:
                return grid.rates(state, float(np.interp(origin + time, times, ambients)))

            steps = {"first_step": min(quickest / 100, (end - start) / 100), "max_step": longest}
            solver = LSODA(rates, 0, state, end - start, rtol=1e-9, atol=1e-9, lband=band, uband=band, **steps)
            while solver.status == "running" and (solver.step_size or 1) > 1e-9 * solver.t:
                with warnings.catch_warnings(action="ignore"):
                    solver.step()
                if solver.status == "failed":
                    return
                yield start + solver.t, (state := solver.y)
            start = end if solver.status == "finished" else start + solver.t


def _march(grid: _Grid, initial: float, times: Floats, ambients: Floats, duration: float) -> Transient:
    cells, outside = len(grid.capacity), float(np.interp(0, times, ambients))
    first, reference = np.tile([initial, 1.0], cells), max(initial, outside)
    rows = [(0.0, initial, grid.surface(first, outside), initial, outside)]
    for time, state in islice(_steps(grid, first, times, ambients, duration), 100_000 + 300 * len(times)):
        outside, peak = float(np.interp(time, times, ambients)), float(state[::2].max())
        rows.append((time, float(state[0]), grid.surface(state, outside), peak, outside))
        reference = max(reference, outside)
        if peak >= (limit := reference + RUNAWAY_RISE * reference**2 / grid.activation):
            before, after = np.array(rows[-2:])
            rows[-1] = tuple(before + (after - before) * (limit - before[3]) / (peak - before[3]))
            return Transient(float(rows[-1][0]), 0.0, cells, *np.array(rows).T)
    if rows[-1][0] < duration * (1 - 1e-12):
        raise ConvergenceError(
            f"The transient did not reach its tolerance after {rows[-1][0]:.6g} s, in an ambient of {outside:.0f} K. "
            "Check that ambient, or shorten the duration."
        )
    return Transient(None, 0.0, cells, *np.array(rows).T)


def _history(ambient: float | tuple[ArrayLike, ArrayLike], duration: float) -> tuple[Floats, Floats]:
    times, values = ambient if isinstance(ambient, tuple) else ([0, duration], [ambient, ambient])
    times, values = np.atleast_1d(finite("ambient time", times)), np.atleast_1d(positive("ambient", values))
    if times.shape != values.shape or len(times) < 2 or np.any(np.diff(times) <= 0):
        raise InputError("An ambient history needs two or more readings, one temperature for each rising time.")
    if times[0] > 0 or times[-1] < duration * (1 - 1e-12):
        raise InputError(
            f"The ambient history runs from {times[0]:g} s to {times[-1]:g} s, but the duration is {duration:g} s. "
            "Extend the history or shorten the duration."
        )
    return times, values


def time_to_runaway(
    material: Material,
    body: Body,
    *,
    initial: float,
    ambient: float | tuple[ArrayLike, ArrayLike],
    duration: float,
    consumption: bool = False,
) -> Transient:
    """Follow ρc ∂T/∂t = k∇²T + QρA y exp(−E/RT) from `initial` K for `duration` s, or until runaway.

    `ambient` is in K, or a pair of times in s and temperatures, joined by straight lines. With `consumption` the
    unburnt share y falls at first order. Runaway is a rise of 12 RT²/E above the hottest surroundings so far.
    """
    if len(SHAPES[body.shape]) > 1:
        raise InputError(f"{_PURPOSE} is solved for a slab, cylinder or sphere, not a {body.shape}. Use one of those.")
    if body.stirred and body.heat_transfer is None:
        raise InputError("A stirred body loses heat only through its surface film. Give its heat transfer.")
    initial, duration = float(positive("initial", initial)), float(positive("duration", duration))
    times, ambients = _history(ambient, duration)
    hottest = min(max(initial, float(ambients.max())), activation_temperature(material) / 2)

    def solve(cells: int) -> Transient:
        with _ONE_AT_A_TIME:
            return _march(_Grid(material, body, hottest, consumption, cells), initial, times, ambients, duration)

    if body.stirred:
        return solve(1)
    coarse = solve(100)
    while coarse.cells < 3200:
        fine = solve(2 * coarse.cells)
        if fine.time_to_runaway and coarse.time_to_runaway:
            change, allowed = abs(coarse.time_to_runaway / fine.time_to_runaway - 1), 1e-3
        else:
            same = fine.time_to_runaway == coarse.time_to_runaway
            change, allowed = float(abs(coarse.centre[-1] / fine.centre[-1] - 1)) if same else math.inf, 1e-4
        if change < allowed:
            return replace(fine, error=change)
        coarse = fine
    raise ConvergenceError(
        f"{_PURPOSE} still changes on a grid of {coarse.cells} cells, so it is not given. The ambient may be within a "
        "few thousandths of a kelvin of the critical temperature, where the time is unbounded."
    )
