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
from ignition.common.tables.grid import Column, Grid, filled, from_one_table
from ignition.common.tables.reading import Sheet
from ignition.common.tables.rows import data_rows
from ignition.common.tables.words import NO_GO, SUMMARY_WORDS, mentions, squeezed
from ignition.common.units.characters import plain
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.shots import Shots, with_readings
from ignition.gonogo.logs.conditions import Rows, check_one_block
from ignition.gonogo.logs.layout import Layout
from ignition.gonogo.logs.log import Log, Source, not_used, unit_column, with_conditions
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.preamble import Heading
from ignition.gonogo.logs.roles import role_of
from ignition.gonogo.logs.unused import note_unused

EXACT = "exact"
_BOUND = re.compile(r"\s*([<>≤≥＜＞]=?)\s*(.*)", re.S)
_FEWEST = 3
_CENSORED = 'An item that outlasted the test is never dropped: write its end, as in ">1.0".'


def _without_bounds(table: Sheet) -> tuple[Sheet, dict[tuple[int, int], str]]:
    """A table with > and < taken off its numbers, and which each such cell had."""
    rows, bounds = [list(row) for row in table.rows], {}
    for row, cells in enumerate(rows):
        for index, cell in enumerate(cells):
            if (found := _BOUND.fullmatch(cell)) and split_number(found[2]):
                bounds[row, index] = ">" if plain(found[1])[0] in ">≥" else "<"
                cells[index] = found[2]
    return replace(table, rows=rows), bounds


def _check_none_dropped(grid: Grid, column: Column, rows: list[int], exact: list[int]) -> None:
    """Refuse an item with no value, and one whose result says that its value is only where the test ended."""
    kept = set(rows)
    for row in range(rows[0], rows[-1] + 2):
        cells = grid.table.rows[row] if row < len(grid.table.rows) else []
        is_like_an_item = len(filled(cells)) >= min(2, len(grid.columns)) and row in grid.rows
        is_summary = bool(cells) and mentions(cells[0], SUMMARY_WORDS)
        if row not in kept and is_like_an_item and not is_summary and cells != grid.table.rows[grid.heading_row]:
            raise grid.error(row, f"this row has no number in {column}. Correct it, or take it out. {_CENSORED}")
    for other in (one for one in grid.columns if role_of(one.words) in ("result", "gos") and one != column):
        for row, cell in zip(exact, grid.cells(exact, other), strict=True):
            if squeezed(cell) in NO_GO:
                raise grid.error(row, f'{other} says "{cell}", so the value was not measured. {_CENSORED}')


def _values_in(table: Sheet, name: str, options: LogOptions, along: str | None) -> Log:
    table, bounds = _without_bounds(table)
    grid = Grid(table, role_of, options.decimal)
    column, trend_column = grid.named(name), grid.named(along)
    assert column
    if not (rows := data_rows(grid, {column: split_number})):
        raise InputError(f"{table.place}: {column} holds no numbers. Check {named('measured')}.")
    for (row, index), bound in bounds.items():
        if trend_column and index == trend_column.index:
            raise grid.error(row, f'a trend needs a number in {trend_column}, and not a bound. Take the "{bound}" out.')
    marks = np.array([bounds.get((row, column.index), "=") for row in rows])
    _check_none_dropped(grid, column, rows, [row for row, mark in zip(rows, marks, strict=True) if mark == "="])
    for row, cell in zip(rows, grid.cells(rows, column), strict=True):
        if not split_number(cell):
            raise grid.error(row, f'the value "{cell[:60]}" is not a number. Correct it. {_CENSORED}')
    values, unit = read_numbers(grid, rows, column, "value", unit_column(grid, column))
    unused = [one for one in grid.columns if one != column]
    items = Rows(rows, values, np.ones(len(rows)), 1.0 * (marks != ">"))
    shots, groups, along_unit = with_conditions(grid, items, unused, options, Heading(), trend_column)
    note_unused(grid, Layout(column), rows, unused)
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
