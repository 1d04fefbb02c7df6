"""A table's column, read as numbers in one unit."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ignition.common.errors import located
from ignition.common.numerics.arrays import Floats
from ignition.common.tables.cells import decimal_mark, split_number, to_float
from ignition.common.tables.grid import Column, Grid
from ignition.common.units.conversion import Unit, ambiguity, unit_in
from ignition.common.units.measures import Measure, known_unit


def read_numbers(
    grid: Grid, rows: Sequence[int], column: Column, what: str, unit_column: Column | None = None
) -> tuple[Floats, str]:
    """The values, and their unit: the heading's, or else the one that most cells have, there or in `unit_column`."""
    cells = grid.cells(rows, column)
    if unit_column:
        cells = [cell and f"{cell} {own}" for cell, own in zip(cells, grid.cells(rows, unit_column), strict=True)]
    parts = {}
    for cell in dict.fromkeys(cells):
        if (found := split_number(cell)) is None:
            problem = f'"{cell[:60]}" is not a number' if cell else "is empty"
            raise grid.error(rows[cells.index(cell)], f"the {what} {problem}. Correct the cell, or remove the row.")
        parts[cell] = found
    with located(f"{grid.table.place}, {column}"):
        mark = grid.decimal or decimal_mark({digits for digits, _, _ in parts.values()}, grid.table.delimiter)
    units = Counter(parts[cell][2] for cell in cells)
    unit = column.unit or max(units, key=lambda name: (units[name], not name), default="")
    conversions = {own: unit_in(own or unit, unit) for own in units}
    values = {}
    for cell, (digits, exponent, own) in parts.items():
        value = to_float(digits, exponent, mark)
        conversion = conversions[own]
        if not conversion and (doubt := ambiguity(own) or ambiguity(unit)):
            raise grid.error(rows[cells.index(cell)], f'the {what} "{cell}" cannot be put in {unit}: {doubt}')
        if not conversion or not abs(value) < 1e150 or (unit and not own and not column.unit):
            others = f"in {unit}" if unit else "plain numbers"
            problem = f'the {what} "{cell}" does not go with the others, which are {others}.'
            raise grid.error(rows[cells.index(cell)], f"{problem} Correct the cell, or put the unit in the heading.")
        values[cell] = value * conversion.scale + conversion.offset
    return np.array([values[cell] for cell in cells]), unit


def read_readings(grid: Grid, rows: Sequence[int], column: Column, what: str) -> Floats:
    """An instrument's column of bare numbers. It never groups thousands, so most files need no closer look."""
    with suppress(ValueError, IndexError):
        values = np.array([float(grid.table.rows[row][column.index]) for row in rows])
        if grid.decimal != "," and np.all(np.abs(values) < 1e150):
            return values
    values, unit = read_numbers(grid, rows, column, what)
    if unit != column.unit:
        raise grid.error(rows[0], f'the {what} has "{unit}" in its cells. Put the unit in the heading instead.')
    return values


def read_quantities(
    grid: Grid, rows: Sequence[int], column: Column, measure: Measure, unit: str | None, flag: str
) -> tuple[Floats, Unit]:
    """The values in SI. `unit` is the user's, given with `flag`, and must not contradict the file's."""
    values, own = read_numbers(grid, rows, column, measure.name)
    with located(f"{grid.table.place}, {column}"):
        found = measure.agreed_unit(own, unit, flag)
    values = found.to_si(values)
    if measure.sign == "positive" and np.any(odd := values <= 0):
        row = rows[int(odd.argmax())]
        raise grid.error(row, f'the {measure.name} "{grid.cell(row, column)}" is not above 0 {measure.si}. Correct it.')
    return values, found


def has_unit_of(column: Column, si: str) -> bool:
    """Whether the heading or the first cells state a unit of this kind."""
    typed = [found[2] for cell in column.sample[:3] if (found := split_number(cell))]
    return any(unit and known_unit(unit, si) for unit in (column.unit, *typed))
