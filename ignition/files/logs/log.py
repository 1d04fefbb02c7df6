"""Shot logs, as any lab saves them."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.designs.base import Design
from ignition.errors import InputError
from ignition.files.logs.counts import read_counts, totals_and_gos
from ignition.files.logs.entries import Entry, read_entries
from ignition.files.logs.layout import FRACTION, Layout, ReadOptions, find_layout, which_way
from ignition.files.logs.lots import check_one_block, find_lots
from ignition.files.logs.outcomes import TURNING, is_outcome, read_outcomes
from ignition.files.logs.preamble import Heading, read_preamble
from ignition.files.logs.roles import role_of
from ignition.files.logs.unused import note_unused
from ignition.fitting.shots import Shots, is_sequence
from ignition.numerics.arrays import Ints
from ignition.tables.cells import COMMON_UNITS, split_number
from ignition.tables.columns import read_numbers
from ignition.tables.frames import TableSource
from ignition.tables.grid import Column, Grid, filled_down, from_one_table
from ignition.tables.rows import data_rows
from ignition.tables.words import UNIT_WORDS, mentions, squeezed

MOST_LOTS = 100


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


def _is_count(cell: str) -> bool:
    return bool(split_number(cell) or FRACTION.fullmatch(cell))


def _fired_rows(grid: Grid, layout: Layout) -> list[int]:
    outcome = [layout.result] if layout.result else [column for column in (layout.gos, layout.no_gos) if column]
    rows = data_rows(
        grid, {layout.level: split_number} | dict.fromkeys(outcome, is_outcome if layout.result else _is_count)
    )
    empty = [{row for row, cell in zip(rows, grid.cells(rows, c), strict=True) if not cell} for c in outcome]
    unknown = {row for row in set.union(*empty) if any(grid.says_missing(row, column) for column in outcome)}
    fired = sorted(set(rows) - unknown - set.intersection(*empty))
    blank = [row for row in sorted(set(rows) - set(fired) - unknown) if grid.cell(row, layout.level)]
    words = {squeezed(grid.cell(row, outcome[0])) for row in fired[:1000]}
    if blank and fired and (not layout.result or len(words) == 1) and blank[0] < fired[-1]:
        raise grid.error(blank[0], "an empty result could be a no-go, or a shot not fired. Fill it in, or write NA.")
    grid.note("rows-left-out", "have no result and were skipped", sorted([*blank, *unknown]))
    return fired


def _check_assumed_gos(grid: Grid, layout: Layout, shots: Shots) -> None:
    """Counts under a heading such as "failed" are taken as the gos only if they rise with the level."""
    if not (layout.gos and layout.gos_assumed):
        return
    mean_levels = [
        np.average(shots.levels[own], weights=shots.counts[own])
        for own in (shots.outcomes, ~shots.outcomes)
        if own.any()
    ]
    rises = len(mean_levels) == 2 and mean_levels[0] > mean_levels[1] * (1 + 1e-9 * np.sign(mean_levels[1]))
    if not rises and (mentions(layout.gos.words, TURNING) or np.ptp(shots.levels) == 0):
        raise which_way(grid, layout.gos)
    words = f"{layout.gos} was taken to count the gos. If it counts the no-gos, say so with --no-gos-column."
    grid.notes.append(Caution("gos-assumed", words))


def _unit_column(grid: Grid, level: Column) -> Column | None:
    """The column that gives the unit of each level. It must follow the levels, or it could be another column's."""
    found = [c for c in grid.columns if mentions(c.words, UNIT_WORDS) and c.mostly(COMMON_UNITS.fullmatch)]
    if own := next((column for column in found if column.index == level.index + 1), None):
        return own
    if not level.unit and (mixed := next((column for column in found if column.varies), None)):
        raise InputError(
            f"{grid.table.place}: {mixed} holds several units, which may be those of {level}. Move it just after that "
            "column, or put the unit of the levels in their heading."
        )
    return None


def _rows_by_lot(grid: Grid, column: Column, rows: list[int]) -> dict[str, Ints]:
    """For each lot, its places among `rows`."""
    names = filled_down(grid.cells(rows, column))
    distinct = list(dict.fromkeys(names))
    if len(distinct) > MOST_LOTS:
        words = f"{column} has {len(distinct):,} values, past the limit of {MOST_LOTS} lots. They are pooled untested."
        grid.notes.append(Caution("lots-untested", words))
        return {}
    labels = np.array(names, dtype=object)
    return {name or "(blank)": np.flatnonzero(labels == name) for name in distinct}


