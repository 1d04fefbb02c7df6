"""Which rows of a table are data. A row in doubt is kept, so that it is refused and not silently lost."""

import re
from collections.abc import Callable, Mapping

from ignition.common.tables.cells import split_number
from ignition.common.tables.grid import Column, Grid, filled, starts_with_digit
from ignition.common.tables.reading import MOST_ROWS, is_comment, too_many_rows
from ignition.common.tables.words import OUTCOMES, SUMMARY_WORDS, mentions, squeezed

Tests = Mapping[Column, Callable[[str], object]]


def _is_summary(grid: Grid, row: int, whole: bool) -> bool:
    """A total or a mean. A `whole` row could be a shot by an operator named Max, so it must stand out, or come last."""
    cells = grid.table.rows[row]
    if cells[0][:1].isdecimal():
        return False
    index, first = next((index, cell) for index, cell in enumerate(cells) if cell.strip())
    if starts_with_digit(first) or not mentions(first, SUMMARY_WORDS):
        return False
    own = next((column for column in grid.columns if column.index == index), None)
    if not whole or own is None or own.mostly(starts_with_digit):
        return True
    return own.sample.count(first.strip()) == 1 and mentions(own.sample[-1], SUMMARY_WORDS) and row in grid.rows[-4:]


def _is_data(grid: Grid, row: int, tests: Tests, started: bool) -> bool:
    """For a row that fails a test."""
    cells = grid.table.rows[row]
    chosen = [grid.cell(row, column) for column in tests]
    if grid.heading_row >= 0 and cells == grid.table.rows[grid.heading_row]:
        return False
    if started and grid.headings_in(cells) > 1 and not any(map(starts_with_digit, cells)):
        raise grid.error(row, "a second table starts here, under other headings. Put it in a file or sheet of its own.")
    if not started and chosen[0] and chosen[0] == next(iter(tests)).unit:  # a row of units, where "g" is no go
        return False
    outcome = any(squeezed(cell) in OUTCOMES - {"-"} for cell in chosen)
    if not started and grid.heading_row < 0:  # among the titles
        return len(filled(cells)) > 1 and (outcome or starts_with_digit(filled(cells)[0]))
    return outcome or any(map(starts_with_digit, chosen)) or (starts_with_digit(cells[0]) and len(filled(cells)) > 1)


def _check_split_decimals(grid: Grid, rows: list[int], column: Column) -> None:
    width = len(grid.table.rows[grid.heading_row])
    for row in rows:
        cells = grid.table.rows[row]
        if len(cells) > width and (squeezed(cells[width]) in OUTCOMES or split_number(cells[width])):
            pair = ",".join(cells[column.index : column.index + 2])
            if re.fullmatch(r"-?\d+,\d+", pair):
                remedy = "Use a decimal point, or give every column a heading."
                raise grid.error(row, f'there are more cells than headings, so "{pair}" may be one number. {remedy}')


def _failing(grid: Grid, column: Column, test: Callable[[str], object]) -> list[int]:
    cells = grid.cells(grid.rows, column)
    wrong = {cell for cell in set(cells) if not test(cell)}
    return [row for row, cell in zip(grid.rows, cells, strict=True) if cell in wrong]


def _check_calculated(grid: Grid, tests: Tests) -> None:
    """Refuse a formula with no saved value in a column that is used, where it would pass for an empty cell."""
    used = {column.index: column for column in tests}
    for row, index in sorted(grid.table.uncalculated):
        is_summary = filled(grid.table.rows[row]) and _is_summary(grid, row, whole=False)
        if index in used and row > grid.heading_row and not is_summary:
            remedy = "Open the workbook in a spreadsheet, and save it."
            raise grid.error(row, f"the formula in {used[index]} has no saved value. {remedy}")


def data_rows(grid: Grid, tests: Tests) -> list[int]:
    """`tests` says, for each column that is used, whether a cell looks right. The first such column holds numbers."""
    _check_calculated(grid, tests)
    kept: list[int] = []
    passed: list[int] = []
    failing = {row for column, test in tests.items() for row in _failing(grid, column, test)}
    for row in grid.rows:
        whole = row not in failing
        if row < grid.heading_row and whole:
            raise grid.error(row, "this looks like data, but it stands above the heading. Move it, or remove it.")
        if row > grid.heading_row:
            if not _is_summary(grid, row, whole) and (whole or _is_data(grid, row, tests, bool(kept))):
                kept.append(row)
            elif kept or whole:
                passed.append(row)
    if len(kept) > MOST_ROWS:
        raise too_many_rows(grid.table.place)
    below = enumerate(grid.table.rows[grid.heading_row + 1 :], grid.heading_row + 1)
    passed += [row for row, cells in below if is_comment(cells) and any(map(split_number, cells[1:]))]
    grid.note("rows-left-out", "were not taken as data", sorted(passed))
    if grid.heading_row >= 0 and grid.table.delimiter == ",":
        _check_split_decimals(grid, kept, next(iter(tests)))
    return kept
