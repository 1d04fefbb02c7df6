"""The figure of a comparison of lots."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from ignition.gonogo.compare.compare import Comparison
from ignition.gonogo.fitting.shots import by_level, together
from ignition.report.drawing import MARKERS, axes_for, label, legend_above, line_style
from ignition.report.numbers import with_unit

MOST_NAMED = len(MARKERS)  # past which two lots would look alike


def plot_lots(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """Each lot's fitted curve, and the share of its shots that fired at each level."""
    ax = axes_for(ax)
    every = together(test.log.shots for test in comparison.tests).levels
    margin = np.ptp(every) / 10 or 1
    x = np.linspace(every.min() - margin, every.max() + margin, 200)
    for index, (group, test) in enumerate(zip(comparison.groups, comparison.tests, strict=True)):
        family, style = test.family, line_style(index)
        mark: dict[str, Any] = {"marker": MARKERS[index % len(MARKERS)], "markersize": 5, "markerfacecolor": "none"}
        levels, total, gos = by_level(test.log.shots)
        ax.plot(levels, gos / total, linestyle="none", color=style["color"], **mark)
        ax.plot([], [], label=f" {label(group.name, 30)}", **style, **mark)
        if group.mu is not None and group.sigma is not None:
            ax.plot(x, np.exp(family.law.logcdf((family.axis(x) - family.shown(group.mu)) / group.sigma)), **style)
    ax.set(xlabel=label(with_unit("Level", comparison.unit)), ylabel="Probability of a go")
    ax.yaxis.set_major_formatter(PercentFormatter(1, symbol=" %"))
    if len(comparison.groups) <= MOST_NAMED:
        legend_above(ax, 3)
    return ax
