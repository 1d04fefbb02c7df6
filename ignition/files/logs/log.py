"""Shot logs, as any lab saves them."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.designs.base import Design
from ignition.disk import PathLike
from ignition.files.logs.layout import Layout, find_layout
from ignition.files.logs.outcomes import is_outcome, read_outcomes
from ignition.files.logs.preamble import read_preamble
from ignition.files.logs.roles import role_of
from ignition.fitting.shots import Shots
from ignition.numerics.arrays import Floats
from ignition.tables.cells import split_number
from ignition.tables.columns import read_numbers
from ignition.tables.grid import Column, Grid, from_one_table
from ignition.tables.reading import Table
from ignition.tables.rows import data_rows
from ignition.tables.words import GO, squeezed

_TALLIES = GO | {"×", "*"}


@dataclass(frozen=True)
class Log(Warned):
    """The shots in a file, with their `unit` and `design` if it states them.

    `reading` says in words which columns, unit and go word were used, and `warnings` which rows were passed over.
    """

    name: str
    shots: Shots
    unit: str | None = None
    design: Design | None = None
    reading: str = ""
    warnings: tuple[Caution, ...] = ()
    path: Path | None = field(default=None, repr=False)
    checksum: str = field(default="", repr=False)
    grouped: bool = field(default=False, repr=False)


def _counts(grid: Grid, rows: list[int], column: Column, tally: bool) -> Floats:
    """Whole numbers. In a `tally` of gos and no-gos, an empty cell is none and a mark is one."""
    words = {cell: squeezed(cell) for cell in {grid.cell(row, column) for row in rows}}
    marks = {cell: float(word in _TALLIES) for cell, word in words.items() if tally and word in {"", "-", *_TALLIES}}
    counts = np.array([marks.get(grid.cell(row, column), np.nan) for row in rows])
    typed = np.flatnonzero(np.isnan(counts))
    counts[typed] = read_numbers(grid, [rows[i] for i in typed], column, "count")[0]
    if np.any(odd := (counts < 0) | (counts % 1 != 0) | (counts > 1e12)):
        row = rows[odd.argmax()]
        raise grid.error(row, f'the count "{grid.cell(row, column)}" is not a whole number of shots. Correct the cell.')
    return counts


def _grouped(grid: Grid, layout: Layout, rows: list[int], levels: Floats) -> Shots:
    tally = bool(layout.gos and layout.no_gos)
    total, gos, misses = (
        None if column is None else _counts(grid, rows, column, tally and column != layout.shots)
        for column in (layout.shots, layout.gos, layout.no_gos)
    )
    known = sum(part for part in (gos, misses) if part is not None)
    rest = np.zeros(len(rows)) if total is None else total - known
    if np.any(odd := rest != 0 if tally else rest < 0):
        raise grid.error(rows[odd.argmax()], f"the counts do not fit the total in {layout.shots}. Correct the row.")
    counts = np.column_stack([rest if gos is None else gos, rest if misses is None else misses])
    return Shots(np.repeat(levels, 2), np.tile([1, 0], len(rows)), counts.ravel())


def shot_column(grid: Grid) -> Column | None:
    """The column that numbers a bench log's shots."""
    return next((column for column in grid.columns if column.words.lower() == "shot"), None)


def _in_firing_order(grid: Grid, rows: list[int]) -> list[int]:
    """A bench log's rows by their shot numbers, since a spreadsheet may have sorted them."""
    counter = shot_column(grid)
    if counter is None or not all(grid.cell(row, counter) for row in rows):
        return rows
    numbers = read_numbers(grid, rows, counter, "shot number")[0]
    order = np.argsort(numbers, kind="stable")
    if np.any(twice := np.diff(numbers[order]) == 0):
        row = rows[order[twice.argmax() + 1]]
        raise grid.error(row, f"there is already a shot {grid.cell(row, counter)}. Remove this row, or renumber it.")
    return [rows[index] for index in order]


def _fired_rows(grid: Grid, layout: Layout) -> list[int]:
    outcome = [layout.result] if layout.result else [column for column in (layout.gos, layout.no_gos) if column]
    tests = {layout.level: split_number} | dict.fromkeys(outcome, is_outcome if layout.result else split_number)
    rows = data_rows(grid, tests)
    fired = [row for row in rows if any(grid.cell(row, column) for column in outcome)]
    skipped = [row for row in sorted(set(rows) - set(fired)) if grid.cell(row, layout.level)]
    words = {squeezed(grid.cell(row, outcome[0])) for row in fired[:1000]}
    if skipped and fired and (not layout.result or len(words) == 1) and skipped[0] < fired[-1]:
        raise grid.error(skipped[0], "an empty result could be a no-go, or a shot not fired. Fill it in, or remove it.")
    grid.note("rows-left-out", "have no result and were skipped", skipped)
    return fired


def log_in(grid: Grid, go: str | None = None, *columns: str | None) -> tuple[Log, Layout, list[int]]:
    """The log in a table, with its columns and the rows of its shots. `columns` are those of `find_layout`."""
    design, stated_unit = read_preamble(grid.table)
    if design and not any(columns):
        layout = find_layout(grid, "level", "result")
        layout = Layout(replace(layout.level, unit=layout.level.unit or stated_unit), layout.result)
    else:
        layout = find_layout(grid, *columns)
    rows = _fired_rows(grid, layout)
    rows = _in_firing_order(grid, rows) if design else rows
    levels, unit = read_numbers(grid, rows, layout.level, "level")
    unit = unit or stated_unit
    parts = [f"levels from {layout.level}" + (f" in {unit}" if unit else " with no unit")]
    counts = {"shots": layout.shots, "gos": layout.gos, "no-gos": layout.no_gos}
    if layout.result:
        outcomes, go_word = read_outcomes(grid, rows, layout.result, go)
        shots = Shots(levels, outcomes, _counts(grid, rows, layout.shots, False) if layout.shots else None)
        parts.append(f"results from {layout.result}, " + (f'where "{go_word}" is a go' if go_word else "with no go"))
    else:
        shots = _grouped(grid, layout, rows, levels)
    parts += [f"{name} from {column}" for name, column in counts.items() if column]
    grouped = bool(np.any(shots.counts != 1) or (not layout.result and len(shots) != len(rows)))
    table = grid.table
    log = Log(
        name=table.path.stem,
        shots=shots,
        unit=unit or None,
        design=design,
        reading=f"Read {table.place}: {'; '.join(parts)}.",
        warnings=tuple(grid.notes),
        path=table.path,
        checksum=table.checksum,
        grouped=grouped,
    )
    return log, layout, rows


def read_log(
    path: PathLike,
    *,
    go: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    level_column: str | None = None,
    result_column: str | None = None,
    shots_column: str | None = None,
    gos_column: str | None = None,
) -> Log:
    """Read levels and outcomes, or levels and counts, from a text table or an .xlsx workbook.

    The options settle what the file leaves in doubt: the word for a `go`, the `sheet`, the `decimal` mark, and each
    column by its heading or number. A doubtful file without them raises `InputError`.
    """

    def read(table: Table) -> Log:
        return log_in(Grid(table, role_of, decimal), go, level_column, result_column, shots_column, gos_column)[0]

    return from_one_table(path, sheet, read)
