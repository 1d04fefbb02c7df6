"""A sweep of the SADT, told."""

from ignition.assessment.whatif.shipping import SadtSweep
from ignition.report.blocks import Block, Table, Text, provisos
from ignition.report.numbers import celsius, with_unit
from ignition.report.text.sadt import ESTIMATE
from ignition.report.text.sweep import LONG, SHORT, left_out, sampled


def _table(result: SadtSweep, most: int) -> list[Block]:
    rows = [
        [*cells, celsius(result.sadt[place]), celsius(result.critical_temperature[place])]
        for place, cells in sampled(result.values, result.units, most)
    ]
    headings = [with_unit(key, unit.name) for key, unit in result.units.items()]
    return [Table([*headings, "SADT", "Critical"], rows, labels=0), *left_out(result.values, most)]


def answer(result: SadtSweep) -> list[Block]:
    """Tell the SADT and the critical temperature at a few points."""
    return [
        Text(result.name, "title"),
        *provisos(result.warnings, subject="What follows"),
        *_table(result, SHORT),
        Text(ESTIMATE, "note"),
    ]


def details(result: SadtSweep) -> list[Block]:
    """Tell them at more points."""
    return _table(result, LONG) if result.sadt.size > SHORT else []
