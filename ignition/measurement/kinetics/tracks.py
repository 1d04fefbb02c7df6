"""Runs thinned into cells, all of one length, so that a rate law can be integrated along every one at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.integrate import cumulative_trapezoid

from ignition.common.numerics.arrays import Bools, Floats, Ints, floats
from ignition.measurement.kinetics.adiabatic import WIDEST_STEP
from ignition.measurement.kinetics.curves.curve import Curve
from ignition.measurement.kinetics.peaks import ADIABATIC, RAMP, Peak, noise_of

BEFORE = 8  # cells for what a run went through before its range
CELLS = 100
_ACTIVATION = 12_000  # K: a usual E/R, by which a cell's temperatures are averaged
_FINEST = 2e-4  # of the peak: no instrument is trusted to be better in one cell
_LOG_SCATTER = 0.02  # of an adiabatic rate
_LAST_SHARE = 0.95  # of an adiabatic rise, after which the end's own error rules

Speed = Callable[[Floats, int], Floats]  # of −ln(1 − α), given α and the cell


@dataclass(frozen=True)
class Track:
    """One run. `times` bound its cells, each of which has a `temperature`, a mean `signal` and a `weight`, 1/sd.

    The signal is a heat flow, or the mass lost, over the reaction's size; or the log of an adiabatic rate. `baselines`
    are orthonormal columns of what a baseline may add to the weighted signal. `share` is the measured conversion.
    """

    peak: Peak
    times: Floats
    temperature: Floats
    signal: Floats
    weight: Floats
    baselines: Floats
    share: Floats


def reacted_at_onset(conversions: Floats) -> Floats:
    """What had reacted before an adiabatic run's self-heating was seen, which is taken to be half at most."""
    return np.minimum(conversions[..., BEFORE, None], 0.5)


def _means(times: Floats, values: Floats, edges: Floats) -> Floats:
    area = cumulative_trapezoid(values, times, initial=0)
    widths = np.diff(edges)
    means = np.diff(np.interp(edges, times, area)) / np.where(widths > 0, widths, 1)
    return floats(np.where(widths > 0, means, np.interp(edges[1:], times, values)))


