"""What-ifs, oven fits and material records, told."""

import csv
import io
import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from ignition.assessment.sensitivity import Sensitivity
from ignition.assessment.solve import Interval, Solution
from ignition.assessment.sweep import Sweep
from ignition.assessment.whatif import WORST
from ignition.files.materials import UNITS, Record
from ignition.files.units import Unit
from ignition.measurement.oven import OvenFit
from ignition.report.blocks import Block, Table, Text, section
from ignition.report.numbers import (
    NONE,
    chance_from_logs,
    chance_of,
    kelvin,
    number,
    percent,
    quantity,
    with_error,
    with_unit,
)

_MOST_ROWS = 60


def _model(name: str) -> str:
    return "the worst proper model" if name == WORST else f"the {name} model"


def sweep(result: Sweep) -> list[Block]:
    shape = tuple(map(len, result.values.values()))
    shown = np.unique(np.linspace(0, math.prod(shape) - 1, _MOST_ROWS).round().astype(int))
    blocks: list[Block] = [Text(result.name, "title")]
    for event in dict.fromkeys(curve.event for curve in result.results):
        curves, rows = [curve for curve in result.results if curve.event == event], []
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
    blocks: list[Block] = [Text(result.name, "title")]
    for event in result.log10_probability:
        rows = [[one.key, f"{one.lowered:+.4f}", f"{one.raised:+.4f}"] for one in result.effects if one.event == event]
        change = percent(result.change)
        blocks += [Text(f"Change in log₁₀ P({event}), under {_model(result.model)}", "heading")]
        blocks += [Table(["Input", f"Lowered by {change}", f"Raised by {change}"], rows)]
    return [*blocks, Text("+1 is ten times as likely. A temperature changes by a share of its value in K.", "note")]


def oven(result: OvenFit) -> list[Block]:
    tests, blocks = result.tests, list[Block]()
    for one in result.predictions:
        ends = [quantity(end, tests.temperature_unit) if end else "unbounded" for end in (one.lower, one.upper)]
        interval = f" Its {percent(result.confidence)} prediction interval is {ends[0]} to {ends[1]}." * bool(
            result.line.reach
        )
        size = f"{result.measure} {quantity(one.size, tests.size_unit, 6)}"
        blocks.append(Text(f"A {result.shape} of {size} is critical at {kelvin(one.temperature)}.{interval}", "answer"))
    error = result.activation_energy_error
    words = (
        f"E = {with_error(result.activation_energy / 1e3, error and error / 1e3)} kJ/mol"
        f"{' (one standard error)' * bool(error)} and QρA/k = {number(result.lumped_factor)} K/m²."
    )
    sizes, heats = tests.size_unit.from_si(tests.sizes), tests.temperature_unit.from_si(tests.temperatures)
    points = zip(sizes[:_MOST_ROWS], heats, tests.half_widths / tests.temperature_unit.scale, strict=False)
    rows = [
        [number(size), with_error(heat, half), number(delta)]
        for (size, heat, half), delta in zip(points, result.deltas, strict=False)
    ]
    headings = [
        with_unit(result.measure.capitalize(), tests.size_unit.name),
        with_unit("Critical", tests.temperature_unit.name),
        "δ_cr",
    ]
    cooled = f"Samples and predictions are cooled through a film of {number(result.heat_transfer)} W/(m² K)."
    note = f"{tests.reading} {cooled if result.heat_transfer else ''}".strip()
    return [*blocks, Text(words, "plain" if blocks else "answer"), Table(headings, rows, labels=0), Text(note, "note")]


def record(result: Record) -> list[Block]:
    values = vars(result.properties)
    rows = [
        [key, f"{number(values[key], 6)} {UNITS[key]}" if values[key] else NONE]
        for key in UNITS
        if values[key] or key != "lumped_factor"
    ]
    sources = list(dict.fromkeys(result.sources.values()))
    opening: list[Block] = [
        Text(result.name, "title"),
        Text(result.description),
        Table(["Property", "Value"], rows, labels=2),
    ]
    return [*opening, *section("Source", sources), *section("Caveats", result.caveats)]


def records(results: list[Record]) -> list[Block]:
    table = Table(["Name", "Description"], [[one.name, one.description] for one in results], labels=2)
    return [table, Text("`ignition materials NAME` shows a record's values, source and caveats.", "note")]
