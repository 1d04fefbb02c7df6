"""Figures of a go/no-go test: alone, against its requirements, or within an assessment."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from scipy.special import ndtri, ndtri_exp

from ignition.assessment.assess import Assessment
from ignition.distributions.base import Distribution
from ignition.errors import InputError
from ignition.fitting.binomial import lower_limit, upper_limit
from ignition.fitting.shots import Shots, by_level
from ignition.inference.fit import Analysis
from ignition.inference.qualify import Judgement, Qualification
from ignition.inference.rule import EXACT
from ignition.inference.verdicts import FAILED
from ignition.inference.views import Band, band_points
from ignition.numerics.arrays import Floats, floats
from ignition.report.figures.drawing import BLUE, GREEN, GREY, RED, axes_for, chosen, label, legend_above, line_style
from ignition.report.numbers import percent, with_unit
from ignition.units.conversion import Unit

_TICKS = (1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999, 0.9999, 0.99999, 0.999999)
_GO: dict[str, Any] = {"marker": "^", "color": RED, "linestyle": "none", "markersize": 5, "label": "go"}
_NO_GO: dict[str, Any] = {**_GO, "marker": "o", "color": BLUE, "markerfacecolor": "white", "label": "no-go"}
_MOST_MARKS = 2000
_Result = Analysis | Qualification | Assessment


@dataclass(frozen=True)
class _Claim:
    """The limit on the quantile `p`, which is infinite if there is none, and any level that is required there.

    The limit of a pass count is on the chance at the level tested, so it stands at `counted_p` instead.
    """

    p: float
    limit: float
    required: float | None = None
    counted_p: float | None = None


@dataclass(frozen=True)
class _View:
    """One test as the figures need it. `curves` are drawn in colour, and `others` in grey."""

    shots: Shots
    grouped: bool
    axis: str
    curves: dict[str, Distribution]
    unit: Unit = field(default=Unit(""))
    others: list[Distribution] = field(default_factory=list)
    falling: bool = False
    claims: list[_Claim] = field(default_factory=list)


def _claim(p: float, limit: float | None, falling: bool, required: float | None = None) -> _Claim:
    return _Claim(p, (np.inf if (p > 0.5) != falling else -np.inf) if limit is None else limit, required)


def _required(result: Qualification, one: Judgement) -> _Claim:
    """A requirement, with the limit that decided it."""
    if one.method == EXACT:
        levels, total, gos = by_level(result.analysis.log.shots)
        nearest = np.abs(levels - one.level).argmin()
        from_below = (one.p > 0.5) != (one.verdict == FAILED)
        chance = (lower_limit if from_below else upper_limit)(gos[nearest], total[nearest], result.confidence)
        if 0 < chance < 1:
            return _Claim(one.p, float(levels[nearest]), one.level, chance)
    return _claim(one.p, one.limit, result.analysis.falling, one.level)


def _view(result: _Result, test: str | None) -> _View:
    if isinstance(result, Assessment):
        if not (tests := {one.name: one for one in result.tests}):
            raise InputError("This case has no tests. Add a [[tests]] table to it.")
        one = tests[chosen("test", test, tests)]
        return _View(
            shots=one.data,
            grouped=one.grouped,
            axis=label(with_unit(result.problem.level.name.capitalize(), result.unit.name)),
            curves={f"physics, {model}": threshold for model, threshold in result.problem.thresholds.items()},
            unit=result.unit,
            others=[fit.distribution for fit in one.fits],
        )
    analysis = result if isinstance(result, Analysis) else result.analysis
    leading, falling = analysis.leading, analysis.falling
    if isinstance(result, Qualification):
        claims = [_required(result, one) for one in result.requirements]
    else:
        outer = [(one.p, one.limits[one.method]) for one in leading.quantiles if one.p != 0.5]
        claims = [_claim(p, limits.upper if (p > 0.5) != falling else limits.lower, falling) for p, limits in outer]
    asked = {one.family for one in analysis.fits}
    rivals = sorted(analysis.comparison, key=lambda rival: rival.family != leading.family)
    return _View(
        shots=analysis.log.shots,
        grouped=analysis.log.grouped,
        axis=label(with_unit("Level", analysis.unit)),
        curves={f"{rival.family} fit": rival.distribution for rival in rivals if rival.family in asked},
        falling=falling,
        claims=claims,
    )


def _score(view: _View, threshold: Distribution, x: Floats) -> Floats:
    """The chance of a go, as a normal score."""
    below, above = threshold.logcdf(x), threshold.logsf(x)
    score = np.clip(np.where(below < above, ndtri_exp(below), -ndtri_exp(above)), -50, 50)
    return floats(-score if view.falling else score)


def _frame(view: _View) -> tuple[float, float]:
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


def _draw_claims(ax: Axes, view: _View, frame: tuple[float, float]) -> None:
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


def plot_response(result: _Result, test: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Response curves on a probability scale, with the shots and limits: of a `fit`, a `qualify` or a case's `test`."""
    ax, view = axes_for(ax), _view(result, test)
    frame, shown = _frame(view), view.unit.from_si
    heights = [p for claim in view.claims for p in (claim.p, claim.counted_p) if p]
    edge = max([4.0, *(abs(float(ndtri(p))) + 0.8 for p in heights)])
    x = np.linspace(*frame, 150)
    counted = any(claim.counted_p for claim in view.claims)
    if not isinstance(result, Assessment) and not counted:
        _draw_band(ax, result.band, frame, edge)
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
    legend_above(ax, 3 if isinstance(result, Assessment) else 4)
    return ax


def plot_sequence(result: _Result, test: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The shots in firing order or, for grouped ones, the counts at each level."""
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
