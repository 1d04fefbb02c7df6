"""The figure of a fit to oven tests."""

import numpy as np
from matplotlib.axes import Axes

from ignition.common.numerics.arrays import floats
from ignition.measurement.ovens.fit import OvenFit
from ignition.report.drawing import BLUE, RED, axes_for, legend_above
from ignition.report.numbers import percent


def plot_oven(oven: OvenFit, *, ax: Axes | None = None) -> Axes:
    """Draw ln(δ_cr T²/a²) against 1/T: the tests, the line, its prediction band, and the predictions.

    Parameters
    ----------
    oven : OvenFit
        What `fit_oven` returns.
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
    >>> coal = ig.fit_oven(([0.05], [413.15]), "cube", activation_energy=77e3, predict=[1.5])
    >>> ig.plot_oven(coal, ax=Figure().subplots()).has_data()
    True
    """
    ax = axes_for(ax)
    tests = oven.tests
    predicted = floats([one.temperature for one in oven.predictions])
    every = 1 / np.concatenate([tests.temperatures, predicted])
    x = np.linspace(every.min() * 0.98, every.max() * 1.02, 100)
    line = oven.line.at(x)
    if oven.line.reach:
        name = f"{percent(oven.confidence)} prediction band"
        band = oven.line.band(x)
        ax.fill_between(1000 * x, line - band, line + band, color=BLUE, alpha=0.15, linewidth=0, label=name)
    ax.plot(1000 * x, line, color=BLUE, label=f"E = {oven.activation_energy / 1000:.1f} kJ/mol")
    reach = 1000 * tests.half_widths / tests.temperatures**2
    ax.errorbar(1000 / tests.temperatures, oven.ordinates, xerr=reach, fmt="ko", markersize=4, label="oven tests")
    if oven.predictions:
        ax.plot(1000 / predicted, oven.line.at(1 / predicted), "D", color=RED, label="predicted")
    ax.set(xlabel="1000/T (1/K)", ylabel="ln(δ_cr T²/a²), T in K and a in m")
    legend_above(ax)
    return ax
