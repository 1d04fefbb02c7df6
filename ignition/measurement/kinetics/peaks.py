"""One ramp, less its baseline, as the share reacted and its rate."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import Polynomial

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats, floats
from ignition.measurement.kinetics.ramps import STEP, Ramp

RAMP, HOLD, ADIABATIC = "ramp", "hold", "adiabatic"
_AROUND_THE_PEAK = 5.0  # K
_CUT_OFF = 0.3  # of the peak, near an end of the range
_MAIN = 20  # % of the reaction, through which a main peak stays high


@dataclass(frozen=True)
class Peak:
    """The points of a run within a range: the `conversion` α, and its `rate` in 1/s, which has this `noise`.

    `size` is the heat given out in J/kg, negative if it is taken in; or else the share of the mass that is lost.
    The main peak is looked for between the two conversions of `main`.
    """

    times: Floats
    temperatures: Floats
    signal: Floats
    baseline: Floats
    conversion: Floats
    rate: Floats
    noise: float
    size: float
    is_heat_flow: bool
    main: tuple[float, float] = (-np.inf, np.inf)
    kind: str = RAMP
    is_whole: bool = True  # the reaction was followed to its end

    @property
    def heating_rate(self) -> float:
        """The slope of the temperature, in K/s."""
        return float(Polynomial.fit(self.times, self.temperatures, 1).deriv()(0))

    @property
    def top(self) -> int:
        """The point at the top of the main peak: uphill from the fastest of those within `main`."""
        first, last = np.searchsorted(np.maximum.accumulate(self.conversion), self.main)
        top = first + self.rate[first : last + 1].argmax()
        while True:
            near = np.flatnonzero(np.abs(self.temperatures - self.temperatures[top]) <= _AROUND_THE_PEAK)
            if not self.rate[near].max() > self.rate[top]:
                return int(top)
            top = near[self.rate[near].argmax()]

    @property
    def temperature(self) -> float:
        """That of the main peak, in K: the top of a parabola through the rates around it."""
        rough = float(self.temperatures[self.top])
        near = np.abs(self.temperatures - rough) <= _AROUND_THE_PEAK
        top = float(Polynomial.fit(self.temperatures[near], self.rate[near], 2).deriv().roots()[0].real)
        return top if abs(top - rough) < _AROUND_THE_PEAK else rough

    @property
    def left_at_the_ends(self) -> float:
        """The rate just inside the ends of the range, over the main peak's: near zero if all of it is inside."""
        width = max(len(self.rate) // 20, 1)
        return float(max(self.rate[:width].mean(), self.rate[-width:].mean()) / self.rate[self.top])

    def at(self, conversions: Floats) -> tuple[Floats, Floats]:
        """The temperatures and the rates at which these conversions are reached."""
        rising = np.maximum.accumulate(self.conversion) + np.minimum.accumulate(self.conversion[::-1])[::-1]
        when = np.interp(conversions, rising / 2, self.times)
        return floats(np.interp(when, self.times, self.temperatures)), floats(np.interp(when, self.times, self.rate))


def with_one_main_peak(peaks: list[Peak]) -> list[Peak]:
    """The runs, each with its main peak where all of them stay fastest. A small, sharp step may be taller."""
    conversions = floats(np.arange(1, 100) / 100)
    slowest = np.min([peak.at(conversions)[1] / peak.heating_rate for peak in peaks], axis=0)
    first = sliding_window_view(slowest, _MAIN + 1).min(axis=1).argmax()
    return [replace(peak, main=(conversions[first], conversions[first + _MAIN])) for peak in peaks]


def _near(ramp: Ramp, temperature: float, reach: float) -> Bools:
    distances = np.abs(ramp.temperatures - temperature)
    return np.asarray(distances <= max(reach, distances.min()))


def _slope(values: Floats, step: float, reach: float) -> Floats:
    """The least-squares slope of even values, over `reach` K either side."""
    offsets = np.arange(-round(reach / STEP), round(reach / STEP) + 1)
    mirrored = np.pad(values, offsets[-1], mode="reflect", reflect_type="odd")
    return floats(np.correlate(mirrored, offsets / (offsets @ offsets * step)))


def _baseline(ramp: Ramp, low: float, high: float, curved: bool) -> Floats:
    """A line through the signal at the two ends of the range, or a parabola fitted around them."""
    if curved:
        reach = min((high - low) / 10, 15)
        around = _near(ramp, low, reach) | _near(ramp, high, reach)
        return floats(Polynomial.fit(ramp.times[around], ramp.signal[around], 2)(ramp.times))
    ends = [_near(ramp, end, max(1, (high - low) / 50)) for end in (low, high)]
    times, signals = ([float(values[end].mean()) for end in ends] for values in (ramp.times, ramp.signal))
    return floats(Polynomial.fit(times, signals, 1)(ramp.times))


def noise_of(values: Floats) -> float:
    """The sd of even readings, from the median of their second differences, most of which lie away from any peak."""
    return 1.5 * float(np.median(np.abs(np.diff(values, 2)))) / 6**0.5


def _check(peak: Peak) -> Peak:
    between = f"between {peak.temperatures[0] - 273.15:.0f} and {peak.temperatures[-1] - 273.15:.0f} °C"
    is_one_way = peak.conversion.min() > -0.3 and peak.conversion.max() < 1.3
    if not (is_one_way and peak.rate.max() > 10 * peak.noise):
        raise InputError(
            f"there is no clear peak {between}. Put {named('from_')} and {named('to')} either side of one peak."
        )
    if peak.left_at_the_ends > _CUT_OFF:
        raise InputError(
            f"there is no whole peak {between}. Put {named('from_')} and {named('to')} where the curve is level."
        )
    return peak


@np.errstate(divide="ignore", invalid="ignore")
def peak_of(ramp: Ramp, low: float, high: float, curved: bool = False) -> Peak:
    """The reaction between two temperatures in K. A heat flow stands on a straight baseline, or a `curved` one."""
    points = np.flatnonzero((ramp.temperatures >= low) & (ramp.temperatures <= high))
    if len(points) * STEP < 8:
        raise InputError(f"the ramp has under 8 K between {low - 273.15:.0f} and {high - 273.15:.0f} °C. Widen it.")
    inside = slice(points[0], points[-1] + 1)
    step = float(ramp.times[1] - ramp.times[0])
    signal = ramp.signal[inside]
    if ramp.is_heat_flow:
        baseline = _baseline(ramp, low, high, curved)[inside]
        net = signal - baseline
        done = np.append(0, np.cumsum(net[1:] + net[:-1]) * step / 2)
        whole = size = float(done[-1])
        is_level = np.abs(net).max() <= 1e-5 * np.abs(signal).max()
    else:
        before, after = (float(ramp.signal[_near(ramp, end, 1)].mean()) for end in (low, high))
        baseline = np.full(len(signal), before)
        done = before - signal
        whole = before - after
        size = float(np.divide(whole, before))
        is_level = not abs(size) > 1e-4
    conversion = np.full(len(done), np.nan) if is_level else done / whole
    rate = _slope(conversion, step, reach=1 if ramp.is_heat_flow else 2)
    peak = Peak(
        times=ramp.times[inside],
        temperatures=ramp.temperatures[inside],
        signal=signal,
        baseline=baseline,
        conversion=conversion,
        rate=rate,
        noise=noise_of(rate[:: round(2 / STEP)]),  # 2 K apart, since nearer rates share their readings
        size=size,
        is_heat_flow=ramp.is_heat_flow,
    )
    return _check(peak)
