"""Curves in; activation energies, and a material, out."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import InputError, check_choice
from ignition.common.messages import Message, named
from ignition.common.numerics.arrays import Floats, between, floats, positive, whole
from ignition.common.options import filled_in, given_in, takes
from ignition.common.provenance import Provenance
from ignition.common.tables.frames import TableSource, is_frame
from ignition.measurement.kinetics import table
from ignition.measurement.kinetics.adiabatic import early_line
from ignition.measurement.kinetics.choice import Misfit, choose, law_uncertainty
from ignition.measurement.kinetics.curves.curve import Curve, read_curve
from ignition.measurement.kinetics.curves.options import LAWS, CurveOptions
from ignition.measurement.kinetics.doubts import (
    CLEAR_MISFIT,
    POOR_SHARE,
    WORSE_THAN_ANOTHER,
    WORSE_THAN_THE_TABLE,
    against_the_ramps,
    heat_warnings,
    law_warnings,
    warnings_for,
    why_no_record,
)
from ignition.measurement.kinetics.laws import TABLE, LawFit, fit_laws, run_table, table_residuals
from ignition.measurement.kinetics.lines import Lines, kissinger
from ignition.measurement.kinetics.peaks import ADIABATIC, HOLD, RAMP, Peak
from ignition.measurement.kinetics.result import Estimate, FittedCurve, Kinetics, Law
from ignition.measurement.kinetics.runs import Calorimeter, Runs, runs_of
from ignition.measurement.kinetics.tracks import BEFORE, Track, Tracks, track_of
from ignition.physics.kinetics import Measured
from ignition.physics.material import Material

MOST_CURVES = 50
_COLDEST = 170  # K, below which an end of the range is more likely in °C

EachFile = float | Sequence[float] | None


def _each(name: str, value: EachFile, count: int) -> list[float | None]:
    values: list[float | None] = [None] if value is None else [*np.ravel(positive(name, value)).tolist()]
    if len(values) not in (1, count):
        raise InputError(f"{name} has {len(values)} values for {count} files. Give one for all, or one for each.")
    return values * (count // len(values))


def _predicted(peak: Peak, track: Track, conversions: Floats, rates: Floats) -> tuple[Floats, float]:
    """What the record predicts at a run's own points, and its misfit."""
    if peak.kind != ADIABATIC:
        predicted = floats(np.interp(peak.times, track.times, conversions))
        return predicted, float(np.abs(predicted - peak.conversion).max())
    logs = np.log(np.maximum(rates, 1e-300) / (1 - min(float(conversions[BEFORE]), 0.5)))
    predicted = np.exp(np.interp(peak.temperatures, track.temperature[BEFORE:], logs, right=np.nan))
    return predicted, float(np.sqrt(np.mean((logs - track.signal)[track.weight > 0] ** 2)))


def _estimate(line: Lines | None) -> Estimate | None:
    return Estimate(float(line.energy), float(line.error)) if line else None


def _run(curve: Curve, peak: Peak, size: float, prediction: tuple[Floats, float] | None) -> FittedCurve:
    return FittedCurve(
        name=curve.name,
        heating_rate=peak.heating_rate if peak.kind == RAMP else 0.0,
        start=float(peak.temperatures[0]),
        end=float(peak.temperatures[-1]),
        peak=peak.temperature if peak.kind == RAMP else float(peak.temperatures[peak.rate.argmax()]),
        heat=peak.size * size * (1 if peak.is_whole else float(peak.conversion[-1])) if curve.is_heat_flow else None,
        misfit=prediction[1] if prediction else None,
        reading=curve.reading,
        measured=peak,
        predicted=prediction[0] if prediction else None,
        kind=peak.kind,
        early=_estimate(early_line(curve, peak)) if peak.kind == ADIABATIC else None,
    )


def _misses_more(fit: LawFit, measured: Measured) -> bool:
    """Whether a law that fits each run's shape is far off once it must hold for them all, where the table is not."""
    tracks = fit.model.tracks
    by_table = run_table(tracks, measured, np.zeros((1, len(tracks.runs))))[0][0]
    return tracks.largest_miss(fit.predicted[0]) > max(POOR_SHARE, 2 * tracks.largest_miss(by_table))


