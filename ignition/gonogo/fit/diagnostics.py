"""Figures that show how far a fit can be trusted."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter

from ignition.gonogo.fit.fit import Analysis
from ignition.gonogo.fit.views import isotonic_response, joint_region, running_estimates
from ignition.report.drawing import BLUE, ORANGE, axes_for, label, legend_above
from ignition.report.numbers import percent, with_unit


def plot_region(analysis: Analysis, *, ax: Axes | None = None) -> Axes:
    """The joint confidence region of μ and σ."""
    ax, region, fit = axes_for(ax), joint_region(analysis.estimator), analysis.leading
    ax.contourf(region.mu, region.sigma, region.drop, levels=[-1, region.critical], colors=[BLUE], alpha=0.15)
    ax.contour(region.mu, region.sigma, region.drop, levels=[region.critical], colors=[BLUE], linewidths=1)
    ax.plot(
        [],
        [],
        color=BLUE,
        label=f"{percent(analysis.confidence)} region" + (", on χ²" if not region.calibrated else ""),
    )
    ax.plot(fit.mu or 0, fit.sigma or 0, "k+", markersize=9, label="estimate")
    unit = "of ln(level)" if analysis.estimator.family.log else analysis.unit
    ax.set(xlabel=label(with_unit("μ", unit)), ylabel=label(with_unit("σ", unit)), ylim=(0, None))
    legend_above(ax)
    return ax


def plot_running(analysis: Analysis, *, ax: Axes | None = None) -> Axes:
    """The estimate of the median, and of the levels one σ to either side, against the number of shots."""
    ax, family = axes_for(ax), analysis.estimator.family
    counts, median, sigma = running_estimates(analysis.estimator)
    levels = analysis.log.shots.levels
    low, high = (family.level(family.axis(median) + way * sigma) for way in (-1, 1))
    ax.fill_between(counts, low, high, color=BLUE, alpha=0.15, linewidth=0, label="± σ")
    ax.plot(counts, median, color=BLUE, marker=".", markersize=3, label="median")
    margin = np.ptp(levels) / 4
    ax.set(xlim=(0, counts[-1] + 1), ylim=(levels.min() - margin, levels.max() + margin))
    ax.set(xlabel="Shots so far", ylabel=label(with_unit("Level", analysis.unit)))
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    legend_above(ax)
    return ax


def plot_isotonic(analysis: Analysis, *, ax: Axes | None = None) -> Axes:
    """The response that assumes no family, beside the fitted curve."""
    ax, family, fits = axes_for(ax), analysis.estimator.family, analysis.estimator.fits
    levels, chances = isotonic_response(analysis.log.shots, analysis.falling)
    turns = np.flatnonzero((np.diff(chances, prepend=-1) != 0) | (np.diff(chances, append=-1) != 0))
    x = np.linspace(levels[0], levels[-1], 150)
    ax.plot(
        x, np.exp(family.law.logcdf((family.axis(x) - fits.mu) / fits.sigma)), color=BLUE, label=f"{family.name} fit"
    )
    ax.plot(levels[turns], chances[turns], color=ORANGE, linestyle="--", marker="o", markersize=3, label="isotonic")
    ax.set(xlabel=label(with_unit("Level", analysis.unit)), ylabel="Probability of a go")
    ax.yaxis.set_major_formatter(PercentFormatter(1, symbol=" %"))
    legend_above(ax)
    return ax
