"""What may be wrong with a fit to curves."""

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.measurement.kinetics.result import FittedCurve, FriedmanEstimate
from ignition.physics.kinetics import Measured

MOST_MISSING = 0.01  # of the reaction, before the range starts


def why_no_record(run: FittedCurve, heat: float | None, kinetics: Measured | None, missing: float) -> str | None:
    """Why the curves give no material, if they give none. `missing` had reacted before the range."""
    if run.heat is not None and run.heat < 0:
        return "The peak is endothermic, so it cannot heat the material, and gives no record."
    if missing > MOST_MISSING:
        return (
            f"About {missing * 100:.1f} % has reacted before the range starts. Storage depends on that part, so there "
            f"is no record. Lower {named('from_')} by 20 K or more, or start the runs colder."
        )
    if kinetics is None:
        return "The activation energy is too uncertain for a record. Check the baselines, or add heating rates."
    return (
        None
        if heat
        else f'A mass-loss curve gives no heat of reaction. For a record, add {named("heat")}, such as "500 J/g".'
    )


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
    worst = max(middle, key=lambda stage: stage.baseline_shift / abs(stage.activation_energy))
    if (share := worst.baseline_shift / abs(worst.activation_energy)) > 0.05:
        words = (
            f"The baseline decides the result: another one moves E by {worst.baseline_shift / 1e3:.0f} kJ/mol "
            f"({share * 100:.0f} %) at {worst.conversion * 100:g} % reacted, which the standard errors do not cover. "
            f"Look at {named('plot')}, and set {named('from_')} and {named('to')} where each curve is level."
        )
        warnings.append(Caution("baseline-decides", words))
    heats = np.abs([run.heat for run in runs if run.heat])
    if heats.size and np.ptp(heats) > 0.1 * heats.mean():
        words = (
            f"The heats of the runs differ by over 10 %, from {heats.min() / 1e3:.0f} to {heats.max() / 1e3:.0f} J/g. "
            "The reaction may change with the rate, or a baseline or a mass may be wrong."
        )
        warnings.append(Caution("heats-differ", words))
    if cut := [run.name for run in runs if run.measured.left_at_the_ends > 0.05]:
        words = f"The range may cut into the peak of {', '.join(cut)}, which hides part of the reaction. Widen it."
        warnings.append(Caution("peak-cut-off", words))
    if (misfit := max(run.misfit or 0 for run in runs)) > 0.1:
        words = (
            f"The fit misses a measured curve by up to {misfit * 100:.0f} % of the reaction. Look at {named('plot')}."
        )
        warnings.append(Caution("poor-fit", words))
    if kinetics and (first := kinetics.rows[0][0]) > 0.02:
        words = f"The first {first * 100:g} % of the reaction, on which storage depends, is lost in the baseline."
        warnings.append(Caution("start-not-measured", words))
    if len(runs) == 3:
        words = "Three curves leave one degree of freedom, so the standard errors say little. Add a heating rate."
        warnings.append(Caution("errors-poorly-known", words))
    return warnings
