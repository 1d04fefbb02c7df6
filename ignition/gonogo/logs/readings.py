"""The numbers that stand beside a log's shots: their pulse, their temperature, and what a trend runs along."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats
from ignition.common.tables.columns import has_unit_of, read_numbers, read_quantities
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import mentions
from ignition.common.units.measures import PULSE, TEMPERATURE
from ignition.gonogo.logs import roles
from ignition.gonogo.logs.conditions import RESPONSES
from ignition.gonogo.logs.preamble import Heading

MEASURES = {"pulse": PULSE, "temperature": TEMPERATURE}
ALONG = "along"
PULSES = r"pulse\w*|impuls\w*|脉宽|脉冲"
_HEADINGS = {  # the first words that head just one column are taken
    "pulse": (PULSES, r"^(current |stimulus )?(duration|width)$"),
    "temperature": (roles.TEMPERATURE,),
}


def _rows_filled_down(grid: Grid, rows: Sequence[int], column: Column) -> list[int]:
    """For each row, the one that holds its value: a blank repeats the cell above, as under a merged cell."""
    holders: list[int] = []
    for row, cell in zip(rows, grid.cells(rows, column), strict=True):
        is_blank = not cell and not grid.says_missing(row, column)
        holders.append(holders[-1] if is_blank and holders else row)
    return holders


def column_of(name: str, unused: Sequence[Column]) -> Column | None:
    """The one column of pulses, or of temperatures, if there is one."""
    usable = [one for one in unused if not mentions(one.words, RESPONSES)]
    for words in _HEADINGS[name]:
        found = [one for one in usable if mentions(one.words, words) and has_unit_of(one, MEASURES[name].si)]
        if found:
            return None if found[1:] else found[0]
    return None


def readings_in(grid: Grid, rows: Sequence[int], unused: Sequence[Column], heading: Heading) -> dict[str, Floats]:
    """Each row's pulse and temperature in SI, where a column or else the heading states them beyond doubt."""
    readings = {}
    for name, measure in MEASURES.items():
        if column := column_of(name, unused):
            with suppress(InputError):  # it stays unknown, and supports no requirement
                holders = _rows_filled_down(grid, rows, column)
                readings[name] = read_quantities(grid, holders, column, measure, None, name)[0]
        elif stated := getattr(heading, name):
            readings[name] = np.full(len(rows), measure.read(stated)[0])
    return readings


def values_along(grid: Grid, rows: Sequence[int], column: Column) -> tuple[Floats, str]:
    """Each row's number in the column that a trend runs along, and their unit."""
    try:
        return read_numbers(grid, _rows_filled_down(grid, rows, column), column, f"value of {column}")
    except InputError as error:
        raise InputError(f"{error.message.template} A trend runs along numbers, such as ages.") from None
