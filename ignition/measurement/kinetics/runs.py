"""Curves of any kind, each brought down to time, temperature and the share reacted."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.measurement.kinetics.adiabatic import peak_of_adiabatic
from ignition.measurement.kinetics.curves.curve import Curve
from ignition.measurement.kinetics.foot import MOST_MISSING, reacted_before, with_foot
from ignition.measurement.kinetics.holds import Hold, hold_in, peak_of_hold
from ignition.measurement.kinetics.lines import Lines, friedman, kissinger
from ignition.measurement.kinetics.peaks import ADIABATIC, RAMP, Peak, peak_of, with_one_main_peak
from ignition.measurement.kinetics.ramps import Ramp, ramp_of

_DISTINCT = 1.15  # the least ratio between two heating rates that count as two
_DISTINCT_HOLDS = 3.0  # K
_MOVE = 5.0  # K, by which the ends of the range are moved to try another baseline

Ends = tuple[float | None, float | None]


@dataclass(frozen=True)
class Calorimeter:
    """What an adiabatic run needs: its thermal inertia φ, and the sample's specific heat in J/(kg K)."""

    phi: float
    specific_heat: float


@dataclass(frozen=True)
class Runs:
    """Each curve's peak. Friedman's lines go through those in `lined`; `other_lines` are on other baselines.

    `missing` is the most that had reacted before the range of any ramp.
    """

    curves: Sequence[Curve]
    peaks: list[Peak]
    lined: list[Peak]
    other_lines: list[Lines]
    missing: float

    @property
    def has_three_ramps(self) -> bool:
        """Whether the lines go through ramps alone."""
        return bool(self.lined) and all(peak.kind == RAMP for peak in self.lined)


def _count_distinct(values: list[float], gap: float) -> int:
    """How many of these values can be picked so that each is more than `gap` from the next."""
    count, last = 0, -np.inf
    for value in sorted(values):
        if value - last > gap:
            count, last = count + 1, value
    return count


def _distinct_rates(peaks: list[Peak]) -> int:
    return _count_distinct(np.log([peak.heating_rate for peak in peaks]).tolist(), np.log(_DISTINCT))


def _distinct_temperatures(temperatures: list[float]) -> int:
    return _count_distinct(temperatures, _DISTINCT_HOLDS)


def _check_enough(ramps: list[Peak], holds: list[Hold]) -> None:
    distinct = _distinct_rates(ramps) + _distinct_temperatures([float(np.median(one.temperatures)) for one in holds])
    if distinct >= 3:
        return
    if not holds:
        rates = ", ".join(f"{rate:.3g}" for rate in sorted(one.heating_rate * 60 for one in ramps))
        raise InputError(
            f"The heating rates are {rates} K/min: {distinct} distinct. Give curves at three or more distinct rates, "
            "such as 0.5, 1, 2 and 5 K/min."
        )
    raise InputError(
        f"{'; '.join(map(str, holds[:2]))}. A fit needs holds at three temperatures, or ramps beside them. Add "
        "more runs."
    )


def _check_ramps(peaks: list[Peak]) -> None:
    if len({peak.is_heat_flow for peak in peaks}) > 1:
        raise InputError("Some curves are of heat flow and some of mass. Give ramps of one kind.")
    if len({peak.size > 0 for peak in peaks}) > 1:
        raise InputError("The peaks do not all point the same way. Check each file's range, and its sign.")
    if _distinct_rates(peaks) > 2 and not kissinger(peaks).energy > 0:
        raise InputError("The peak does not move up with the heating rate. Check that it is one reaction in each file.")


def _restored(peaks: list[Peak]) -> tuple[list[Peak], float]:
    """The peaks with their feet, unless too much is missing; and the most that had reacted before any range."""
    energy = float(kissinger(peaks).energy)
    shares = [reacted_before(peak, energy) for peak in peaks]
    if (missing := max(shares)) <= MOST_MISSING:
        peaks = [with_foot(peak, energy, share) for peak, share in zip(peaks, shares, strict=True)]
    return peaks, missing


