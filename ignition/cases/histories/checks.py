"""Refusals of tables that hold more than one history, or that would be read only in part."""

from itertools import pairwise

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats
from ignition.common.tables.cells import split_number
from ignition.common.tables.dates import is_moment
from ignition.common.tables.grid import Column, Grid, starts_with_digit
from ignition.common.tables.reading import DELIMITERS, is_comment
from ignition.common.tables.series import Series
from ignition.common.tables.words import mentions

_SOURCES = r"^(sensor|channel|probe|logger|device|station|site|location|parameter|variable)( ?(id|name|no|number))?$"
_MINUTE = 60
_SECOND_TABLE = "a second table starts here. Put it in a file or sheet of its own."


def check_headings_fit(grid: Grid) -> None:
    """Numbers past the last heading mean that the headings may not stand over their own columns."""
    if grid.table.delimiter not in DELIMITERS or not any(column.heading for column in grid.columns):
        return
    width = len(grid.table.rows[grid.heading_row])
    if any(column.index >= width and not column.heading and column.mostly(split_number) for column in grid.columns):
        raise grid.error(
            grid.heading_row,
            "there are more numbers in a row than headings, as with decimal commas or row numbers. Use a decimal "
            "point, or give every column a heading.",
        )


def check_one_table(series: Series) -> None:
    """Refuse a second table under the readings, unless it is as short as a summary."""
    grid = series.grid
    if series.next_table is not None and len(grid.table.rows) - series.next_table > max(len(series.rows) / 10, 2):
        raise grid.error(series.next_table, _SECOND_TABLE)


def check_none_lost(series: Series, clock: Column, heat: Column) -> None:
    """Refuse a row that looks like a reading, but lies before or after those that were found."""
    grid = series.grid
    first = grid.heading_row + 1 if heat.heading else max(series.rows[0] - 1, 0)
    for row in range(first, series.rows[0]):
        time, temperature = grid.cell(row, clock), grid.cell(row, heat)
        is_as_wide = len(grid.table.rows[row]) == len(grid.table.rows[series.rows[0]])
        if temperature and is_as_wide and starts_with_digit(time):
            raise _unread(grid, row, time, temperature)
    for row in range(series.rows[-1] + 1, len(grid.table.rows)):
        time, temperature = grid.cell(row, clock), grid.cell(row, heat)
        if starts_with_digit(time) and split_number(temperature) and not is_comment(grid.table.rows[row]):
            if series.next_table is not None and row > series.next_table:
                raise grid.error(series.next_table, _SECOND_TABLE)
            raise _unread(grid, row, time, temperature)


def _unread(grid: Grid, row: int, time: str, temperature: str) -> InputError:
    cells = f'"{time[:60]}" and "{temperature[:60]}"'
    return grid.error(row, f"{cells} cannot be read as a time and a temperature. Correct the row, or remove it.")


def _takes_turns(column: Column) -> bool:
    """Whether a few values follow one another round and round."""
    period = len(set(column.sample))
    repeats = [a == b for a, b in zip(column.sample, column.sample[period:], strict=False)]
    return 1 < period <= len(repeats) and sum(repeats) >= 0.8 * len(repeats)


def check_one_source(grid: Grid, rows: list[int], times: Floats, unused: list[Column]) -> None:
    """Refuse the readings of several sensors in one column, and times too coarse to tell readings apart."""
    distinct, first, counts = np.unique(times, return_index=True, return_counts=True)
    mostly_shared = np.mean(counts > 1) > 0.8
    for column in unused:
        if mentions(column.words, _SOURCES) and not column.unit and not column.mostly(is_moment):
            names = [name for name in grid.cells(rows, column) if name]
            is_label = not column.mostly(split_number) or all(map(str.isdecimal, names))
            is_mixed = is_label and sum(a != b for a, b in pairwise(names)) >= len(set(names)) > 1
        else:
            is_mixed = bool(mostly_shared) and _takes_turns(column) and not column.mostly(is_moment)
        if is_mixed:
            raise InputError(
                f"{grid.table.place}: {column} shows that the readings of several sensors are mixed. Keep only the "
                "rows of one."
            )
    crowded = counts > (1 if mostly_shared and len(distinct) >= 10 else 2)
    if crowded.any() and len(distinct) > 1 and np.median(np.diff(distinct)) > _MINUTE:
        raise grid.error(
            rows[first[crowded.argmax()]],
            f"{counts[crowded.argmax()]} readings share this time. Give each its own, or keep only one sensor's rows.",
        )
