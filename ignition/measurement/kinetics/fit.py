"""Curves in; activation energies, and a material, out."""

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ignition.common.errors import InputError, located
from ignition.common.messages import Message, named
from ignition.common.numerics.arrays import Floats, floats, positive, whole
from ignition.common.options import filled_in, takes
from ignition.common.provenance import Provenance
from ignition.common.tables.frames import TableSource, is_frame
from ignition.measurement.kinetics import table
from ignition.measurement.kinetics.curves.curve import Curve, read_curve
from ignition.measurement.kinetics.curves.options import CurveOptions
from ignition.measurement.kinetics.doubts import MOST_MISSING, warnings_for, why_no_record
from ignition.measurement.kinetics.foot import reacted_before, with_foot
from ignition.measurement.kinetics.lines import CONVERSIONS, Lines, friedman, kissinger
from ignition.measurement.kinetics.peaks import Peak, peak_of, with_one_main_peak
from ignition.measurement.kinetics.ramps import Ramp, ramp_of
from ignition.measurement.kinetics.result import Estimate, FittedCurve, FriedmanEstimate, Kinetics
from ignition.physics.material import Material

MOST_CURVES = 50
_DISTINCT = 1.15  # the least ratio between two heating rates that count as two
_COLDEST = 170  # K, below which an end of the range is more likely in °C
_MOVE = 5.0  # K, by which the ends of the range are moved to try another baseline

EachFile = float | Sequence[float] | None


