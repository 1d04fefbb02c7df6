"""The value that meets a target, told."""

from ignition.assessment.whatif.crossings import Interval
from ignition.assessment.whatif.shipping import SadtSolution
from ignition.assessment.whatif.solve import Solution
from ignition.report.blocks import Block, Text, section
from ignition.report.numbers import chance_of, quantity
from ignition.units.conversion import Unit


def _interval_words(interval: Interval, unit: Unit) -> str:
    lower, upper = (None if end is None else quantity(end, unit) for end in (interval.lower, interval.upper))
    return f"between {lower} and {upper}" if lower and upper else f"above {lower}" if lower else f"below {upper}"


def safe_range(result: Solution | SadtSolution) -> str:
    """Where the target is met, in words."""
    if len(result.crossings) > 1:
        return "only " + ", and ".join(_interval_words(one, result.unit) for one in result.safe_intervals)
    return f"for values {result.safe_side} that"


def answer(result: Solution) -> list[Block]:
    """Tell the value that meets a target, and where it is safe."""
    reached = chance_of(result.probability, 1 - result.probability)
    if result.value is None:
        return [Text(result.explanation or "", "answer"), Text(f"The nearest it comes is {reached} ({result.model}).")]
    value = quantity(result.value, result.unit, 7)
    if result.unit.name == "K" and result.key.endswith("mean"):
        value += f" ({result.value - 273.15:.2f} °C)"
    each = [
        f"{model}, {'none' if own is None else quantity(own, result.unit)}" for model, own in result.by_model.items()
    ]
    return [
        Text(f"{result.key} = {value}", "answer"),
        Text(
            f"There P({result.event}) is {reached}, under the {result.model} model. It is smaller {safe_range(result)}."
        ),
        *([Text(f"That is the worst of the models, which give: {'; '.join(each)}.")] if each[1:] else []),
        *(Text(words, "note") for words in result.notes),
    ]


def details(result: Solution) -> list[Block]:
    """Tell every value that gives the target."""
    return section("Values that give the target", [quantity(one, result.unit, 9) for one in result.crossings])
