"""The heading and the records of a table, among its titles, blank rows and totals."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ignition.errors import InputError, located, suggest
from ignition.files.cells import COMMON_UNITS, decimal_mark, split_heading, split_number, to_float
from ignition.files.disk import PathLike
from ignition.files.tables import DELIMITERS, MOST_ROWS, Row, Table, is_comment, read_tables, too_many_rows
from ignition.files.units import Measure, Unit, plain, unit_in
from ignition.files.words import OUTCOMES, SUMMARY_WORDS, mentions, squeezed
from ignition.numerics.arrays import Floats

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

    def mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in self.sample) > len(self.sample)


def _starts_with_digit(cell: str) -> bool:
    return bool(re.match(r"[-+.,'<>~]?[0-9]", plain(cell)))


def _filled(row: Row) -> list[str]:
    return [cell for cell in row if cell.strip()]


class Grid:
    """A table's columns. `known(words)` says whether a heading is one that the caller looks for."""

    def __init__(self, table: Table, known: Callable[[str], object], decimal: str | None = None) -> None:
        if decimal not in (None, ".", ","):
            raise InputError(f'The decimal mark is "{decimal}". Give "." or ",".')
        self.table, self.decimal = table, decimal
        self.notes: list[str] = []
        self.heading_row, headings = self._find_heading(known)
        self._rows = [i for i, row in enumerate(table.rows) if "".join(row).strip() and not is_comment(row)]
        below = [table.rows[i] for i in self._rows[: 2 * _SAMPLE] if i > self.heading_row]
        units = below[0] if headings and below and not any(map(_starts_with_digit, below[0])) else []
        records = [row for row in below if len(_filled(row)) > 1 and any(map(_starts_with_digit, row))][:_SAMPLE]
        if table.delimiter not in (*DELIMITERS, None) and records and len(headings) != len(records[0]):
            headings = units = []  # split at spaces, they do not line up with the columns
        self.columns = []
        for index in range(min(max(map(len, [headings, *records])), 500)):
            heading = " ".join("".join(headings[index : index + 1]).split())
            words, unit = split_heading(heading)
            under = plain("".join(units[index : index + 1])).strip("()[]")
            sample = tuple(_filled(["".join(row[index : index + 1]).strip() for row in records]))
            unit = unit or (under if COMMON_UNITS.fullmatch(under) else "")
            if heading or sample:
                self.columns.append(Column(index, heading[:60], words, unit, sample))

    def _find_heading(self, known: Callable[[str], object]) -> tuple[int, Row]:
        """The row of words that names most of the wanted columns, or else the one just above the first record."""
        best: tuple[tuple[int, int], int, Row] = ((0, 0), -1, [])
        records = 0
        for index, row in enumerate(self.table.rows[: 10 * _SAMPLE]):
            if len(row) == 1 and is_comment(row) and self.table.delimiter not in (*DELIMITERS, None):
                row = row[0].lstrip("# ").split()
            cells = _filled(row[:500])
            if any(map(split_number, cells)) or (len(cells) > 1 and re.match(r"\d+[-/:]\d", cells[0])):
                records += len(cells) > 1 and not is_comment(row)
            elif len(cells) > 1:
                named = sum(bool(known(split_heading(cell)[0])) for cell in cells)
                rank = named, len(cells) if named else 1
                if (rank > best[0] and (named > 1 or records < 10)) or (rank >= best[0] and not records):
                    best = rank, index, row
            if records > 100:
                break
        return best[1:]

    def cell(self, row: int, column: Column) -> str:
        cells = self.table.rows[row]
        return cells[column.index].strip() if column.index < len(cells) else ""

    def error(self, row: int, message: str) -> InputError:
        return InputError(f"{self.table.place}, row {row + 1}: {message}")

    def missing(self, what: str, remedy: str) -> MissingColumnError:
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
        if len(candidates) > 1:
            names = " or ".join(f"{column} (number {column.index + 1})" for column in candidates[:6])
            raise InputError(f"{self.table.place}: {what} could be {names}. Choose with {flag}.")
        return candidates[0] if candidates else None

    def records(self, tests: Mapping[Column, Callable[[str], object]]) -> list[int]:
        """The rows that hold data, given a test of each column's cells. A doubtful row is kept, to be refused later."""
        kept: list[int] = []
        words: list[int] = []
        heading = self.table.rows[self.heading_row] if self.heading_row >= 0 else None
        for row in self._rows:
            valid, cells = [test(self.cell(row, column)) for column, test in tests.items()], self.table.rows[row]
            if row < self.heading_row and all(valid):
                raise self.error(row, "this looks like data, but it stands above the heading. Move it, or remove it.")
            if row <= self.heading_row:
                continue
            if all(valid):
                is_data = not (cells[0][:1].isalpha() and re.fullmatch(SUMMARY_WORDS, squeezed(cells[0])))
            elif len(_filled(cells)) == 1:
                is_data = any(_starts_with_digit(self.cell(row, column)) for column in tests) and bool(kept)
            else:
                is_data = cells != heading and not self._is_words(row, tests, any(valid), bool(kept))
            if is_data or kept:
                (kept if is_data else words).append(row)
        if len(kept) > MOST_ROWS:
            raise too_many_rows(self.table.place)
        self.note("hold no data and were passed over", words)
        if heading and self.table.delimiter == ",":
            self._check_split_decimals(kept, next(iter(tests)), len(heading))
        return kept

    def _is_words(self, row: int, columns: Iterable[Column], partly_valid: bool, started: bool) -> bool:
        """Whether a row is a title, a line of units or a total."""
        first, chosen = _filled(self.table.rows[row])[0], [self.cell(row, column) for column in columns]
        if mentions(first, SUMMARY_WORDS) and not _starts_with_digit(first):
            return True
        if not started and not _starts_with_digit(first):
            return not any(squeezed(cell) in OUTCOMES - {"-"} for cell in chosen)
        return not partly_valid and not any(map(_starts_with_digit, [first, *chosen]))

    def _check_split_decimals(self, rows: list[int], column: Column, width: int) -> None:
        for row in rows:
            cells = self.table.rows[row]
            if len(cells) > width and (squeezed(cells[width]) in OUTCOMES or split_number(cells[width])):
                pair = ",".join(cells[column.index : column.index + 2])
                if re.fullmatch(r"-?\d+,\d+", pair):
                    remedy = "Use a decimal point, or give every column a heading."
                    raise self.error(
                        row, f'there are more cells than headings, so "{pair}" may be one number. {remedy}'
                    )

    def note(self, what: str, rows: Sequence[int]) -> None:
        if rows:
            listed = ", ".join(str(row + 1) for row in rows[:8]) + (f" and {len(rows) - 8} more" if rows[8:] else "")
            self.notes.append(f"{self.table.place}: these rows {what}: {listed}.")

    def numbers(self, rows: Sequence[int], column: Column, what: str, ungrouped: bool = False) -> tuple[Floats, str]:
        """A column's values, and their unit: the heading's, or else the commonest in the cells.

        Numbers known to be `ungrouped` have no thousands separator, so that either mark is a decimal one.
        """
        cells = [self.cell(row, column) for row in rows]
        parts = {}
        for cell in dict.fromkeys(cells):
            if (found := split_number(cell)) is None:
                problem = f'"{cell[:60]}" is not a number' if cell else "is empty"
                raise self.error(rows[cells.index(cell)], f"the {what} {problem}. Correct the cell, or remove the row.")
            parts[cell] = found
        mark, written = self.decimal, {digits for digits, _, _ in parts.values()}
        with located(f"{self.table.place}, {column}"):
            mark = mark or (None if ungrouped else decimal_mark(written, self.table.delimiter))
        units = Counter(unit for _, _, unit in parts.values() if unit)
        unit = column.unit or (units.most_common(1)[0][0] if units else "")
        values = {}
        for cell, (digits, exponent, own) in parts.items():
            value = to_float(digits, exponent, mark or ("," if "," in digits else "."))
            conversion = unit_in(own or unit, unit)
            lone = not column.unit and units[own] == 1 and len(parts) > 3 and not COMMON_UNITS.fullmatch(own)
            if not conversion or lone or not abs(value) < 1e150 or (not own and not column.unit and len(units) > 1):
                others = f"in {unit}" if unit and not lone else "plain numbers"
                raise self.error(
                    rows[cells.index(cell)],
                    f'the {what} "{cell}" does not go with the others, which are {others}. Correct the cell.',
                )
            values[cell] = value * conversion.scale + conversion.offset
        return np.array([values[cell] for cell in cells]), unit

    def quantities(
        self, rows: Sequence[int], column: Column, measure: Measure, unit: str | None, flag: str
    ) -> tuple[Floats, Unit]:
        """A column's values in SI. `unit` is the user's, and must not contradict the file's."""
        values, own = self.numbers(rows, column, measure.name)
        with located(f"{self.table.place}, {column}"):
            found = measure.agreed_unit(own, unit, flag)
        values = found.to_si(values)
        if measure.sign == "positive" and np.any(odd := values <= 0):
            row = rows[int(odd.argmax())]
            raise self.error(
                row, f'the {measure.name} "{self.cell(row, column)}" is not above 0 {measure.si}. Correct it.'
            )
        return values, found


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
