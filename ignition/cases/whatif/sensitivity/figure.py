"""The figure of a sensitivity."""

import numpy as np
from matplotlib.axes import Axes

from ignition.cases.whatif.question import is_pinned
from ignition.cases.whatif.sensitivity.sensitivity import Sensitivity
from ignition.cases.whatif.sensitivity.text import figure_words
from ignition.report.drawing import (
    BLUE,
    ORANGE,
    axes_for,
    chosen,
    legend_above,
)
from ignition.report.numbers import percent


def plot_sensitivity(sensitivity: Sensitivity, event: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a tornado plot: the change in log₁₀ P as each input is lowered and raised.

    Parameters
    ----------
    sensitivity : Sensitivity
        What `sensitivity` returns.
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
    >>> ig.plot_sensitivity(ig.sensitivity(case, model="normal"), ax=Figure().subplots()).has_data()
    True
    """
    event = chosen("event", event, sensitivity.log10_probability or sensitivity.figures)
    words, unit, size = f"probability of {event}", "powers of ten", 1.0
    if sensitivity.figures:
        words, unit, size = figure_words(sensitivity)
    ax = axes_for(ax)
    effects = [one for one in sensitivity.effects if one.event == event and not is_pinned(sensitivity.case, one.key)]
    changes = np.nan_to_num([(one.lowered, one.raised) for one in effects], posinf=0, neginf=0).T / size
    y = np.arange(len(effects))
    change = percent(sensitivity.change)
    ax.barh(y - 0.19, changes[0], 0.38, color=BLUE, label=f"lowered by {change}")
    ax.barh(y + 0.19, changes[1], 0.38, color=ORANGE, hatch="///", label=f"raised by {change}")
    ax.axvline(0, color="black", linewidth=0.8)
    ax.set_yticks(y, [one.key for one in effects])
    ax.set(ylim=(len(effects) - 0.4, -0.6), xlabel=f"Change in the {words} ({unit})")
    legend_above(ax)
    return ax
