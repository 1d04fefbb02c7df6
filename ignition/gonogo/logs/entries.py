"""The rows of a bench log: one for each item used, with its time, serial number and note."""

import math
import re
from dataclasses import dataclass

import numpy as np

from ignition.common.tables.columns import read_numbers
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import squeezed
from ignition.gonogo.logs.layout import Layout

VOID = "void"
BENCH_COLUMNS = ("shot", "recommended", "level", "result", "time", "serial", "note")
CHECK = "check"  # the column that format 3 adds
_FORMULA = r"['\"]*[=+\-@]"
_CELL_START = r"(?:^|(?<=[,;]))"  # a spreadsheet may split at either mark, whichever the file uses
_RECORDED_AS = re.compile(r"(.*?) ?\(recorded as ([^;)]+)")


@dataclass(frozen=True)
class Entry:
    """One `row` of the table, as it is written there. A `void` shot counts for nothing, and its note is the reason.

    `fired_at` and `recommended` are its levels as numbers, where the row has them.
    """

    shot: int
    row: int
    level: str
    result: str
    void: bool
    time: str
    serial: str
    note: str
    fired_at: float | None = None
    recommended: float | None = None
    check: str = ""

    @property
    def voided_result(self) -> str | None:
        """The result that it had, if it was voided after it was recorded."""
        found = _RECORDED_AS.match(self.note) if self.void else None
        return found[2] if found else None

    @property
    def reason(self) -> str:
        """Why it was voided."""
        found = _RECORDED_AS.match(self.note)
        return found[1] if found else self.note

    @property
    def is_off_level(self) -> bool:
        """Whether it was fired at another level than the recommended one."""
        if self.fired_at is None or self.recommended is None:
            return False
        return not math.isclose(self.fired_at, self.recommended, rel_tol=1e-8)


def one_line(text: str) -> str:
    """A user's text as it will read back: on one line, with plain commas and semicolons."""
    return " ".join(re.sub(r"[\x00-\x1f]", " ", text).replace("，", ",").replace("；", ";").split())


def as_cell(text: str) -> str:
    """A user's text, which a spreadsheet will not take for a formula."""
    return re.sub(f"{_CELL_START}(?={_FORMULA})", "'", one_line(text))


def from_cell(text: str) -> str:
    """The text that `as_cell` was given."""
    return re.sub(f"{_CELL_START}'(?={_FORMULA})", "", text)


def written_number(text: str) -> float | None:
    """A level as a bench log writes it, with either decimal mark."""
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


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
    names = ("recommended", "time", "serial", "note", CHECK)
    recommended, time, serial, note, check = (column_named(grid, name) for name in names)

    def text(row: int, column: Column | None) -> str:
        cells = grid.table.rows[row]  # as written, since NA may be a serial number
        return from_cell(cells[column.index].strip()) if column and column.index < len(cells) else ""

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
            fired_at=written_number(text(row, layout.level)),
            recommended=written_number(text(row, recommended)),
            check=text(row, check).lower(),
        )
        for shot, row in zip(_numbers(grid, rows), rows, strict=True)
    ]
    return tuple(sorted(entries, key=lambda entry: entry.shot))
