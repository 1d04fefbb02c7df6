"""An adiabatic run, in which φ c dT/dt = Q dα/dt. So the rise in temperature is the share reacted."""

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats, floats
from ignition.measurement.kinetics.curves.curve import Curve
from ignition.measurement.kinetics.lines import Lines, arrhenius_lines
from ignition.measurement.kinetics.peaks import ADIABATIC, Peak

WIDEST_STEP = 3.0  # K between two readings, over which a mean rate still stands for that at the middle
_STEP = 0.5  # K, between the readings that are kept
_EARLY_RATES = (0.02 / 60, 1 / 60)  # K/s
_FEWEST = 15
_SLOWEST_HEATER = 0.5 / 60  # K/s
_OWN_READINGS = 10  # in a row, slower than any heater, which show that the sample heats itself


def _rising(curve: Curve) -> tuple[Floats, Floats]:
    """The times and temperatures of readings that are each a step hotter than the last, up to the hottest."""
    last = int(curve.temperatures.argmax())
    hottest_yet = np.maximum.accumulate(curve.temperatures[: last + 1])
    kept = np.unique((hottest_yet - hottest_yet[0] + 1e-9) // _STEP, return_index=True)[1]
    kept = kept[np.unique(curve.times[kept], return_index=True)[1]]
    return curve.times[kept], curve.temperatures[kept]


def _onset(times: Floats, temperatures: Floats) -> int:
    """The first reading after the calorimeter's last step of heating, at whose end the rate drops at once.

    A drop after the sample has begun to heat itself does not count, or the reaction nearest to storage would be lost.
    """
    rates = np.diff(temperatures) / np.diff(times)
    after = np.minimum(rates[1:], np.append(rates[2:], np.inf))
    is_drop = (rates[:-1] > 4 * after) & (after < _SLOWEST_HEATER) & (temperatures[1:-1] < temperatures[-1] - 10)
    is_own = np.convolve(rates < _SLOWEST_HEATER, np.ones(_OWN_READINGS))[: len(rates)] == _OWN_READINGS
    is_drop &= ~np.logical_or.accumulate(is_own)[:-1]
    return int(np.flatnonzero(is_drop).max(initial=-2)) + 2


def _has_ended(curve: Curve, times: Floats, rates: Floats) -> bool:
    """Whether the self-heating died away, or the sample then stayed hot. A run that is stopped is cooled at once."""
    is_hot = curve.temperatures >= curve.temperatures.max() - _STEP
    return bool(rates[-1] < 0.3 * rates.max() or curve.times[is_hot][-1] > times[-1] + 10 * _STEP / rates[-1])


def peak_of_adiabatic(curve: Curve, phi: float, specific_heat: float) -> Peak:
    """The self-heating after the heat-wait-search steps. Its size leaves out what reacted before that."""
    times, temperatures = _rising(curve)
    onset = _onset(times, temperatures) if len(times) > 3 else 0
    times, temperatures = times[onset:], temperatures[onset:]
    if np.sum(np.diff(temperatures) <= WIDEST_STEP) < _FEWEST:
        raise InputError(
            f"the sample heats itself over fewer than {_FEWEST} readings that are under {WIDEST_STEP:g} K apart. Check "
            "that it is an adiabatic run, and export every reading."
        )
    rates = np.diff(temperatures) / np.diff(times)
    if np.quantile(rates, 0.9) < 2 * np.quantile(rates, 0.1):
        raise InputError("the temperature rises at a steady rate, so this is no adiabatic run. Check the file.")
    rise = float(curve.temperatures.max() - temperatures[0])
    middles = (temperatures[1:] + temperatures[:-1]) / 2
    rate = np.exp(np.interp(temperatures, middles, np.log(rates)))
    return Peak(
        times=times,
        temperatures=temperatures,
        signal=rate,
        baseline=0 * rate,
        conversion=(temperatures - temperatures[0]) / rise,
        rate=floats(rate / rise),
        noise=0.0,
        size=phi * specific_heat * rise,
        is_heat_flow=True,
        kind=ADIABATIC,
        is_whole=_has_ended(curve, times, rates),
    )


def early_line(curve: Curve, peak: Peak) -> Lines | None:
    """The usual line of ln(rate) against 1/T, from 0.02 to 1 K/min. It takes the reaction to be of order zero."""
    has_own = np.isfinite(curve.signal).any() and len(curve.signal) < 3 * np.ptp(curve.temperatures) / _STEP
    temperatures, rates = (curve.temperatures, curve.signal) if has_own else (peak.temperatures, peak.signal)
    is_early = (
        (rates >= _EARLY_RATES[0] * (1 - 1e-9))
        & (rates <= _EARLY_RATES[1])
        & (temperatures >= peak.temperatures[0] - _STEP)  # and so after the heater's steps
        & (np.arange(len(rates)) < np.nanargmax(rates))
    )
    return arrhenius_lines(temperatures[is_early], np.log(rates[is_early])) if is_early.sum() > 4 else None
