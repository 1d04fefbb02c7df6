"""The heading and the columns of a table, among its titles, blank rows and totals."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ignition.cautions import Caution
from ignition.disk import PathLike
from ignition.errors import InputError, suggest
from ignition.tables.cells import COMMON_UNITS, split_heading, split_number
from ignition.tables.reading import DELIMITERS, Row, Table, is_comment, read_tables
from ignition.tables.words import squeezed
from ignition.units.characters import plain

Found = TypeVar("Found")
_SAMPLE = 300  # rows that decide what a column holds


class MissingColumnError(InputError):
    """The table does not hold what is looked for, though another sheet may."""


@dataclass(frozen=True)
class Column:
    """`sample` holds its first filled cells."""

    index: int
    heading: str
    words: str
    unit: str
    sample: tuple[str, ...]

    def __str__(self) -> str:
        return f'"{self.heading}"' if self.heading else f"column {self.index + 1}"

    @property
    def varies(self) -> bool:
        """Whether the first cells differ at all."""
        return len(set(self.sample)) > 1

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether over half of the first cells pass a test."""
        return 2 * sum(bool(test(cell)) for cell in self.sample) > len(self.sample)


def starts_with_digit(cell: str) -> bool:
    """Whether a cell begins as a number does."""
    return bool(re.match(r"[-+.,'<>~]?[0-9]", plain(cell)))


def filled(row: Row) -> list[str]:
    """The cells of a row that are not blank."""
    return [cell for cell in row if cell.strip()]


def filled_down(cells: Iterable[str]) -> list[str]:
    """A column's cells, in which a blank repeats the one above, as under a merged cell."""
    above = ""
    return [above := cell or above for cell in cells]


class Grid:
    """A table's columns. `known(words)` says whether a heading is one that the caller looks for."""

    def __init__(self, table: Table, known: Callable[[str], object], decimal: str | None = None) -> None:
        if decimal not in (None, ".", ","):
            raise InputError(f'The decimal mark is "{decimal}". Give "." or ",".')
        self.table, self.decimal, self.known = table, decimal, known
        self.notes: list[Caution] = []
        self.heading_row, headings = self._find_heading()
        self.rows = [i for i, row in enumerate(table.rows) if "".join(row).strip() and not is_comment(row)]
        below = [table.rows[i] for i in self.rows[: 2 * _SAMPLE] if i > self.heading_row]
        units = below[0] if headings and below and not any(map(starts_with_digit, below[0])) else []
        data_rows = [row for row in below if len(filled(row)) > 1 and any(map(starts_with_digit, row))][:_SAMPLE]
        if table.delimiter not in (*DELIMITERS, None) and data_rows and len(headings) != len(data_rows[0]):
            headings = units = []  # split at spaces, they do not line up with the columns
        self.columns = []
        for index in range(min(max(map(len, [headings, *data_rows])), 500)):
            heading = " ".join("".join(headings[index : index + 1]).split())
            words, unit = split_heading(heading)
            under = plain("".join(units[index : index + 1])).strip("()[]")
            sample = tuple(filled(["".join(row[index : index + 1]).strip() for row in data_rows]))
            unit = unit or (under if COMMON_UNITS.fullmatch(under) else "")
            if heading or sample:
                self.columns.append(Column(index, heading[:60], words, unit, sample))

    def _find_heading(self) -> tuple[int, Row]:
        """The row of words that names most of the wanted columns, or else the one just above the first row of data."""
        best: tuple[tuple[int, int], int, Row] = ((0, 0), -1, [])
        data_rows = 0
        for index, row in enumerate(self.table.rows[: 10 * _SAMPLE]):
            if len(row) == 1 and is_comment(row) and self.table.delimiter not in (*DELIMITERS, None):
                row = row[0].lstrip("# ").split()
            cells = filled(row[:500])
            if any(map(split_number, cells)) or (len(cells) > 1 and re.match(r"\d+[-/:]\d", cells[0])):
                data_rows += len(cells) > 1 and not is_comment(row)
            elif len(cells) > 1:
                named = self.headings_in(cells)
                rank = named, len(cells) if named else 1
                if (rank > best[0] and (named > 1 or data_rows < 10)) or (rank >= best[0] and not data_rows):
                    best = rank, index, row
            if data_rows > 100:
                break
        return best[1:]

    def headings_in(self, row: Row) -> int:
        """How many cells of a row are headings that the caller looks for."""
        return sum(bool(self.known(split_heading(cell)[0])) for cell in row[:500])

    def cell(self, row: int, column: Column) -> str:
        """The text of one cell, which is empty past the end of its row."""
        cells = self.table.rows[row]
        return cells[column.index].strip() if column.index < len(cells) else ""

    def error(self, row: int, message: str) -> InputError:
        """An error that names a row."""
        return InputError(f"{self.table.place}, row {row + 1}: {message}")

    def missing(self, what: str, remedy: str) -> MissingColumnError:
        """The error for a column that is not there, which lists those that are."""
        found = ", ".join(map(str, self.columns[:12])) or "no columns"
        return MissingColumnError(f"{self.table.place}: no column holds {what} (found {found}). {remedy}")

    def named(self, name: str | None) -> Column | None:
        """The column that the user chose, by its heading or its number."""
        if name is None:
            return None
        for key in (lambda c: c.heading, lambda c: c.words, lambda c: str(c.index + 1)):
            if len(found := [c for c in self.columns if squeezed(key(c)) == squeezed(str(name))]) == 1:
                return found[0]
        headings = (column.heading or str(column.index + 1) for column in self.columns)
        raise MissingColumnError(
            f'{self.table.place}: "{name}" names no single column. {suggest(str(name), headings)} Or give its number.'
        )

    def only(self, candidates: Sequence[Column], what: str, flag: str) -> Column | None:
        """The one candidate. A column that never changes gives way to one that does."""
        candidates = [c for c in candidates if c.varies] or [c for c in candidates if c.sample] or candidates
        if len(candidates) > 1:
            names = " or ".join(f"{column} (number {column.index + 1})" for column in candidates[:6])
            raise InputError(f"{self.table.place}: {what} could be {names}. Choose with {flag}.")
        return candidates[0] if candidates else None

    def note(self, code: str, what: str, rows: Sequence[int]) -> None:
        """Warn, under a `code`, that these rows, if there are any, are as `what` says."""
        if rows:
            listed = ", ".join(str(row + 1) for row in rows[:8]) + (f" and {len(rows) - 8} more" if rows[8:] else "")
            self.notes.append(Caution(code, f"{self.table.place}: these rows {what}: {listed}."))


def from_one_table(path: PathLike, sheet: str | None, read: Callable[[Table], Found]) -> Found:
    """What `read` finds in a file. Of a workbook's sheets, exactly one must hold it."""
    found: dict[str, Found] = {}
    missing = []
    for table in read_tables(path, sheet):
        try:
            found[table.place] = read(table)
        except MissingColumnError as error:
            missing.append((len(table.rows), str(error)))
    if len(found) > 1:
        names = " and ".join(place.removeprefix(f"{path}, sheet ") for place in found)
        raise InputError(f"{path}: the sheets {names} each hold such a table. Choose with --sheet.")
    if not found:
        raise InputError(max(missing, default=(0, f"{path}: the workbook has no sheets. Check the file."))[1])
    return found.popitem()[1]
