"""A series of readings, as loggers and instruments write one: a body of like rows, with metadata above and below.

The body is found by its content, and its heading is what stands above it.
"""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from ignition.common.tables.cells import COMMON_UNITS, split_number, temperature_unit_in, to_float
from ignition.common.tables.dates import is_moment
from ignition.common.tables.grid import Column, Grid, Head, MissingColumnError, count_known, filled
from ignition.common.tables.reading import DELIMITERS, MOST_ROWS, Row, Sheet, is_comment, too_many_rows
from ignition.common.tables.words import SUMMARY_WORDS, mentions, squeezed
from ignition.common.units.characters import plain

SETTING_WORDS = (  # what a temperature should be, and not what it was
    r"(t|temp\w*)?(set(ting|point|pt|p|val\w*)?s?|sp|sv|soll\w*|target\w*|prog(ram\w*)?|lim(it\w*)?)(temp\w*)?"
    r"|preset|wsp|tgt|aim|goal|nominal|desired|demand\w*|command\w*|cmd|request\w*|required|planned|schedule\w*"
    r"|profile|recipe|thermostat|alarm\w*|alert\w*|warn\w*|threshold\w*|trip|cut ?(off|out)|bound|spec|[ul][cs]l"
    r"|allow\w*|permi[st]\w*|toleran\w*|ziel\w*|vorgabe\w*|\w*grenz\w*|consign[ea]|cible|seuil|objetivo|límite"
    r"|设定|設定|设置|目标|目標|程序|[上下]限|报警|警報|уставк\w*|задан\w*"
)
_SEARCHED = 2000  # rows in which the body must begin
_HEAD_ROWS = 4
_PLAIN_NUMBER = re.compile(r" *-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?").fullmatch  # a short cut, for long files


@dataclass(frozen=True)
class Series:
    """The `rows` of the readings, the `metadata` around them, and the row at which any other table begins."""

    grid: Grid
    rows: list[int]
    metadata: list[Row]
    next_table: int | None
    head: Head

    def described(self, column: Column) -> str:
        """What the metadata say of a column: each cell that begins with its heading, or the value of such a label."""
        label = re.compile(rf"#*\s*{re.escape(column.words)}(:|\s+(?i:units?)\b:?)")
        words = []
        for row, below in pairwise([*self.metadata, []]):
            for index, cell in enumerate(row[:500]):
                if column.words and label.fullmatch(cell.strip()):
                    words += [f"({value})" for value in (*row[index + 1 : index + 2], *below[index : index + 1])]
                elif column.words and label.match(cell):
                    words.append(cell)
        return " ".join(words)


@lru_cache(maxsize=4096)
def _is_value(cell: str) -> bool:
    return bool(_PLAIN_NUMBER(cell) or split_number(cell.strip()) or is_moment(cell))


def _signature(row: Row) -> frozenset[int]:
    """The places of a row's numbers and dates."""
    return frozenset() if is_comment(row) else frozenset(i for i, cell in enumerate(row[:500]) if _is_value(cell))


def _no_readings(table: Sheet) -> MissingColumnError:
    return MissingColumnError(f"{table.place}: no row holds a time and a reading. Check that it is the right file.")


def _body(table: Sheet) -> tuple[int, frozenset[int]]:
    """The first row that is like most rows, and their signature."""
    top = next((index for index, row in enumerate(table.rows) if row), 0)
    signatures = [_signature(row) for row in table.rows[top : top + _SEARCHED]]
    counts = Counter(signature for signature in signatures if len(signature) > 1)
    if not counts:
        raise _no_readings(table)
    usual = max(counts, key=lambda signature: counts[signature] * len(signature))

    def is_like(signature: frozenset[int]) -> bool:
        return min(usual) in signature and len(signature & usual) >= max(2, 0.55 * len(signature | usual))

    start = next(index for index, signature in enumerate(signatures) if is_like(signature))
    while start and min(usual) in (above := signatures[start - 1]) and len(above) > 1 and above <= usual:
        start -= 1  # some channels had not yet begun
    return top + start, usual


def _cells(row: Row, table: Sheet, width: int) -> Row:
    """A row of the head, lined up with the columns. Split at spaces, a row of units lacks its blanks on the left."""
    if table.delimiter in (*DELIMITERS, None):
        return row
    text = " ".join(row).lstrip("# ")
    if re.fullmatch(r"(\s*[(\[][^()\[\]]*[)\]])+", text):
        units = re.findall(r"[(\[][^()\[\]]*[)\]]", text)
        return [""] * (width - len(units)) + units
    return next((cells for cells in (row, text.split()) if len(cells) == width), [])


def _numbered_legend(rows: list[Row], width: int) -> Row:
    """Headings given one a line, as "Sig1, Time" and "Sig2, Temperature"."""
    legends: dict[str, dict[int, str]] = {}
    for row in rows:
        if len(row) > 1 and (found := re.fullmatch(r"([^\W\d]+) ?(\d\d?):?", row[0].strip())):
            legends.setdefault(found[1], {})[int(found[2])] = row[1]
    whole = (legend for legend in legends.values() if sorted(legend) == list(range(1, width + 1)))
    return next(([legend[place] for place in sorted(legend)] for legend in whole), [])


def _is_wrapped(upper: Row, lower: Row, usual: frozenset[int]) -> bool:
    """Whether two rows are one of headings: the upper heads every column of readings, and the lower only some."""

    def heads_all(cells: Row) -> bool:
        return all(filled(cells[place : place + 1]) for place in usual)

    return len(upper) == len(lower) and heads_all(upper) and not heads_all(lower)


