"""The figure of a trend."""

import numpy as np
from matplotlib.axes import Axes

from ignition.gonogo.trend.trend import Trend
from ignition.report.drawing import BLUE, GREEN, GREY, PURPLE, RED, axes_for, label, legend_above, plain_log_ticks
from ignition.report.numbers import percent, with_unit


def _draw_items(ax: Axes, result: Trend) -> None:
    study = result.study
    batch = study.sample.batch
    conditions = np.array([one.condition for one in study.groups])[study.group]
    levels, sign = study.family.level(batch.x[:, 0]), batch.sign[:, 0]
    kinds = {1: ("go", "."), -1: ("no-go", "x")}
    if study.is_measured:
        above = 1 if study.family.falling else -1
        kinds = {0: ("measured", "."), above: ("lies above", "^"), -above: ("lies below", "v")}
    for own, (name, marker) in kinds.items():
        if (chosen := sign == own).any():
            ax.plot(conditions[chosen], levels[chosen], marker, color=GREY, markersize=5, alpha=0.7, label=name)


def plot_trend(result: Trend, *, ax: Axes | None = None) -> Axes:
    """Draw the fitted median along a trend, with each limit against its requirement.

    Parameters
    ----------
    result : Trend
        What `trend` returns.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, new ones.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> times = pd.DataFrame({"age": [0, 0, 5, 5, 10, 10], "time (ms)": [0.5, 0.7, 0.6, 0.8, 0.7, 0.9]})
    >>> ig.plot_trend(ig.trend(times, along="age", measured="time", at_most=2)).get_xlabel()
    'age'
    """
    ax, study = axes_for(ax), result.study
    places = np.linspace(-1, 1, 15).tolist()
    conditions = [study.scale.condition(c) for c in places]
    median = float(study.family.law.ppf(0.5))
    _draw_items(ax, result)
    ax.plot(
        conditions,
        study.family.level([study.sample.curve.quantile(median, c) for c in places]),
        color="black",
        linewidth=1,
        label="median",
    )
    for index, (claim, colour) in enumerate(zip(result.claims, (BLUE, PURPLE), strict=False)):
        if any(point.quantiles[index].limit is not None for point in result.points):
            limits = np.array([claim.limit(c) for c in places], dtype=float)
            ax.plot(
                conditions,
                limits,
                color=colour,
                linestyle=("-", "-.")[index],
                label=f"limit on {percent(round(claim.requirement.p, 14))}",
            )
        if result.points[0].requirements:
            ax.axhline(
                claim.requirement.level, color=RED, linestyle="--", linewidth=1, label=None if index else "required"
            )
    if result.met_range:
        ax.axvspan(result.met_range.lower, result.met_range.upper, color=GREEN, alpha=0.12, linewidth=0, label="MET")
    ax.set(xscale="log" if result.log_along else "linear", yscale="log" if study.family.log else "linear")
    for axis in (axis for axis, is_log in ((ax.xaxis, result.log_along), (ax.yaxis, study.family.log)) if is_log):
        plain_log_ticks(axis)
    ax.set(xlabel=label(result.along_words), ylabel=label(with_unit("Level", result.unit)))
    legend_above(ax, 7)
    return ax
