"""Warnings of what a shot log says in the columns that were not read, where that could change the answer."""

from collections.abc import Callable

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import GO, NO_GO, mentions, squeezed
from ignition.gonogo.logs.layout import Layout
from ignition.gonogo.logs.roles import REMARKS, SERIALS, UNFIRED
from ignition.gonogo.logs.unnamed import whole_numbers

_SPOILT = r"invalid|not valid|void(ed)?|no ?test|exclude[d]?|discard(ed)?|ungültig|无效|作废|無効"
_FIRED = r"fired|ignited|functioned|exploded|reacted|went off"
_NEVER_TESTED = r"spares?|reserve|planned|not (yet|tested|used|needed)|to be"
_NAMES_A_TEST = r"test|level|current|stage|series|check|run|shot|pulse"  # as in "no-fire test"
_MOST_COPIES = 4  # of each serial number, past which a column names a type, and not an item
_REPEATS = r"^(number|reps|rep(eat|etit|lic)\w*)$"


def _marks_spoilt(column: Column) -> Callable[[str], bool]:
    """The test of whether a cell in this column says that its shot should not count."""
    if mentions(column.words, _SPOILT):
        return lambda cell: squeezed(cell) in GO
    if mentions(column.words, r"valid\w*|fair|include[d]?|gültig|有效|有効"):
        return lambda cell: squeezed(cell) in NO_GO or mentions(cell, _SPOILT)
    return lambda cell: cell[:1].isalpha() and mentions(cell, _SPOILT)


def _numbers_repeats(counts: Floats) -> bool:
    """Whether a column counts 1, 2, 3…, perhaps starting afresh at each level."""
    return bool(counts[0] == 1 and np.all((np.diff(counts) == 1) | (counts[1:] == 1)))


def _remark_columns(grid: Grid, used: list[Column]) -> list[Column]:
    return [column for column in grid.columns if column not in used and mentions(column.words, REMARKS)]


def note_remarks_on_skipped(grid: Grid, used: list[Column], skipped: list[int]) -> None:
    """Warn of rows whose result is empty, though a remark tells what happened."""
    for column in _remark_columns(grid, used):
        remarks = dict(zip(skipped, grid.cells(skipped, column), strict=True))
        telling = [
            row
            for row, remark in remarks.items()
            if mentions(remark, f"{UNFIRED}|{_FIRED}") and not mentions(remark, f"{_SPOILT}|{_NEVER_TESTED}")
        ]
        if telling:
            remedy = "fill the result in, or write NA there if the shot does not count"
            doubt = f'were skipped, though {column} says "{remarks[telling[0]][:60]}" ({remedy})'
            grid.note("result-in-remark", doubt, telling)


def note_contrary_remarks(grid: Grid, result: Column, rows: list[int], outcomes: Bools) -> None:
    """Warn of shots whose remark opens with the opposite of their result."""
    for column in _remark_columns(grid, [result]):
        cells = grid.cells(rows, column)
        unfired = {cell for cell in set(cells) if mentions(cell, rf"^({UNFIRED})(?! ({_NAMES_A_TEST}))")}
        fired = {cell for cell in set(cells) if mentions(cell, rf"^({_FIRED})$")}
        contrary = [
            row
            for row, cell, go in zip(rows, cells, outcomes, strict=True)
            if cell in (unfired if go else fired) and not (go and mentions(grid.cell(row, result), UNFIRED))
        ]
        doubt = f"say one thing in {result}, and the opposite in {column} (correct one of them)"
        grid.note("result-in-remark", doubt, contrary)


def note_filled_down(grid: Grid, rows: list[int], groups: list[Column]) -> None:
    """Warn of a few gaps in a column of groups. Many are a layout, as under merged cells."""
    for column in groups:
        cells = grid.cells(rows, column)
        first = next((index for index, cell in enumerate(cells) if cell), len(cells))
        gaps = [row for row, cell in zip(rows[first:], cells[first:], strict=True) if not cell]
        if len(gaps) < len(rows) / 4:
            grid.note("filled-down", f"have nothing in {column}, and were given the value above", gaps)


def _copied_rows(grid: Grid, rows: list[int], serials: Column) -> list[int]:
    """Rows that repeat an earlier one in every cell, with its serial number."""
    numbered = [row for row, cell in zip(rows, grid.cells(rows, serials), strict=True) if cell]
    if len(set(grid.cells(numbered, serials))) * _MOST_COPIES < len(numbered):
        return []
    first: dict[tuple[str, ...], int] = {}
    return [row for row in numbered if first.setdefault(tuple(grid.table.rows[row]), row) != row]


def note_unused(grid: Grid, layout: Layout, rows: list[int], unused: list[Column]) -> None:
    """Warn of shots that are marked as spoilt or are there twice, and of a column that may count more shots."""
    for column in unused:
        cells = grid.cells(rows, column)
        marks = set(filter(_marks_spoilt(column), set(cells)))
        marked = [row for row, cell in zip(rows, cells, strict=True) if cell in marks]
        doubt = f"were counted, though {column} suggests that they are not valid (NA as its result leaves a shot out)"
        grid.note("shots-in-doubt", doubt, marked)
        if mentions(column.heading, SERIALS):
            doubt = f"repeat earlier ones, even in {column}, so items may count twice (take the copies out)"
            grid.note("rows-repeated", doubt, _copied_rows(grid, rows, column))
        may_count = layout.result and not layout.shots and mentions(column.words, _REPEATS)
        counts = whole_numbers(column) if may_count else None
        if counts is not None and counts.max() > 1 and not _numbers_repeats(counts):
            words = (
                f"Each row was taken as one shot. If {column} counts like shots, say so with {named('shots_column')}; "
                "if not, take it out."
            )
            grid.notes.append(Caution("counts-unused", words))
        if layout.gos and not layout.shots and mentions(column.words, r"partial\w*|low order|other"):
            words = f"The shots that {column} counts were left out. Add them to the gos or to the no-gos."
            grid.notes.append(Caution("counts-unused", words))