def log_in(grid: Grid, options: ReadOptions) -> tuple[Log, Layout]:
    """The log in a table, with its columns."""
    preamble = read_preamble(grid.table)
    heading = preamble.heading if preamble else Heading()
    if preamble and replace(options, go=None, by=None) == ReadOptions():
        own = find_layout(grid, ReadOptions(level_column="level", result_column="result"))
        layout = Layout(replace(own.level, unit=own.level.unit or heading.unit), own.result)
    else:
        layout = find_layout(grid, options)
    rows = _fired_rows(grid, layout)
    entries = read_entries(grid, layout, rows) if preamble else ()
    valid = [entry for entry in entries if not entry.void]
    rows = [entry.row for entry in valid] if preamble else rows
    levels, unit = read_numbers(grid, rows, layout.level, "level", _unit_column(grid, layout.level))
    unit = unit or heading.unit
    parts = [f"levels from {layout.level}" + (f" in {unit}" if unit else " with no unit")]
    if layout.result:
        outcomes, go_word = read_outcomes(grid, rows, layout.result, options.go)
        total = read_counts(grid, rows, layout.shots) if layout.shots else np.ones(len(rows))
        gos = total * outcomes
        parts.append(f"results from {layout.result}, " + (f'where "{go_word}" is a go' if go_word else "with no go"))
    else:
        total, gos = totals_and_gos(grid, layout, rows)
    counted = {"shots": layout.shots, "gos": layout.gos, "no-gos": layout.no_gos}
    parts += [f"{name} from {column}" for name, column in counted.items() if column]

    def shots_in(places: Ints) -> Shots:
        counts = np.column_stack([gos[places], total[places] - gos[places]])
        return Shots(np.repeat(levels[places], 2), np.tile([1, 0], len(places)), counts.ravel())

    shots = shots_in(np.arange(len(rows)))
    _check_assumed_gos(grid, layout, shots)
    unused = [column for column in grid.columns if column not in vars(layout).values()]
    if not preamble:
        note_unused(grid, layout, rows, unused)
    lot_column = grid.named(options.by) or find_lots(grid, layout, rows, unused)
    if not (preamble or lot_column):
        check_one_block(grid, rows)
    places = _rows_by_lot(grid, lot_column, rows) if lot_column else {}
    lots = {name: shots_in(own) for name, own in places.items()}
    stages = tuple(
        LoggedStage(stage.design, stage.planned, first=sum(entry.shot < stage.from_shot for entry in valid))
        for stage in (preamble.stages if preamble else ())
    )
    log = Log(
        name=grid.table.path.stem if grid.table.path else "data frame",
        shots=shots,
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
    path: TableSource,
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
    encoding: str | None = None,
) -> Log:
    """Read levels and outcomes, or levels and counts, from a text table, an .xlsx workbook or a data frame.

    The options settle what the file leaves in doubt: the word for a `go`, the `sheet`, the `decimal` mark, and each
    column by its heading or number. A doubtful file without them raises `InputError`. `by` names a column of lots.
    """
    options = ReadOptions(go, level_column, result_column, shots_column, gos_column, no_gos_column, by)
    log = from_one_table(path, sheet, lambda table: log_in(Grid(table, role_of, decimal), options)[0], encoding)
    given = {**vars(options), "sheet": sheet, "decimal": decimal, "encoding": encoding}
    return replace(log, options={key: value for key, value in given.items() if value is not None})


Source = Log | Shots | TableSource


def as_log(source: Source, by: str | None = None) -> Log:
    """Shots, a log or a log's file as a log, whose lots are those of the column `by` if that is given."""
    if isinstance(source, Shots):
        source = Log("shots", source, grouped=not is_sequence(source))
    if not isinstance(source, Log):
        return read_log(source, by=by)
    if by is not None and squeezed(by) != squeezed(source.lot_column or ""):
        raise InputError(f'{source.name} was not read by the column "{by}". Pass its file, or give by= to read_log.')
    return source
