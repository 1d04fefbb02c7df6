"""The value that meets a target, in words."""

from functools import partial
from typing import Literal

from ignition.cases.whatif.reports import whatif_report
from ignition.cases.whatif.solve.crossings import Interval
from ignition.cases.whatif.solve.result import Solution, Solved, ThermalSolution
from ignition.cases.whatif.watch import SADT
from ignition.common.cautions import why_undone
from ignition.common.units.conversion import Unit
from ignition.report.blocks import Block, Chart, Text, provisos, section
from ignition.report.numbers import (
    bound,
    celsius,
    chance_of,
    digits_for,
    far_tail_note,
    log10_of,
    number,
    percent,
    quantity,
)


def _interval_words(interval: Interval, unit: Unit) -> str:
    """Each end is rounded into the interval."""
    ends = [float(unit.from_si(end)) for end in (interval.lower, interval.upper) if end is not None]
    digits = digits_for(ends, ends[-1] - ends[0])
    lower = None if interval.lower is None else bound(interval.lower, unit, upward=True, digits=digits)
    upper = None if interval.upper is None else bound(interval.upper, unit, upward=False, digits=digits)
    return f"between {lower} and {upper}" if lower and upper else f"above {lower}" if lower else f"below {upper}"


def safe_range(result: Solved) -> list[Block]:
    """Where the target is met, and on what conditions; or why that is not shown."""
    ranges = [one for one in result.safe_intervals if one != Interval(None, None)]
    met = ", and ".join(_interval_words(one, result.unit) for one in ranges)
    blocks: list[Block] = [Text(f"The target is met only for {result.key} {met}.", "answer")] if ranges else []
    return blocks + (provisos(result.warnings) if result.safe_intervals else [])


def undone(result: Solved) -> list[Block]:
    """The headline that takes the place of a value, if a warning undoes it."""
    return provisos(result.warnings, subject=f"A safe {result.key}") if why_undone(result.warnings) else []


def _there(result: Solved) -> list[Block]:
    """What holds at the value."""
    if isinstance(result, Solution):
        each = [
            f"{model}, {'none' if own is None else quantity(own, result.unit)}"
            for model, own in result.by_model.items()
        ]
        words = f"There P({result.event}) is {number(result.target, 12)}, under the {result.model} model."
        return [
            Text(words),
            *safe_range(result),
            *([Text(f"That is the worst of the models, which give: {'; '.join(each)}.")] if each[1:] else []),
        ]
    assert isinstance(result, ThermalSolution)
    words = "There the body just survives the transient"
    if result.target is not None:
        figure = "self-accelerating decomposition temperature" if result.watch == SADT else "critical temperature"
        words = f"There the {figure} is {'at least ' if result.limit else ''}{celsius(result.target)}"
    if result.limit:
        words += f", with {percent(result.case.table.confidence)} confidence"
    return [Text(f"{words}."), *safe_range(result)]


def _value_words(result: Solved, value: float) -> str:
    """It is rounded to its safe side, if it has one."""
    digits = 7 if isinstance(result, Solution) else 4
    words = quantity(value, result.unit, digits)
    if result.safe_side:
        words = bound(value, result.unit, upward=result.safe_side == "above", digits=digits)
    is_a_temperature = result.unit.name == "K" and result.key.endswith(("mean", "initial", "ambient"))
    return words + (f" ({value - 273.15:.2f} °C)" if is_a_temperature else "")


def _nearest(result: Solved) -> list[Block]:
    if not isinstance(result, Solution):
        return []
    words = f"The nearest it comes is {chance_of(result.probability, 1 - result.probability)} ({result.model})."
    return [Text(words), *far_tail_note([log10_of(result.probability)])]


def answer(result: Solved) -> list[Block]:
    """Tell the value that meets a target, and where it is safe."""
    lead = undone(result)
    kind: Literal["plain", "answer"] = "plain" if lead else "answer"
    notes = [Text(words, "note") for words in result.notes]
    if result.value is None:
        return [*lead, Text(result.explanation or "", kind), *_nearest(result), *safe_range(result), *notes]
    return [*lead, Text(f"{result.key} = {_value_words(result, result.value)}", kind), *_there(result), *notes]


def details(result: Solved) -> list[Block]:
    """Tell every value that gives the target."""
    return section("Values that give the target", [quantity(one, result.unit, 9) for one in result.crossings])


def report(result: Solved) -> list[Block]:
    """Tell a solution as a report, with what is watched drawn around it."""
    from ignition.cases.whatif.solve.figure import plot_solution

    chart = Chart([partial(plot_solution, result)], f"The answer on either side of this {result.key}.", 3.0)
    return whatif_report(f"Solved for {result.key}", result.case, result, answer(result), [chart], details(result))
