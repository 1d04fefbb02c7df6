"""A self-heating body, stepped through time beside an inert twin.

The twin has no reaction, and is solved exactly. The body's excess over it is stepped by an exponential Runge–Kutta
method of second order (Cox and Matthews, J. Comput. Phys. 176, 2002, 430), which is exact for the conduction.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ignition.common.errors import ConvergenceError
from ignition.common.numerics.arrays import Floats
from ignition.physics.conduction import Mesh
from ignition.physics.reaction import Reaction

_MOST_STEPS = 200_000  # between two readings of the ambient
_STEPS_A_LIFETIME = 30  # at the least, in the slowest mode's time or in the time so far


class Reading(NamedTuple):
    """A body at one `time` in s: temperatures in K, and the mean heat `released` so far, also in K.

    `self_heating` is the largest excess over the twin at the same point, and `theta` the largest in units of RT²/E.
    `quickening` is the second derivative of the excess at that point, at the time of the reading before.
    """

    time: float
    ambient: float
    centre: float
    surface: float
    hottest: float
    self_heating: float
    theta: float
    quickening: float
    released: float


class _State(NamedTuple):
    lag: Floats  # the twin less the ambient, by mode
    excess: Floats  # the body less the twin, by mode
    twin: Floats
    temperature: Floats
    released: Floats
    step: float  # the one that led here
    rise: Floats  # of the excess, in K/s over that step


class _Stepper:
    def __init__(self, mesh: Mesh, reaction: Reaction, initial: float, ambient: float) -> None:
        self.mesh, self.reaction = mesh, reaction
        self.uniform = mesh.to_modes(np.ones(mesh.decay.shape))
        self.weights = lru_cache(maxsize=4)(self._weights)
        self.coldest, self.warmest = min(initial, ambient), max(initial, ambient)
        nothing = np.zeros(mesh.decay.shape)
        self.start = _State(
            (initial - ambient) * self.uniform,
            nothing,
            twin=nothing + initial,
            temperature=nothing + initial,
            released=nothing,
            step=1.0,
            rise=nothing,
        )

    def _weights(self, step: float) -> tuple[Floats, Floats, Floats]:
        """What a step leaves of each mode, and what it makes of a steady source and of one that grows from 0 to 1."""
        x = self.mesh.decay * step
        steady = -np.expm1(-x) / x
        growing = np.where(x < 1e-5, 0.5, (1 - steady) / x)
        return np.exp(-x), step * steady, step * growing

    def _heating(self, temperature: Floats, released: Floats, before: _State, step: float) -> Floats:
        """The rate, held to what is left to react, so that a fast reaction ends without tiny steps."""
        rate = self.reaction.heating(temperature, released)
        if self.reaction.consumes and self.reaction.rise:
            return np.minimum(rate, (self.reaction.rise - before.released) / step)
        return rate

    def step(self, state: _State, step: float, ambient: float, slope: float) -> tuple[_State, float]:
        """The state a step later, when the ambient is `ambient` and has risen at `slope`; and the error in RT²/E."""
        mesh = self.mesh
        kept, steady, growing = self.weights(step)
        lag = kept * state.lag - slope * steady * self.uniform
        low, high = min(self.coldest, ambient), max(self.warmest, ambient)
        twin = np.minimum(np.maximum(mesh.to_nodes(lag) + ambient, low), high)  # a sudden change makes modes ripple

        first = self._heating(state.temperature, state.released, state, step)
        excess = kept * state.excess + steady * mesh.to_modes(first)
        predicted = twin + mesh.to_nodes(excess)
        second = self._heating(predicted, state.released + step * first, state, step)
        correction = growing * mesh.to_modes(second - first)
        change = mesh.to_nodes(correction)

        scale = high * high / self.reaction.activation
        feedback = step * float(second.max()) / scale  # over a longer step than the reaction's own time, errors grow
        error = float(np.abs(change).max()) / scale * max(feedback, 1)
        released = state.released + step / 2 * (first + second)
        if math.isfinite(seed := self.reaction.seed):  # an error in the conversion then feeds back too
            error = max(error, float((np.abs(second - first) / (released + seed)).max()) * step / 2)
        temperature = predicted + change
        rise = (temperature - twin - (state.temperature - state.twin)) / step
        return _State(lag, excess + correction, twin, temperature, released, step, rise), error

    def read(self, before: _State, state: _State, time: float, ambient: float) -> Reading:
        """Note the ambient reached, and sum the state up."""
        self.coldest, self.warmest = min(self.coldest, ambient), max(self.warmest, ambient)
        mesh, temperature = self.mesh, state.temperature
        centre = float(mesh.centre @ temperature)
        excess = temperature - state.twin
        central = float(mesh.centre @ excess)
        thetas = excess / self.reaction.scale(state.twin)
        spot = thetas.argmax()
        return Reading(
            time=time,
            ambient=ambient,
            centre=centre,
            surface=float(mesh.surface @ temperature),
            hottest=max(float(temperature.max()), min(centre, self.warmest + central)),
            self_heating=max(float(excess.max()), central),
            theta=max(float(thetas[spot]), central / float(self.reaction.scale(mesh.centre @ state.twin))),
            quickening=float(state.rise[spot] - before.rise[spot]) * 2 / (state.step + before.step),
            released=float(mesh.volumes @ state.released),
        )


def march(
    mesh: Mesh, reaction: Reaction, initial: float, times: Floats, ambients: Floats, tolerance: float
) -> Iterator[Reading]:
    """A reading at the start and after each step, through `ambients` joined by straight lines. No step passes one."""
    stepper = _Stepper(mesh, reaction, initial, float(ambients[0]))
    state = stepper.start
    reading = stepper.read(state, state, float(times[0]), float(ambients[0]))
    yield reading
    lifetime = 1 / float(mesh.decay.min())
    longest = float(times[-1] - times[0]) / 100
    wanted = min(lifetime, longest) * 1e-4
    for (start, first), (end, last) in pairwise(zip(times.tolist(), ambients.tolist(), strict=True)):
        span = end - start
        done = 0.0
        slope = (last - first) / span
        for _ in range(_MOST_STEPS):
            wanted = min(wanted, longest, max(lifetime, reading.time) / _STEPS_A_LIFETIME)
            steps_left = math.ceil((span - done) / wanted)
            step = (span - done) / steps_left
            ambient = first + slope * (done + step)
            with np.errstate(over="ignore", invalid="ignore"):
                trial, error = stepper.step(state, step, ambient, slope)
            allowed = tolerance * (1 + reading.theta)  # late in a runaway, little time is at stake
            growth = 0.9 * math.sqrt(allowed / error) if error else math.inf
            if not error <= allowed:
                wanted = step * (growth if growth > 0.1 else 0.1)
                continue
            wanted = min(step * growth, 2 * max(step, wanted))
            done += step
            reading = stepper.read(state, trial, start + done, ambient)
            state = trial
            yield reading
            if steps_left == 1 or done >= span:
                break
        else:
            raise ConvergenceError(
                f"The transient did not reach its tolerance after {reading.time:.6g} s, in an ambient of "
                f"{reading.ambient:.0f} K. Check that ambient, or shorten the duration."
            )
