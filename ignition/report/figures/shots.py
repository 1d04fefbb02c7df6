"""Figures of a go/no-go test, alone or within an assessment. Each takes and returns an Axes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from scipy.special import ndtr, ndtri, ndtri_exp

from ignition.distributions.base import Distribution
from ignition.distributions.standard import from_axis, to_axis
from ignition.errors import InputError
from ignition.fitting.batch import OK
from ignition.fitting.families import FAMILIES, Family
from ignition.fitting.likelihood import fit_batch
from ignition.fitting.limits import normal_target, ratio_z
from ignition.fitting.shots import Shots, as_batch, by_level
from ignition.inference.estimates import Quantile
from ignition.inference.fit import Analysis
from ignition.numerics.arrays import Floats, floats
from ignition.report.figures.drawing import BLUE, GREY, RED, axes_for, chosen, label, legend_above, line_style
from ignition.report.numbers import percent, with_unit
from ignition.units.conversion import Unit

_TICKS = (1e-4, 1e-3, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999, 0.9999)
_EDGE = 4.0  # of the probability scale, as a normal score
_GO: dict[str, Any] = {"marker": "^", "color": RED, "linestyle": "none", "markersize": 5, "label": "go"}
_NO_GO: dict[str, Any] = {**_GO, "marker": "o", "color": BLUE, "markerfacecolor": "white", "label": "no-go"}
_MOST_MARKS = 2000


@dataclass(frozen=True)
class _View:
    """One test as the figures need it. `curves` are drawn in colour, and `others` in grey."""

    shots: Shots
    grouped: bool
    unit: Unit
    axis: str
    family: Family
    confidence: float
    curves: dict[str, Distribution]
    others: list[Distribution]
    quantiles: tuple[Quantile, ...] = ()


def _view(result: Any, test: str | None) -> _View:
    if isinstance(result, Analysis):
        first = result.fits[0]
        shots = result.log.shots
        rivals = sorted(result.comparison, key=lambda rival: rival.family != first.family)
        curves = {rival.family: rival.distribution for rival in rivals}
        axis = label(with_unit("Level", result.unit))
        return _View(
            shots,
            result.log.grouped,
            Unit(""),
            axis,
            FAMILIES[first.family],
            result.confidence,
            curves,
            [],
            first.quantiles,
        )
    if not (tests := {one.name: one for one in result.tests}):
        raise InputError("This case has no tests. Add a [[tests]] table to it.")
    one = tests[chosen("test", test, tests)]
    axis = label(with_unit(result.problem.level.name.capitalize(), result.unit.name))
    curves = {f"physics, {model}": threshold for model, threshold in result.problem.thresholds.items()}
    others = [fit.distribution for fit in one.fits]
    return _View(one.data, one.grouped, result.unit, axis, FAMILIES["normal"], result.confidence, curves, others)


def _score(log_cdf: Floats, log_sf: Floats) -> Floats:
    return floats(np.clip(np.where(log_cdf < log_sf, ndtri_exp(log_cdf), -ndtri_exp(log_sf)), -50, 50))


def _range(view: _View) -> Floats:
    levels = view.shots.levels
    span = np.ptp(levels) or abs(levels[0]) or 1
    ends = [one.at_score([-3.4, 3.4]) for one in list(view.curves.values())[:3]]
    ends += [floats([end for end in vars(q.limits["lr"]).values() if end is not None]) for q in view.quantiles]
    every = np.clip(np.concatenate([levels, *ends]), levels.min() - 2 * span, levels.max() + 2 * span)
    x = np.linspace(every.min() - span / 8, every.max() + span / 8, 70)
    return x[x > 0] if view.family.log else x


def _band(ax: Axes, view: _View, x: Floats) -> None:
    law = view.family.law
    fits = fit_batch(view.family.law, as_batch(view.shots, view.family))
    if len(fits.batch.x) * len(x) > 2e6:  # so many shots leave no band to see
        return
    many = fits.take(np.zeros(len(x), dtype=np.intp))
    t = to_axis(x, view.family.log)
    ends = (ratio_z(many, t, np.full(len(x), side * normal_target(view.confidence))) for side in (1, -1))
    low, high = (_score(law.logcdf(z), law.logsf(z)) for z in ends)
    name = f"{percent(view.confidence)} lr limits" + (f", {view.family.name}" if fits.status[0] == OK else "")
    ax.fill_between(
        view.unit.from_si(from_axis(t, view.family.log)), low, high, color=BLUE, alpha=0.12, linewidth=0, label=name
    )


def _calibrated(ax: Axes, view: _View, x: Floats) -> None:
    """A limit that is unbounded, or off the plot, ends in an arrow."""
    name = f"{view.quantiles[0].method} limits" if view.quantiles else ""
    for quantile in view.quantiles:
        limits = quantile.limits[quantile.method]
        if abs(y := ndtri(quantile.p)) < _EDGE:
            ends = np.clip(
                [-np.inf if limits.lower is None else limits.lower, np.inf if limits.upper is None else limits.upper],
                x[0],
                x[-1],
            )
            ax.plot(ends, [y, y], color="black", linewidth=1.2, label=name)
            for end, edge, arrow in zip(ends, x[[0, -1]], "<>", strict=True):
                ax.plot(end, y, marker=arrow if end == edge else "|", color="black", clip_on=False)
            name = "_"


def plot_response(result: Any, test: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Response curves on a probability scale, with the shots and limits: of a `fit`, or of a `test` in an `assess`."""
    ax = axes_for(ax)
    view = _view(result, test)
    x = _range(view)
    shown = view.unit.from_si
    _band(ax, view, x)
    for index, one in enumerate(view.others):
        ax.plot(
            shown(x),
            _score(one.logcdf(x), one.logsf(x)),
            color=GREY,
            linewidth=0.6,
            label="_" if index else "fitted families",
        )
    for index, (name, one) in enumerate(view.curves.items()):
        ax.plot(shown(x), _score(one.logcdf(x), one.logsf(x)), label=name, **line_style(index))
    _calibrated(ax, view, x)
    levels, total, gos = (part[:: 1 + len(part) // _MOST_MARKS] for part in by_level(view.shots))
    for where, y, style in ((gos > 0, _EDGE, _GO), (gos < total, -_EDGE, _NO_GO)):
        ax.plot(shown(levels[where]), np.full(where.sum(), y), **style)
    if np.any(mixed := (gos > 0) & (gos < total)):
        ax.plot(shown(levels[mixed]), ndtri(gos / total)[mixed], "kD", markersize=3.5, label="share that fired")
    ticks = [p for p in _TICKS if ndtr(-_EDGE) < p < ndtr(_EDGE)]
    ax.set_yticks(ndtri(ticks), map(percent, ticks))
    ax.set(xlim=shown(x[[0, -1]]), ylim=(-_EDGE - 0.3, _EDGE + 0.3), xlabel=view.axis, ylabel="Probability of a go")
    legend_above(ax, 3)
    return ax


def plot_sequence(result: Any, test: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The shots in firing order or, for grouped ones, the counts at each level."""
    ax = axes_for(ax)
    view = _view(result, test)
    shots, shown = view.shots, view.unit.from_si
    if view.grouped:
        levels, total, gos = (part[:: 1 + len(part) // _MOST_MARKS] for part in by_level(shots))
        ax.plot(gos, shown(levels), **_GO)
        ax.plot(total - gos, shown(levels), **_NO_GO, zorder=1.9)
    else:
        order = np.arange(0, len(shots), 1 + len(shots) // _MOST_MARKS)
        ax.plot(order + 1, shown(shots.levels[order]), color=GREY, linewidth=0.5)
        for go, style in ((True, _GO), (False, _NO_GO)):
            ax.plot((those := order[shots.outcomes[order] == go]) + 1, shown(shots.levels[those]), **style)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    ax.set(xlabel="Shots at the level" if view.grouped else "Shot", ylabel=view.axis)
    legend_above(ax)
    return ax
