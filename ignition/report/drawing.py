"""What the figures share: colours, plain-text labels, log-probability axes, and saving."""

import io
import warnings
from collections.abc import Collection
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ignition.common.disk import PathLike
from ignition.common.errors import InputError, check_choice
from ignition.report.blocks import Chart
from ignition.report.console import printable

# Okabe and Ito's colours, which colour-blind readers can tell apart. Lines differ in their dashes too.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#666666"
MARKERS = "osD^v<"
_CYCLE = [(BLUE, "-"), (ORANGE, "--"), (GREEN, "-."), (PURPLE, ":"), (RED, (0, (5, 1, 1, 1, 1, 1))), (SKY, (0, (8, 2)))]
_METADATA: dict[str, dict[str, Any]] = {
    "svg": dict.fromkeys(("Creator", "Date", "Format", "Type")),
    "pdf": {"CreationDate": None},
    "png": {},
}
_WIDE_FONTS = ("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "PingFang SC", "SimHei")


def line_style(index: int) -> dict[str, Any]:
    """The colour and dashes of the nth series."""
    colour, dashes = _CYCLE[index % len(_CYCLE)]
    return {"color": colour, "linestyle": dashes}


def label(text: str, longest: int = 60) -> str:
    """User's text that Matplotlib will not read as mathematics."""
    text = " ".join(printable(text).split())
    return (text if len(text) <= longest else f"{text[: longest - 13]}…{text[-12:]}").replace("$", r"\$")


def chosen(what: str, name: str | None, known: Collection[str]) -> str:
    """The event or test to draw: the one named, or else the first."""
    return check_choice(what, name or next(iter(known)), known)


def axes_for(ax: Axes | None, height: float = 4.0) -> Axes:
    """The axes to draw on, new if none are given, in the house style."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(7, height), layout="constrained")[1]
    ax.grid(color="#e8e8e8", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def legend_above(ax: Axes, columns: int = 4) -> None:
    """Put the legend outside the plot, where it cannot hide anything."""
    ax.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        frameon=False,
        fontsize="small",
        borderaxespad=0.2,
        columnspacing=1.2,
    )


def plain_log_ticks(axis: Axis) -> None:
    """Label a log axis with plain numbers, of which there are several however short it is."""
    low, high = sorted(axis.get_view_interval())
    subs = (1.0,) if high > 300 * low else (1.0, 2.0, 5.0)
    axis.set_major_locator(ticker.LogLocator(subs=subs) if high > 8 * low else ticker.MaxNLocator(6))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_locator(ticker.NullLocator())


def power_of_ten(exponent: float, _: object = None) -> str:
    """The label of a tick that stands at an exponent."""
    return "1" if exponent == 0 else f"1e{exponent:.0f}" if exponent == round(exponent) else f"{10**exponent:.3g}"


def log_probability_axis(axis: Axis) -> None:
    """Label an axis that holds log₁₀ P, which reaches where P itself underflows."""
    axis.set_major_locator(MaxNLocator(8, integer=True, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(power_of_ten))


def image_format(path: PathLike) -> str:
    """The kind of image that a file's name asks for, refused if it is not known."""
    if (kind := Path(path).suffix.lower().lstrip(".")) not in _METADATA:
        raise InputError(f"{path}: a plot is saved as .png, .svg or .pdf. End the name in one of those.")
    return kind


def chart_bytes(chart: Chart, kind: str) -> bytes:
    """Draw a chart as an image of this kind."""
    installed = {font.name for font in fontManager.ttflist}
    fonts = ["DejaVu Sans", *(name for name in _WIDE_FONTS if name in installed and kind != "svg"), "sans-serif"]
    settings: Any = {
        "font.size": 9,
        "font.family": fonts,
        "svg.fonttype": "none",
        "svg.hashsalt": "0",
        "text.usetex": False,
    }
    with mpl.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a browser brings its own fonts
        figure = Figure(figsize=(sum(chart.widths), chart.height), layout=(layout := ConstrainedLayoutEngine()))
        axes = figure.subplots(1, len(chart.panels), squeeze=False, width_ratios=chart.widths)[0]
        for draw, ax in zip(chart.panels, axes, strict=True):
            draw(ax=ax)
        layout.execute(figure)
        figure.set_layout_engine(None)  # or it would be drawn twice to be saved
        figure.savefig(image := io.BytesIO(), format=kind, dpi=150, metadata=_METADATA[kind])
    return image.getvalue()
