"""The columns that split a log's shots into sets: lots, test conditions, and any others."""

import re
from dataclasses import dataclass

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats
from ignition.common.tables.cells import split_number, temperature_unit_in
from ignition.common.tables.grid import Column, Grid, filled, filled_down
from ignition.common.tables.words import mentions
from ignition.gonogo.logs.layout import share_scale
from ignition.gonogo.logs.roles import CONDITIONS, HUMIDITY, LOTS, TEMPERATURE, role_of

MOST_GROUPS = 100
BLANK = "(blank)"
KELVINS_APART = 5  # the least difference between two settings of the temperature
SHARE_APART = 0.05  # and between two of any other quantity
_FEW_SETS = 12
_CONDITION_WORDS = r"hot|cold|warm|ambient|room|rt|aged|unaged|fresh|dry|wet|humid|kalt|heiß|高温|低温|常温"
RESPONSES = r"peak|max\w*|rise|flame|function\w*|delay|burn\w*|output"  # measured of a shot, and not set for it


@dataclass(frozen=True)
class Rows:
    """A table's fired rows: their `places` in it, and the level, the shots and the gos of each."""

    places: list[int]
    levels: Floats
    shots: Floats
    gos: Floats


def _is_temperature(column: Column) -> bool:
    has_unit = temperature_unit_in(f"({column.unit})") or column.mostly(lambda cell: re.search("[°℃℉]", cell))
    return bool(has_unit) or mentions(column.words, TEMPERATURE)


def _is_lot(column: Column) -> bool:
    return mentions(column.words, LOTS) and not column.unit and not mentions(column.words, "size|qty|quantity")


def _is_condition(column: Column) -> bool:
    is_in_words = column.mostly(lambda cell: mentions(cell, f"^({_CONDITION_WORDS})$"))
    is_named = is_in_words or _is_temperature(column) or mentions(column.words, CONDITIONS)
    return is_named and not mentions(column.words, RESPONSES)


def _number(cell: str) -> float | None:
    found = split_number(cell)
    return float(found[0].replace(",", ".")) if found and len(re.findall("[.,]", found[0])) < 2 else None


def _settings(column: Column, cells: list[str]) -> list[str]:
    """A condition's labels. Readings that only wander about one setting, as a room's temperature does, get one."""
    numbers = {cell: number for cell in dict.fromkeys(cells) if (number := _number(cell)) is not None}
    is_exact = not column.unit and all(number.is_integer() for number in numbers.values())

    def step(value: float) -> float:
        """The least difference between two settings."""
        if _is_temperature(column):
            return KELVINS_APART * (1.8 if "F" in column.unit else 1)
        return 20 if mentions(column.words, HUMIDITY) else 1e-9 + (0 if is_exact else SHARE_APART * abs(value))

    runs: list[list[str]] = []
    for cell in sorted(numbers, key=numbers.__getitem__):
        value = numbers[cell]
        is_near = (
            runs and value - numbers[runs[-1][-1]] < step(value) and value - numbers[runs[-1][0]] < 3 * step(value)
        )
        if not is_near or _unit_of(cell) != _unit_of(runs[-1][0]):
            runs.append([])
        runs[-1].append(cell)
    names = {
        cell: f"{run[0]} to {run[-1]}" if numbers[run[0]] < numbers[run[-1]] else run[0] for run in runs for cell in run
    }
    return [names.get(cell, cell) for cell in cells]


def _unit_of(cell: str) -> str:
    found = split_number(cell)
    return found[2].lower() if found else ""


def _one_spelling(cells: list[str]) -> list[str]:
    """Labels in which "Hot" and "HOT" are one, and a blank has a name."""
    spellings = {cell.casefold(): cell for cell in reversed(cells)}
    return [spellings[cell.casefold()] or BLANK for cell in cells]


