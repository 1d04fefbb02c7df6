"""What-ifs, told."""

import csv
import io
import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from ignition.assessment.whatif.question import WORST
from ignition.assessment.whatif.sensitivity import Sensitivity
from ignition.assessment.whatif.solve import Interval, Solution
from ignition.assessment.whatif.sweep import Sweep
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import (
    chance_from_logs,
    chance_of,
    number,
    percent,
    quantity,
    with_unit,
)
from ignition.units.conversion import Unit

_MOST_ROWS = 60


def _model(name: str) -> str:
    return "the worst proper model" if name == WORST else f"the {name} model"


def sweep(result: Sweep) -> list[Block]:
    """Tell a sweep as a table for each event."""
    shape = tuple(map(len, result.values.values()))
    shown = np.unique(np.linspace(0, math.prod(shape) - 1, _MOST_ROWS).round().astype(int))
    blocks: list[Block] = [Text(result.name, "title")]
    for event in dict.fromkeys(curve.event for curve in result.results):
        curves = [curve for curve in result.results if curve.event == event]
        rows = []
        for point in zip(*np.unravel_index(shown, shape), strict=True):
            cells = [
                number(float(result.units[key].from_si(values[i])), 6)
                for (key, values), i in zip(result.values.items(), point, strict=True)
            ]
            for curve in curves:
                log = float(curve.log10_probability[point])
                cells.append(
                    chance_from_logs(log, 0)
                    if log < -3
                    else chance_of(curve.probability[point], curve.complement[point])
                )
            rows.append(cells)
        headings = [with_unit(key, unit.name) for key, unit in result.units.items()] + [curve.model for curve in curves]
        blocks += [Text(f"Probability of {event}", "heading"), Table(headings, rows, labels=0)]
    if len(shown) < math.prod(shape):
        blocks.append(Text(f"{len(shown)} of {math.prod(shape):,} points are shown. --out writes them all.", "note"))
    return blocks


def sweep_csv(result: Sweep, si_units: dict[str, str]) -> bytes:
    """One row a point, in SI. It holds only numbers and Ignition's own names, so no cell can be a formula."""

    def rows() -> Iterator[list[object]]:
        names = [f"{part} {curve.event} {curve.model}" for curve in result.results for part in ("P", "log10 P")]
        yield [*(with_unit(key, si_units[key]) for key in result.values), *names]
        columns = [part.ravel() for curve in result.results for part in (curve.probability, curve.log10_probability)]
        for index, point in enumerate(product(*(values.tolist() for values in result.values.values()))):
            yield [*point, *(float(part[index]) if math.isfinite(part[index]) else "" for part in columns)]

    csv.writer(text := io.StringIO(newline="")).writerows(rows())
    return text.getvalue().encode()


def _interval_words(interval: Interval, unit: Unit) -> str:
    lower, upper = (None if end is None else quantity(end, unit) for end in (interval.lower, interval.upper))
    return f"between {lower} and {upper}" if lower and upper else f"above {lower}" if lower else f"below {upper}"


def solution(result: Solution) -> list[Block]:
    """Tell the value that meets a target, and where it is safe."""
    reached = chance_of(result.probability, 1 - result.probability)
    if result.value is None:
        return [Text(result.explanation or "", "answer"), Text(f"The nearest it comes is {reached} ({result.model}).")]
    value = quantity(result.value, result.unit, 7)
    if result.unit.name == "K" and result.key.endswith("mean"):
        value += f" ({result.value - 273.15:.2f} °C)"
    safe = f"{result.safe_side} that value"
    if len(result.crossings) > 1:
        safe = "only " + ", and ".join(_interval_words(one, result.unit) for one in result.safe_intervals)
    each = [
        f"{model}, {'none' if own is None else quantity(own, result.unit)}" for model, own in result.by_model.items()
    ]
    return [
        Text(f"{result.key} = {value}", "answer"),
        Text(f"There P({result.event}) is {reached}, under {_model(result.model)}. It is smaller {safe}."),
        *([Text(f"That is the worst of the proper models, which give: {'; '.join(each)}.")] if each else []),
    ]


def sensitivity(result: Sensitivity) -> list[Block]:
    """Tell each input's effect, largest first."""
    blocks: list[Block] = [Text(result.name, "title")]
    for event in result.log10_probability:
        rows = [[one.key, f"{one.lowered:+.4f}", f"{one.raised:+.4f}"] for one in result.effects if one.event == event]
        change = percent(result.change)
        blocks += [Text(f"Change in log₁₀ P({event}), under {_model(result.model)}", "heading")]
        blocks += [Table(["Input", f"Lowered by {change}", f"Raised by {change}"], rows)]
    return [*blocks, Text("+1 is ten times as likely. A temperature changes by a share of its value in K.", "note")]
