"""A fit to oven tests, told."""

from ignition.measurement.oven import OvenFit
from ignition.report.blocks import Block, Table, Text
from ignition.report.numbers import (
    kelvin,
    number,
    percent,
    quantity,
    with_error,
    with_unit,
)

_MOST_ROWS = 60


def answer(result: OvenFit) -> list[Block]:
    """Tell a fit to oven tests, with its predictions first."""
    tests = result.tests
    blocks = list[Block]()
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


def details(result: OvenFit) -> list[Block]:
    """Tell the rest."""
    return []
