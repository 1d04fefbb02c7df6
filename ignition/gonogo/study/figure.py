"""The figure that compares simulation studies."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ignition.common.errors import InputError
from ignition.gonogo.study.performance import Study
from ignition.report.drawing import (
    MARKERS,
    axes_for,
    legend_above,
    line_style,
)
from ignition.report.numbers import percent


def plot_studies(studies: Sequence[Study], p: float | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw the root-mean-square error (RMSE) of an estimate against the shots, by design.

    Parameters
    ----------
    studies : sequence of Study
        Results of `simulate`.
    p : float, optional
        The chance of a go whose quantile is drawn. By default it is the highest studied or, with none, σ is drawn.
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
    >>> from scipy import stats
    >>> study = ig.simulate(ig.Fixed(levels=(4, 5, 6), per_level=20), stats.norm(5, 1), shots=60, runs=200, p=())
    >>> ig.plot_studies([study], ax=Figure().subplots()).has_data()
    True
    """
    ax = axes_for(ax)
    usable = [study for study in studies if study.sigma]
    points = [quantile.p for study in usable[:1] for quantile in study.quantiles]
    if (p := max(points, default=None) if p is None else p) is not None and p not in points:
        raise InputError(f"The quantile {p:g} was not studied. Choose from: {', '.join(map(str, points))}.")
    for index, design in enumerate(dict.fromkeys(study.design for study in usable)):
        own = sorted((study for study in usable if study.design == design), key=lambda study: study.shots)
        found = [study.sigma if p is None else study.quantiles[points.index(p)].estimate for study in own]
        rmse, error = np.array([(one.rmse, one.rmse_error) for one in found if one]).T
        shots = [study.shots for study in own]
        ax.errorbar(
            shots, rmse, error, marker=MARKERS[index % len(MARKERS)], capsize=3, label=design.name, **line_style(index)
        )
    ax.set_xticks(sorted({study.shots for study in usable}))
    ax.set(xlabel="Shots", ylabel=f"RMSE of {'σ' if p is None else f'the {percent(p)} point'} (unit of the levels)")
    ax.set_ylim(bottom=0)
    if usable:
        legend_above(ax, 6)
    return ax
