"""The figure of a solution: a short sweep around it."""

from contextlib import suppress

import numpy as np
from matplotlib.axes import Axes

from ignition.cases.whatif.solve.result import Solution, Solved, ThermalSolution
from ignition.cases.whatif.sweep.figure import plot_sweep
from ignition.cases.whatif.sweep.sweep import swept
from ignition.cases.whatif.watch import CRITICAL, SADT, TIME, watch_of
from ignition.common.errors import IgnitionError
from ignition.report.drawing import RED, axes_for, legend_above


def plot_solution(result: Solved, *, ax: Axes | None = None) -> Axes:
    """What is watched on either side of the value, or of the case's own if there is none."""
    entry, ax = result.case.input(result.key), axes_for(ax)
    asked = {"critical": result.watch == CRITICAL, "sadt": result.watch == SADT, "no_runaway": result.watch == TIME}
    event, count = (result.event, 21) if isinstance(result, Solution) else (None, 8)
    model = result.model if isinstance(result, Solution) and not result.by_model else None
    watch = watch_of(result.case, asked, isinstance(result, ThermalSolution) and result.limit, event, model)
    is_a_temperature = entry.measure.si == "K" and not entry.measure.difference
    for reach in (0.03, 0.003) if is_a_temperature else (0.5, 0.05):
        values = (result.value or entry.typical) * np.linspace(1 - reach, 1 + reach, count)
        with suppress(IgnitionError):  # the model may end nearby
            plot_sweep(swept(watch, {result.key: values}), ax=ax)
            break
    if result.value:
        ax.axvline(float(result.unit.from_si(result.value)), color=RED, linewidth=1, label="solution")
        legend_above(ax, 5)
    return ax
