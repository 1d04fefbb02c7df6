"""The value that gives a wanted SADT, told."""

from ignition.assessment.whatif.shipping import SadtSolution
from ignition.report.blocks import Block, Text, section
from ignition.report.numbers import celsius, quantity
from ignition.report.text.sadt import ESTIMATE
from ignition.report.text.solve import safe_range, undone


def answer(result: SadtSolution) -> list[Block]:
    """Tell the value, and where the SADT is higher."""
    lead = undone(result)
    if result.value is None:
        return [*lead, Text(result.explanation or "", "plain" if lead else "answer"), *safe_range(result)]
    return [
        *lead,
        Text(f"{result.key} = {quantity(result.value, result.unit)}", "plain" if lead else "answer"),
        Text(f"There the SADT is {celsius(result.sadt)}. {ESTIMATE}"),
        *safe_range(result),
    ]


def details(result: SadtSolution) -> list[Block]:
    """Tell every value that gives the target."""
    return section("Values that give the target", [quantity(one, result.unit, 6) for one in result.crossings])
