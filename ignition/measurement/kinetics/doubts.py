"""What may be wrong with a fit to curves."""

import math
from collections.abc import Iterator

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats
from ignition.measurement.kinetics.choice import CLEAR_MISFIT, POOR_SHARE, Choice
from ignition.measurement.kinetics.foot import MOST_MISSING
from ignition.measurement.kinetics.laws import ORDER_N, TABLE, LawFit, fit_laws
from ignition.measurement.kinetics.peaks import ADIABATIC, HOLD, RAMP, Peak
from ignition.measurement.kinetics.result import FittedCurve, FriedmanEstimate
from ignition.measurement.kinetics.table import FriedmanTable
from ignition.measurement.kinetics.tracks import Tracks

_FASTER = 1.5  # times the predicted share, past which a hold contradicts the record
_GREAT_RISE = 0.03  # of E. The shapes take in part of such an error, so the whole may be several times as great
_POOR_RATE = 0.1  # the scatter of ln(rate) about a law, in an adiabatic run


def why_no_record(run: FittedCurve, heat: float | None, has_kinetics: bool, missing: float) -> str | None:
    """Why the curves give no material, if they give none. `missing` had reacted before the range."""
    if run.heat is not None and run.heat < 0:
        return "The peak is endothermic, so it cannot heat the material, and gives no record."
    if missing > MOST_MISSING:
        return (
            f"About {missing * 100:.1f} % has reacted before the range starts. Storage depends on that part, so there "
            f"is no record. Lower {named('from_')} by 20 K or more, or start the runs colder."
        )
    if not has_kinetics:
        return "The activation energy is too uncertain for a record. Check the baselines, or add heating rates."
    if not heat:
        return f'A mass-loss curve gives no heat of reaction. For a record, add {named("heat")}, such as "500 J/g".'
    return None


def of_the_baselines(estimates: list[FriedmanEstimate], missing: float) -> Iterator[Caution]:
    """Warn of ranges that start inside the reaction, and of energies that another baseline would move."""
    if missing > MOST_MISSING / 5:
        words = (
            "The range starts inside the reaction. That makes the early activation energy, and so any storage "
            "temperature, too high. Start it well before the slowest run leaves its baseline."
        )
        yield Caution("starts-inside", words)
    middle = [one for one in estimates if 0.1 <= one.conversion <= 0.8] or estimates
    worst = max(middle, key=lambda one: one.baseline_shift / abs(one.activation_energy), default=None)
    if worst and (share := worst.baseline_shift / abs(worst.activation_energy)) > 0.05:
        words = (
            "The baseline decides the result: drawn another way, it moves the activation energy by "
            f"{worst.baseline_shift / 1e3:.0f} kJ/mol ({share * 100:.0f} %) at {worst.conversion * 100:g} % reacted. "
            f"The standard errors do not cover that. Look at {named('plot')}, and set {named('from_')} and "
            f"{named('to')} where each curve is level."
        )
        yield Caution("baseline-decides", words)


def _lead(hold: Peak, predicted: Floats) -> float:
    """A hold's share reacted over that predicted, at a tenth or at its end."""
    early = int(np.argmax(hold.conversion >= min(0.1, hold.conversion.max())))
    return float(hold.conversion[early] / max(predicted[early], 1e-12))


def _of_one_run(run: FittedCurve) -> Iterator[Caution]:
    if run.kind == ADIABATIC and not run.measured.is_whole:
        words = (
            f"{run.name} ends while it still heats fast, so its heat is too low, and its law is wrong. Use a run "
            "that goes on until the self-heating dies away."
        )
        yield Caution("peak-cut-off", words)
    if run.kind == ADIABATIC and run.misfit and run.misfit > _POOR_RATE:
        words = (
            f"One law does not fit the whole of {run.name}: it misses the rate by a factor of "
            f"{math.exp(min(run.misfit, 20)):.2g}, typically. There may be several reactions."
        )
        yield Caution("poor-fit", words)
    if run.kind == HOLD and run.predicted is not None and (ratio := _lead(run.measured, run.predicted)) > _FASTER:
        words = (
            f"The hold {run.name} reacts {ratio:.2g} times as far as the fit predicts. It lies nearer to "
            "storage than a ramp does, so the record is not safe. Add holds at other temperatures."
        )
        yield Caution("hold-contradicts", words)


