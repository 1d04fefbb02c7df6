"""What may be wrong with a fit to curves."""

import math

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats
from ignition.measurement.kinetics.foot import MOST_MISSING
from ignition.measurement.kinetics.laws import ORDER_N, TABLE
from ignition.measurement.kinetics.peaks import ADIABATIC, HOLD, RAMP, Peak
from ignition.measurement.kinetics.result import FittedCurve, FriedmanEstimate, Law
from ignition.physics.kinetics import Measured

WORSE_THAN_THE_TABLE = "The table fits better."
WORSE_THAN_ANOTHER = "Another law fits better."
CLEAR_MISFIT = 3.0  # in sds of the noise
POOR_SHARE = 0.1  # of the reaction, by which a record may miss a run
_FASTER = 1.5  # times the predicted share, past which a hold contradicts the record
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
    return (
        None
        if heat
        else f'A mass-loss curve gives no heat of reaction. For a record, add {named("heat")}, such as "500 J/g".'
    )


def _lead(hold: Peak, predicted: Floats) -> float:
    """A hold's share reacted over that predicted, at a tenth or at its end."""
    early = int(np.argmax(hold.conversion >= min(0.1, hold.conversion.max())))
    return float(hold.conversion[early] / max(predicted[early], 1e-12))


def _of_other_kinds(runs: list[FittedCurve]) -> list[Caution]:
    warnings = []
    for run in runs:
        peak = run.measured
        if run.kind == ADIABATIC and not peak.is_whole:
            words = f"{run.name} ends while it still heats fast, so its heat is too low, and its law is wrong."
            warnings.append(Caution("peak-cut-off", words))
        if run.kind == ADIABATIC and (run.misfit or 0) > _POOR_RATE:
            words = (
                f"One law does not fit the whole of {run.name}: it misses the rate by a factor of "
                f"{math.exp(min(run.misfit or 0, 20)):.2g}, typically. There may be several reactions."
            )
            warnings.append(Caution("poor-fit", words))
        if run.kind == HOLD and run.predicted is not None and (ratio := _lead(peak, run.predicted)) > _FASTER:
            words = (
                f"The hold {run.name} reacts {ratio:.2g} times as far as the fit predicts. It lies nearer to "
                "storage than a ramp does, so the record is not safe. Add holds at other temperatures."
            )
            warnings.append(Caution("hold-contradicts", words))
    return warnings


def against_the_ramps(name: str, hold: Peak, predicted: Floats) -> list[Caution]:
    """Warn of a hold that is far from what the ramps alone have `predicted`. A law fitted to all would hide that."""
    if 1 / _FASTER <= (ratio := _lead(hold, predicted)) <= _FASTER:
        return []
    words = (
        f"The hold {name} reacts {ratio:.2g} times as far as the ramps alone predict. The record leans towards it, and "
        "may not be safe. Check its temperature and its zero, and add holds at other temperatures."
    )
    return [Caution("hold-contradicts", words)]


def heat_warnings(runs: list[FittedCurve], heat: float | None) -> list[Caution]:
    """Warn of a heat, given in J/kg, that is well below what the runs show."""
    heats = [run.heat for run in runs if run.heat]
    if not (heat and heats and heat < 0.9 * np.mean(heats)):
        return []
    words = (
        f"The heat given, {heat / 1e3:.0f} J/g, is below the {np.mean(heats) / 1e3:.0f} J/g that the runs show. That "
        f"makes any storage temperature too high. Check {named('heat')}, or leave it out."
    )
    return [Caution("poor-fit", words)]


