"""The rows of a bench log: one for each item used, with its time, serial number and note."""

import re
from dataclasses import dataclass

import numpy as np

from ignition.common.tables.columns import read_numbers
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import squeezed
from ignition.gonogo.logs.layout import Layout

VOID = "void"
BENCH_COLUMNS = ("shot", "recommended", "level", "result", "time", "serial", "note")
_FORMULA = r"'*[=+\-@]"


@dataclass(frozen=True)
class Entry:
    """One `row` of the table, as it is written there. A `void` shot counts for nothing, and its note is the reason."""

    shot: int
    row: int
    level: str
    result: str
    void: bool
    time: str
    serial: str
    note: str


def one_line(text: str) -> str:
    """A user's text as it will read back: on one line, with plain commas and semicolons."""
    return " ".join(re.sub(r"[\x00-\x1f]", " ", text).replace("，", ",").replace("；", ";").split())


def as_cell(text: str) -> str:
    """A user's text, which a spreadsheet will not take for a formula."""
    text = one_line(text)
    return f"'{text}" if re.match(_FORMULA, text) else text


def column_named(grid: Grid, name: str) -> Column | None:
    """A bench log's own column of this name, if it has one."""
    return next((column for column in grid.columns if column.words.lower() == name), None)


def _numbers(grid: Grid, rows: list[int]) -> list[int]:
    counter = column_named(grid, "shot")
    if counter is None or not all(grid.cell(row, counter) for row in rows):
        return list(range(1, len(rows) + 1))
    numbers = read_numbers(grid, rows, counter, "shot number")[0]
    order = np.argsort(numbers, kind="stable")
    if np.any(twice := np.diff(numbers[order]) == 0):
        row = rows[order[twice.argmax() + 1]]
        raise grid.error(row, f"there is already a shot {grid.cell(row, counter)}. Remove this row, or renumber it.")
    return numbers.tolist() if np.any(numbers % 1) else [int(number) for number in numbers]


def read_entries(grid: Grid, layout: Layout, rows: list[int]) -> tuple[Entry, ...]:
    """The entries in these rows, by their shot numbers, since a spreadsheet may have sorted them."""
    time, serial, note = (column_named(grid, name) for name in ("time", "serial", "note"))

    def text(row: int, column: Column | None) -> str:
        return re.sub(f"^'(?={_FORMULA})", "", grid.cell(row, column)) if column else ""

    entries = [
        Entry(
            shot=shot,
            row=row,
            level=text(row, layout.level),
            result=text(row, layout.result),
            void=squeezed(text(row, layout.result)) == VOID,
            time=text(row, time),
            serial=text(row, serial),
            note=text(row, note),
        )
        for shot, row in zip(_numbers(grid, rows), rows, strict=True)
    ]
    return tuple(sorted(entries, key=lambda entry: entry.shot))