def _law(tracks: Tracks, measured: Measured | None, asked: str | None) -> tuple[Law | None, LawFit | None]:
    """The law that is asked for, or else the one to choose, with its fit unless it is the table."""
    fits = fit_laws(tracks, [name for name in LAWS[1:] if asked in (None, name) or not measured])
    misfits = {name: Misfit.of(fit.residuals, tracks) for name, fit in fits.items()}
    misfits |= {TABLE: Misfit.of(table_residuals(tracks, measured), tracks)} if measured else {}
    if asked and asked not in misfits:
        return None, None
    name, why = (asked, "It was asked for.") if asked else choose(misfits)
    if not asked and measured and name != TABLE and _misses_more(fits[name], measured):
        name, why = TABLE, "No law predicts the runs as well as it does."
    fit = fits.get(name)
    constants = given_in(fit.model.material(fit.shared)) if fit else {}
    if asked and fit and measured and not misfits[name].is_as_good_as(misfits[TABLE]):
        why += f" {WORSE_THAN_THE_TABLE}"
    elif asked and not measured and not misfits[name].is_as_good_as(misfits[choose(misfits)[0]]):
        why += f" {WORSE_THAN_ANOTHER}"
    return Law(name, why, constants, {name: one.whole for name, one in misfits.items()}), fit


def _holds_against_ramps(fit: LawFit, curves: Sequence[Curve]) -> list[Caution]:
    """Fit the same law to the ramps alone, and check each hold by it."""
    name, tracks = fit.model.name, fit.model.tracks
    if not any(track.peak.kind == HOLD for track in tracks.runs):
        return []
    alone = fit_laws(Tracks([track for track in tracks.runs if track.peak.kind == RAMP]), [name])[name]
    conversions = replace(alone.model, tracks=tracks).run(alone.shared[None], np.zeros((1, len(curves))))[0][0]
    return [
        warning
        for curve, track, own in zip(curves, tracks.runs, conversions, strict=True)
        if track.peak.kind == HOLD
        for warning in against_the_ramps(curve.name, track.peak, np.interp(track.peak.times, track.times, own))
    ]


def _coolest(peaks: Sequence[Peak]) -> float:
    """The lowest temperature at which half a percent had reacted, or at which a hold showed any reaction."""
    return min(float(peak.at(floats([0.005]))[0][0]) for peak in peaks)


def _fitted(runs: Runs, heat: float | None, asked: str | None, specific_heat: float | None) -> Kinetics:
    curves, peaks = runs.curves, runs.peaks
    friedman = table.table_of(runs.lined, runs.other_lines) if runs.lined else None
    measured = friedman.measured if friedman else None
    if asked == TABLE and friedman is None:
        raise InputError(
            f"A table needs three whole runs, at distinct rates or temperatures. Leave {named('law')} out."
        )
    tracks = Tracks([track_of(peak, curve) for peak, curve in zip(peaks, curves, strict=True)])
    law, fit = _law(tracks, measured, asked)
    if fit and friedman and not (measured or asked) and law and law.misfits[law.name] > CLEAR_MISFIT:
        law, fit = None, None  # the runs are too unlike for a table, and no law makes up for that
    predictions: list[tuple[Floats, float] | None] = [None] * len(peaks)
    if fit or measured:
        by_table = run_table(tracks, measured, np.zeros((1, len(peaks)))) if measured and not fit else None
        conversions, rates = fit.predicted if fit else (one[0] for one in by_table or ())
        predictions = list(map(_predicted, peaks, tracks.runs, conversions, rates))
    fitted = list(map(_run, curves, peaks, fit.sizes.tolist() if fit else [1.0] * len(peaks), predictions))
    is_given = heat is not None
    heats = floats([] if heat else [run.heat for run in fitted if run.heat and run.heat > 0 and run.measured.is_whole])
    heat = (
        heat
        or (
            float(heats.mean())
            if heats.size
            else max((run.heat or 0 for run in fitted if run.kind == ADIABATIC), default=0)
        )
        or None
    )
    material = None
    if not (no_record := why_no_record(fitted[0], heat, law is not None, runs.missing)):
        if fit:
            coolest = round(_coolest(peaks), 1)
            material = replace(
                fit.model.material(fit.shared), coolest_seen=coolest, uncertainty=law_uncertainty(fit, coolest, heats)
            )
        elif friedman:
            material = Material(kinetics=measured, uncertainty=friedman.uncertainty(heats))
    stages = friedman.stages if friedman else []
    warnings = [one for curve in curves for one in curve.warnings]
    warnings += warnings_for(fitted, stages, None if fit else measured, runs.missing)
    warnings += law_warnings(law, fitted, friedman.early_fall if friedman and measured and not fit else 0)
    warnings += heat_warnings(fitted, heat if is_given else None)
    are_ramps = runs.lined and all(peak.kind == RAMP for peak in runs.lined)
    warnings += _holds_against_ramps(fit, curves) if fit and are_ramps else []
    paths = tuple(curve.path for curve in curves if curve.path)
    return Kinetics(
        law=law,
        kissinger=_estimate(kissinger(runs.lined)) if are_ramps else None,
        friedman=tuple(stages),
        reaction_heat=None if (fitted[0].heat or 0) < 0 else heat,
        runs=tuple(sorted(fitted, key=lambda run: (run.kind != RAMP, run.heating_rate, run.start))),
        no_record=no_record and Message(no_record),
        warnings=tuple(warnings),
        material=material and replace(material, reaction_heat=heat, specific_heat=specific_heat),
        provenance=Provenance(None, paths, {curve.name: curve.checksum for curve in curves}),
    )


