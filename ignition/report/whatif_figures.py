"""Figures of sweeps, sensitivities, studies and oven tests. Each takes and returns an Axes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ignition.assessment.sensitivity import Sensitivity
from ignition.assessment.sweep import Sweep
from ignition.assessment.whatif import WORST
from ignition.errors import InputError
from ignition.measurement.oven import OvenFit
from ignition.numerics.arrays import Floats, floats
from ignition.report.drawing import (
    BLUE,
    ORANGE,
    RED,
    axes_for,
    chosen,
    label,
    legend_above,
    line_style,
    log_probability_axis,
    power_of_ten,
)
from ignition.report.numbers import percent, with_unit
from ignition.simulation.performance import Study

_DEEPEST = -30.0  # decades shown below the likeliest point


def _is_geometric(values: Floats) -> bool:
    return len(values) > 2 and values.min() > 0 and np.ptp(np.diff(np.log(values))) < 1e-6 * np.ptp(np.log(values))


def plot_sweep(sweep: Sweep, event: str | None = None, *, ax: Axes | None = None) -> Axes:
    """One key: a line for each model. Two keys: contours of the worst proper model, or of the one asked for."""
    event = chosen("event", event, dict.fromkeys(curve.event for curve in sweep.results))
    ax, curves = axes_for(ax), [curve for curve in sweep.results if curve.event == event]
    axes = [sweep.units[key].from_si(values) for key, values in sweep.values.items()]
    for key, values, name in zip(sweep.values, axes, "xy", strict=False):
        scale = "log" if _is_geometric(values) else "linear"
        ax.set(**{f"{name}label": label(with_unit(key, sweep.units[key].name)), f"{name}scale": scale})
    logs = np.maximum(curves[0].log10_probability, -1e9)
    if np.isnan(logs).all() or (len(axes) == 2 and min(logs.shape) < 2):
        raise InputError("There is too little to plot. Sweep two or more values of each key, where there is a result.")
    top = float(np.nanmax(logs))
    if len(axes) == 1:
        for curve in curves:
            style = {"color": "#dddddd", "linewidth": 6} if curve.model == WORST else line_style(curve.model)
            ax.plot(axes[0], curve.log10_probability, label=curve.model, marker="o" * (len(logs) == 1), **style)
        ax.set_ylim(max(ax.get_ylim()[0], np.nanmin(logs) + _DEEPEST / 3), min(ax.get_ylim()[1], top + 0.5))
        ax.set_ylabel(f"Probability of {event}")
        log_probability_axis(ax.yaxis)
        legend_above(ax)
        return ax
    floor = max(float(np.nanmin(logs)), top + _DEEPEST)
    levels = np.unique(np.minimum(MaxNLocator(10, integer=True).tick_values(min(floor, top - 1e-6), top), 0))
    filled = ax.contourf(
        *axes, logs.T, levels=levels, cmap="cividis", extend="min" if np.nanmin(logs) < levels[0] else "neither"
    )
    name = "worst proper model" if curves[0].model == WORST else curves[0].model
    ax.figure.colorbar(filled, ax=ax, format=FuncFormatter(power_of_ten), label=f"Probability of {event}, {name}")
    return ax


def plot_sensitivity(sensitivity: Sensitivity, event: str | None = None, *, ax: Axes | None = None) -> Axes:
    """A tornado plot: the change in log₁₀ P as each input is lowered and raised."""
    event = chosen("event", event, sensitivity.log10_probability)
    ax, effects = axes_for(ax), [effect for effect in sensitivity.effects if effect.event == event]
    y, change = np.arange(len(effects)), percent(sensitivity.change)
    ax.barh(y - 0.19, [one.lowered for one in effects], 0.38, color=BLUE, label=f"lowered by {change}")
    ax.barh(y + 0.19, [one.raised for one in effects], 0.38, color=ORANGE, hatch="///", label=f"raised by {change}")
    ax.axvline(0, color="black", linewidth=0.8)
    ax.set_yticks(y, [one.key for one in effects])
    ax.set(ylim=(len(effects) - 0.4, -0.6), xlabel=f"Change in the probability of {event} (decades)")
    legend_above(ax)
    return ax


def plot_studies(studies: Sequence[Study], p: float | None = None, *, ax: Axes | None = None) -> Axes:
    """The RMSE of the quantile `p` (by default the highest studied, or else of σ) against the shots, by design."""
    ax, usable = axes_for(ax), [study for study in studies if study.sigma]
    points = [quantile.p for study in usable[:1] for quantile in study.quantiles]
    if (p := max(points, default=None) if p is None else p) is not None and p not in points:
        raise InputError(f"The quantile {p:g} was not studied. Choose from: {', '.join(map(str, points))}.")
    for index, design in enumerate(dict.fromkeys(study.design for study in usable)):
        own = sorted((study for study in usable if study.design == design), key=lambda study: study.shots)
        found = [study.sigma if p is None else study.quantiles[points.index(p)].estimate for study in own]
        rmse, error = np.array([(one.rmse, one.rmse_error) for one in found if one]).T
        shots = [study.shots for study in own]
        ax.errorbar(shots, rmse, error, marker="osD^v<"[index % 6], capsize=3, label=design.name, **line_style(index))
    ax.set_xticks(sorted({study.shots for study in usable}))
    ax.set(xlabel="Shots", ylabel=f"RMSE of {'σ' if p is None else f'the {percent(p)} point'} (unit of the levels)")
    ax.set_ylim(bottom=0)
    if usable:
        legend_above(ax, 6)
    return ax


def plot_oven(oven: OvenFit, *, ax: Axes | None = None) -> Axes:
    """ln(δ_cr T²/a²) against 1/T: the tests, the line, its prediction band, and the predictions."""
    ax, tests = axes_for(ax), oven.tests
    predicted = floats([one.temperature for one in oven.predictions])
    every = 1 / np.concatenate([tests.temperatures, predicted])
    x = np.linspace(every.min() * 0.98, every.max() * 1.02, 100)
    line = oven.line.at(x)
    if oven.line.reach:
        name = f"{percent(oven.confidence)} prediction band"
        ax.fill_between(
            1000 * x,
            line - oven.line.band(x),
            line + oven.line.band(x),
            color=BLUE,
            alpha=0.15,
            linewidth=0,
            label=name,
        )
    ax.plot(1000 * x, line, color=BLUE, label=f"E = {oven.activation_energy / 1000:.1f} kJ/mol")
    reach = 1000 * tests.half_widths / tests.temperatures**2
    ax.errorbar(
        1000 / tests.temperatures,
        oven.ordinates,
        xerr=reach,
        fmt="ko",
        markersize=4,
        label="oven tests",
    )
    if oven.predictions:
        ax.plot(1000 / predicted, oven.line.at(1 / predicted), "D", color=RED, label="predicted")
    ax.set(xlabel="1000/T (1/K)", ylabel="ln(δ_cr T²/a²), T in K and a in m")
    legend_above(ax)
    return ax
