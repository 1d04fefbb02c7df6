"""A sweep, told."""

import csv
import io
import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from ignition.assessment.whatif.question import WORST
from ignition.assessment.whatif.shipping import SadtSweep
from ignition.assessment.whatif.sweep import Curve, Sweep
from ignition.numerics.arrays import Floats
from ignition.report.blocks import Block, Table, Text, provisos
from ignition.report.numbers import chance_from_logs, chance_of, far_tail_note, number, with_unit
from ignition.units.conversion import Unit

SHORT, LONG = 10, 60  # rows


def sampled(values: dict[str, Floats], units: dict[str, Unit], most: int) -> list[tuple[tuple[int, ...], list[str]]]:
    """Up to `most` points, evenly picked: the place of each, and the cells that name it."""
    shape = tuple(map(len, values.values()))
    shown = np.unique(np.linspace(0, math.prod(shape) - 1, most).round().astype(int))
    return [
        (place, [number(float(units[key].from_si(values[key][i])), 6) for key, i in zip(values, place, strict=True)])
        for place in zip(*np.unravel_index(shown, shape), strict=True)
    ]


def left_out(values: dict[str, Floats], most: int) -> list[Block]:
    """A note if a table shows only some of the points."""
    total = math.prod(map(len, values.values()))
    return [Text(f"{most} of {total:,} points are shown. --out writes them all.", "note")] * (most < total)


def _chance(curve: Curve, place: tuple[int, ...]) -> str:
    log = float(curve.log10_probability[place])
    return chance_from_logs(log, 0) if log < -3 else chance_of(curve.probability[place], curve.complement[place])


def _table(result: Sweep, curves: dict[str, Curve], most: int) -> list[Block]:
    points = sampled(result.values, result.units, most)
    rows = [[*cells, *(_chance(curve, place) for curve in curves.values())] for place, cells in points]
    headings = [with_unit(key, unit.name) for key, unit in result.units.items()]
    return [Table([*headings, *curves], rows, labels=0), *left_out(result.values, most)]


def _by_event(result: Sweep) -> dict[str, list[Curve]]:
    return {one.event: [curve for curve in result.results if curve.event == one.event] for one in result.results}


def answer(result: Sweep) -> list[Block]:
    """Tell each event's probability, under the worst model or the one asked for."""
    leading = {f"P({event})": curves[0] for event, curves in _by_event(result).items()}
    model = result.results[0].model
    title = f"{result.name}, under {'the worst model at each point' if model == WORST else f'the {model} model'}"
    return [
        Text(title, "title"),
        *provisos(result.warnings, subject="What follows"),
        *_table(result, leading, SHORT),
        *far_tail_note(float(np.fmin.reduce(one.log10_probability.ravel())) for one in leading.values()),
        *(Text(words, "note") for words in result.notes),
    ]


def details(result: Sweep) -> list[Block]:
    """Tell every model, at more points."""
    blocks: list[Block] = []
    for event, curves in _by_event(result).items():
        blocks += [Text(f"Probability of {event}", "heading"), *_table(result, {c.model: c for c in curves}, LONG)]
    return blocks


def sweep_columns(result: Sweep | SadtSweep) -> dict[str, Floats]:
    """Every answer of a sweep, by the heading of its column."""
    if isinstance(result, SadtSweep):
        return {"SADT (K)": result.sadt.ravel(), "critical temperature (K)": result.critical_temperature.ravel()}
    return {
        f"{name} {curve.event} {curve.model}": part.ravel()
        for curve in result.results
        for name, part in (("P", curve.probability), ("log10 P", curve.log10_probability))
    }


def sweep_csv(result: Sweep | SadtSweep, si_units: dict[str, str]) -> bytes:
    """One row a point, in SI. It holds only numbers and Ignition's own names, so no cell can be a formula."""
    columns = sweep_columns(result)

    def rows() -> Iterator[list[object]]:
        yield [*(with_unit(key, si_units[key]) for key in result.values), *columns]
        for index, point in enumerate(product(*(values.tolist() for values in result.values.values()))):
            yield [*point, *(float(part[index]) if math.isfinite(part[index]) else "" for part in columns.values())]

    csv.writer(text := io.StringIO(newline="")).writerows(rows())
    return text.getvalue().encode()