def _head(table: Sheet, start: int, usual: frozenset[int], known: Callable[[str], object]) -> Head:
    """Of the rows of words just above the body, the one that names most columns. Those under it give the units."""
    width = len(table.rows[start])
    above: list[tuple[int, Row]] = []
    for index in range(start - 1, max(start - 20, -1), -1):
        cells = _cells(table.rows[index], table, width)
        values = sum(map(_is_value, cells[:500]))
        heads_an_index = len(cells) == width == 2 and not cells[0] and bool(cells[1]) and not values  # as pandas writes
        if heads_an_index or (len(filled(cells)) > max(1, 3 * values) and len(cells) > min(max(usual), 0.6 * width)):
            above.append((index, cells))
        elif above and filled(table.rows[index]):
            break
    legend = _numbered_legend(table.rows[:start], width)
    if not (above := above[:_HEAD_ROWS]) or count_known(legend, known) > 1:
        return Head(start - 1, legend)

    def rank(pair: tuple[int, Row]) -> tuple[int, bool]:
        return count_known(pair[1], known), not _is_units(pair[1])

    index, headings = max(above, key=rank)
    under = [cells for row, cells in reversed(above) if row > index]
    units = next((cells for cells in under if _is_units(cells)), [])
    upper = dict(above).get(index - 1, [])
    if _is_wrapped(upper, headings, usual) and rank((index - 1, upper))[0]:
        index, headings = index - 1, [" ".join(lines) for lines in zip(upper, headings, strict=True)]
    return Head(index, headings, units, more_words=next((cells for cells in under if cells is not units), []))


def _is_units(cells: Row) -> bool:
    """Whether some cells are units alone, which no row of headings has."""
    bare = [plain(cell).strip("()[]") for cell in filled(cells[:500])]
    units = sum(bool(COMMON_UNITS.fullmatch(cell) or temperature_unit_in(f"({cell})", whole=True)) for cell in bare)
    return 6 * units >= len(bare) > 0 and not any(
        squeezed(cell) in ("time", "year", "date", "temperature") for cell in bare
    )


def _number(cell: str) -> float | None:
    found = split_number(cell.strip())
    return to_float(found[0], found[1], ".") if found else None


def _only_ends_early(short: Row, whole: Row) -> bool:
    """Whether the last cell of a short row plainly stands in its own column, to judge by a whole row near it."""
    last = max(place for place, cell in enumerate(short) if cell.strip())
    value, own = _number(short[last]), _number(whole[last])
    others = [other for other in map(_number, whole[last + 1 :]) if other is not None]
    if value is None or own is None:
        return value is None and own is None
    return all(3 * abs(value - own) < abs(value - other) for other in others)


def check_none_shifted(grid: Grid, rows: list[int], column: Column) -> None:
    """Refuse a row that lacks a cell, if that may have moved another column's number into this one."""
    table = grid.table.rows
    if grid.table.delimiter is None or not rows:  # the cells of a sheet keep their places
        return
    usual = Counter(len(table[row]) for row in rows).most_common(1)[0][0]
    width = max([usual, *(other.index + 1 for other in grid.columns if other.mostly(split_number))])
    whole = [row for row in rows if len(table[row]) >= width]
    for row in rows:
        if whole and len(table[row]) < width:
            near = whole[max(bisect(whole, row) - 1, 0)]
            if not _only_ends_early(table[row], table[near]):
                raise grid.error(
                    row,
                    f'it has {len(table[row])} cells where others have {width}, so "{grid.cell(row, column)[:60]}" may '
                    f"not belong under {column}. Put an empty cell where a reading is missing, or remove such rows.",
                )


def _heads_a_table(row: Row, table: Sheet, head: Head, known: Callable[[str], object]) -> bool:
    """Whether a row among the readings holds new headings, or new units."""
    if any(map(_is_value, row[:500])):
        return False
    return count_known(row, known) > 1 or bool(head.units and _is_units(_cells(row, table, len(head.units))))


def read_series(table: Sheet, known: Callable[[str], object], decimal: str | None, head: Head | None = None) -> Series:
    """Find the readings in a table. `known` is as in `Grid`, and `head` is for a format that has none of its own."""
    start, usual = _body(table)
    head = head or _head(table, start, usual, known)
    places = sorted(usual)[:3]
    first_head = table.rows[head.row : start] if head.row >= 0 else []
    rows: list[int] = []
    others: list[int] = []
    next_table = None
    for index, row in enumerate(table.rows[start:], start):
        values = [place for place in places if place < len(row) and _is_value(row[place])]
        is_summary = not _is_value(row[0]) and mentions(row[0], SUMMARY_WORDS) if row else False
        has_readings = (places[0] in values or len(values) > 1) and len(filled(row)) > 1
        if has_readings and not (is_summary or is_comment(row)):
            rows.append(index)
        elif filled(row) and row not in first_head:
            others.append(index)
            if _heads_a_table(row, table, head, known):
                next_table = index
                break
    if not rows:
        raise _no_readings(table)
    if len(rows) > MOST_ROWS:
        raise too_many_rows(table.place)
    grid = Grid(table, known, decimal, head, rows)
    grid.note("rows-left-out", "were not taken as readings", [row for row in others if row < rows[-1]])
    outside = [*table.rows[:start], *table.rows[rows[-1] + 1 :][:200]]
    headings = first_head[:1] if head.headings else []
    metadata = [row for row in outside if filled(row) and row not in headings]
    return Series(grid, rows, metadata, next_table, head)
