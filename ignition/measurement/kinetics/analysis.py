"""Runs in; activation energies, and a material, out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ignition.common.errors import InputError
from ignition.common.messages import Message, named
from ignition.common.numerics.arrays import Floats, floats
from ignition.common.provenance import Provenance
from ignition.measurement.kinetics import doubts
from ignition.measurement.kinetics.adiabatic import early_line
from ignition.measurement.kinetics.choice import CLEAR_MISFIT, Choice, choose
from ignition.measurement.kinetics.curves.curve import Curve
from ignition.measurement.kinetics.laws import TABLE, LawFit, predicted_by_table
from ignition.measurement.kinetics.lines import Lines, kissinger
from ignition.measurement.kinetics.peaks import ADIABATIC, RAMP, Peak
from ignition.measurement.kinetics.result import Estimate, FittedCurve, Kinetics
from ignition.measurement.kinetics.runs import Runs
from ignition.measurement.kinetics.table import FriedmanTable
from ignition.measurement.kinetics.tracks import BEFORE, Track, Tracks, reacted_at_onset, track_of
from ignition.measurement.kinetics.uncertainty import law_uncertainty
from ignition.physics.kinetics import RateTable
from ignition.physics.material import Material


def _choice(tracks: Tracks, friedman: FriedmanTable | None, asked: str | None) -> Choice | None:
    """The record's law. There is none if the runs are too unlike for a table, and no law makes up for that."""
    if friedman is None:
        if asked == TABLE:
            raise InputError(
                f"A table needs three whole runs, at distinct rates or temperatures. Leave {named('law')} out."
            )
        return choose(tracks, None, asked)
    choice = choose(tracks, friedman.measured, asked)
    if asked or friedman.measured:
        return choice
    return None if choice and choice.misfit > CLEAR_MISFIT else choice


def _estimate(line: Lines | None) -> Estimate | None:
    return Estimate(float(line.energy), float(line.error)) if line else None


def _run(curve: Curve, peak: Peak, size: float) -> FittedCurve:
    """A run as it was measured. `size` is its fitted heat over the measured one."""
    reacted = 1 if peak.is_whole else float(peak.conversion[-1])
    return FittedCurve(
        name=curve.name,
        heating_rate=peak.heating_rate if peak.kind == RAMP else 0.0,
        start=float(peak.temperatures[0]),
        end=float(peak.temperatures[-1]),
        peak=peak.temperature if peak.kind == RAMP else float(peak.temperatures[peak.rate.argmax()]),
        heat=peak.size * size * reacted if curve.is_heat_flow else None,
        misfit=None,
        reading=curve.reading,
        measured=peak,
        predicted=None,
        kind=peak.kind,
        early=_estimate(early_line(curve, peak)) if peak.kind == ADIABATIC else None,
    )


def _with_prediction(run: FittedCurve, track: Track, conversions: Floats, rates: Floats) -> FittedCurve:
    """A run with what the record predicts at its own points, and its misfit."""
    peak = run.measured
    if peak.kind == ADIABATIC:
        logs = np.log(np.maximum(rates, 1e-300) / (1 - reacted_at_onset(conversions)))
        predicted = np.exp(np.interp(peak.temperatures, track.temperature[BEFORE:], logs, right=np.nan))
        misfit = np.sqrt(np.mean((logs - track.signal)[track.weight > 0] ** 2))
    else:
        predicted = np.interp(peak.times, track.times, conversions)
        misfit = np.abs(predicted - peak.conversion).max()
    return replace(run, predicted=predicted, misfit=float(misfit))


def _fitted_runs(runs: Runs, tracks: Tracks, fit: LawFit | None, table: RateTable | None) -> list[FittedCurve]:
    sizes = fit.sizes.tolist() if fit else [1.0] * len(runs.peaks)
    measured = list(map(_run, runs.curves, runs.peaks, sizes))
    if fit:
        conversions, rates = fit.predicted
    elif table:
        conversions, rates = predicted_by_table(tracks, table)
    else:
        return measured
    return list(map(_with_prediction, measured, tracks.runs, conversions, rates))


def _measured_heat(runs: Sequence[FittedCurve]) -> tuple[float | None, Floats]:
    """The mean heat of the whole runs, and the heat of each. With none, it is the most that an adiabatic run gave."""
    heats = floats([run.heat for run in runs if run.heat and run.heat > 0 and run.measured.is_whole])
    if heats.size:
        return float(heats.mean()), heats
    return max((run.heat for run in runs if run.heat and run.kind == ADIABATIC), default=None), heats


def _law_material(fit: LawFit, peaks: Sequence[Peak], heats: Floats) -> Material:
    """The reaction counts as seen where half a percent had reacted, or where a hold showed any."""
    coolest = round(min(float(peak.at(floats([0.005]))[0][0]) for peak in peaks), 1)
    errors = law_uncertainty(fit, coolest, heats)
    return replace(fit.model.material(fit.shared), coolest_seen=coolest, uncertainty=errors)


def kinetics_of(runs: Runs, given_heat: float | None, asked: str | None, specific_heat: float | None) -> Kinetics:
    """Fit the law that is `asked` for, or else choose one."""
    tracks = Tracks(list(map(track_of, runs.peaks, runs.curves)))
    friedman = FriedmanTable(runs.lined, runs.other_lines) if runs.lined else None
    choice = _choice(tracks, friedman, asked)
    fit = choice.fit if choice else None
    table = friedman if friedman and friedman.measured and not fit else None  # if the record holds it
    fitted = _fitted_runs(runs, tracks, fit, table.measured if table else None)
    heat, heats = (given_heat, floats([])) if given_heat else _measured_heat(fitted)

    no_record = doubts.why_no_record(fitted[0], heat, choice is not None, runs.missing)
    material = None
    if fit and not no_record:
        material = _law_material(fit, runs.peaks, heats)
    elif table and not no_record:
        material = Material(kinetics=table.measured, uncertainty=table.uncertainty(heats))

    estimates = friedman.estimates if friedman else []
    warnings = [
        *(one for curve in runs.curves for one in curve.warnings),
        *doubts.of_the_baselines(estimates, runs.missing),
        *doubts.of_the_runs(fitted),
        *(doubts.of_the_table(table) if table else []),
        *(doubts.of_the_law(choice, fitted) if choice else []),
        *(doubts.of_the_given_heat(given_heat, fitted) if given_heat else []),
        *(doubts.of_holds_against_ramps(fit, fitted) if fit and runs.has_three_ramps else []),
    ]
    paths = tuple(curve.path for curve in runs.curves if curve.path)
    return Kinetics(
        law=choice.law if choice else None,
        kissinger=_estimate(kissinger(runs.lined)) if runs.has_three_ramps else None,
        friedman=tuple(estimates),
        reaction_heat=None if (fitted[0].heat or 0) < 0 else heat,
        runs=tuple(sorted(fitted, key=lambda run: (run.kind != RAMP, run.heating_rate, run.start))),
        no_record=no_record and Message(no_record),
        warnings=tuple(warnings),
        material=material and replace(material, reaction_heat=heat, specific_heat=specific_heat),
        provenance=Provenance(None, paths, {curve.name: curve.checksum for curve in runs.curves}),
    )
