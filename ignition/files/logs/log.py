"""Shot logs, as any lab saves them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.designs.base import Design
from ignition.disk import PathLike
from ignition.errors import InputError
from ignition.files.logs.entries import Entry, read_entries
from ignition.files.logs.layout import Layout, find_layout
from ignition.files.logs.outcomes import is_outcome, read_outcomes
from ignition.files.logs.preamble import Heading, read_preamble
from ignition.files.logs.roles import LOTS, role_of
from ignition.fitting.shots import Shots, is_sequence
from ignition.numerics.arrays import Floats, Ints
from ignition.tables.cells import split_number
from ignition.tables.columns import read_numbers
from ignition.tables.grid import Column, Grid, filled_down, from_one_table
from ignition.tables.rows import data_rows
from ignition.tables.words import GO, mentions, squeezed

_TALLIES = GO | {"×", "*"}


MOST_LOTS = 100


@dataclass(frozen=True)
class ReadOptions:
    """What the user has settled: the word for a `go`, the `columns` in `find_layout`'s order, and that of the lots."""

    go: str | None = None
    columns: tuple[str | None, ...] = ()
    by: str | None = None


@dataclass(frozen=True)
class LoggedStage:
    """A stage of a bench log: its design, its planned count, and the index of its `first` shot among the valid ones."""

    design: Design
    planned: int | None
    first: int


@dataclass(frozen=True)
class Log(Warned):
    """The shots in a file, with their `unit` and `design` if it states them.

    `reading` says in words which columns, unit and go word were used, and `warnings` which rows were passed over. A
    bench log also has a `heading`, its `stages`, and `entries` for every shot, voided or not. `lots` holds the shots
    of each value in the `lot_column`, if there is one.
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
    heading: Heading = field(default=Heading(), repr=False)
    stages: tuple[LoggedStage, ...] = field(default=(), repr=False)
    entries: tuple[Entry, ...] = field(default=(), repr=False)
    lots: dict[str, Shots] = field(default_factory=dict, repr=False)
    lot_column: str | None = field(default=None, repr=False)
    options: dict[str, str] = field(default_factory=dict, repr=False)  # that it was read with

    def by_lot(self) -> list["Log"]:
        """A log of each lot's shots, named for the lot."""
        return [replace(self, name=name, shots=shots, lots={}, entries=()) for name, shots in self.lots.items()]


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


def _totals_and_gos(grid: Grid, layout: Layout, rows: list[int]) -> tuple[Floats, Floats]:
    tally = bool(layout.gos and layout.no_gos)
    total, gos, misses = (
        None if column is None else _counts(grid, rows, column, tally and column != layout.shots)
        for column in (layout.shots, layout.gos, layout.no_gos)
    )
    known = sum(part for part in (gos, misses) if part is not None)
    rest = np.zeros(len(rows)) if total is None else total - known
    if np.any(odd := rest != 0 if tally else rest < 0):
        raise grid.error(rows[odd.argmax()], f"the counts do not fit the total in {layout.shots}. Correct the row.")
    found = rest if gos is None else gos
    return found + (rest if misses is None else misses), found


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


def _lot_column(grid: Grid, layout: Layout, by: str | None) -> Column | None:
    if by is not None:
        return grid.named(by)
    unused = [column for column in grid.columns if column not in vars(layout).values()]
    return next((column for column in unused if column.varies and mentions(column.words, LOTS)), None)


def _lots(grid: Grid, column: Column, rows: list[int], shots_in: Callable[[Ints], Shots]) -> dict[str, Shots]:
    cells = [grid.cell(row, column) for row in rows]
    names = filled_down(cells)
    distinct = list(dict.fromkeys(names))
    if len(distinct) > MOST_LOTS:
        words = f"{column} has {len(distinct):,} values, past the limit of {MOST_LOTS} lots. They are pooled untested."
        grid.notes.append(Caution("lots-untested", words))
        return {}
    labels = np.array(names)
    return {name or "(blank)": shots_in(np.flatnonzero(labels == name)) for name in distinct}