def _tells_the_outcome(cells: list[str], rows: Rows) -> bool:
    """Whether a column only describes what happened: each of its values goes with one outcome, in single shots."""
    pairs = {(cell, gos) for cell, gos in zip(cells, rows.gos.tolist(), strict=True) if cell}
    is_remark = "" in cells and len({gos for _, gos in pairs}) == 1
    has_both = len({gos for _, gos in pairs}) == 2
    return bool(np.all(rows.shots == 1)) and (is_remark or (has_both and len(pairs) == len(set(cells) - {""})))


def _is_few(labels: list[str], rows: Rows) -> bool:
    shots = rows.shots.sum()
    return bool(len(set(labels)) <= min(max(_FEW_SETS, shots / 10), shots / 2, MOST_GROUPS))


def _group_labels(column: Column, cells: list[str], rows: Rows) -> list[str] | None:
    """None unless the column is one of lots or of a condition."""
    if _is_lot(column):
        return _one_spelling(filled_down(cells))
    if not _is_condition(column):
        return None
    labels = _one_spelling(_settings(column, filled_down(cells)))
    is_response = not _is_few(labels, rows) and column.mostly(split_number) and not _is_temperature(column)
    return None if is_response else labels


def _set_labels(column: Column, cells: list[str], rows: Rows) -> list[str] | None:
    """None unless the column splits the shots into a few sets, by something other than their level or outcome."""
    if role_of(column.words) in ("result", "gos", "no-gos", "shots") or share_scale(column) == 100:
        return None
    labels = _one_spelling(cells)
    levels = rows.levels.tolist()
    follows_the_level = len(set(zip(labels, levels, strict=True))) == len(set(levels)) < len(levels)
    is_one_a_row = len(set(levels)) == len(levels) and rows.shots.max() > 1
    if not _is_few(labels, rows) or follows_the_level or is_one_a_row or _tells_the_outcome(cells, rows):
        return None
    return labels


def find_sets(
    grid: Grid, rows: Rows, unused: list[Column], named: list[Column]
) -> tuple[dict[Column, list[str]], list[Column]]:
    """Each row's label in every column that splits the shots, and which of those columns make groups.

    Groups are never pooled for a verdict. They are those of the `named` columns, or else of lots and conditions.
    """
    labels = {column: _one_spelling(filled_down(grid.cells(rows.places, column))) for column in named}
    groups = list(named)
    for column in unused:
        cells = grid.cells(rows.places, column)
        if column in named or len(set(cells)) < 2:
            continue
        own = _group_labels(column, cells, rows)
        found = own or _set_labels(column, cells, rows)
        if found and len(set(found)) > 1:
            labels[column] = found
            groups += [column] if own and not named else []
    if (count := len(set(zip(*(labels[column] for column in groups), strict=True)))) > MOST_GROUPS:
        raise InputError(
            f"{grid.table.place}: there are {count:,} groups in {' and '.join(map(str, groups))}, past the limit of "
            f"{MOST_GROUPS}. Split the file, or take that column out."
        )
    return labels, groups


def check_one_block(grid: Grid, rows: list[int]) -> None:
    """Refuse a new title among the shots that names a lot, or that stands over the headings again."""
    table = grid.table.rows
    between = sorted(set(range(rows[0], rows[-1])) - set(rows)) if rows else []
    lines = [row for row in between if filled(table[row])]
    headings = table[grid.heading_row]
    for row, following in zip(lines, [*lines[1:], None], strict=False):
        title = " ".join(filled(table[row]))
        is_over_headings = following is not None and following - row <= 2 and table[following] == headings
        is_alone = len(filled(table[row])) == 1 and not mentions(title, r"page|continued")
        names_lot = len(filled(table[row])) <= 2 and mentions(title.lstrip("# "), f"^({LOTS})")
        if (names_lot or (is_alone and is_over_headings)) and table[row] not in table[: min(rows[0], 100)]:
            raise grid.error(
                row, f'"{title[:60]}" seems to begin another lot. Name each row\'s lot in a column headed "lot".'
            )
