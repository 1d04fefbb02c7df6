"""A sweep, in words."""

import math
from functools import partial

import numpy as np

from ignition.cases.whatif.question import WORST
from ignition.cases.whatif.reports import whatif_report
from ignition.cases.whatif.sweep.columns import sweep_columns
from ignition.cases.whatif.sweep.sweep import Sweep, SweptProbability
from ignition.cases.whatif.sweep.thermal import ThermalSweep
from ignition.cases.whatif.watch import CRITICAL, PEAK, SADT, TIME
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats
from ignition.common.units.conversion import Unit
from ignition.report.blocks import Block, Chart, Table, Text, provisos
from ignition.report.numbers import celsius, chance_from_logs, chance_of, duration, far_tail_note, number, with_unit

SHORT, LONG = 10, 60  # rows
_HEADINGS = {SADT: "SADT", CRITICAL: "Critical", TIME: "Time to runaway", PEAK: "Peak, as stated"}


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
    return (
        [Text(f"{most} of {total:,} points are shown. {named('out')} writes them all.", "note")] if most < total else []
    )


def _chance(curve: SweptProbability, place: tuple[int, ...]) -> str:
    log = float(curve.log10_probability[place])
    return chance_from_logs(log, 0) if log < -3 else chance_of(curve.probability[place], curve.complement[place])


def _table(result: Sweep, curves: dict[str, SweptProbability], most: int) -> list[Block]:
    points = sampled(result.values, result.units, most)
    rows = [[*cells, *(_chance(curve, place) for curve in curves.values())] for place, cells in points]
    headings = [with_unit(key, unit.name) for key, unit in result.units.items()]
    return [Table([*headings, *curves], rows, labels=0), *left_out(result.values, most)]


def _by_event(result: Sweep) -> dict[str, list[SweptProbability]]:
    return {one.event: [curve for curve in result.results if curve.event == one.event] for one in result.results}


def _figure_words(name: str, value: float) -> str:
    if name == TIME:
        return duration(value) if math.isfinite(value) else "no runaway"
    return celsius(value if math.isfinite(value) else None)


def _thermal_table(result: ThermalSweep, most: int) -> list[Block]:
    rows = [
        [*cells, *(_figure_words(name, float(own[place])) for name, own in result.figures.items())]
        for place, cells in sampled(result.values, result.units, most)
    ]
    headings = [with_unit(key, unit.name) for key, unit in result.units.items()]
    headings += [
        _HEADINGS[name] + (", limit" if result.limit and name == result.watch else "") for name in result.figures
    ]
    return [Table(headings, rows, labels=0), *left_out(result.values, most)]


def answer(result: Sweep | ThermalSweep) -> list[Block]:
    """Tell the figures, or each event's probability under the worst model or the one asked for."""
    if isinstance(result, ThermalSweep):
        lead = provisos(result.warnings, subject="What follows")
        return [
            Text(result.name, "title"),
            *lead,
            *_thermal_table(result, SHORT),
            *(Text(one, "note") for one in result.notes),
        ]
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


def details(result: Sweep | ThermalSweep) -> list[Block]:
    """Tell every model, at more points."""
    if isinstance(result, ThermalSweep):
        return _thermal_table(result, LONG) if result.figures[result.watch].size > SHORT else []
    blocks: list[Block] = []
    for event, curves in _by_event(result).items():
        blocks += [Text(f"Probability of {event}", "heading"), *_table(result, {c.model: c for c in curves}, LONG)]
    return blocks


def charts_of(result: Sweep | ThermalSweep) -> list[Chart]:
    """A figure for each event, or the one figure."""
    from ignition.cases.whatif.sweep.figure import plot_sweep

    events = list(_by_event(result)) if isinstance(result, Sweep) else [None]
    return [
        Chart([partial(plot_sweep, result, event)], f"Against {' and '.join(result.values)}.", 2.8) for event in events
    ]


def report(result: Sweep | ThermalSweep) -> list[Block]:
    """Tell a sweep as a report."""
    figures = result.figures[result.watch] if isinstance(result, ThermalSweep) else result.results[0].probability
    charts = charts_of(result) if min(figures.shape) > 1 and not np.isnan(figures).all() else []
    _, *rest = answer(result)
    return whatif_report("Sweep", result.case, result, rest, charts, details(result))


def main_table(result: Sweep | ThermalSweep) -> dict[str, Floats]:
    """One row a point."""
    grids = np.meshgrid(*result.values.values(), indexing="ij")
    return dict(zip(result.values, map(np.ravel, grids), strict=True)) | sweep_columns(result)