def _calorimeter(adiabatic: bool, phi: float | None, specific_heat: float | None) -> Calorimeter | None:
    if not adiabatic and phi is not None:
        raise InputError(f"{named('phi')} belongs to an adiabatic run. Add {named('adiabatic')}, or leave it out.")
    if not adiabatic:
        return None
    if phi is None or specific_heat is None:
        raise InputError(
            f"An adiabatic run needs {named('phi')}, its thermal inertia φ, and {named('specific_heat')}, the "
            "sample's. "
            "To take φ as 1 would be unsafe. Give both."
        )
    between(named("phi"), phi, 1 - 1e-12, 100, "1 + the bomb's heat capacity over the sample's, such as 2.1")
    between(named("specific_heat"), specific_heat, 50, 2e4, "it in J/(kg K), such as 2000")
    return Calorimeter(float(phi), float(specific_heat))


@takes(CurveOptions, in_signature=False)
def fit_kinetics(
    files: Sequence[TableSource],
    *,
    from_: EachFile = None,
    to: EachFile = None,
    heat: float | None = None,
    mass: EachFile = None,
    law: str | None = None,
    adiabatic: bool = False,
    phi: float | None = None,
    specific_heat: float | None = None,
    **options: Any,
) -> Kinetics:
    """Fit a rate law, or a table, to ramps, holds and adiabatic runs.

    It needs three distinct heating rates or temperatures, or an adiabatic run.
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
    law : str, optional
        "table", "order-n", "autocatalytic" or "two-rate". By default, the simplest that fits as well as the table.
    adiabatic : bool, default False
        Whether the files that have no heat flow or mass are adiabatic runs.
    phi : float, optional
        Their thermal inertia φ.
    specific_heat : float, optional
        The sample's specific heat, in J/(kg K), which they need. The record keeps it.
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
    law = None if law is None else check_choice("law", law.lower(), LAWS)
    masses = _each(named("mass"), mass, count)
    curves = [read_curve(one, how, own, adiabatic, count > 1) for one, own in zip(sources, masses, strict=True)]
    if adiabatic and not any(curve.is_adiabatic for curve in curves):
        raise InputError(
            f"These are curves of heat flow or of mass, and no adiabatic run. Leave {named('adiabatic')} out."
        )
    calorimeter = _calorimeter(adiabatic, phi, specific_heat)
    heat = None if heat is None else float(positive("heat", heat))
    return _fitted(runs_of(curves, ends, heat, calorimeter), heat, law, specific_heat)
