"""The figure of a sensitivity."""

import numpy as np
from matplotlib.axes import Axes

from ignition.cases.whatif.sensitivity.sensitivity import Sensitivity
from ignition.report.drawing import (
    BLUE,
    ORANGE,
    axes_for,
    chosen,
    legend_above,
)
from ignition.report.numbers import percent


def plot_sensitivity(sensitivity: Sensitivity, event: str | None = None, *, ax: Axes | None = None) -> Axes:
    """A tornado plot: the change in log₁₀ P as each input is lowered and raised."""
    event = chosen("event", event, sensitivity.log10_probability)
    ax = axes_for(ax)
    effects = [effect for effect in sensitivity.effects if effect.event == event]
    y = np.arange(len(effects))
    change = percent(sensitivity.change)
    ax.barh(y - 0.19, [one.lowered for one in effects], 0.38, color=BLUE, label=f"lowered by {change}")
    ax.barh(y + 0.19, [one.raised for one in effects], 0.38, color=ORANGE, hatch="///", label=f"raised by {change}")
    ax.axvline(0, color="black", linewidth=0.8)
    ax.set_yticks(y, [one.key for one in effects])
    ax.set(ylim=(len(effects) - 0.4, -0.6), xlabel=f"Change in the probability of {event} (decades)")
    legend_above(ax)
    return ax