def of_the_runs(runs: list[FittedCurve]) -> Iterator[Caution]:
    """Warn of runs that differ in their heat, that are cut off, that the fit misses, or that are too few."""
    heats = np.abs([run.heat for run in runs if run.heat and run.measured.is_whole])
    if heats.size and np.ptp(heats) > 0.1 * heats.mean():
        words = (
            f"The heats of the runs differ by over 10 %, from {heats.min() / 1e3:.0f} to {heats.max() / 1e3:.0f} J/g. "
            "The reaction may change with the rate, or a baseline or a mass may be wrong."
        )
        yield Caution("heats-differ", words)
    if cut := [run.name for run in runs if run.kind == RAMP and run.measured.left_at_the_ends > 0.05]:
        words = f"The range may cut into the peak of {', '.join(cut)}, which hides part of the reaction. Widen it."
        yield Caution("peak-cut-off", words)
    for run in runs:
        yield from _of_one_run(run)
    if (misfit := max((run.misfit or 0 for run in runs if run.kind != ADIABATIC), default=0)) > POOR_SHARE:
        words = (
            f"The fit misses a measured curve by up to {misfit * 100:.0f} % of the reaction. Look at {named('plot')}."
        )
        yield Caution("poor-fit", words)
    if len(runs) == 1:
        words = (
            "One run cannot show how far a repeat would differ. So the record has no errors, and no answer from it "
            "has a confidence limit. Add more runs."
        )
        yield Caution("errors-poorly-known", words)
    elif len(runs) <= 3:
        words = (
            f"{len(runs)} runs hardly show their own scatter (one degree of freedom), so the standard errors say "
            "little. Add another run."
        )
        yield Caution("errors-poorly-known", words)


def of_the_table(table: FriedmanTable) -> Iterator[Caution]:
    """Warn of a table that does not show how the reaction starts."""
    if table.measured and (first := table.measured.rows[0][0]) > 0.02:
        words = f"The first {first * 100:g} % of the reaction, on which storage depends, is lost in the baseline."
        yield Caution("start-not-measured", words)
    if fall := table.early_fall:
        words = (
            f"The activation energy falls by {fall / 1e3:.0f} kJ/mol towards the start of the reaction, and may fall "
            "further before the table's first row. Storage is decided there, so the record's errors are widened. Add "
            "a hold near the storage temperature."
        )
        yield Caution("energy-falling", words)


def of_the_law(choice: Choice, runs: list[FittedCurve]) -> Iterator[Caution]:
    """Warn of a law that fits poorly, or whose start was not seen."""
    law = choice.law
    if choice.better:
        words = f"The {law.name} law fits the runs less well than {choice.better} does. Leave {named('law')} out."
        yield Caution("poor-fit", words)
    if choice.fit and (rise := choice.fit.unexplained_rise) > _GREAT_RISE * law.constants["activation_energy"]:
        words = (
            f"The runs together give an activation energy over {rise / 1e3:.0f} kJ/mol higher than their shapes do, so "
            "a storage temperature may be too high. The samples may have heated themselves, or the reaction may have "
            "several steps. Use smaller samples and slower runs, and add a hold near the storage temperature."
        )
        yield Caution("poor-fit", words)
    is_cut_short = any(run.kind == HOLD and not run.measured.is_whole for run in runs)
    if is_cut_short and TABLE not in law.misfits and choice.misfit > CLEAR_MISFIT:
        words = (
            f"The law misses the runs by {choice.misfit:.0f} times their noise. In a hold that was stopped early, the "
            "heat flow must read zero when nothing reacts: check its baseline."
        )
        yield Caution("poor-fit", words)
    if law.name != ORDER_N and all(run.kind == ADIABATIC for run in runs):
        words = (
            "The reaction speeds itself up, and an adiabatic run does not show how it starts. Storage is decided "
            "there, so a storage temperature from this fit may be 10 K too high. Add ramps, or a hold below the "
            "temperature at which self-heating was first seen."
        )
        yield Caution("start-not-measured", words)


def of_the_given_heat(heat: float, runs: list[FittedCurve]) -> Iterator[Caution]:
    """Warn of a heat, given in J/kg, that is well below what the runs show."""
    heats = [run.heat for run in runs if run.heat]
    if heats and heat < 0.9 * np.mean(heats):
        words = (
            f"The heat given, {heat / 1e3:.0f} J/g, is below the {np.mean(heats) / 1e3:.0f} J/g that the runs show. "
            f"That makes any storage temperature too high. Check {named('heat')}, or leave it out."
        )
        yield Caution("poor-fit", words)


def of_holds_against_ramps(fit: LawFit, runs: list[FittedCurve]) -> Iterator[Caution]:
    """Warn of a hold that is far from the same law fitted to the ramps alone. A law fitted to all would hide that."""
    if not any(run.kind == HOLD for run in runs):
        return
    name, tracks = fit.model.name, fit.model.tracks
    alone = fit_laws(Tracks([track for track in tracks.runs if track.peak.kind == RAMP]), [name])[name]
    for run, track, conversions in zip(runs, tracks.runs, alone.predicted_on(tracks)[0], strict=True):
        ratio = _lead(track.peak, np.interp(track.peak.times, track.times, conversions))
        if run.kind == HOLD and not 1 / _FASTER <= ratio <= _FASTER:
            words = (
                f"The hold {run.name} reacts {ratio:.2g} times as far as the ramps alone predict. The record leans "
                "towards it, and may not be safe. Check its temperature and its baseline, and add holds at other "
                "temperatures."
            )
            yield Caution("hold-contradicts", words)
