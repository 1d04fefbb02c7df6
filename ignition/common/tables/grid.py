"""The heading and the columns of a table, among its titles, blank rows and totals."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ignition.common.cautions import Caution
from ignition.common.errors import AmbiguousInputError, InputError, suggest
from ignition.common.tables.cells import COMMON_UNITS, split_heading, split_number, temperature_unit_in
from ignition.common.tables.frames import TableSource, frame_table, is_frame
from ignition.common.tables.reading import DELIMITERS, Row, Sheet, is_comment, read_tables
from ignition.common.tables.words import is_missing, squeezed
from ignition.common.units.characters import LONGEST, plain

Found = TypeVar("Found")
_SAMPLE = 300  # rows that decide what a column holds


class MissingColumnError(InputError):
    """The table does not hold what is looked for, though another sheet may."""


@dataclass(frozen=True)
class Column:
    """`sample` holds its first filled cells. `label` is all that heads it, with any unit or format beneath."""

    index: int
    heading: str
    words: str
    unit: str
    sample: tuple[str, ...]
    label: str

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


def count_known(row: Row, known: Callable[[str], object]) -> int:
    """How many cells of a row are headings whose words are `known`."""
    return sum(bool(known(split_heading(cell)[0])) for cell in row[:500])


def _ends_in_a_name(heading: str, headings: Row) -> bool:
    """Whether a heading's last letter is no unit: as in "Type K", or in "Oven C" beside "Oven B"."""
    if re.search(r"(?i)(\btype?|thermocouple)[ _-]*[jkt]\)?$", heading):
        return True
    if not re.search(r"[ _][A-Z]$", heading):
        return False
    neighbours = {heading[:-1] + chr(ord(heading[-1]) + step) for step in (-1, 1)}
    return any(other.strip() in neighbours for other in headings[:500])


def _column(index: int, head: "Head", sample: list[Row]) -> Column:
    def cell(row: Row) -> str:
        return " ".join("".join(row[index : index + 1]).split())

    heading = cell(head.headings)
    words, unit = (heading, "") if _ends_in_a_name(heading, head.headings) else split_heading(heading)
    under = plain(cell(head.units)).strip("()[]")
    unit = unit or temperature_unit_in(f"({under})", whole=True) or (under if COMMON_UNITS.fullmatch(under) else "")
    cells = tuple(text for row in sample if (text := cell(row)) and not is_missing(text))
    label = plain(f"{heading[:LONGEST]} {under[:LONGEST]} {cell(head.more_words)[:LONGEST]}")
    return Column(index, heading[:60], f"{words} {cell(head.more_words)}".strip(), unit, cells, label)


def filled_down(cells: Iterable[str]) -> list[str]:
    """A column's cells, in which a blank repeats the one above, as under a merged cell."""
    above = ""
    return [above := cell or above for cell in cells]


@dataclass(frozen=True)
class Head:
    """The `headings`, which stand in `row` or above it, with any `units` and `more_words` from the rows beneath."""

    row: int
    headings: Row
    units: Row = field(default_factory=list)
    more_words: Row = field(default_factory=list)


