"""Figures of a go/no-go test: alone, against its requirements, or within an assessment."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from scipy.special import ndtri, ndtri_exp

from ignition.common.numerics.arrays import Floats, floats
from ignition.common.units.conversion import Unit
from ignition.gonogo.fit.fit import Analysis
from ignition.gonogo.fit.views import Band, band_points
from ignition.gonogo.fitting.shots import Shots, by_level
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.measured.figure import plot_measured
from ignition.gonogo.measured.measured import Measured
from ignition.physics.distributions.base import Distribution
from ignition.report.drawing import BLUE, GREEN, GREY, RED, axes_for, label, legend_above, line_style
from ignition.report.jobs import module_of
from ignition.report.numbers import percent, with_unit
from ignition.report.result import Result

_TICKS = (1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999, 0.9999, 0.99999, 0.999999)
_GO: dict[str, Any] = {"marker": "^", "color": RED, "linestyle": "none", "markersize": 5, "label": "go"}
_NO_GO: dict[str, Any] = {**_GO, "marker": "o", "color": BLUE, "markerfacecolor": "white", "label": "no-go"}
_MOST_MARKS = 2000


@dataclass(frozen=True)
class Claim:
    """The limit on the quantile `p`, which is infinite if there is none, and any level that is required there.

    The limit of a pass count is on the chance at the level tested, so it stands at `counted_p` instead.
    """

    p: float
    limit: float
    required: float | None = None
    counted_p: float | None = None


@dataclass(frozen=True)
class ShotView:
    """One test as the figures need it. `curves` are drawn in colour, and `others` in grey."""

    shots: Shots
    grouped: bool
    axis: str
    curves: dict[str, Distribution]
    unit: Unit = field(default=Unit(""))
    others: list[Distribution] = field(default_factory=list)
    falling: bool = False
    claims: list[Claim] = field(default_factory=list)
    band: Callable[[], Band] | None = None  # it costs replays, so it is found only if it is drawn


def claim_of(p: float, limit: float | None, falling: bool, required: float | None = None) -> Claim:
    """The claim of a limit, which may not exist."""
    return Claim(p, (np.inf if (p > 0.5) != falling else -np.inf) if limit is None else limit, required)


def shot_view(result: Analysis, test: str | None = None) -> ShotView:
    """A fit's shots, curves and limits."""
    leading, falling = result.leading, result.falling
    outer = [(one.p, one.limits[one.method]) for one in leading.quantiles if one.p != 0.5]
    asked = {one.family for one in result.fits}
    ranking = sorted(result.comparison, key=lambda ranked: ranked.family != leading.family)
    return ShotView(
        shots=result.log.shots,
        grouped=result.log.grouped,
        axis=label(with_unit("Level", result.unit)),
        curves={f"{ranked.family} fit": ranked.distribution for ranked in ranking if ranked.family in asked},
        falling=falling,
        claims=[claim_of(p, limits.upper if (p > 0.5) != falling else limits.lower, falling) for p, limits in outer],
        band=lambda: result.band,
    )


def _view(result: Result, test: str | None) -> ShotView:
    view: ShotView = module_of(result, "figure", "shot_view").shot_view(result, test)
    return view


def _score(view: ShotView, threshold: Distribution, x: Floats) -> Floats:
    """The chance of a go, as a normal score."""
    below, above = threshold.logcdf(x), threshold.logsf(x)
    score = np.clip(np.where(below < above, ndtri_exp(below), -ndtri_exp(above)), -50, 50)
    return floats(-score if view.falling else score)


def _frame(view: ShotView) -> tuple[float, float]:
    """A range that holds every shot, requirement and limit, and as much of the curves as is near them."""
    levels = view.shots.levels
    marked = floats([x for claim in view.claims for x in (claim.limit, claim.required) if x is not None])
    held = np.append(levels, marked[np.isfinite(marked)])
    span = float(np.ptp(held)) or abs(levels[0]) or 1
    tails = np.ravel([one.at_score([-3.4, 3.4]) for one in list(view.curves.values())[:3]])
    every = np.append(held, np.clip(tails, held.min() - span, held.max() + span))
    return float(every.min() - span / 10), float(every.max() + span / 10)


def _draw_band(ax: Axes, band: Band, frame: tuple[float, float], edge: float) -> None:
    if len(band.estimator.fits.batch.x) > 30_000 or (rule := band.estimator.rule).method == EXACT:
        return
    points = band_points(edge + 0.3)
    lower, upper = np.clip(band.levels(points), *frame)
    name = f"{percent(rule.confidence)} {rule.method} limits"
    ax.fill_betweenx(ndtri(points), lower, upper, color=BLUE, alpha=0.13, linewidth=0, label=name)


