"""The blocks of a file. Another begins under new headings, or where the time starts again."""

from collections.abc import Callable
from dataclasses import replace
from itertools import compress

import numpy as np

from ignition.common.errors import AmbiguousInputError, InputError
from ignition.common.numerics.arrays import Bools, Floats, whole
from ignition.common.tables.reading import Sheet
from ignition.common.tables.series import Series, read_series
from ignition.measurement.kinetics.curves.columns import is_known

MOST_BLOCKS = 20
FEWEST_READINGS = 30

Clock = Callable[[Series], Floats]


def with_rows(series: Series, kept: Bools) -> Series:
    """The series with only some of its rows."""
    return replace(series, rows=list(compress(series.rows, kept)))


def _without_footer(series: Series) -> Series:
    """Rows at the end that begin with a name, where the readings do not, are a table of calibration or the like."""
    rows = list(series.rows)

    def is_named(row: int) -> bool:
        return series.grid.table.rows[row][0].strip()[:1].isalpha()

    while is_named(rows[-1]) and not is_named(rows[0]):
        rows.pop()
    return replace(series, rows=rows)


def _without_markers(series: Series, times: Floats) -> tuple[Series, Floats]:
    """A few negative times are markers, and not readings."""
    is_reading = (times >= 0) | (np.mean(times < 0) >= 0.1)
    return with_rows(series, is_reading), times[is_reading]


def _after(series: Series) -> Series:
    """The block that follows. If it has no headings of its own, it keeps those above."""
    grid, end = series.grid, series.rows[-1] + 1
    rest = replace(grid.table, rows=[[]] * end + grid.table.rows[end:])  # so that rows keep their numbers
    following = read_series(rest, is_known, grid.decimal)
    return following if following.head.headings else read_series(rest, is_known, grid.decimal, series.head)


def has_another(series: Series) -> bool:
    """Whether a block follows that is long enough for a curve."""
    try:
        return series.next_table is not None and len(_after(series).rows) >= FEWEST_READINGS
    except InputError:
        return False


def _until_restart(series: Series, restart: int) -> Series:
    """The readings before one that starts again, without the notes that follow it."""
    grid, row = series.grid, series.rows[restart]
    shorter = read_series(replace(grid.table, rows=grid.table.rows[:row]), is_known, grid.decimal, series.head)
    return replace(series, rows=series.rows[:restart], metadata=shorter.metadata, next_table=row)


def read_block(table: Sheet, block: int | None, decimal: str | None, clock: Clock) -> tuple[Series, Floats]:
    """One block, counted from 1, and its times by the `clock`. With no `block`, the time must never go back."""
    wanted = 1 if block is None else whole("block", block, 1, MOST_BLOCKS)
    series = read_series(table, is_known, decimal)
    for number in range(1, wanted + 1):
        if number > 1:
            if series.next_table is None:
                raise InputError(f"{table.place}: there is no block {block}. Give a lower number, or none.")
            series = _after(series)
        series = _without_footer(series)
        series, times = _without_markers(series, clock(series))
        if (restarts := np.flatnonzero(np.diff(times) < 0) + 1).size:
            if block is None:
                place = f"{table.place}, row {series.rows[restarts[0]] + 1}"
                raise AmbiguousInputError(
                    f"{place}: the time goes back. Correct it, unless another run begins here.", "block", "12"
                )
            series, times = _until_restart(series, restarts[0]), times[: restarts[0]]
    return series, times
