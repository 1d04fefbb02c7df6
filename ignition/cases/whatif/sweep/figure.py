"""The figure of a sweep."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ignition.cases.problem import MODELS
from ignition.cases.whatif.question import WORST
from ignition.cases.whatif.sweep.sweep import Sweep
from ignition.cases.whatif.sweep.thermal import ThermalSweep
from ignition.cases.whatif.watch import CRITICAL, PEAK, SADT, TIME
from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats
from ignition.report.drawing import (
    GREEN,
    GREY,
    axes_for,
    chosen,
    label,
    legend_above,
    line_style,
    log_probability_axis,
    power_of_ten,
)
from ignition.report.numbers import with_unit

_NAMES = {SADT: "SADT", CRITICAL: "critical temperature", TIME: "time to runaway", PEAK: "peak temperature"}
_DEEPEST = -30.0  # decades shown below the likeliest point


def _is_geometric(values: Floats) -> bool:
    return len(values) > 2 and values.min() > 0 and np.ptp(np.diff(np.log(values))) < 1e-6 * np.ptp(np.log(values))


def _check_enough(answers: Floats) -> None:
    if np.isnan(answers).all() or (answers.ndim == 2 and min(answers.shape) < 2):
        raise InputError("There is too little to plot. Sweep two or more values of each key, where there is a result.")


def _plot_map(figures: Floats, axes: list[Floats], name: str, lacking: str, ax: Axes) -> Axes:
    """Where some points lack a figure, each point is a cell: contours would leave blank all that touches them."""
    is_lacking = np.isnan(figures)
    draw = ax.pcolormesh if is_lacking.any() else ax.contourf
    ax.figure.colorbar(draw(*axes, figures.T, cmap="cividis"), ax=ax, label=name)
    if is_lacking.any():
        x, y = (grid[is_lacking] for grid in np.meshgrid(*axes, indexing="ij"))
        ax.plot(x, y, "^", color=GREY, markersize=4, label=lacking)
        legend_above(ax)
    return ax


def _plot_figures(sweep: ThermalSweep, axes: list[Floats], ax: Axes) -> Axes:
    shown = {name: np.where(np.isfinite(own), own, np.nan) for name, own in sweep.figures.items()}
    if sweep.watch == TIME:  # if there is none anywhere, the plot is of the peak
        shown = {PEAK: shown[PEAK]} if np.isnan(shown[TIME]).all() else {TIME: shown[TIME]}
    lines = {}
    for name, own in shown.items():
        limit = "limit of the " if sweep.limit and name == sweep.watch else ""
        lines[limit + _NAMES[name]] = own / 3600 if name == TIME else own - 273.15
    name, first = next(iter(lines.items()))
    unit = "h" if TIME in shown else "°C"
    _check_enough(first)
    if len(axes) == 2:
        return _plot_map(first, axes, f"{name} ({unit})", "no runaway" if TIME in shown else "no result", ax)
    for index, (name, line) in enumerate(lines.items()):
        ax.plot(axes[0], line, marker="" if index or len(line) > 40 else "o", label=name, **line_style(index))
    if TIME in shown and (survives := np.isinf(sweep.figures[TIME])).any():
        ax.plot(
            axes[0][survives],
            [0.97] * survives.sum(),
            "^",
            color=GREEN,
            transform=ax.get_xaxis_transform(),
            label="no runaway",
        )
    ax.set_ylabel("Time (h)" if TIME in shown else "Temperature (°C)" if PEAK in shown else "Ambient (°C)")
    legend_above(ax)
    return ax


def plot_sweep(sweep: Sweep | ThermalSweep, event: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a sweep of one key as a line for each model, or of two keys as contours.

    The contours are of the worst model, or of the one asked for.

    Parameters
    ----------
    sweep : Sweep or SadtSweep
        What `sweep` returns.
    event : str, optional
        The bad event: "runaway", "misfire" or "inadvertent-fire", if the case has several.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import ignition as ig
    >>> from matplotlib.figure import Figure
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> swept = ig.sweep(case, {"ambient.mean": [400, 410]}, model="normal")
    >>> ig.plot_sweep(swept, ax=Figure().subplots()).has_data()
    True
    """
    ax = axes_for(ax)
    axes = [sweep.units[key].from_si(values) for key, values in sweep.values.items()]
    for key, values, name in zip(sweep.values, axes, "xy", strict=False):
        scale = "log" if _is_geometric(values) else "linear"
        ax.set(**{f"{name}label": label(with_unit(key, sweep.units[key].name)), f"{name}scale": scale})
    if isinstance(sweep, ThermalSweep):
        return _plot_figures(sweep, axes, ax)
    event = chosen("event", event, dict.fromkeys(curve.event for curve in sweep.results))
    curves = [curve for curve in sweep.results if curve.event == event]
    logs = np.maximum(curves[0].log10_probability, -1e9)
    _check_enough(logs)
    top = float(np.nanmax(logs))
    if len(axes) == 1:
        for curve in curves:
            style = (
                {"color": "#dddddd", "linewidth": 6} if curve.model == WORST else line_style(MODELS.index(curve.model))
            )
            ax.plot(
                axes[0], curve.log10_probability, label=curve.model, marker=("o" if len(logs) == 1 else ""), **style
            )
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
    name = "worst model" if curves[0].model == WORST else curves[0].model
    ax.figure.colorbar(filled, ax=ax, format=FuncFormatter(power_of_ten), label=f"Probability of {event}, {name}")
    return ax
