"""A run that is held at one temperature, as the share reacted and its rate."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial
from scipy.integrate import cumulative_trapezoid
from scipy.ndimage import uniform_filter1d

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats, Ints, floats
from ignition.measurement.kinetics.curves.curve import Curve
from ignition.measurement.kinetics.peaks import HOLD, Peak, noise_of
from ignition.measurement.kinetics.ramps import evenly
from ignition.report.numbers import celsius, duration

_BAND = 1.0  # K, either side of the hold's temperature
_OVERSHOOT = 10.0  # K
_POINTS = 2000
_FINISHED = 0.01  # of the whole, by which the signal may still change in a finished run's last tenth
_SOONEST_SETTLED = 3  # points
_LONGEST_SETTLING = 0.04  # of the hold, without any flat tail
_MOST_UNSEEN = 0.25  # of the reaction, which may be guessed while a heat flow settles


@dataclass(frozen=True)
class Hold:
    """The stretch of a `curve` that is held, on even `times`. Its `signal` has settled from the point `settled`."""

    curve: Curve
    times: Floats
    temperatures: Floats
    signal: Floats
    settled: int

    @property
    def share_of_the_run(self) -> float:
        """How much of the run's time it takes."""
        return float(np.ptp(self.times) / np.ptp(self.curve.times))

    @property
    def share_of_the_loss(self) -> float:
        """How much of the run's change in mass it has."""
        return float(np.ptp(self.signal) / (np.ptp(self.curve.signal) or 1))

    @property
    def is_whole(self) -> bool:
        """Whether the reaction has ended."""
        signal = uniform_filter1d(self.signal[self.settled :], _POINTS // 50, mode="nearest")
        before, last = signal[-_POINTS // 7 : -_POINTS // 14].mean(), signal[-_POINTS // 14 :].mean()
        is_level = abs(before - last) < 0.7 * _FINISHED * np.ptp(signal)
        has_fallen = not self.curve.is_heat_flow or abs(last) < signal.max() - last
        return bool(is_level and has_fallen)

    def __str__(self) -> str:
        curve = self.curve
        held = f"{curve.name} is held at {celsius(float(np.median(self.temperatures)))}"
        if not curve.is_heat_flow:
            first, last = np.interp(self.times[[0, -1]], curve.times, curve.signal)
            return (
                f"{held} from {self.times[0]:,.0f} to {self.times[-1]:,.0f} s, as its mass falls from {first:.3g} to "
                f"{last:.3g}"
            )
        inside = (curve.times >= self.times[0]) & (curve.times <= self.times[-1])
        heat = np.trapezoid(curve.signal[inside], curve.times[inside])
        top = self.settled + int(self.signal[self.settled :].argmax())
        return (
            f"{held}, and gives {heat / 1e3:.4g} J/g by {self.times[-1] / 3600:.4g} h, at most {self.signal[top]:.4g} "
            f"mW/g, after {self.times[top] / 3600:.4g} h"
        )


def _offsets(signal: Floats, here: Ints, later: Ints) -> tuple[float, float]:
    """How far some points lie, on average, from the line of `later` ones, and from a reaction's smooth curve.

    A reaction's log is nearly a parabola, whether it decays or rises to a peak.
    """
    from_line = abs(np.mean(signal[here] - Polynomial.fit(later, signal[later], 1)(here)))
    if signal[later].min() <= 0:
        return float(from_line), np.inf
    curves = (np.exp(np.minimum(Polynomial.fit(later, np.log(signal[later]), degree)(here), 700)) for degree in (1, 2))
    return float(from_line), min(float(abs(np.mean(signal[here] - curve))) for curve in curves)


def _active_points(signal: Floats) -> int:
    """Twice the points that hold nine tenths of the heat, or all. A flat tail after them must change nothing."""
    above_the_end = uniform_filter1d(signal, _POINTS // 100, mode="nearest") - signal[-_POINTS // 30 :].mean()
    heat = np.cumsum(np.abs(above_the_end))
    return int(np.clip(2 * heat.searchsorted(0.9 * heat[-1]), 2 / _LONGEST_SETTLING, _POINTS))


def _settled(signal: Floats) -> int:
    """The first point from which a heat flow lies on the line or the smooth curve of those that follow it.

    Once it has been seen to settle, a steep fall is still settling, however smooth.
    """
    noise, settled = noise_of(signal[::3]), 0
    for first in np.unique(np.geomspace(2, _LONGEST_SETTLING * _active_points(signal), 16).astype(int)).tolist():
        here, later = np.arange(first, 2 * first), np.arange(2 * first, 4 * first + 4)
        from_line, from_curve = _offsets(signal, here, later)
        falls_steeply = signal[here].mean() > 2 * signal[later].mean()
        offset = from_line if settled and falls_steeply else min(from_line, from_curve)
        if offset > 4 * noise + 0.03 * np.abs(signal[later]).max():
            settled = 2 * first
        elif 0 < settled < first:  # any later bend is the reaction's own
            break
    return settled or _SOONEST_SETTLED


def hold_in(curve: Curve) -> Hold | None:
    """The stretch at one temperature, if it takes half of a run or more."""
    probes = np.linspace(curve.times[0], curve.times[-1], 1001)
    temperature = float(np.median(np.interp(probes, curve.times, curve.temperatures)))
    is_held = np.abs(curve.temperatures - temperature) <= _BAND
    stretches = np.cumsum(~is_held)
    lasting = np.bincount(stretches[1:], np.diff(curve.times) * is_held[1:] * is_held[:-1])
    if lasting.max() < np.ptp(curve.times) / 2 or not lasting.max():
        return None
    inside = is_held & (stretches == lasting.argmax())
    is_near = np.abs(curve.temperatures - temperature) <= _OVERSHOOT
    first = int(inside.argmax())
    arrived = int(np.flatnonzero(~is_near[:first]).max(initial=-1)) + 1
    inside[arrived + int(is_held[arrived:].argmax()) : first] = True  # from its first arrival, through any overshoot
    times = curve.times[inside]
    even = np.linspace(times[0], times[-1], _POINTS)
    temperatures, signal = (evenly(times, values[inside], even) for values in (curve.temperatures, curve.signal))
    return Hold(curve, even, temperatures, signal, _settled(signal) if curve.is_heat_flow else _SOONEST_SETTLED)


def _whole_size(hold: Hold, size: float | None) -> float:
    if size and size > 0:
        return size
    remedy = f"Give the heat as {named('heat')}, or add" if hold.curve.is_heat_flow else "Add"
    raise InputError(
        f"the hold was stopped before the reaction ended, so its share reacted is not known. {remedy} a run that ends."
    )


def peak_of_hold(hold: Hold, size: float | None = None) -> Peak:
    """A hold, less its settling. One that was stopped early needs the whole reaction's `size`, and a true zero."""
    signal, step = hold.signal.copy(), float(hold.times[1] - hold.times[0])
    end = float(signal[-_POINTS // 30 :].mean())
    if hold.curve.is_heat_flow:
        signal[: hold.settled] = signal[hold.settled : hold.settled + 5].mean()
        baseline = end if hold.is_whole else 0.0
        done = cumulative_trapezoid(signal - baseline, dx=step, initial=0)
        whole = size = float(done[-1]) if hold.is_whole else _whole_size(hold, size)
    else:
        baseline = float(hold.curve.signal[:3].mean())
        done = baseline - signal
        size = 1 - end / baseline if hold.is_whole else _whole_size(hold, size)
        whole = size * baseline
    if not (size > 0 and done[-1] > 0):
        raise InputError(
            f"the hold of {duration(float(np.ptp(hold.times)))} shows no reaction that gives out heat or loses mass. "
            "Check its sign."
        )
    if done[-1] > 1.2 * whole:
        raise InputError("the hold gives more than the whole reaction can. Check its baseline, its unit and its mass.")
    conversion = floats(done / whole)
    if hold.curve.is_heat_flow and conversion[hold.settled] > _MOST_UNSEEN:
        raise InputError(
            "much of the reaction is over before the heat flow settles. Hold the sample cooler or, if the run goes on "
            "long after the reaction, end the file sooner."
        )
    rate = uniform_filter1d(np.gradient(conversion, step), 5 if hold.curve.is_heat_flow else 21, mode="nearest")
    kept = slice(hold.settled, None)
    return Peak(
        times=hold.times[kept],
        temperatures=hold.temperatures[kept],
        signal=signal[kept],
        baseline=np.full(_POINTS, baseline)[kept],
        conversion=conversion[kept],
        rate=rate[kept],
        noise=noise_of(rate[::21]),
        size=size,
        is_heat_flow=hold.curve.is_heat_flow,
        kind=HOLD,
        is_whole=hold.is_whole,
    )
