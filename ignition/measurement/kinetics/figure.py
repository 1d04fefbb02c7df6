"""Figures of kinetics fitted to heating curves."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ignition.common.errors import check_choice
from ignition.measurement.kinetics.result import FittedCurve, Kinetics
from ignition.report.blocks import Chart
from ignition.report.drawing import BLUE, MARKERS, ORANGE, RED, axes_for, legend_above, line_style


def _rate(run: FittedCurve) -> str:
    return f"{run.heating_rate * 60:.3g} K/min"


def _baselines(kinetics: Kinetics, ax: Axes) -> None:
    is_heat_flow = kinetics.runs[0].heat is not None
    for index, run in enumerate(kinetics.runs):
        peak, style = run.measured, line_style(index)
        scale = 1e-3 if is_heat_flow else 100 / peak.baseline[0]
        ax.plot(peak.temperatures - 273.15, peak.signal * scale, label=_rate(run), **style)
        name = "baselines" if run is kinetics.runs[-1] else None
        ax.plot(peak.temperatures - 273.15, peak.baseline * scale, color="black", linewidth=0.6, label=name)
    ax.set(
        xlabel="Temperature (°C)", ylabel="Heat given out (W/g)" if is_heat_flow else "Mass (% of that at the start)"
    )


def _fit(kinetics: Kinetics, ax: Axes) -> None:
    marks = np.array([0.005, 0.02, *np.linspace(0.1, 0.9, 9), 0.98])
    for index, run in enumerate(kinetics.runs):
        colour, marker = line_style(index)["color"], MARKERS[index % len(MARKERS)]
        ax.plot(run.measured.at(marks)[0] - 273.15, marks, marker, color=colour, markersize=4, label=_rate(run))
        if run.predicted is not None:
            name = "predicted" if run is kinetics.runs[-1] else None
            ax.plot(run.measured.temperatures - 273.15, run.predicted, color="black", linewidth=0.7, label=name)
    ax.set(xlabel="Temperature (°C)", ylabel="Share reacted")


def _energies(kinetics: Kinetics, ax: Axes) -> None:
    rows = [(one.conversion, one.activation_energy, one.error, one.baseline_shift) for one in kinetics.friedman]
    shares, energies, errors, shifts = np.transpose(rows) / [[1], [1e3], [1e3], [1e3]]
    ax.plot(shares, energies, color=BLUE, label="Friedman")
    ax.fill_between(shares, energies - errors, energies + errors, color=BLUE, alpha=0.2, lw=0, label="standard error")
    ax.plot(shares, energies + shifts, ":", color=ORANGE, label="other baselines")
    ax.plot(shares, energies - shifts, ":", color=ORANGE)
    ax.axhline(kinetics.kissinger.activation_energy / 1e3, color=RED, linestyle="--", label="Kissinger")
    low, high = ax.get_ylim()
    usual = float(np.median(energies))
    ax.set(xlabel="Share reacted", ylabel="E (kJ/mol)", xlim=(0, 1))
    ax.set_ylim(max(min(low, 0.9 * usual), 0), min(max(high, 1.1 * usual), 2 * abs(usual)))


_VIEWS = {"baselines": _baselines, "fit": _fit, "energies": _energies}


def plot_kinetics(kinetics: Kinetics, view: str = "fit", *, ax: Axes | None = None) -> Axes:
    """Draw one view of a fit of kinetics.

    Parameters
    ----------
    kinetics : Kinetics
        What `fit_kinetics` returns.
    view : str, default "fit"
        "baselines" for the curves on their baselines, "fit" for the measured conversions beside the fit, or "energies"
        for the activation energies.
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
    _VIEWS[check_choice("view", view, _VIEWS)](kinetics, ax)
    legend_above(ax, 2 if view == "energies" else 3)
    return ax


def chart_of(kinetics: Kinetics) -> Chart:
    """All three views side by side."""
    return Chart([partial(plot_kinetics, kinetics, view) for view in _VIEWS], "", 4.4, [4.4] * len(_VIEWS))
