"""A text file or a workbook, as rows of text cells."""

import csv
import hashlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

from ignition.common.disk import MEGABYTE, PathLike, read_bytes
from ignition.common.errors import InputError, suggest
from ignition.common.tables.cells import COMMON_UNITS, split_number
from ignition.common.tables.dates import is_moment
from ignition.common.tables.encodings import BYTE_ORDER_MARK, decode
from ignition.common.tables.formats import scale_and_unit
from ignition.common.tables.words import NO_GO, OUTCOMES, squeezed
from ignition.common.units.characters import plain

MOST_MEGABYTES = 50
MOST_ROWS = 1_000_000
_HEADROOM = 100  # rows of titles and headings, which do not count towards the limit
_MOST_COLUMNS = 16_384
_GAPS, _SPACES = "  ", " "
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")  # 1.125, which beside a typed "2,5" would be 1125
DELIMITERS = ("\t", ";", "|", ",")

Row = list[str]


@dataclass(frozen=True)
class Sheet:
    """`rows[i]` is what a spreadsheet shows as row i + 1. A workbook's sheet has no `delimiter` or `encoding`."""

    path: Path | None
    place: str
    rows: list[Row]
    checksum: str
    delimiter: str | None = None
    encoding: str | None = None
    prefix: str = ""  # the byte-order mark, if any
    newline: str = "\n"
    uncalculated: frozenset[tuple[int, int]] = frozenset()  # the row and column of each formula with no saved value


def is_comment(row: Row) -> bool:
    """A line that starts with #, other than a shot number such as #3 or a spreadsheet's #N/A."""
    return bool(row) and row[0].lstrip().startswith("#") and not re.fullmatch(r"#\d.*|#[A-Z/0]+[!?]|#N/A|##+", row[0])


def too_many_rows(place: object) -> InputError:
    """The error for a table past the limit of rows."""
    return InputError(
        f"{place}: the table is past the limit of {MOST_ROWS:,} rows. Thin the readings, or group like shots."
    )


def collected(rows: Iterable[Row], place: object) -> list[Row]:
    """The rows, with like cells shared to save memory."""
    seen: dict[str, str] = {}
    kept = []
    for row in rows:
        if len(row) > _MOST_COLUMNS:
            raise InputError(f"{place}: a row is past the limit of {_MOST_COLUMNS:,} columns. Give one shot a row.")
        kept.append(list(map(seen.setdefault, row, row)))
        if len(kept) > MOST_ROWS + _HEADROOM and any(row):
            raise too_many_rows(place)
    return kept


def _words(line: str) -> Row:
    """Split at spaces, but keep "no fire", "25 cm" and "Height (cm)" whole."""
    cells: Row = []
    for word in re.findall(r'"[^"]*"|\S+', line):
        joins = cells and (
            word[0] in "(["
            or squeezed(cells[-1] + word).removesuffix("s") in NO_GO
            or (
                COMMON_UNITS.fullmatch(plain(word))
                and squeezed(word) not in OUTCOMES
                and (word[1:] or split_number(cells[-1]))
            )
        )
        cells[-1:] = [f"{cells[-1]} {word}"] if joins else [*cells[-1:], word.strip('"')]
    return cells


def _split(lines: Iterable[str], delimiter: str, whole_lines: bool) -> Iterator[Row]:
    if delimiter in (_GAPS, _SPACES):
        for line in map(str.strip, lines):
            yield [line] if line.startswith("# ") else re.split(r"\s{2,}", line) if delimiter == _GAPS else _words(line)
    elif whole_lines:
        for line in lines:
            yield next(csv.reader([line.rstrip("\r\n")], delimiter=delimiter, skipinitialspace=True), [])
    else:
        yield from csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _is_data(row: Row) -> bool:
    cells = [cell for cell in row[:200] if cell.strip()]
    return len(cells) > 1 and any(map(split_number, cells))


def _holds_several(cell: str) -> bool:
    """Whether a cell looks like several values that were not split apart."""
    is_run_together = re.match(r"\s*[\d.,]+(\s*[\t;|]|,[^\d]|\s+\S+$|\.\d+,)", cell)
    return bool(is_run_together) and not split_number(cell) and not is_moment(cell)


def _delimiter(lines: list[str]) -> str:
    if lines and (declared := re.fullmatch(r'"?sep=([^\w"\s]|\t)"?\s*', lines[0])):
        return declared[1]

    def score(delimiter: str) -> float:
        rows = [row for row in _split(lines, delimiter, whole_lines=True) if not is_comment(row)]
        data_rows = [row for row in rows if _is_data(row)]
        unsplit = sum(any(map(_holds_several, row)) for row in data_rows)
        uneven = delimiter == _GAPS and any(len(a) != len(b) for a, b in pairwise(data_rows))
        first = next((index for index, row in enumerate(rows) if _is_data(row)), 0)
        headed = first > 0 and delimiter in DELIMITERS and len(rows[first - 1]) == len(rows[first]) > 2
        splits_words = bool(rows) and not data_rows and len(rows[-1]) > 1
        return len(data_rows) + headed + splits_words / 4 - (unsplit + uneven) / 2

    def weighted(delimiter: str) -> float:
        return score(delimiter) * (1.5 if delimiter == "\t" else 1)  # spaces would split a long preamble's words too

    return max((*DELIMITERS, _GAPS, _SPACES), key=weighted)


def _swallows_rows(rows: list[Row], delimiter: str) -> bool:
    """Whether a stray quotation mark has run several rows into one cell."""
    inner = (line for row in rows for cell in row if "\n" in cell or "\r" in cell for line in cell.splitlines()[1:])
    return any(_is_data(line.split(delimiter)) for line in inner)