class Grid:
    """A table's columns. `known(words)` says whether a heading is one that the caller looks for.

    The `head` and the `rows` under it are found here, unless the caller has found them.
    """

    def __init__(
        self,
        table: Sheet,
        known: Callable[[str], object],
        decimal: str | None = None,
        head: Head | None = None,
        rows: list[int] | None = None,
    ) -> None:
        if decimal not in (None, ".", ","):
            raise InputError(f'The decimal mark is "{decimal}". Give "." or ",".')
        self.table, self.decimal, self.known = table, decimal, known
        self.notes: list[Caution] = []
        self.rows = rows or [i for i, row in enumerate(table.rows) if "".join(row).strip() and not is_comment(row)]
        self.heading_row, headings = (head.row, head.headings) if head else self._find_heading()
        below = [table.rows[i] for i in self.rows[: 2 * _SAMPLE] if i > self.heading_row]
        sample = [row for row in below if rows or (len(filled(row)) > 1 and any(map(starts_with_digit, row)))][:_SAMPLE]
        if head is None:
            has_units = headings and below and not any(map(starts_with_digit, below[0]))
            head = Head(self.heading_row, headings, below[0] if has_units else [])
            if table.delimiter not in (*DELIMITERS, None) and sample and len(headings) != len(sample[0]):
                head = Head(self.heading_row, [])  # split at spaces, they do not line up with the columns
        width = min(max(map(len, [head.headings, *sample])), 500)
        columns = (_column(index, head, sample) for index in range(width))
        self.columns = [column for column in columns if column.heading or column.sample]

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
        return count_known(row, self.known)

    def cell(self, row: int, column: Column) -> str:
        """The text of one cell, which is empty past the end of its row, and where it says NA or the like."""
        cells = self.table.rows[row]
        text = cells[column.index].strip() if column.index < len(cells) else ""
        return "" if is_missing(text) else text

    def cells(self, rows: Iterable[int], column: Column) -> list[str]:
        """What `cell` gives for each of these rows."""
        index, table = column.index, self.table.rows
        texts = [table[row][index].strip() if index < len(table[row]) else "" for row in rows]
        missing = set(filter(is_missing, set(texts)))
        return ["" if text in missing else text for text in texts] if missing else texts

    def says_missing(self, row: int, column: Column) -> bool:
        """Whether a cell says NA or the like, which a blank one does not."""
        return is_missing("".join(self.table.rows[row][column.index : column.index + 1]).strip())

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

    def name_of(self, column: Column) -> str:
        """What a user would give to choose a column: its heading if that is its own, or else its number."""
        alike = [other for other in self.columns if squeezed(other.heading) == squeezed(column.heading)]
        return column.heading if column.heading and len(alike) == 1 else str(column.index + 1)

    def doubt(self, candidates: Sequence[Column], what: str, option: str) -> AmbiguousInputError:
        """The refusal to choose among columns."""
        names = " or ".join(map(str, candidates[:6]))
        return AmbiguousInputError(
            f"{self.table.place}: {what} could be {names}.", option, list(map(self.name_of, candidates))
        )

    def one_of(self, candidates: Sequence[Column], what: str, option: str) -> Column | None:
        """The one candidate, or None if there is none. Between several, the user must choose with `option`."""
        if len(candidates) > 1:
            raise self.doubt(candidates, what, option)
        return candidates[0] if candidates else None

    def only(self, candidates: Sequence[Column], what: str, option: str) -> Column | None:
        """The one candidate, where a column that never changes gives way to one that does."""
        likeliest = [c for c in candidates if c.varies] or [c for c in candidates if c.sample] or candidates
        return self.one_of(likeliest, what, option)

    def note(self, code: str, what: str, rows: Sequence[int]) -> None:
        """Warn, under a `code`, that these rows, if there are any, are as `what` says."""
        if rows:
            listed = ", ".join(str(row + 1) for row in rows[:8]) + (f" and {len(rows) - 8} more" if rows[8:] else "")
            self.notes.append(Caution(code, f"{self.table.place}: these rows {what}: {listed}."))


def from_one_table(
    path: TableSource, sheet: str | None, read: Callable[[Sheet], Found], encoding: str | None = None
) -> Found:
    """What `read` finds in a file or a data frame. Of a workbook's sheets, exactly one must hold it."""
    if not isinstance(path, str | os.PathLike):
        if not is_frame(path):
            raise InputError(f"A {type(path).__name__} cannot be read. Give a file's name, or a data frame.")
        return read(frame_table(path))
    found: dict[str, Found | InputError] = {}
    missing = []
    for table in read_tables(path, sheet, encoding):
        try:
            found[table.place] = read(table)
        except MissingColumnError as error:
            missing.append((len(table.rows), error.message.template))
        except InputError as error:  # it matters only once this is known to be the sheet
            found[table.place] = error
    if len(found) > 1:
        names = [place.removeprefix(f"{path}, sheet ") for place in found]
        question = f"{path}: the sheets {' and '.join(names)} each hold such a table."
        raise AmbiguousInputError(question, "sheet", [name[1:-1] for name in names])
    if not found:
        raise InputError(max(missing, default=(0, f"{path}: the workbook has no sheets. Check the file."))[1])
    if isinstance(only := found.popitem()[1], InputError):
        raise only
    return only
