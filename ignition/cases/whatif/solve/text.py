"""The value that meets a target, in words."""

from ignition.cases.sadt.text import ESTIMATE
from ignition.cases.whatif.solve.crossings import Interval
from ignition.cases.whatif.solve.of_sadt import SadtSolution
from ignition.cases.whatif.solve.solve import Solution
from ignition.common.cautions import why_undone
from ignition.common.units.conversion import Unit
from ignition.report.blocks import Block, Text, provisos, section
from ignition.report.numbers import bound, celsius, chance_of, digits_for, far_tail_note, log10_of, number, quantity


def _interval_words(interval: Interval, unit: Unit) -> str:
    """Each end is rounded into the interval."""
    ends = [float(unit.from_si(end)) for end in (interval.lower, interval.upper) if end is not None]
    digits = digits_for(ends, ends[-1] - ends[0])
    lower = None if interval.lower is None else bound(interval.lower, unit, upward=True, digits=digits)
    upper = None if interval.upper is None else bound(interval.upper, unit, upward=False, digits=digits)
    return f"between {lower} and {upper}" if lower and upper else f"above {lower}" if lower else f"below {upper}"


def safe_range(result: Solution | SadtSolution) -> list[Block]:
    """Where the target is met, and on what conditions; or why that is not shown."""
    ranges = [one for one in result.safe_intervals if one != Interval(None, None)]
    met = ", and ".join(_interval_words(one, result.unit) for one in ranges)
    blocks: list[Block] = [Text(f"The target is met only for {result.key} {met}.", "answer")] if ranges else []
    return blocks + (provisos(result.warnings) if result.safe_intervals else [])


def undone(result: Solution | SadtSolution) -> list[Block]:
    """The headline that takes the place of a value, if a warning undoes it."""
    return provisos(result.warnings, subject=f"A safe {result.key}") if why_undone(result.warnings) else []


def _of_sadt(result: SadtSolution) -> list[Block]:
    lead = undone(result)
    if result.value is None:
        return [*lead, Text(result.explanation or "", "plain" if lead else "answer"), *safe_range(result)]
    return [
        *lead,
        Text(f"{result.key} = {quantity(result.value, result.unit)}", "plain" if lead else "answer"),
        Text(f"There the SADT is {celsius(result.sadt)}. {ESTIMATE}"),
        *safe_range(result),
    ]


def answer(result: Solution | SadtSolution) -> list[Block]:
    """Tell the value that meets a target, and where it is safe."""
    if isinstance(result, SadtSolution):
        return _of_sadt(result)
    lead = undone(result)
    if result.value is None:
        nearest = f"The nearest it comes is {chance_of(result.probability, 1 - result.probability)} ({result.model})."
        return [
            *lead,
            Text(result.explanation or "", "plain" if lead else "answer"),
            Text(nearest),
            *far_tail_note([log10_of(result.probability)]),
            *safe_range(result),
        ]
    value = quantity(result.value, result.unit, 7)
    if result.unit.name == "K" and result.key.endswith("mean"):
        value += f" ({result.value - 273.15:.2f} °C)"
    each = [
        f"{model}, {'none' if own is None else quantity(own, result.unit)}" for model, own in result.by_model.items()
    ]
    return [
        *lead,
        Text(f"{result.key} = {value}", "plain" if lead else "answer"),
        Text(f"There P({result.event}) is {number(result.target, 12)}, under the {result.model} model."),
        *safe_range(result),
        *([Text(f"That is the worst of the models, which give: {'; '.join(each)}.")] if each[1:] else []),
        *(Text(words, "note") for words in result.notes),
    ]


def details(result: Solution | SadtSolution) -> list[Block]:
    """Tell every value that gives the target."""
    return section("Values that give the target", [quantity(one, result.unit, 9) for one in result.crossings])