def _draw_claims(ax: Axes, view: ShotView, frame: tuple[float, float]) -> None:
    """A limit that does not exist is an arrow at the edge."""
    labelled: set[str] = set()

    def mark(x: float, p: float, name: str, **style: Any) -> None:
        ax.plot(x, ndtri(p), linestyle="none", clip_on=False, label="_" if name in labelled else name, **style)
        labelled.add(name)

    for claim in view.claims:
        if np.isfinite(claim.limit):
            mark(claim.limit, claim.counted_p or claim.p, "limit", marker="s", color="black", markersize=5, zorder=4)
        else:
            upward = claim.limit > 0
            mark(frame[int(upward)], claim.p, "no limit", marker=">" if upward else "<", color="black")
        if claim.required is not None:
            ax.axvline(claim.required, color=GREEN, linestyle="--", linewidth=0.9)
            mark(claim.required, claim.p, "requirement", marker="P", color=GREEN, markersize=9)


def _thinned(shots: Shots) -> list[Floats]:
    return [part[:: 1 + len(part) // _MOST_MARKS] for part in by_level(shots)]


def plot_response(result: Result, test: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw response curves on a probability scale, with the shots and the limits.

    Parameters
    ----------
    result : Analysis, Qualification, Measured or Assessment
        What `fit`, `qualify` or `assess` returns.
    test : str, optional
        For an assessment, the name of the test to draw; for measured values, that of the group.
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
    >>> shots = ig.Shots([1, 1, 2, 2], [0, 1, 0, 1], counts=[30, 10, 10, 30])
    >>> ig.plot_response(ig.fit(shots, p=(), calibrate=False), ax=Figure().subplots()).has_data()
    True
    """
    if isinstance(result, Measured):
        return plot_measured(result, test, ax=ax)
    ax, view = axes_for(ax), _view(result, test)
    frame, shown = _frame(view), view.unit.from_si
    marked = [p for claim in view.claims for p in (claim.p, claim.counted_p) if p]
    edge = max([4.0, *(abs(float(ndtri(p))) + 0.8 for p in marked)])
    x = np.linspace(*frame, 150)
    counted = any(claim.counted_p for claim in view.claims)
    if view.band and not counted:
        _draw_band(ax, view.band(), frame, edge)
    for index, one in enumerate(view.others):
        ax.plot(shown(x), _score(view, one, x), color=GREY, linewidth=0.6, label="_" if index else "fitted families")
    for index, (name, one) in enumerate(view.curves.items()):
        ax.plot(shown(x), _score(view, one, x), label=name, **line_style(index))
    _draw_claims(ax, view, frame)
    levels, total, gos = _thinned(view.shots)
    for where, y, style in ((gos > 0, edge, _GO), (gos < total, -edge, _NO_GO)):
        ax.plot(shown(levels[where]), np.full(where.sum(), y), **style)
    if np.any(mixed := (gos > 0) & (gos < total) & (total > 2)):
        ax.plot(
            shown(levels[mixed]), ndtri(gos / total)[mixed], "D", color=GREY, markersize=3.5, label="share that fired"
        )
    ticks = [p for p in _TICKS if abs(ndtri(p)) < edge - 0.4]
    ax.set_yticks(ndtri(ticks), map(percent, ticks))
    ax.set(xlim=shown(frame), ylim=(-edge - 0.3, edge + 0.3), xlabel=view.axis, ylabel="Probability of a go")
    legend_above(ax, 4 if view.band else 3)
    return ax


def plot_sequence(result: Result, test: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw the shots in firing order or, for grouped ones, the counts at each level.

    Parameters
    ----------
    result : Analysis, Qualification or Assessment
        What `fit`, `qualify` or `assess` returns.
    test : str, optional
        For an assessment, the name of the test to draw.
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
    >>> analysis = ig.fit(ig.Shots([1, 2, 3, 4], [0, 1, 0, 1]), p=(), calibrate=False)
    >>> ig.plot_sequence(analysis, ax=Figure().subplots()).has_data()
    True
    """
    view = _view(result, test)
    return plot_shots(view.shots, view.grouped, view.axis, view.unit, ax=ax)


def plot_shots(shots: Shots, grouped: bool, axis: str, unit: Unit, *, ax: Axes | None = None) -> Axes:
    """Draw shots in firing order, or grouped ones as counts, with their levels shown in `unit`."""
    ax, shown = axes_for(ax), unit.from_si
    if grouped:
        levels, total, gos = _thinned(shots)
        ax.plot(gos, shown(levels), **_GO)
        ax.plot(total - gos, shown(levels), **_NO_GO, zorder=1.9)
    else:
        order = np.arange(0, len(shots), 1 + len(shots) // _MOST_MARKS)
        ax.plot(order + 1, shown(shots.levels[order]), color=GREY, linewidth=0.5)
        for go, style in ((True, _GO), (False, _NO_GO)):
            those = order[shots.outcomes[order] == go]
            ax.plot(those + 1, shown(shots.levels[those]), **style)
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    ax.set(xlabel="Shots at the level" if grouped else "Shot", ylabel=axis)
    legend_above(ax)
    return ax
