"""The figure of an SADT."""

from matplotlib.axes import Axes

from ignition.cases.sadt.sadt import Sadt
from ignition.common.errors import InputError
from ignition.physics.adiabatic import DAY
from ignition.physics.package import APPROACH, OVERHEAT
from ignition.report.drawing import GREY, RED, axes_for, legend_above, line_style
from ignition.report.numbers import celsius


def plot_sadt(sadt: Sadt, *, ax: Axes | None = None) -> Axes:
    """Draw the centre's temperature in ambients just below and just above the SADT, to the end of the test's week.

    Parameters
    ----------
    sadt : Sadt
        What `sadt` returns: the self-accelerating decomposition temperature (SADT).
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
    >>> ig.plot_sadt(ig.sadt(case), ax=Figure().subplots()).has_data()
    True
    """
    if sadt.sadt is None:
        raise InputError(f"There is nothing to plot. {sadt.explanation}")
    ax = axes_for(ax)
    for index, (trace, side) in enumerate(zip(sadt.traces, ("below", "above"), strict=True)):
        name = f"ambient {celsius(trace.ambient)}, {side} the SADT"
        ax.plot(trace.time / DAY, trace.centre - trace.ambient, label=name, **line_style(index))
    starts = [trace.counted_from / DAY for trace in sadt.traces]
    ax.plot(starts, [-APPROACH] * 2, "ko", markersize=4, label="the seven days begin")
    ax.axhline(OVERHEAT, color=RED, linestyle=":", label="the test's limit, 6 K")
    ax.axhline(0, color=GREY, linewidth=0.7)
    ax.set(xlabel="Time (days)", ylabel="Centre less ambient (K)", ylim=(-2 * OVERHEAT, 2 * OVERHEAT), xlim=(0, None))
    legend_above(ax, 2)
    return ax
