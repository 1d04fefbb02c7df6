"""The inputs' effects, in words."""

import math
from functools import partial

from ignition.cases.whatif.question import WORST, is_pinned
from ignition.cases.whatif.reports import whatif_report
from ignition.cases.whatif.sensitivity.sensitivity import Effect, Sensitivity
from ignition.cases.whatif.watch import PEAK, SADT, TIME
from ignition.common.cautions import why_undone
from ignition.report.blocks import Block, Chart, Table, Text, provisos
from ignition.report.numbers import celsius, duration, percent

_SHORT = 8  # rows in all


def figure_words(result: Sensitivity) -> tuple[str, str, float]:
    """The figure that is watched, the unit of its changes, and the size of that in SI."""
    (name,) = result.figures
    words = "SADT" if name == SADT else name.replace("_", " ")
    if result.limit and name != PEAK:
        words = f"limit of the {words}"
    return (words, "h", 3600.0) if name == TIME else (words, "K", 1.0)


def _figure_table(result: Sensitivity, effects: list[Effect]) -> Table:
    _, unit, size = figure_words(result)

    def cell(change: float) -> str:
        if math.isfinite(change):
            return f"{change / size:+z.3f}"
        return "no runaway" if TIME in result.figures else "runaway" if PEAK in result.figures else "none"

    headings = ["Input", *(f"{percent(result.change)} {way} ({unit})" for way in ("lower", "higher"))]
    return Table(headings, [[one.key, cell(one.lowered), cell(one.raised)] for one in effects])


def _table(result: Sensitivity, effects: list[Effect]) -> Table:
    if result.figures:
        return _figure_table(result, effects)
    rows = []
    for one in effects:
        is_shown = not is_pinned(result.case, one.key)
        changes = [f"{change:+z.4f}" if is_shown else "not shown" for change in (one.lowered, one.raised)]
        rows.append([one.key, f"P({one.event})", *changes])
    change = percent(result.change)
    return Table(["Input", "Acts on", f"{change} lower", f"{change} higher"], rows, labels=2)


def _ranked(result: Sensitivity) -> str:
    """What the changes are in."""
    if result.figures:
        return f"the {figure_words(result)[0]}"
    return f"the probability, under the {'worst' if result.model == WORST else result.model} model"


def _largest(result: Sensitivity) -> list[Block]:
    doubts = [one for one in result.warnings if one.code != "pinned-input"]  # the table says so of those inputs alone
    lead = provisos(doubts, subject="What follows") if why_undone(doubts) or result.figures else []
    if result.figures:
        ((name, value),) = result.figures.items()
        effects = list(result.effects[:_SHORT])
        words = f"It is {duration(value) if name == TIME else celsius(value)}."
    else:
        most = _SHORT // len(result.log10_probability)
        of_each = ([one for one in result.effects if one.event == event] for event in result.log10_probability)
        effects = [one for own in of_each for one in own[:most]]
        words = "Changes are in powers of ten: +1 is ten times as likely."
    return [*lead, _table(result, effects), Text(f"{words} A temperature moves by a share of its value in K.", "note")]


def answer(result: Sensitivity) -> list[Block]:
    """Tell the largest effects on each event."""
    return [Text(f"{result.name}: the largest changes in {_ranked(result)}", "title"), *_largest(result)]


def details(result: Sensitivity) -> list[Block]:
    """Tell every input's effect."""
    return [Text("Every input", "heading"), _table(result, list(result.effects))]


def charts_of(result: Sensitivity) -> list[Chart]:
    """A figure for each event, or the one figure."""
    from ignition.cases.whatif.sensitivity.figure import plot_sensitivity

    names = result.log10_probability or result.figures
    return [
        Chart([partial(plot_sensitivity, result, name)], "Each input's effect, the largest first.", 3.0)
        for name in names
    ]


def report(result: Sensitivity) -> list[Block]:
    """Tell the effects as a report."""
    largest = [Text(f"The largest changes in {_ranked(result)}."), *_largest(result)]
    return whatif_report("Sensitivity", result.case, result, largest, charts_of(result), details(result))


def main_table(result: Sensitivity) -> object:
    """The rows of its data frame."""
    return result.effects