def _each(name: str, value: EachFile, count: int) -> list[float | None]:
    values: list[float | None] = [None] if value is None else [*np.ravel(positive(name, value)).tolist()]
    if len(values) not in (1, count):
        raise InputError(f"{name} has {len(values)} values for {count} files. Give one for all, or one for each.")
    return values * (count // len(values))


def _check_series(curves: list[Curve], peaks: list[Peak]) -> None:
    if len({curve.is_heat_flow for curve in curves}) > 1:
        raise InputError("Some curves are of heat flow and some of mass. Give curves of one kind.")
    rates = np.sort([peak.heating_rate * 60 for peak in peaks])
    if (distinct := 1 + int(np.sum(rates[1:] / rates[:-1] > _DISTINCT))) < 3:
        raise InputError(
            f"The heating rates are {', '.join(f'{rate:.3g}' for rate in rates)} K/min: {distinct} distinct. Give "
            "curves at three or more distinct rates, such as 0.5, 1, 2 and 5 K/min."
        )
    if len({peak.size > 0 for peak in peaks}) > 1:
        raise InputError("The peaks do not all point the same way. Check each file's range, and its sign.")
    if not kissinger(peaks).energy > 0:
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


def _run(curve: Curve, peak: Peak, predicted: Floats | None) -> FittedCurve:
    return FittedCurve(
        name=curve.name,
        heating_rate=peak.heating_rate,
        start=float(peak.temperatures[0]),
        end=float(peak.temperatures[-1]),
        peak=peak.temperature,
        heat=peak.size if curve.is_heat_flow else None,
        misfit=None if predicted is None else float(np.abs(predicted - peak.conversion).max()),
        reading=curve.reading,
        measured=peak,
        predicted=predicted,
    )


def _stages(lines: Lines, shifts: Floats) -> list[FriedmanEstimate]:
    rows = np.column_stack([lines.energy, lines.error, CONVERSIONS, lines.log_factor, shifts])
    return [FriedmanEstimate(*row) for row in rows[np.isfinite(rows).all(axis=1)].tolist()]


def _fitted(curves: list[Curve], ends: list[tuple[float | None, float | None]], heat: float | None) -> Kinetics:
    ramps, ranges, peaks = [], [], []
    for curve, (low, high) in zip(curves, ends, strict=True):
        with located(curve.path or curve.name):
            ramps.append(ramp := ramp_of(curve, low, high))
            ranges.append((max(low or 0, ramp.temperatures[0]), min(high or np.inf, ramp.temperatures[-1])))
            peaks.append(peak_of(ramp, *ranges[-1]))
    peaks = with_one_main_peak(peaks)
    _check_series(curves, peaks)
    peaks, missing = _restored(peaks)
    of_the_peaks = kissinger(peaks)
    lines, others = friedman(peaks), _other_baselines(ramps, ranges)
    shifts = np.fmax.reduce([np.zeros(len(CONVERSIONS)), *(np.abs(one.energy - lines.energy) for one in others)])
    kept = table.trusted(peaks, lines, shifts)
    kinetics = table.measured(peaks, lines, kept)
    predictions = table.predicted(kinetics, peaks) if kinetics else [None] * len(peaks)
    runs = list(map(_run, curves, peaks, predictions))
    heats = floats([] if heat else [run.heat for run in runs if run.heat and run.heat > 0])
    heat = float(heats.mean()) if heats.size else heat
    material = None
    if not (no_record := why_no_record(runs[0], heat, kinetics, missing)):
        errors = table.uncertainty(lines, others, kept, len(runs), heats)
        material = Material(reaction_heat=heat, kinetics=kinetics, uncertainty=errors)
    stages = _stages(lines, shifts)
    paths = tuple(curve.path for curve in curves if curve.path)
    return Kinetics(
        kissinger=Estimate(float(of_the_peaks.energy), float(of_the_peaks.error)),
        friedman=tuple(stages),
        reaction_heat=None if (runs[0].heat or 0) < 0 else heat,
        runs=tuple(sorted(runs, key=lambda run: run.heating_rate)),
        no_record=no_record and Message(no_record),
        warnings=(*(one for curve in curves for one in curve.warnings), *warnings_for(runs, stages, kinetics, missing)),
        material=material,
        provenance=Provenance(None, paths, {curve.name: curve.checksum for curve in curves}),
    )


@takes(CurveOptions, in_signature=False)
def fit_kinetics(
    files: Sequence[TableSource],
    *,
    from_: EachFile = None,
    to: EachFile = None,
    heat: float | None = None,
    mass: EachFile = None,
    **options: Any,
) -> Kinetics:
    """Fit Kissinger's and Friedman's kinetics to curves at three or more heating rates.

    Each of `from_`, `to` and `mass` is one value for all, or one for each file.

    Parameters
    ----------
    files : sequence of str, Path or data frame
        The curves, from differential scanning calorimetry (DSC) or thermogravimetric analysis (TGA).
    from_ : float or sequence of float, optional
        A temperature below the peak, in K. By default the whole ramp is used.
    to : float or sequence of float, optional
        A temperature above the peak, in K.
    heat : float, optional
        The heat of reaction Q in J/kg, which a mass-loss curve needs for a material.
    mass : float or sequence of float, optional
        The sample's mass in kg, where a file lacks it.
    **options
        How to read the curves, as in `ignition kinetics`, such as `exotherm="up"`; see Other Parameters.

    Returns
    -------
    Kinetics
        The activation energies in J/mol, and a material that holds the fit.

    Examples
    --------
    >>> import ignition as ig
    >>> import numpy as np
    >>> import pandas as pd
    >>> def curve(rate):  # a first-order reaction with E = 100 kJ/mol and Q = 500 J/g, heated at `rate` K/min
    ...     kelvins = np.linspace(320, 560, 241)
    ...     speed = 1e10 * np.exp(-1e5 / (8.314462618 * kelvins))
    ...     left = np.exp(-(speed.cumsum() - speed / 2) * 60 / rate)
    ...     minutes, flow = (kelvins - 320) / rate, 500 * speed * left
    ...     return pd.DataFrame({"Time (min)": minutes, "Temperature (K)": kelvins, "Heat flow (W/g)": flow})
    >>> kinetics = ig.fit_kinetics([curve(1), curve(2), curve(5)], exotherm="up")
    >>> round(kinetics.kissinger.activation_energy / 1e3)
    100
    """
    sources: Sequence[Any] = [files] if isinstance(files, str | os.PathLike) or is_frame(files) else list(files)
    count = whole("The number of curves", len(sources), 1, MOST_CURVES)
    ends = list(zip(_each(named("from_"), from_, count), _each(named("to"), to, count), strict=True))
    if any(end and end < _COLDEST for pair in ends for end in pair):
        raise InputError(f"{named('from_')} or {named('to')} is below {_COLDEST} K. From Python, give them in K.")
    if any(low and high and low >= high for low, high in ends):
        raise InputError(f"{named('from_')} is not below {named('to')}. Give the lower temperature first.")
    how = filled_in(CurveOptions, options)
    curves = [read_curve(one, how, own) for one, own in zip(sources, _each(named("mass"), mass, count), strict=True)]
    return _fitted(curves, ends, None if heat is None else float(positive("heat", heat)))
