"""The probability plot of measured values."""

import numpy as np
from matplotlib.axes import Axes

from ignition.gonogo.inference.judgement import verdict_word
from ignition.gonogo.inference.values import plotting_places
from ignition.gonogo.measured.measured import Measured
from ignition.report.drawing import BLUE, GREY, ORANGE, RED, axes_for, chosen, label, legend_above, plain_log_ticks
from ignition.report.numbers import percent, with_unit

_SHARES = (1e-6, 0.001, 0.05, 0.5, 0.95, 0.999, 1 - 1e-6)


def plot_measured(result: Measured, group: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a group's measured values on the family's probability paper, with each requirement and its limit."""
    fits = {fit.group or "": fit for fit in result.fits}
    fit, family, ax = fits[chosen("group", group, fits)], result.axis, axes_for(ax)
    sample = fit.tolerance.sample
    order = np.argsort(sample.batch.x[:, 0], kind="stable")
    values, sign, places = family.level(sample.batch.x[order, 0]), sample.batch.sign[order, 0], plotting_places(sample)
    ax.plot(values[sign == 0], places[sign == 0], "o", color=BLUE, markersize=4, label="measured")
    for own, marker in ((-1, ">"), (1, "<")):
        if (is_own := sign == (-own if family.falling else own)).any():
            words = f"known to lie {'above' if marker == '>' else 'below'}"
            ax.plot(values[is_own], places[is_own], marker, color=ORANGE, markersize=5, label=words)
    required = [float(family.law.ppf(one.p)) for one in fit.requirements]
    ends = np.array([min(places[0], *required, -3.1) - 0.3, max(places[-1], *required, 3.1) + 0.3])
    z = np.linspace(ends[0], ends[1], 50)
    ax.plot(
        family.level(fit.tolerance.curve.mu + fit.tolerance.curve.sigma * z), z, color=GREY, label=f"{family.name} fit"
    )
    for one, place in zip(fit.requirements, required, strict=True):
        ax.plot(
            one.level,
            place,
            "x" if one.p > 0.5 else "+",
            color=RED,
            markersize=9,
            label=f"{one.kind}: {verdict_word(one.verdict)}",
        )
    limits = [
        (one.limit, place) for one, place in zip(fit.requirements, required, strict=True) if one.limit is not None
    ]
    if limits:
        ax.plot(
            *zip(*limits, strict=True), "D", color="black", markersize=4, label=f"{percent(result.confidence)} limit"
        )
    shares = [p for p in _SHARES if ends[0] <= family.law.ppf(p) <= ends[1]]
    ax.set_yticks(family.law.ppf(np.array(shares)), [percent(round(p, 12)) for p in shares])
    ax.set(xlabel=label(with_unit("Value", result.unit)), ylabel="Share above" if family.falling else "Share below")
    if family.log:
        ax.set_xscale("log")
        plain_log_ticks(ax.xaxis)
    legend_above(ax, 6)
    return ax
