"""The figure of a plan."""

from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from ignition.common.errors import InputError
from ignition.gonogo.plan.plan import Plan
from ignition.report.drawing import GREY, MARKERS, axes_for, legend_above, line_style, plain_log_ticks


def plot_plan(plan: Plan, *, ax: Axes | None = None) -> Axes:
    """Draw the chance of a verdict of met against the number of items, one line a design.

    Parameters
    ----------
    plan : Plan
        What `plan` returns.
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
    >>> planned = ig.plan(mu=1, sigma=0.1, all_fire=2, design="bruceton", shots=10)
    >>> ig.plot_plan(planned, ax=Figure().subplots()).has_data()
    True
    """
    if not plan.designs:
        raise InputError(f"There is nothing to plot. {plan.explanation or 'A pass count has no curve.'}")
    ax = axes_for(ax)
    for index, design in enumerate(dict.fromkeys(one.settings for one in plan.designs)):
        points = sorted((one.shots, one.chance) for one in plan.tried if one.settings == design)
        marker = MARKERS[index % len(MARKERS)]
        ax.plot(*zip(*points, strict=True), marker=marker, markersize=4, label=design.name, **line_style(index))
    if plan.chance:
        ax.axhline(plan.chance, color=GREY, linewidth=0.8, label="asked for")
    ax.set(xscale="log", ylim=(0, 1.02), xlabel="Items fired (log scale)", ylabel="Chance of a verdict of MET")
    plain_log_ticks(ax.xaxis)
    ax.yaxis.set_major_formatter(PercentFormatter(1, symbol=" %"))
    legend_above(ax, 5)
    return ax
