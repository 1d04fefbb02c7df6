"""Figures of an assessment. Each takes and returns an Axes."""

import numpy as np
from matplotlib.axes import Axes

from ignition.cases.assess.assess import Assessment
from ignition.cases.problem import MODELS, PHYSICS
from ignition.common.errors import InputError
from ignition.gonogo.fit.figure import ShotView
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.thresholds import UNTRUNCATED
from ignition.report.drawing import (
    BLUE,
    GREY,
    RED,
    axes_for,
    chosen,
    label,
    legend_above,
    line_style,
    log_probability_axis,
)
from ignition.report.numbers import chance

_DEEPEST = -30.0  # a smaller probability is written at the axis's end


def _level_label(assessment: Assessment) -> str:
    return label(f"{assessment.problem.level.name.capitalize()} ({assessment.unit.name})")


def plot_densities(assessment: Assessment, event: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw the stress, each proper model's threshold, and their overlap under the worst model.

    A thin overlap is drawn in logs.

    Parameters
    ----------
    assessment : Assessment
        What `assess` returns.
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
    >>> ig.plot_densities(ig.assess(case), ax=Figure().subplots()).has_data()
    True
    """
    ax = axes_for(ax)
    event = chosen("event", event, assessment.headline)
    unit = assessment.unit
    cause = assessment.problem.events[event]
    thresholds = assessment.problem.thresholds
    stress = cause.stress
    marks = [one.at_score(np.linspace(-3.6, 3.6, 9)) for one in thresholds.values()]
    marks.append(
        stress.at_score(np.linspace(-4.5, 4.5, 61)) if isinstance(stress, Distribution) else np.array([stress])
    )
    low, high = min(map(np.min, marks)), max(map(np.max, marks))
    pieces = [np.linspace(one.min(), one.max(), 90) for one in marks]
    x = np.unique(np.concatenate([np.linspace(low - (high - low) / 30, high + (high - low) / 30, 150), *pieces]))
    shown = unit.from_si(x)
    densities = {model: one.pdf(x) * unit.scale for model, one in thresholds.items()}
    for model, density in densities.items():
        ax.plot(shown, density, label=f"threshold, {model}", **line_style(MODELS.index(model)))
    name = cause.key.replace("_", " ")
    top = max(map(np.max, densities.values()))
    if isinstance(stress, Distribution):
        density = stress.pdf(x) * unit.scale
        worst = assessment.headline[event].model
        overlap = np.minimum(density, densities[worst])
        top = max(top, density.max())
        ax.plot(shown, density, color="black", label=name)
        ax.fill_between(shown, overlap, 1e-300, color=RED, alpha=0.35, linewidth=0, label=f"overlap, {worst}")
        if 0 < overlap.max() < top / 50:
            ax.set_ylim(max(overlap.max() / 1e3, top * 1e-30), top * 3)
            ax.set_yscale("log")
    else:
        ax.axvline(float(unit.from_si(stress)), color="black", label=name)
    if ax.get_yscale() == "linear":
        ax.set_ylim(0, top * 1.05)
    ax.set(xlabel=_level_label(assessment), ylabel=label(f"Density (per {unit.name})"))
    legend_above(ax, 3)
    return ax


def plot_probabilities(assessment: Assessment, event: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw every model's probability of one event, and each test's upper limit, on one log axis.

    Parameters
    ----------
    assessment : Assessment
        What `assess` returns.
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
    >>> ig.plot_probabilities(ig.assess(case), ax=Figure().subplots()).has_data()
    True
    """
    event = chosen("event", event, assessment.headline)
    rows = [row for row in assessment.results if row.event == event]
    ax = axes_for(ax, 1.2 + 0.2 * len(rows))
    logs = np.array([row.log10_probability for row in rows])
    limits = np.array(
        [row.upper_limit.log10_probability if row.upper_limit and row.limit_method else np.nan for row in rows]
    )
    headline = max(assessment.headline[event].log10_probability, -1e6)
    left = np.floor(max(logs.min(), min(_DEEPEST, 1.5 * headline)) - 0.3)
    right = min(np.ceil(np.nanmax([*logs, *limits, left + 2]) + 0.1), 0.1)
    y = np.arange(len(rows)) + 0.7 * np.cumsum(
        [a.source != b.source for a, b in zip(rows, [rows[0], *rows], strict=False)]
    )
    x = np.maximum(logs, left)
    improper = np.array([row.model == UNTRUNCATED for row in rows])
    physics = np.array([row.source == PHYSICS for row in rows])
    ax.axvline(max(headline, left), color=RED, linestyle="--", linewidth=1, label="worst proper physics model")
    ax.plot(x[physics & ~improper], y[physics & ~improper], "s", color="black", label="physics", clip_on=False)
    ax.plot(x[improper], y[improper], "x", color=GREY, label="not a distribution", clip_on=False)
    if assessment.tests and not physics.all():
        ax.hlines(y[~physics], x[~physics], np.maximum(limits[~physics], left), color=BLUE, linewidth=1)
        ax.plot(x[~physics], y[~physics], "o", color=BLUE, markersize=5, label="fitted to a test", clip_on=False)
        ax.plot(np.maximum(limits, left), y, "|", color=BLUE, markersize=9, markeredgewidth=2, label="its upper limit")
    for row, height in zip(rows, y, strict=True):
        if row.log10_probability < left:
            box = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
            ax.annotate(
                f"← {chance(row)}",
                (left, height),
                (6, 0),
                textcoords="offset points",
                va="center",
                size="x-small",
                bbox=box,
            )
    ax.set_yticks(y, [f"{label(row.source, 30)}: {row.model}" for row in rows], fontsize="small")
    ax.set(xlim=(left, right), ylim=(y[-1] + 0.7, -0.7), xlabel=f"Probability of {event}")
    log_probability_axis(ax.xaxis)
    legend_above(ax, 3)
    return ax


def plot_transient(assessment: Assessment, *, ax: Axes | None = None) -> Axes:
    """Draw the centre, surface and ambient temperatures of a case with a [transient] table.

    Parameters
    ----------
    assessment : Assessment
        What `assess` returns.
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
    ...     "kind": "thermal",
    ...     "material": {
    ...         "density": "1000 kg/m^3", "specific_heat": "2000 J/(kg K)", "conductivity": "0.2 W/(m K)",
    ...         "reaction_heat": "500 J/g", "activation_energy": "93.6 kJ/mol", "frequency_factor": "1.19e9 1/s",
    ...         "reaction_order": 1,
    ...     },
    ...     "body": {"shape": "sphere", "radius": "0.25 m", "heat_transfer": "5 W/(m^2 K)", "stirred": True},
    ... })
    >>> case = case.with_values({
    ...     "ambient.mean": "300 K", "ambient.sd": "5 K", "critical_temperature.sd": "5 K",
    ...     "transient.initial": "290 K", "transient.duration": "1 h",
    ... })
    >>> ig.plot_transient(ig.assess(case), ax=Figure().subplots()).has_data()
    True
    """
    if (heating := assessment.transient) is None:
        raise InputError("This case has no transient. Add a [transient] table to it.")
    ax = axes_for(ax)
    unit = assessment.unit
    scales = (("days", 86_400), ("h", 3600), ("min", 60), ("s", 1))
    name, length = next((pair for pair in scales if heating.time[-1] >= 3 * pair[1]), scales[-1])
    series = {"centre": heating.centre, "surface": heating.surface, "hottest point": heating.hottest}
    for index, (where, temperatures) in enumerate(series.items()):
        ax.plot(heating.time / length, unit.from_si(temperatures), label=where, **line_style(index))
    outside = "ambient, with the sun" if heating.solar_rise else "ambient"
    ax.plot(heating.time / length, unit.from_si(heating.ambient), color="black", linewidth=0.7, label=outside)
    if heating.time_to_runaway is not None:
        then = np.interp(heating.time_to_runaway, heating.time, heating.hottest)
        ax.plot(heating.time_to_runaway / length, unit.from_si(then), "*", color=RED, markersize=11, label="runaway")
    ax.set(xlabel=f"Time ({name})", ylabel=_level_label(assessment))
    legend_above(ax, 5)
    return ax


def shot_view(result: Assessment, test: str | None = None) -> ShotView:
    """The shots of a case's test, with its fits and the physics."""
    if not (tests := {one.name: one for one in result.tests}):
        raise InputError("This case has no tests. Add a [[tests]] table to it.")
    one = tests[chosen("test", test, tests)]
    return ShotView(
        shots=one.data,
        grouped=one.grouped,
        axis=_level_label(result),
        curves={f"physics, {model}": threshold for model, threshold in result.problem.thresholds.items()},
        unit=result.unit,
        others=[fit.distribution for fit in one.fits],
    )
