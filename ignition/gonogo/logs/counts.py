"""The shots and the gos in each row of a grouped log: from counts, tallies, fractions such as 3/10, or shares."""

import re
from dataclasses import replace

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats, floats
from ignition.common.tables.cells import split_number
from ignition.common.tables.columns import read_numbers
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import GO, mentions, squeezed
from ignition.common.units.characters import plain
from ignition.gonogo.logs.layout import FRACTION, Layout, share_scale
from ignition.gonogo.logs.roles import role_of

_TALLIES = GO | {"×", "*"}


def read_counts(grid: Grid, rows: list[int], column: Column, tally: bool = False) -> Floats:
    """Whole numbers. In a `tally` of gos and no-gos, an empty cell is none and a mark is one."""
    if mentions(column.label, r"cum|cumul\w*|kumul\w*|running|累计|累積"):
        raise InputError(f"{grid.table.place}: {column} is a running total. Give each level's own count.")
    words = {cell: squeezed(cell) for cell in {grid.cell(row, column) for row in rows}}
    marks = {cell: float(word in _TALLIES) for cell, word in words.items() if tally and word in {"", "-", *_TALLIES}}
    counts = np.array([marks.get(grid.cell(row, column), np.nan) for row in rows])
    typed = np.flatnonzero(np.isnan(counts))
    counts[typed] = read_numbers(grid, [rows[i] for i in typed], column, "count")[0]
    if np.any(odd := (counts < 0) | (counts % 1 != 0) | (counts > 1e12)):
        row = rows[odd.argmax()]
        raise grid.error(row, f'the count "{grid.cell(row, column)}" is not a whole number of shots. Correct the cell.')
    return counts


def _fractions(grid: Grid, rows: list[int], column: Column) -> tuple[Floats, Floats]:
    if role_of(column.heading.partition("/")[2]) == "no-gos":
        raise InputError(
            f"{grid.table.place}: in {column}, the second number could count the no-gos or all the shots. Give each "
            'count a column of its own, or head this one "gos/shots".'
        )
    pairs = []
    for row in rows:
        found = FRACTION.fullmatch(plain(cell := grid.cell(row, column)))
        if not found or int(found[1]) > int(found[2]):
            raise grid.error(row, f'"{cell[:60]}" is not so many gos out of so many shots. Write it as 3/10.')
        pairs.append((int(found[2]), int(found[1])))
    total, gos = floats(pairs).reshape(-1, 2).T
    return total, gos


def _from_shares(grid: Grid, rows: list[int], column: Column, total: Floats) -> Floats:
    """The counts that percentages or proportions stand for. Each must be a whole number, but for its rounding."""
    scale = share_scale(column) or 1
    shares = read_numbers(grid, rows, replace(column, unit="%" if scale == 100 else ""), "share")[0] / scale
    digits = [found[0] if (found := split_number(grid.cell(row, column))) else "" for row in rows]
    decimals = max((len(part) for text in digits for part in re.split("[.,]", text)[1:]), default=0)
    counts = np.round(shares * total)
    slack = total * 0.51 * 10.0 ** -min(decimals, 9) / scale
    if np.any(odd := (np.abs(counts - shares * total) > slack) | (shares < 0) | (shares > 1)):
        row, shots = rows[odd.argmax()], total[odd.argmax()]
        problem = f'"{grid.cell(row, column)}" in {column} is no whole number of the {shots:.0f} shots.'
        raise grid.error(row, f"{problem} Correct it, or give counts.")
    return counts


def totals_and_gos(grid: Grid, layout: Layout, rows: list[int]) -> tuple[Floats, Floats]:
    """The number of shots in each row, and how many of them were gos."""
    tally = bool(layout.gos and layout.no_gos)
    total = read_counts(grid, rows, layout.shots) if layout.shots else None
    counts: list[Floats | None] = []
    for column in (layout.gos, layout.no_gos):
        if column is None:
            counts.append(None)
        elif column.mostly(FRACTION.fullmatch):
            own_total, own = _fractions(grid, rows, column)
            if total is not None and np.any(odd := total != own_total):
                raise grid.error(
                    rows[odd.argmax()], f"{column} does not fit the total in {layout.shots}. Correct the row."
                )
            total = own_total
            counts.append(own)
        elif total is not None and share_scale(column):
            counts.append(_from_shares(grid, rows, column, total))
        else:
            counts.append(read_counts(grid, rows, column, tally))
    gos = counts[0]
    known = sum((part for part in counts if part is not None), np.zeros(len(rows)))
    rest = np.zeros(len(rows)) if total is None else total - known
    if np.any(odd := rest != 0 if tally else rest < 0):
        raise grid.error(rows[odd.argmax()], f"the counts do not fit the total in {layout.shots}. Correct the row.")
    return known + rest, rest if gos is None else gos
