"""Tables of measured values: thresholds from a ramp, or function times.

They are held as a log. A value is a go at that level, with the reading "exact". `>1.0` is a no-go at 1.0, and `<0.2` a
go at 0.2, as shots would be.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.options import filled_in
from ignition.common.tables.cells import split_number
from ignition.common.tables.columns import read_numbers
from ignition.common.tables.grid import Grid, from_one_table
from ignition.common.tables.reading import Sheet
from ignition.common.tables.rows import data_rows
from ignition.common.units.characters import plain
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.shots import Shots, with_readings
from ignition.gonogo.logs.conditions import Rows, check_one_block
from ignition.gonogo.logs.items import (
    CENSORED,
    check_all_fired,
    check_no_summary,
    check_none_dropped,
    grid_of_list,
    note_doubts,
    one_column,
)
from ignition.gonogo.logs.layout import Layout
from ignition.gonogo.logs.log import Log, Source, not_used, unit_column, with_conditions
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.preamble import Heading
from ignition.gonogo.logs.roles import role_of
from ignition.gonogo.logs.unused import note_unused

EXACT = "exact"
MOST_VALUES = 50_000
_BOUND = re.compile(r"\s*([<>≤≥＜＞]=?)\s*(.*)", re.S)
_FEWEST = 3


def _without_bounds(table: Sheet) -> tuple[Sheet, dict[tuple[int, int], str]]:
    """A table with > and < taken off its numbers, and which each such cell had."""
    rows, bounds = [list(row) for row in table.rows], {}
    for row, cells in enumerate(rows):
        for index, cell in enumerate(cells):
            if (found := _BOUND.fullmatch(cell)) and split_number(found[2]):
                bounds[row, index] = ">" if plain(found[1])[0] in ">≥" else "<"
                cells[index] = found[2]
    return replace(table, rows=rows), bounds


def _is_value(cell: str) -> bool:
    return bool(split_number(found[2] if (found := _BOUND.fullmatch(cell)) else cell))


def _values_in(table: Sheet, name: str, options: LogOptions, along: str | None) -> Log:
    as_list = one_column(table, _is_value)
    table, bounds = _without_bounds(as_list or table)
    grid = grid_of_list(table, name, options.decimal) if as_list else Grid(table, role_of, options.decimal)
    column, trend_column = grid.named(name), grid.named(along)
    assert column
    if column == trend_column:
        raise InputError(f"{column} holds the values. Name another column, such as their age, with {named('along')}.")
    if not (rows := data_rows(grid, {column: split_number})):
        raise InputError(f"{table.place}: {column} holds no numbers. Check {named('measured')}.")
    if len(rows) > MOST_VALUES:
        raise InputError(
            f"{table.place}: there are {len(rows):,} measured values, past the limit of {MOST_VALUES:,}. Judge one lot "
            "or one period at a time."
        )
    for (row, index), bound in bounds.items():
        if trend_column and index == trend_column.index:
            raise grid.error(row, f'a trend needs a number in {trend_column}, and not a bound. Take the "{bound}" out.')
    marks = np.array([bounds.get((row, column.index), "=") for row in rows])
    exact = [row for row, mark in zip(rows, marks, strict=True) if mark == "="]
    unused = [one for one in grid.columns if one != column]
    check_none_dropped(grid, column, rows)
    check_all_fired(grid, unused, exact)
    for row, cell in zip(rows, grid.cells(rows, column), strict=True):
        if not split_number(cell):
            raise grid.error(row, f'the value "{cell[:60]}" is not a number. Correct it. {CENSORED}')
    check_no_summary(grid, unused, rows)
    values, unit = read_numbers(grid, rows, column, "value", unit_column(grid, column))
    items = Rows(rows, values, np.ones(len(rows)), 1.0 * (marks != ">"))
    shots, groups, along_unit = with_conditions(grid, items, unused, options, Heading(), trend_column)
    note_unused(grid, Layout(column), rows, unused)
    note_doubts(grid, unused, exact)
    if not (groups or along):
        check_one_block(grid, rows)
    parts = [f"measured values from {column}" + (f" in {unit}" if unit else " with no unit")]
    parts += [f"groups from {' and '.join(map(str, groups))}"] if groups else []
    parts += [f"the trend along {trend_column}"] if trend_column else []
    rest = not_used(grid, column, [one for one in unused if one != trend_column], groups)
    return Log(
        name=table.path.stem if table.path else "data frame",
        shots=with_readings(shots, {EXACT: 1.0 * (marks == "=")}),
        unit=unit or None,
        reading=f"Read {table.place}: {'; '.join(parts)}.{rest}",
        warnings=tuple(grid.notes),
        path=table.path,
        checksum=table.checksum,
        group_columns=tuple(map(grid.name_of, groups)),
        along_unit=along_unit,
        options=options,
    )


def read_values(source: Source, column: str, options: Mapping[str, Any], along: str | None = None) -> Log:
    """Read the measured values in one column of a table."""
    given = filled_in(LogOptions, options)
    if isinstance(source, Log | Shots):
        raise InputError(f"{named('measured')} names a column, but these are shots. Pass a file or a data frame.")
    if any(given.columns) or given.go or given.no_go:
        raise InputError(f"Measured values have no levels or outcomes. Name only their column, as {named('measured')}.")
    return from_one_table(source, given.sheet, lambda table: _values_in(table, column, given, along), given.encoding)


def values_batch(values: Shots, family: Family) -> Batch:
    """A batch of one test on the family's axis, in which a measured value has the sign 0."""
    is_exact = values.readings[EXACT] == 1
    if is_exact.sum() < _FEWEST:
        raise InputError(
            f"{is_exact.sum()} of the values were measured, and a limit needs {_FEWEST} or more. Measure more items, "
            "or judge them as go/no-go shots."
        )
    if np.ptp(values.levels[is_exact]) == 0:
        raise InputError(
            f"every measured value is {values.levels[is_exact][0]:g}, so no spread shows. Keep more digits."
        )
    if family.log and values.levels.min() <= 0:
        raise InputError(f"a value of {values.levels.min():g} has no logarithm. Choose another {named('family')}.")
    sign = np.where(is_exact, 0, np.where(values.outcomes != family.falling, 1.0, -1.0))
    return Batch(family.axis(values.levels)[:, None], sign[:, None])
