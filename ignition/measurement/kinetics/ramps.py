"""The stretch of a run in which the sample is heated at a steady rate."""

from dataclasses import dataclass

import numpy as np

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats, floats
from ignition.measurement.kinetics.curves.curve import Curve

STEP = 0.1  # K, between the points of a ramp
_BLOCKS = 400
_SHORTEST, _LONGEST = 10.0, 4000.0  # K
_RECOVERIES = (2.0, 5.0, 10.0, 20.0)  # K of the programme, within which a sample may be back on its line
_BACK_ON_LINE = 1.0  # K


@dataclass(frozen=True)
class Ramp:
    """A curve on even steps of time."""

    times: Floats
    temperatures: Floats
    signal: Floats
    is_heat_flow: bool


def _disturbed(times: Floats, temperatures: Floats, rate: float, is_heating: Bools) -> Bools:
    """The breaks in heating after which the sample is back on its line, as after a sharp peak and not after a hold."""
    leads = temperatures - rate * times
    reaches = floats(_RECOVERIES) / rate
    is_disturbed = np.zeros_like(is_heating)
    for first, last in np.flatnonzero(np.diff(~is_heating, prepend=False, append=False)).reshape(-1, 2):
        before = np.interp(times[first] - reaches, times, leads)
        after = np.interp(times[last] + reaches, times, leads)
        is_disturbed[first:last] = np.abs(after[:, None] - before).min() < _BACK_ON_LINE
    return is_disturbed


def _steady_stretch(curve: Curve, low: float, high: float) -> tuple[float, float]:
    """The first and last time of the steady heating that covers most of a range of temperature."""
    picked = np.unique(np.linspace(0, len(curve.times) - 1, min(_BLOCKS, len(curve.times) // 4)).astype(int))
    times, first_of_each = np.unique(curve.times[picked], return_index=True)
    temperatures = curve.temperatures[picked[first_of_each]]
    rates = np.diff(temperatures) / np.diff(times)
    in_range = np.clip(temperatures, low, high)
    first_reached = np.diff(np.maximum.accumulate(in_range))  # a sample reacts on its first heating
    covered = first_reached + np.maximum(np.diff(in_range), 0) / 100
    if not covered.sum():
        return times[0], times[0]
    usual = np.quantile(rates, 0.5, weights=covered, method="inverted_cdf")
    is_heating = (rates > usual / 4) & (rates < 2.5 * usual)
    is_heating |= _disturbed(times, temperatures, usual, is_heating)
    stretches = np.cumsum(~is_heating)
    best = np.bincount(stretches, covered * is_heating).argmax()
    steady = np.flatnonzero((stretches == best) & (np.abs(rates / usual - 1) < 0.2))
    return (times[steady[0]], times[steady[-1] + 1]) if steady.size else (times[0], times[0])


def evenly(times: Floats, values: Floats, even: Floats) -> Floats:
    """The mean of the readings around each even time, so that dense readings all count."""
    area = np.append(0, np.cumsum(np.diff(times) * (values[1:] + values[:-1]) / 2))
    step = even[1] - even[0]
    if len(times) < 2 * len(even):
        return floats(np.interp(even, times, values))
    edges = np.clip(np.append(even - step / 2, even[-1] + step / 2), times[0], times[-1])
    return floats(np.diff(np.interp(edges, times, area)) / np.diff(edges))


def ramp_of(curve: Curve, low: float | None, high: float | None) -> Ramp:
    """A curve's main ramp, or that which covers the range from `low` to `high` K."""
    first, last = _steady_stretch(curve, low or 0, high or np.inf)
    inside = (curve.times >= first) & (curve.times <= last)
    times, temperatures = curve.times[inside], curve.temperatures[inside]
    rise = temperatures[-1] - temperatures[0]
    if not _SHORTEST < rise < _LONGEST:
        coldest, hottest = curve.temperatures.min() - 273.15, curve.temperatures.max() - 273.15
        remedy = (
            f"Check {named('from_')} and {named('to')}."
            if low or high
            else "A run must heat steadily, or be held at one temperature."
        )
        raise InputError(f"the run, from {coldest:.0f} to {hottest:.0f} °C, has no steady heating to use. {remedy}")
    even = np.linspace(first, last, round(rise / STEP) + 1)
    measured = evenly(times, temperatures, even)
    return Ramp(even, measured, evenly(times, curve.signal[inside], even), curve.is_heat_flow)