def warnings_for(
    runs: list[FittedCurve], stages: list[FriedmanEstimate], kinetics: Measured | None, missing: float
) -> list[Caution]:
    """What could make the fit, or a storage temperature from it, mislead."""
    warnings = []
    if missing > MOST_MISSING / 5:
        words = (
            "The range starts inside the reaction. That makes the early activation energy, and so any storage "
            "temperature, too high. Start it well before the slowest run leaves its baseline."
        )
        warnings.append(Caution("starts-inside", words))
    middle = [stage for stage in stages if 0.1 <= stage.conversion <= 0.8] or stages
    worst = max(middle, key=lambda stage: stage.baseline_shift / abs(stage.activation_energy), default=None)
    if worst and (share := worst.baseline_shift / abs(worst.activation_energy)) > 0.05:
        words = (
            f"The baseline decides the result: another one moves E by {worst.baseline_shift / 1e3:.0f} kJ/mol "
            f"({share * 100:.0f} %) at {worst.conversion * 100:g} % reacted, which the standard errors do not cover. "
            f"Look at {named('plot')}, and set {named('from_')} and {named('to')} where each curve is level."
        )
        warnings.append(Caution("baseline-decides", words))
    heats = np.abs([run.heat for run in runs if run.heat and run.measured.is_whole])
    if heats.size and np.ptp(heats) > 0.1 * heats.mean():
        words = (
            f"The heats of the runs differ by over 10 %, from {heats.min() / 1e3:.0f} to {heats.max() / 1e3:.0f} J/g. "
            "The reaction may change with the rate, or a baseline or a mass may be wrong."
        )
        warnings.append(Caution("heats-differ", words))
    if cut := [run.name for run in runs if run.kind == RAMP and run.measured.left_at_the_ends > 0.05]:
        words = f"The range may cut into the peak of {', '.join(cut)}, which hides part of the reaction. Widen it."
        warnings.append(Caution("peak-cut-off", words))
    warnings += _of_other_kinds(runs)
    if (misfit := max((run.misfit or 0 for run in runs if run.kind != ADIABATIC), default=0)) > POOR_SHARE:
        words = (
            f"The fit misses a measured curve by up to {misfit * 100:.0f} % of the reaction. Look at {named('plot')}."
        )
        warnings.append(Caution("poor-fit", words))
    if kinetics and (first := kinetics.rows[0][0]) > 0.02:
        words = f"The first {first * 100:g} % of the reaction, on which storage depends, is lost in the baseline."
        warnings.append(Caution("start-not-measured", words))
    if len(runs) == 1:
        words = "One run gives a law, but no table and no scatter, so nothing from it has a limit. Add more runs."
        warnings.append(Caution("errors-poorly-known", words))
    elif len(runs) <= 3:
        words = "So few curves leave one degree of freedom, so the standard errors say little. Add another run."
        warnings.append(Caution("errors-poorly-known", words))
    return warnings


def law_warnings(law: Law | None, runs: list[FittedCurve], early_fall: float) -> list[Caution]:
    """Warn of a law that fits poorly or whose start was not seen, and of a table whose E falls there, in J/mol."""
    warnings = []
    if law and WORSE_THAN_THE_TABLE in law.why:
        words = f"The {law.name} law fits the runs less well than the table does. Leave {named('law')} out."
        warnings.append(Caution("poor-fit", words))
    if law and WORSE_THAN_ANOTHER in law.why:
        words = f"The {law.name} law fits the runs less well than another does. Leave {named('law')} out."
        warnings.append(Caution("poor-fit", words))
    is_cut_short = any(run.kind == HOLD and not run.measured.is_whole for run in runs)
    if law and is_cut_short and TABLE not in law.misfits and law.misfits[law.name] > CLEAR_MISFIT:
        words = (
            f"The law misses the runs by {law.misfits[law.name]:.0f} times their noise. A hold that was stopped early "
            "needs a true zero: check its baseline."
        )
        warnings.append(Caution("poor-fit", words))
    if law and law.name != ORDER_N and all(run.kind == ADIABATIC for run in runs):
        words = (
            "The reaction speeds itself up, and an adiabatic run does not show how it starts. Storage is decided "
            "there, so its temperatures may be 10 K too high. Add ramps, or a hold below the onset."
        )
        warnings.append(Caution("start-not-measured", words))
    if early_fall:
        words = (
            f"E falls by {early_fall / 1e3:.0f} kJ/mol towards the start of the reaction, below which the table cannot "
            "see. Storage is decided there, so the errors are widened. Add a hold near the storage temperature."
        )
        warnings.append(Caution("energy-falling", words))
    return warnings