def _temperatures(times: Floats, temperatures: Floats, edges: Floats) -> Floats:
    """In each cell, the steady temperature at which a usual reaction would get as far."""
    hottest = temperatures.max()
    speeds = np.exp(np.maximum(_ACTIVATION * (1 / hottest - 1 / temperatures), -300))
    inside = np.searchsorted(times, edges)
    plain = _means(times, temperatures, edges)
    sums = np.add.reduceat(np.append(speeds * np.gradient(times), 0), np.minimum(inside, len(times)))[:-1]
    spans = np.add.reduceat(np.append(np.gradient(times), 1e-300), np.minimum(inside, len(times)))[:-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        averaged = 1 / (1 / hottest - np.log(sums / spans) / _ACTIVATION)
    return floats(np.where((np.diff(inside) > 20) & np.isfinite(averaged), averaged, plain))


def _cuts(peak: Peak) -> Ints:
    """The points that bound the cells, which are shortest where the reaction goes fastest."""
    last = len(peak.times) - 1
    progress = np.maximum.accumulate(np.clip(peak.conversion, 0, 1))
    way = np.linspace(0, 1, last + 1) + 0.7 * (progress - progress[0]) / (np.ptp(progress) or 1)
    return np.searchsorted(way, np.linspace(0, way[-1], CELLS + 1) - 1e-12).clip(0, last)


def _noise(peak: Peak, curve: Curve, edges: Floats) -> Floats:
    """The sd of each cell's mean signal, from the second differences of the readings."""
    inside = (curve.times >= edges[0]) & (curve.times <= edges[-1])
    each = noise_of(curve.signal[inside])
    return floats(each / np.sqrt(np.maximum(np.diff(np.searchsorted(curve.times, edges)), 1)))


def _baseline_terms(peak: Peak) -> int:
    """A ramp's heat flow stands on a line. That of a hold which was stopped early must have a true zero."""
    if not peak.is_heat_flow:
        return 1
    if peak.kind == RAMP:
        return 2
    return 1 if peak.is_whole else 0


def _measured(peak: Peak, curve: Curve, edges: Floats) -> tuple[Floats, Floats, Floats]:
    """The signal, the weight and the baselines of a ramp or a hold."""
    means, middles = _means(peak.times, peak.signal, edges), (edges[1:] + edges[:-1]) / 2
    size = peak.size if peak.is_heat_flow else -peak.size * float(peak.baseline[0])
    signal = (means - _means(peak.times, peak.baseline, edges)) / size
    weight = (np.diff(edges) > 0) / np.hypot(_noise(peak, curve, edges) / size, _FINEST * np.abs(signal).max())
    terms = _baseline_terms(peak)
    columns = np.vander((middles - edges[0]) / np.ptp(edges), terms) * weight[:, None]
    return signal, weight, np.pad(np.linalg.qr(columns)[0], ((0, 0), (0, 2 - terms)))


def track_of(peak: Peak, curve: Curve) -> Track:
    """Thin a run."""
    if peak.kind == ADIABATIC:
        usable = np.flatnonzero((np.diff(peak.temperatures) <= WIDEST_STEP) & (peak.conversion[1:] <= _LAST_SHARE))
        picks = np.linspace(0, 1, CELLS) ** 1.5 * (len(usable) - 1)  # closer at the onset, which lies nearest storage
        first = usable[picks.round().astype(int)]
        edges = np.full(CELLS + 1, peak.times[0])  # its share reacted is known, so nothing is integrated
        temperature, share = ((own[first] + own[first + 1]) / 2 for own in (peak.temperatures, peak.conversion))
        signal = np.log((np.diff(peak.conversion) / np.diff(peak.times))[first])
        weight, baselines = (np.diff(first, prepend=-1) > 0) / _LOG_SCATTER, floats(np.zeros((CELLS, 2)))
    else:
        edges = peak.times[_cuts(peak)]
        temperature = _temperatures(peak.times, peak.temperatures, edges)
        share = _means(peak.times, peak.conversion, edges)
        signal, weight, baselines = _measured(peak, curve, edges)
    before = np.linspace(min(curve.times[0], edges[0]), edges[0], BEFORE + 1)
    earlier = _temperatures(curve.times, curve.temperatures, before)
    return Track(peak, np.append(before[:-1], edges), np.append(earlier, temperature), signal, weight, baselines, share)


@dataclass(frozen=True)
class Tracks:
    """Several runs. In each array the last axis is the cell, and the one before it the run."""

    runs: Sequence[Track]

    def _stacked(self, name: str) -> Floats:
        return floats([getattr(one, name) for one in self.runs])

    @cached_property
    def temperature(self) -> Floats:
        """Of every cell, in K, those before the range included."""
        return self._stacked("temperature")

    @cached_property
    def steps(self) -> Floats:
        """The length of every cell, in s."""
        return np.diff(self._stacked("times"))

    @cached_property
    def weight(self) -> Floats:
        """Of each cell in the range."""
        return self._stacked("weight")

    @cached_property
    def share(self) -> Floats:
        """The measured conversion in each cell of the range."""
        return self._stacked("share")

    def _are(self, test: Callable[[Peak], bool]) -> Bools:
        return np.array([[test(one.peak)] for one in self.runs])

    @np.errstate(all="ignore")
    def conversions(self, speed: Speed, shape: tuple[int, ...]) -> Floats:
        """The share reacted at the bounds of the cells, by Runge and Kutta's rule on −ln(1 − α), which is not stiff."""
        depths = np.zeros((BEFORE + CELLS + 1, *shape, len(self.runs)))

        def gain(depth: Floats, cell: int) -> Floats:
            return np.minimum(self.steps[:, cell] * speed(-np.expm1(-np.minimum(depth, 25)), cell), 25)

        for cell in np.flatnonzero(self.steps.any(axis=0)).tolist():
            depth = depths[cell]
            first = gain(depth, cell)
            second = gain(depth + first / 2, cell)
            third = gain(depth + second / 2, cell)
            depths[cell + 1 :] = depth + (first + 2 * (second + third) + gain(depth + third, cell)) / 6
        return np.moveaxis(-np.expm1(-depths), 0, -1)

    def largest_miss(self, conversions: Floats) -> float:
        """The most by which these conversions miss the share reacted in a ramp or a hold."""
        misses = np.abs((conversions[:, BEFORE + 1 :] + conversions[:, BEFORE:-1]) / 2 - self.share)
        return float(np.max(misses * self._are(lambda one: one.kind != ADIABATIC)))

    def _less_baselines(self, weighted: Floats) -> Floats:
        baselines = self._stacked("baselines")
        return floats(
            weighted - np.einsum("rck,...rk->...rc", baselines, np.einsum("rck,...rc->...rk", baselines, weighted))
        )

    def adiabatic_shares(self, conversions: Floats) -> Floats:
        """The share reacted in each cell of an adiabatic run, allowing for what reacted before its onset."""
        before = reacted_at_onset(conversions)
        return floats(before + (1 - before) * np.clip(self.share, 0, 1 - 1e-6))

    @np.errstate(all="ignore")
    def residuals(self, conversions: Floats, adiabatic_rates: Floats) -> tuple[Floats, Floats]:
        """The weighted misfit of each cell, with the best baseline; and the best size, over the measured one."""
        ends, steps = conversions[..., BEFORE:], self.steps[:, BEFORE:]
        rates = np.diff(ends) / np.where(steps > 0, steps, 1)
        expected = np.where(self._are(lambda one: one.is_heat_flow), rates, (ends[..., 1:] + ends[..., :-1]) / 2)
        signal = self._stacked("signal")
        expected, seen = self._less_baselines(expected * self.weight), self._less_baselines(signal * self.weight)
        best = (expected * seen).sum(axis=-1, keepdims=True) / ((expected**2).sum(axis=-1, keepdims=True) + 1e-30)
        size = np.where(self._are(lambda one: one.is_whole), np.clip(best, 0.5, 2), 1)
        left = 1 - reacted_at_onset(conversions)
        is_adiabatic = self._are(lambda one: one.kind == ADIABATIC)
        of_the_rate = (signal - np.log(np.maximum(adiabatic_rates, 1e-300) / left)) * self.weight
        misfits = np.where(is_adiabatic, of_the_rate, seen - size * expected)
        return misfits, np.where(is_adiabatic, 1 / left, size)[..., 0]
