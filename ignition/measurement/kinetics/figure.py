"""Figures of kinetics fitted to heating curves."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ignition.common.errors import InputError, check_choice
from ignition.common.numerics.arrays import Floats
from ignition.measurement.kinetics.adiabatic import WIDEST_STEP
from ignition.measurement.kinetics.peaks import ADIABATIC, HOLD, RAMP
from ignition.measurement.kinetics.result import FittedCurve, Kinetics
from ignition.report.blocks import Chart
from ignition.report.drawing import BLUE, MARKERS, ORANGE, RED, axes_for, chosen, legend_above, line_style

_PREDICTED: dict[str, Any] = {"color": "black", "linewidth": 0.7}


def _of_kind(kinetics: Kinetics, kind: str) -> list[tuple[int, FittedCurve]]:
    return [(index, run) for index, run in enumerate(kinetics.runs) if run.kind == kind]


def _place(run: FittedCurve) -> tuple[Floats, str]:
    """Where a run's points lie along the axis, and that axis's name."""
    if run.kind == HOLD:
        return (run.measured.times - run.measured.times[0]) / 3600, "Time held (h)"
    return run.measured.temperatures - 273.15, "Temperature (°C)"


def _signal_axis(run: FittedCurve) -> tuple[float, str]:
    """What a run's signal is multiplied by to be drawn, and that axis's name."""
    if run.kind == ADIABATIC:
        return 60, "Self-heating (K/min)"
    if run.measured.is_heat_flow:
        return 1e-3, "Heat given out (W/g)"
    return 100 / run.measured.baseline[0], "Mass (% of that at the start)"


def _baselines(kinetics: Kinetics, ax: Axes, kind: str) -> None:
    for index, run in (runs := _of_kind(kinetics, kind)):
        peak, (along, name) = run.measured, _place(run)
        scale, signal = _signal_axis(run)
        ax.plot(along, peak.signal * scale, label=run.label, **line_style(index))
        ax.plot(along, peak.baseline * scale, label="baselines" if run is runs[-1][1] else None, **_PREDICTED)
        ax.set(xlabel=name, ylabel=signal)


def _rates(kinetics: Kinetics, ax: Axes) -> None:
    for index, run in (runs := _of_kind(kinetics, ADIABATIC)):
        peak, (along, name) = run.measured, _place(run)
        ax.plot(along, peak.signal * 60, ".", color=line_style(index)["color"], markersize=4, label=run.label)
        if run.predicted is not None:
            label = "predicted" if run is runs[-1][1] else None
            is_fitted = np.diff(along, append=np.inf) <= WIDEST_STEP
            predicted = np.where(is_fitted, run.predicted * peak.signal / peak.rate * 60, np.nan)
            ax.plot(along, predicted, label=label, **_PREDICTED)
        ax.set(xlabel=name, ylabel="Self-heating (K/min)", yscale="log")


def _fit(kinetics: Kinetics, ax: Axes, kind: str, most: float = 1.0) -> None:
    """Each run up to the share `most`, against what the record predicts."""
    if kind == ADIABATIC:
        _rates(kinetics, ax)
        return
    runs = _of_kind(kinetics, kind)
    most = max(most, *(2.5 * float(run.measured.conversion[0]) for _, run in runs))  # a hold is seen once it settles
    for index, run in runs:
        peak, (along, name) = run.measured, _place(run)
        reached = np.maximum.accumulate(peak.conversion)
        marks = most * np.array([0.02, 0.05, *np.linspace(0.1, 0.9, 9), 0.98])
        points = np.unique(np.searchsorted(reached, marks * min(reached[-1] / most, 1)).clip(0, len(along) - 1))
        colour, marker = line_style(index)["color"], MARKERS[index % len(MARKERS)]
        ax.plot(along[points], 100 * peak.conversion[points], marker, color=colour, markersize=4, label=run.label)
        if run.predicted is not None:
            shown = (run.predicted > most / 300) & (run.predicted < min(1.1 * most, 0.999))
            label = "predicted" if run is runs[-1][1] else None
            ax.plot(along[shown], 100 * run.predicted[shown], label=label, **_PREDICTED)
        ax.set(xlabel=name, ylabel="Reacted (%)" if most == 1 else "Reacted (%), enlarged")
    ax.set_ylim(-2 * most, 105 * most)


def _energies(kinetics: Kinetics, ax: Axes, _: str) -> None:
    if not kinetics.friedman:
        raise InputError("These runs give no table of energies. Draw another view.")
    rows = [(one.conversion, one.activation_energy, one.error, one.baseline_shift) for one in kinetics.friedman]
    shares, energies, errors, shifts = np.transpose(rows) / [[1], [1e3], [1e3], [1e3]]
    ax.plot(shares, energies, color=BLUE, label="Friedman")
    ax.fill_between(shares, energies - errors, energies + errors, color=BLUE, alpha=0.2, lw=0, label="standard error")
    ax.plot(shares, energies + shifts, ":", color=ORANGE, label="other baselines")
    ax.plot(shares, energies - shifts, ":", color=ORANGE)
    if kinetics.kissinger:
        ax.axhline(kinetics.kissinger.activation_energy / 1e3, color=RED, linestyle="--", label="Kissinger")
    low, high = ax.get_ylim()
    usual = float(np.median(energies))
    ax.set(xlabel="Share reacted", ylabel="E (kJ/mol)", xlim=(0, 1))
    ax.set_ylim(max(min(low, 0.9 * usual), 0), min(max(high, 1.1 * usual), 2 * abs(usual)))


_VIEWS: dict[str, Callable[[Kinetics, Axes, str], None]] = {
    "baselines": _baselines,
    "fit": _fit,
    "start": partial(_fit, most=0.05),
    "energies": _energies,
}


def _kinds(kinetics: Kinetics) -> list[str]:
    return list(dict.fromkeys(run.kind for run in kinetics.runs))


def plot_kinetics(kinetics: Kinetics, view: str = "fit", *, kind: str | None = None, ax: Axes | None = None) -> Axes:
    """Draw one view of a fit of kinetics.

    Parameters
    ----------
    kinetics : Kinetics
        What `fit_kinetics` returns.
    view : str, default "fit"
        "baselines" for the curves on their baselines, "fit" for the measured conversions beside the fit, "start" for
        their first 5 %, or "energies" for the activation energies.
    kind : str, optional
        The runs to draw: "ramp", "hold" or "adiabatic". By default, the first kind that there is.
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
    >>> import numpy as np
    >>> import pandas as pd
    >>> def curve(rate):  # a first-order reaction with E = 100 kJ/mol and Q = 500 J/g, heated at `rate` K/min
    ...     kelvins = np.linspace(320, 560, 241)
    ...     speed = 1e10 * np.exp(-1e5 / (8.314462618 * kelvins))
    ...     left = np.exp(-(speed.cumsum() - speed / 2) * 60 / rate)
    ...     minutes, flow = (kelvins - 320) / rate, 500 * speed * left
    ...     return pd.DataFrame({"Time (min)": minutes, "Temperature (K)": kelvins, "Heat flow (W/g)": flow})
    >>> kinetics = ig.fit_kinetics([curve(1), curve(2), curve(5)], exotherm="up")
    >>> ig.plot_kinetics(kinetics, "energies", ax=Figure().subplots()).has_data()
    True
    """
    ax = axes_for(ax)
    _VIEWS[check_choice("view", view, _VIEWS)](kinetics, ax, chosen("kind", kind, _kinds(kinetics)))
    legend_above(ax, 3 if view != "energies" and (kind or kinetics.runs[0].kind) == RAMP else 2)
    return ax


def _chart(kinetics: Kinetics, views: list[tuple[str, str]], caption: str, height: float) -> Chart:
    """A panel for each view and kind of run, across a page."""
    panels = [partial(plot_kinetics, kinetics, view, kind=kind) for view, kind in views]
    return Chart(panels, caption, height, [8.4 / len(panels)] * len(panels))


def _against_the_prediction(kinetics: Kinetics, kind: str) -> Chart:
    caption = "Each run against what the record predicts."
    if kind == ADIABATIC:
        return _chart(kinetics, [("fit", kind)], caption, 3.0)
    return _chart(kinetics, [("fit", kind), ("start", kind)], f"{caption} Storage is decided by the start.", 3.0)


def charts_of(kinetics: Kinetics) -> list[Chart]:
    """The runs of each kind against the prediction, with their start enlarged; and then the signals and energies."""
    kinds = _kinds(kinetics)
    charts = [_against_the_prediction(kinetics, kind) for kind in kinds]
    views = [("baselines", kind) for kind in kinds if kind != ADIABATIC]
    if kinetics.friedman:
        views.append(("energies", kinds[0]))
    if views:
        charts.append(_chart(kinetics, views, "The signals on their baselines, and any table's energies.", 3.2))
    return charts


def chart_of(kinetics: Kinetics) -> Chart:
    """Every panel side by side; for runs of several kinds, only those against the prediction."""
    kinds = len(_kinds(kinetics))
    charts = charts_of(kinetics)[: kinds if kinds > 1 else None]
    panels = [panel for chart in charts for panel in chart.panels]
    return Chart(panels, "", 4.4, [4.4] * len(panels))
