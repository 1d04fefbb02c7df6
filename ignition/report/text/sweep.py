"""A sweep, told."""

import csv
import io
import math
from collections.abc import Iterator
from itertools import product

import numpy as np

from ignition.assessment.whatif.sweep import Sweep
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import (
    chance_from_logs,
    chance_of,
    number,
    with_unit,
)

_MOST_ROWS = 60


def answer(result: Sweep) -> list[Block]:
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


def details(result: Sweep) -> list[Block]:
    """Tell the rest."""
    return []
