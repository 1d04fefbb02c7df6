"""The inputs' effects, told."""

from ignition.assessment.whatif.question import WORST
from ignition.assessment.whatif.sensitivity import Sensitivity
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import (
    percent,
)


def _model(name: str) -> str:
    return "the worst proper model" if name == WORST else f"the {name} model"


def answer(result: Sensitivity) -> list[Block]:
    """Tell each input's effect, largest first."""
    blocks: list[Block] = [Text(result.name, "title")]
    for event in result.log10_probability:
        rows = [[one.key, f"{one.lowered:+.4f}", f"{one.raised:+.4f}"] for one in result.effects if one.event == event]
        change = percent(result.change)
        blocks += [Text(f"Change in log₁₀ P({event}), under {_model(result.model)}", "heading")]
        blocks += [Table(["Input", f"Lowered by {change}", f"Raised by {change}"], rows)]
    return [*blocks, Text("+1 is ten times as likely. A temperature changes by a share of its value in K.", "note")]


def details(result: Sensitivity) -> list[Block]:
    """Tell the rest."""
    return []