def log_in(grid: Grid, options: ReadOptions) -> tuple[Log, Layout]:
    """The log in a table, with its columns."""
    preamble = read_preamble(grid.table)
    heading = preamble.heading if preamble else Heading()
    if preamble and not any(options.columns):
        layout = find_layout(grid, "level", "result")
        layout = Layout(replace(layout.level, unit=layout.level.unit or heading.unit), layout.result)
    else:
        layout = find_layout(grid, *options.columns)
    rows = _fired_rows(grid, layout)
    entries = read_entries(grid, layout, rows) if preamble else ()
    valid = [entry for entry in entries if not entry.void]
    rows = [entry.row for entry in valid] if preamble else rows
    levels, unit = read_numbers(grid, rows, layout.level, "level")
    unit = unit or heading.unit
    parts = [f"levels from {layout.level}" + (f" in {unit}" if unit else " with no unit")]
    if layout.result:
        outcomes, go_word = read_outcomes(grid, rows, layout.result, options.go)
        total = _counts(grid, rows, layout.shots, tally=False) if layout.shots else np.ones(len(rows))
        gos = total * outcomes
        parts.append(f"results from {layout.result}, " + (f'where "{go_word}" is a go' if go_word else "with no go"))
    else:
        total, gos = _totals_and_gos(grid, layout, rows)
    counted = {"shots": layout.shots, "gos": layout.gos, "no-gos": layout.no_gos}
    parts += [f"{name} from {column}" for name, column in counted.items() if column]

    def shots_in(places: Ints) -> Shots:
        counts = np.column_stack([gos[places], total[places] - gos[places]])
        return Shots(np.repeat(levels[places], 2), np.tile([1, 0], len(places)), counts.ravel())

    lot_column = _lot_column(grid, layout, options.by)
    lots = _lots(grid, lot_column, rows, shots_in) if lot_column else {}
    stages = tuple(
        LoggedStage(stage.design, stage.planned, first=sum(entry.shot < stage.from_shot for entry in valid))
        for stage in (preamble.stages if preamble else ())
    )
    log = Log(
        name=grid.table.path.stem,
        shots=shots_in(np.arange(len(rows))),
        unit=unit or None,
        design=stages[0].design if stages else None,
        reading=f"Read {grid.table.place}: {'; '.join(parts)}.",
        warnings=tuple(grid.notes),
        path=grid.table.path,
        checksum=grid.table.checksum,
        grouped=bool(np.any(total > 1)),
        heading=heading,
        stages=stages,
        entries=entries,
        lots=lots,
        lot_column=lot_column.heading or str(lot_column.index + 1) if lot_column else None,
    )
    return log, layout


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
    no_gos_column: str | None = None,
    by: str | None = None,
) -> Log:
    """Read levels and outcomes, or levels and counts, from a text table or an .xlsx workbook.

    The options settle what the file leaves in doubt: the word for a `go`, the `sheet`, the `decimal` mark, and each
    column by its heading or number. A doubtful file without them raises `InputError`. `by` names a column of lots.
    """
    columns = {
        "level_column": level_column,
        "result_column": result_column,
        "shots_column": shots_column,
        "gos_column": gos_column,
        "no_gos_column": no_gos_column,
    }
    options = ReadOptions(go, tuple(columns.values()), by)
    log = from_one_table(path, sheet, lambda table: log_in(Grid(table, role_of, decimal), options)[0])
    given = {"go": go, "sheet": sheet, "decimal": decimal, **columns, "by": by}
    return replace(log, options={key: value for key, value in given.items() if value is not None})


Source = Log | Shots | PathLike


def as_log(source: Source, by: str | None = None) -> Log:
    """Shots, a log or a log's file as a log, whose lots are those of the column `by` if that is given."""
    if isinstance(source, Shots):
        source = Log("shots", source, grouped=not is_sequence(source))
    if not isinstance(source, Log):
        return read_log(source, by=by)
    if by is not None and squeezed(by) != squeezed(source.lot_column or ""):
        raise InputError(f'{source.name} was not read by the column "{by}". Pass its file, or give by= to read_log.')
    return source
