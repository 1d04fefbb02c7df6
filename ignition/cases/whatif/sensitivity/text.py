"""The inputs' effects, in words."""

from ignition.cases.whatif.question import WORST
from ignition.cases.whatif.sensitivity.sensitivity import Effect, Sensitivity
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import percent

_SHORT = 8  # rows in all


def _table(result: Sensitivity, effects: list[Effect]) -> Table:
    rows = [[one.key, f"P({one.event})", f"{one.lowered:+z.4f}", f"{one.raised:+z.4f}"] for one in effects]
    change = percent(result.change)
    return Table(["Input", "Acts on", f"{change} lower", f"{change} higher"], rows, labels=2)


def answer(result: Sensitivity) -> list[Block]:
    """Tell the largest effects on each event."""
    most = _SHORT // len(result.log10_probability)
    of_each = ([one for one in result.effects if one.event == event] for event in result.log10_probability)
    model = "the worst model" if result.model == WORST else f"the {result.model} model"
    return [
        Text(f"{result.name}: the largest changes in log₁₀ P, under {model}", "title"),
        _table(result, [one for effects in of_each for one in effects[:most]]),
        Text("+1 is ten times as likely. A temperature changes by a share of its value in K.", "note"),
    ]


def details(result: Sensitivity) -> list[Block]:
    """Tell every input's effect."""
    return [Text("Every input", "heading"), _table(result, list(result.effects))]


def main_table(result: Sensitivity) -> object:
    """The rows of its data frame."""
    return result.effects