def text_table(data: bytes, path: PathLike, encoding: str | None = None) -> Sheet:
    """The table in the bytes of a text file."""
    text, encoding = decode(data, path, encoding)
    prefix = BYTE_ORDER_MARK if text.startswith(BYTE_ORDER_MARK) else ""
    text = text.lstrip(BYTE_ORDER_MARK).replace("，", ",").replace("；", ";").rstrip("\r\n")
    newline = found[0] if (found := re.search("\r\n|\r|\n", text)) else "\n"
    if text.count(newline) > 2 * MOST_ROWS:
        raise too_many_rows(path)

    def lines() -> Iterator[str]:
        return io.StringIO(text, newline="")

    delimiter = _delimiter([line[:2000] for line in islice(filter(str.strip, lines()), 300)])
    try:
        try:
            rows = collected(_split(lines(), delimiter, whole_lines=False), path)
            stray_quote = '"' in text and _swallows_rows(rows, delimiter)
        except csv.Error:
            stray_quote = True
        if stray_quote:
            rows = collected(_split(lines(), delimiter, whole_lines=True), path)
    except csv.Error as error:
        raise InputError(f"{path}: this is not a table ({error}). Save it as CSV or .xlsx.") from None
    checksum = hashlib.sha256(data).hexdigest()
    return Sheet(Path(path), str(path), rows, checksum, delimiter, encoding, prefix, newline)


def cell_text(value: object) -> str:
    """A value from a workbook or a data frame, as a text file would hold it."""
    if str(value) in ("nan", "NaT", "<NA>") and not isinstance(value, str):
        return ""
    if isinstance(value, timedelta):
        sign = "-" if value < timedelta(0) else ""
        minutes, seconds = divmod(round(abs(value).total_seconds(), 6), 60)
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".removesuffix(".000000")
    if isinstance(value, float):
        text = f"{value:.15g}"
        return f"{text}0" if _LIKE_THOUSANDS.fullmatch(text) else text
    return "" if value is None else str(value)


def _shown(cell: Any) -> str:
    """A workbook's cell with the scale and the unit that it is shown with, but not rounded."""
    if type(cell.value) not in (int, float):
        return cell_text(cell.value)
    scale, unit = scale_and_unit(cell.value, cell.number_format or "")
    return f"{cell_text(cell.value if scale == 1 else cell.value * scale)} {unit}".strip()


def _cells(page: Any) -> Iterator[Any]:
    page.reset_dimensions()  # some programs store a wrong extent
    return islice(page.iter_rows(), 2 * MOST_ROWS)


def _uncalculated(values: Any, formulas: Any, is_stale: bool) -> frozenset[tuple[int, int]]:
    """The formulas with no saved value. A workbook that `is_stale` has a zero in place of each."""
    return frozenset(
        (formula.row - 1, formula.column - 1)
        for rows in zip(_cells(values), _cells(formulas), strict=True)
        for cell, formula in zip(*rows, strict=True)
        if formula.data_type == "f" and cell.data_type == "n" and (cell.value is None or (is_stale and cell.value == 0))
    )


def _sheets(data: bytes, path: PathLike, sheet: str | None, checksum: str) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(entry.file_size for entry in archive.infolist()) > MOST_MEGABYTES * MEGABYTE:
        raise InputError(f"{path}: unpacked, the workbook is past the limit of {MOST_MEGABYTES} MB. Save it as CSV.")
    from openpyxl import load_workbook

    def holds(pattern: bytes) -> bool:
        return any(re.search(pattern, archive.read(name)) for name in archive.namelist() if name.endswith(".xml"))

    pages = {page.title: page for page in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets}
    if sheet is not None and sheet not in pages:
        raise InputError(f'{path}: there is no sheet "{sheet}". {suggest(sheet, pages)}')
    formulas = load_workbook(io.BytesIO(data), read_only=True) if holds(rb"<(\w+:)?f[ >/]") else None
    is_stale = formulas is not None and holds(rb'fullCalcOnLoad="(1|true)"')
    tables = []
    for title in pages if sheet is None else [sheet]:
        place = f'{path}, sheet "{title}"'
        rows = collected((list(map(_shown, row)) for row in _cells(pages[title])), place)
        blanks = frozenset() if formulas is None else _uncalculated(pages[title], formulas[title], is_stale)
        for row, column in blanks:
            rows[row][column] = ""
        tables.append(Sheet(Path(path), place, rows, checksum, uncalculated=blanks))
    return tables


def read_tables(path: PathLike, sheet: str | None = None, encoding: str | None = None) -> list[Sheet]:
    """A text file's one table, or a workbook's sheets. The content decides which it is, whatever the name."""
    data = read_bytes(path, MOST_MEGABYTES)
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return [text_table(data, path, encoding)]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that openpyxl would not write back
            return _sheets(data, path, sheet, hashlib.sha256(data).hexdigest())
    except InputError:
        raise
    except Exception:  # zip, XML and openpyxl errors have no common base
        raise InputError(
            f"{path}: this is not an .xlsx workbook that can be read. It may be an .xls or .ods file, locked with a "
            "password, or damaged. Save it as .xlsx or CSV."
        ) from None


def table_bytes(table: Sheet, rows: list[Row]) -> bytes:
    """`rows` in the delimiter, line ends and encoding of a text table."""
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=table.delimiter or ",", lineterminator=table.newline).writerows(rows)
    try:
        return (table.prefix + text.getvalue()).encode(table.encoding or "utf-8")
    except UnicodeEncodeError:  # new text that the old encoding lacks
        return text.getvalue().encode("utf-8-sig")