def _other_baselines(ramps: list[Ramp], ranges: list[tuple[float, float]]) -> list[Lines]:
    """Friedman's lines with a curved baseline, and with the ends of the range moved in and out."""
    lines = []
    for move, curved in ((0, True), (_MOVE, False), (-_MOVE, False)):
        with suppress(InputError):
            pairs = zip(ramps, ranges, strict=True)
            peaks = [peak_of(ramp, low + move, high - move, curved) for ramp, (low, high) in pairs]
            lines.append(friedman(_restored(with_one_main_peak(peaks))[0]))
    return lines


def _held(curve: Curve, ends: Ends) -> Hold | None:
    """A curve's hold, if that is where it reacts, and not in a ramp before it."""
    if curve.is_adiabatic or (hold := hold_in(curve)) is None:
        return None
    if curve.is_heat_flow and hold.share_of_the_run > 0.9:
        return hold
    if not curve.is_heat_flow and hold.share_of_the_loss > 0.5 and not any(ends):
        return hold
    with suppress(InputError):
        ramp = ramp_of(curve, *ends)
        peak_of(ramp, *_range(ramp, ends))
        return None
    return hold


def _range(ramp: Ramp, ends: Ends) -> tuple[float, float]:
    return max(ends[0] or 0, ramp.temperatures[0]), min(ends[1] or np.inf, ramp.temperatures[-1])


def _size_for(hold: Hold, known: list[Peak], heat: float | None) -> float | None:
    """The size of the whole reaction: the heat that is given, or else the mean of like runs that ended."""
    if heat and hold.curve.is_heat_flow:
        return heat
    sizes = [one.size for one in known if one.is_whole and one.is_heat_flow == hold.curve.is_heat_flow]
    return float(np.mean(sizes)) if sizes else None


def _spread_out(peaks: list[Peak]) -> list[Peak]:
    """The whole ramps and holds, if they are half done at three distinct temperatures, as Friedman's lines need."""
    whole = [peak for peak in peaks if peak.is_whole and peak.kind != ADIABATIC]
    halfway = [float(peak.at(np.array([0.5]))[0][0]) for peak in whole]
    return whole if _distinct_temperatures(halfway) > 2 else []


def runs_of(curves: Sequence[Curve], ends: Sequence[Ends], heat: float | None, calorimeter: Calorimeter | None) -> Runs:
    """Tell each curve's kind, and find its reaction. Runs that cannot give a fit together are refused."""
    holds = {index: hold for index, curve in enumerate(curves) if (hold := _held(curve, ends[index]))}
    peaks, ramps, ranges = dict[int, Peak](), dict[int, Ramp](), list[tuple[float, float]]()
    for index, curve in enumerate(curves):
        with located(curve.path or curve.name):
            if calorimeter and curve.is_adiabatic:
                peaks[index] = peak_of_adiabatic(curve, calorimeter.phi, calorimeter.specific_heat)
            elif index not in holds:
                ramps[index] = ramp_of(curve, *ends[index])
                ranges.append(_range(ramps[index], ends[index]))
                peaks[index] = peak_of(ramps[index], *ranges[-1])
    if not ramps and any(map(any, ends)):
        raise InputError(f"No run is a ramp, so none has a range. Leave out {named('from_')} and {named('to')}.")
    ramped = with_one_main_peak([peaks[index] for index in ramps]) if ramps else []
    _check_ramps(ramped)
    if not any(peak.kind == ADIABATIC for peak in peaks.values()):
        _check_enough(ramped, list(holds.values()))
    other_lines, missing = list[Lines](), 0.0
    if has_series := _distinct_rates(ramped) > 2:
        ramped, missing = _restored(ramped)
        other_lines = _other_baselines(list(ramps.values()), ranges)
    peaks |= dict(zip(ramps, ramped, strict=True))
    for index, hold in sorted(holds.items(), key=lambda pair: not pair[1].is_whole):
        with located(hold.curve.path or hold.curve.name):
            peaks[index] = peak_of_hold(hold, _size_for(hold, list(peaks.values()), heat))
    in_order = [peaks[index] for index in range(len(curves))]
    return Runs(curves, in_order, ramped if has_series else _spread_out(in_order), other_lines, missing)
