"""The rows of a table of measured values. No item is dropped, and nothing else is taken for one."""

import re
from collections.abc import Callable
from dataclasses import replace

from ignition.common.cautions import Caution
from ignition.common.tables.cells import split_heading, split_number
from ignition.common.tables.grid import Column, Grid, Head, filled
from ignition.common.tables.reading import DELIMITERS, Sheet, is_comment
from ignition.common.tables.words import NO_GO, SUMMARY_WORDS, mentions, squeezed
from ignition.gonogo.logs.roles import REMARKS, UNFIRED, role_of
from ignition.gonogo.logs.unnamed import whole_numbers

CENSORED = 'An item that outlasted the test is never dropped: write its end, as in ">1.0".'
_STATISTICS = rf"^({SUMMARY_WORDS}|n|count|range|cv|variance|(standard|std) dev\w*)$"
_SERIAL = re.compile(r"[^\W\d]{0,4}[-/#]?\d+")
_TALLIES = r"^(count|freq\w*|qty|quantity|items|anzahl)$"
_LAST = 6  # rows, among which a summary is sought


def one_column(table: Sheet, is_value: Callable[[str], object]) -> Sheet | None:
    """A plain list of values, with its lines whole again if they were split at a space or a decimal comma."""
    is_spaced = table.delimiter not in (*DELIMITERS, None)
    joint = " " if is_spaced else "," if table.delimiter == "," else " | "
    lines = [joint.join(filled(row)) for row in table.rows]
    first = next((row for row, line in enumerate(lines) if is_value(line)), None)
    if first is None or any(len(filled(row)) > 1 for row in table.rows[:first] if not is_spaced):
        return None
    is_split = [sum(bool(split_number(cell)) for cell in row) > 1 for row in table.rows[first:]]
    if any(is_split) and (joint != "," or not any(lines[:first])):
        return None
    return replace(table, rows=[[line] for line in lines], delimiter=None)


def grid_of_list(table: Sheet, name: str, decimal: str | None) -> Grid:
    """The grid of such a list. Its heading is the line with this `name`, or else the last above the values."""
    rows = [row for row, cells in enumerate(table.rows) if cells[0] and not is_comment(cells)]
    first = next(row for row in rows if split_number(table.rows[row][0]))
    above = {row: table.rows[row][0] for row in rows if row < first}
    called = [row for row, line in above.items() if squeezed(name) in map(squeezed, (line, split_heading(line)[0]))]
    heading = min(called, default=max(above, default=-1))
    head = Head(heading, [above.get(heading, "")])
    return Grid(table, role_of, decimal, head, [row for row in rows if row > heading])


def check_none_dropped(grid: Grid, column: Column, rows: list[int]) -> None:
    """Refuse an item with no value."""
    for row in sorted(set(grid.rows) - set(rows)):
        cells = filled(grid.table.rows[row])
        if row <= grid.heading_row or grid.table.rows[row] == grid.table.rows[grid.heading_row]:
            continue
        is_full = len(cells) >= min(2, len(grid.columns))
        is_numbered = bool(_SERIAL.fullmatch(cells[0].strip()))
        is_among_items = rows[0] < row <= rows[-1] + 1 or len(grid.columns) == 1
        is_item = (is_full and is_among_items) or (is_numbered and (is_full or row < rows[-1]))
        is_unfired = any(mentions(cell, f"^({UNFIRED})$") for cell in cells)
        if (is_item or is_unfired) and not mentions(cells[0], SUMMARY_WORDS):
            raise grid.error(row, f"this row has no number in {column}. Correct it, or take it out. {CENSORED}")


def check_all_fired(grid: Grid, others: list[Column], exact: list[int]) -> None:
    """Refuse a value whose result or remark says that it is only where the test ended."""
    for other in others:
        is_result = role_of(other.words) in ("result", "gos")
        is_remark = mentions(other.words, REMARKS)
        for row, cell in zip(exact, grid.cells(exact, other), strict=True):
            if (is_result and squeezed(cell) in NO_GO) or ((is_result or is_remark) and mentions(cell, UNFIRED)):
                raise grid.error(row, f'{other} says "{cell[:60]}", so the value was not measured. {CENSORED}')


def check_no_summary(grid: Grid, others: list[Column], rows: list[int]) -> None:
    """Refuse a mean or a count at the foot of the values, which would pass for one more item."""
    remedy = "Take it out, or fill it in like the other items."
    body = rows[: max(len(rows) - _LAST, 3)]
    always = [other for other in others if all(grid.cells(body, other))]
    is_numbered = any(len(set(grid.cells(body, other))) == len(body) for other in always)
    for row in rows[len(body) :]:
        for other in others:
            cell = grid.cell(row, other)
            is_label = mentions(cell, _STATISTICS) and not any(map(str.isdecimal, cell))
            if is_label and other.sample.count(cell) < 2 and not _is_whole(grid, always, row, other):
                raise grid.error(row, f'"{cell}" seems to be a summary, and not an item. {remedy}')
        if is_numbered and not any(grid.cell(row, other) for other in others):
            raise grid.error(row, f"this value stands alone, so it may be a summary, and not an item. {remedy}")


def _is_whole(grid: Grid, always: list[Column], row: int, label: Column) -> bool:
    """Whether a row is filled in as an item's is, so that its label may be an operator named Max."""
    return all(grid.cell(row, other) for other in always) and not label.mostly(_SERIAL.fullmatch)


def note_doubts(grid: Grid, others: list[Column], exact: list[int]) -> None:
    """Warn of items that are marked as failed, and of a column that may count several items a row."""
    for other in others:
        if role_of(other.words) == "result":
            cells = zip(exact, grid.cells(exact, other), strict=True)
            failed = [row for row, cell in cells if mentions(cell, r"^(fail(ed|ure)?|nok)$")]
            doubt = f'were taken as measured, though {other} says that they failed (if one never fired, write ">")'
            grid.note("shots-in-doubt", doubt, failed)
        counts = whole_numbers(other) if mentions(other.words, _TALLIES) and not other.unit else None
        if counts is not None and counts.max() > 1:
            words = f"Each row was taken as one item. If {other} counts items, give each a row; if not, take it out."
            grid.notes.append(Caution("counts-unused", words))
