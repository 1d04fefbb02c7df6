"""Shot logs, as any lab saves them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import InputError, check_choice
from ignition.common.messages import named
from ignition.common.options import check_unread, filled_in, takes
from ignition.common.tables.cells import looks_like_unit, split_number
from ignition.common.tables.columns import read_numbers
from ignition.common.tables.frames import TableSource
from ignition.common.tables.grid import Column, Grid, MissingColumnError, from_one_table
from ignition.common.tables.reading import Sheet
from ignition.common.tables.rows import data_rows
from ignition.common.tables.words import UNIT_WORDS, mentions, squeezed
from ignition.common.units.characters import plain
from ignition.common.units.conversion import unit_in
from ignition.gonogo.designs.base import Design
from ignition.gonogo.fitting.shots import Shots, is_sequence, split_by, with_readings
from ignition.gonogo.logs.checks import edit_warnings
from ignition.gonogo.logs.conditions import Rows, check_one_block, find_sets
from ignition.gonogo.logs.counts import read_counts, totals_and_gos
from ignition.gonogo.logs.entries import BENCH_COLUMNS, CHECK, Entry, read_entries
from ignition.gonogo.logs.layout import FRACTION, Layout, find_layout, which_way
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.outcomes import TURNING, is_outcome, read_outcomes
from ignition.gonogo.logs.preamble import Heading, read_preamble
from ignition.gonogo.logs.readings import ALONG, MEASURES, column_of, readings_in, values_along
from ignition.gonogo.logs.roles import role_of
from ignition.gonogo.logs.trail import Trail, trail_of
from ignition.gonogo.logs.unused import note_contrary_remarks, note_filled_down, note_remarks_on_skipped, note_unused


@dataclass(frozen=True)
class LoggedStage:
    """A stage of a bench log: its design, its planned count, and the index of its `first` shot among the valid ones.

    `from_shot` is the log's own number for that shot.
    """

    design: Design
    planned: int | None
    first: int
    from_shot: int = 1


@dataclass(frozen=True)
class Log(Warned):
    """The shots in a file and what it says about them, as `read_log` returns it.

    Attributes
    ----------
    name : str
        The log's name.
    shots : Shots
        The valid shots.
    unit : str or None
        The unit of the levels, if it is known.
    design : Design or None
        The design, if the file states it.
    reading : str
        Which columns, unit and go word were used, in words.
    warnings : tuple of Caution
        What was doubtful, such as rows that were passed over.
    heading : Heading
        What a bench log states before its shots.
    stages : tuple of LoggedStage
        A bench log's stages.
    entries : tuple of Entry
        A bench log's every shot, voided or not.
    trail : Trail or None
        What was undone, voided, lost or fired off its level in a bench log.
    group_columns : tuple of str
        Those of the shots' conditions that are never pooled for a verdict.
    group : str or None
        The group that this log is, if it is one of several.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> log = ig.read_log(pd.DataFrame({"current (A)": [1.0, 1.2, 1.1], "result": ["no fire", "fire", "fire"]}))
    >>> log.unit
    'A'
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
    trail: Trail | None = field(default=None, repr=False)
    group_columns: tuple[str, ...] = field(default=(), repr=False)
    group: str | None = field(default=None, repr=False)
    along_unit: str = field(default="", repr=False)  # of the readings that a trend runs along
    lost_stages: int = field(default=0, repr=False)  # the later stages of the log that this is a part of
    options: LogOptions = field(default=LogOptions(), repr=False)  # that it was read with

    def entries_of(self, stage: int) -> list[Entry]:
        """The entries of the stage at this index, voided ones too."""
        begins = [*(one.from_shot for one in self.stages), math.inf]
        return [entry for entry in self.entries if begins[stage] <= entry.shot < begins[stage + 1]]

    def part(self, shots: Shots) -> "Log":
        """The log of some of its shots. The design and the stages hold only for all of them."""
        if len(shots.levels) == len(self.shots.levels):
            return replace(self, shots=shots)
        lost = self.lost_stages + len(self.stages[1:])
        return replace(self, shots=shots, design=None, stages=(), entries=(), lost_stages=lost)

    def split(self, columns: tuple[str, ...]) -> list["Log"]:
        """A log of each combination of these conditions, named for it."""
        parts = split_by(self.shots, columns)
        rest = tuple(name for name in self.group_columns if name not in columns)
        return [replace(self.part(own), name=name, group=name, group_columns=rest) for name, own in parts.items()]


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
    note_remarks_on_skipped(grid, [layout.level, *outcome], blank)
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
    if not rises and (mentions(layout.gos.words, TURNING) or len(np.unique(shots.levels)) < 2):
        raise which_way(grid, layout.gos)
    words = f"{layout.gos} was taken to count the gos. If it counts the no-gos, say so with {named('no_gos_column')}."
    grid.notes.append(Caution("gos-assumed", words))


def unit_column(grid: Grid, level: Column) -> Column | None:
    """The column that gives the unit of each level. It must follow the levels, or it could be another column's."""
    found = [c for c in grid.columns if mentions(c.words, UNIT_WORDS) and c.mostly(looks_like_unit)]
    if own := next((column for column in found if column.index == level.index + 1), None):
        return own
    if not level.unit and (mixed := next((column for column in found if column.varies), None)):
        raise InputError(
            f"{grid.table.place}: {mixed} holds several units, which may be those of {level}. Move it just after that "
            "column, or put the unit of the levels in their heading."
        )
    return None


def not_used(grid: Grid, level: Column, unused: list[Column], groups: list[Column]) -> str:
    """The sentence that accounts for every other column."""
    used = (*groups, unit_column(grid, level), *(column_of(name, unused) for name in MEASURES))
    names = [str(one) for one in unused if one.sample and one not in used]
    more = f", and {len(names) - 12} more" if names[12:] else ""
    return f" Not used: {', '.join(names[:12])}{more}." if names else ""


def _check_stated_unit(grid: Grid, unit: str, heading: Heading) -> None:
    """A bench log's design and requirement are in the unit of its # lines, so its levels must be too."""
    found = unit_in(plain(unit), plain(heading.unit or unit))
    if not found or (found.scale, found.offset) != (1, 0):
        raise InputError(
            f'{grid.table.place}: the levels are in "{unit}", but the # lines are in "{heading.unit}". Correct one.'
        )


def with_conditions(
    grid: Grid, rows: Rows, unused: list[Column], options: LogOptions, heading: Heading, along: Column | None
) -> tuple[Shots, list[Column], str]:
    """The shots of these rows with all that stands beside them, the columns of their groups, and the unit `along`."""
    chosen = [column for name in options.group_columns if (column := grid.named(name)) and column != along]
    labels, groups = find_sets(grid, rows, [one for one in unused if one != along], chosen)
    note_filled_down(grid, rows.places, groups)
    readings, unit = readings_in(grid, rows.places, unused, heading), ""
    if along:
        readings[ALONG], unit = values_along(grid, rows.places, along)
    counts = np.column_stack([rows.gos, rows.shots - rows.gos]).ravel()
    shots = Shots(
        np.repeat(rows.levels, 2),
        np.tile([1, 0], len(rows.places)),
        counts,
        conditions={grid.name_of(column): np.repeat(np.array(own, dtype=object), 2) for column, own in labels.items()},
    )
    return with_readings(shots, {name: np.repeat(own, 2)[counts > 0] for name, own in readings.items()}), groups, unit


def column_along(grid: Grid, name: str | None, heading: Heading) -> Column | None:
    """The column that a trend runs along, unless a bench log's heading gives its value."""
    try:
        return grid.named(name)
    except MissingColumnError:
        if getattr(heading, str(name).lower(), None):
            return None
        raise


def log_in(grid: Grid, options: LogOptions, along: str | None = None) -> tuple[Log, Layout]:
    """The log in a table, with its columns. The column named `along` is read as numbers, and is never the level."""
    preamble = read_preamble(grid.table)
    heading = preamble.heading if preamble else Heading()
    trend_column = column_along(grid, along, heading)
    grid.columns = [column for column in grid.columns if column != trend_column]
    if preamble and not any(options.columns):
        own = find_layout(grid, LogOptions(level_column="level", result_column="result"))
        layout = Layout(replace(own.level, unit=own.level.unit or heading.unit), own.result)
    else:
        layout = find_layout(grid, options)
    rows = _fired_rows(grid, layout)
    entries = read_entries(grid, layout, rows) if preamble else ()
    valid = [entry for entry in entries if not entry.void]
    rows = [entry.row for entry in valid] if preamble else rows
    levels, unit = read_numbers(grid, rows, layout.level, "level", unit_column(grid, layout.level))
    unit = unit or heading.unit
    _check_stated_unit(grid, unit, heading)
    parts = [f"levels from {layout.level}" + (f" in {unit}" if unit else " with no unit")]
    if layout.result:
        outcomes, go_word = read_outcomes(grid, rows, layout.result, options.go, options.no_go)
        note_contrary_remarks(grid, layout.result, rows, outcomes)
        total = read_counts(grid, rows, layout.shots) if layout.shots else np.ones(len(rows))
        gos = total * outcomes
        parts.append(f"results from {layout.result}, " + (f'where "{go_word}" is a go' if go_word else "with no go"))
    else:
        total, gos = totals_and_gos(grid, layout, rows)
    counted = {"shots": layout.shots, "gos": layout.gos, "no-gos": layout.no_gos}
    parts += [f"{name} from {column}" for name, column in counted.items() if column]
    read = [column.index for column in vars(layout).values() if isinstance(column, Column)]
    own_columns = (*BENCH_COLUMNS, CHECK) if preamble else ()
    unused = [one for one in grid.columns if one.index not in read and one.words.lower() not in own_columns]
    beside = [*unused, *filter(None, [trend_column])]
    fired = Rows(rows, levels, total, gos)
    shots, groups, along_unit = with_conditions(grid, fired, beside, options, heading, trend_column)
    if groups:
        parts.append(f"groups from {' and '.join(map(str, groups))}")
    parts += [f"the {name} from {one}" for name in MEASURES if (one := column_of(name, unused)) and one not in groups]
    if trend_column:
        parts.append(f"the trend along {trend_column}")
    unused_words = not_used(grid, layout.level, unused, groups)
    _check_assumed_gos(grid, layout, shots)
    note_unused(grid, layout, rows, unused)
    if not (preamble or groups or along):
        check_one_block(grid, rows)
    stages = tuple(
        LoggedStage(stage.design, stage.planned, sum(entry.shot < stage.from_shot for entry in valid), stage.from_shot)
        for stage in (preamble.stages if preamble else ())
    )
    trail = trail_of(grid.table, entries, has_checks=preamble.format >= 3) if preamble else None
    edits = edit_warnings(preamble, entries, trail) if preamble and trail and trail.has_checks else []
    log = Log(
        name=grid.table.path.stem if grid.table.path else "data frame",
        shots=shots,
        unit=unit or None,
        design=stages[0].design if stages else None,
        reading=f"Read {grid.table.place}: {'; '.join(parts)}.{unused_words}",
        warnings=(*edits, *grid.notes),
        path=grid.table.path,
        checksum=grid.table.checksum,
        grouped=bool(np.any(total > 1)),
        heading=heading,
        stages=stages,
        entries=entries,
        trail=trail,
        group_columns=tuple(map(grid.name_of, groups)),
        along_unit=along_unit,
    )
    return log, layout


@takes(LogOptions)
def read_log(path: TableSource, **options: Any) -> Log:
    """Read levels and outcomes, or levels and counts, from a text table, an .xlsx workbook or a data frame.

    The options settle what the file leaves in doubt: the words for a `go` and a `no_go`, parted by commas, the
    `sheet`, the `decimal` mark, and each column by its heading or number. A doubtful file without them raises
    `InputError`. `by` names a column of lots.

    Parameters
    ----------
    path : str, Path or data frame
        The file, or a pandas or Polars data frame.
    **options
        How to read the table, where it leaves a doubt; see Other Parameters.

    Returns
    -------
    Log
        The shots, in the file's own unit, and how they were read.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> log = ig.read_log(pd.DataFrame({"current (A)": [1.0, 1.2, 1.1], "result": ["no fire", "fire", "fire"]}))
    >>> log.shots
    <3 shots, 2 go, at levels 1 to 1.2>
    """
    return _read(path, filled_in(LogOptions, options), along=None)


def _read(path: TableSource, given: LogOptions, along: str | None) -> Log:
    def read(table: Sheet) -> Log:
        return log_in(Grid(table, role_of, given.decimal), given, along)[0]

    return replace(from_one_table(path, given.sheet, read, given.encoding), options=given)


Source = Log | Shots | TableSource


def as_log(source: Source, options: Mapping[str, Any], along: str | None = None) -> Log:
    """Shots, a log or a log's file as a log. Of the reader's `options`, only `by` applies to more than a file."""
    if not isinstance(source, Log | Shots):
        return _read(source, filled_in(LogOptions, options), along)
    given = filled_in(LogOptions, options)
    check_unread(replace(given, by=None))
    if isinstance(source, Shots):
        groups = [check_choice("condition", name, source.conditions) for name in given.group_columns]
        return Log("shots", source, grouped=not is_sequence(source), group_columns=tuple(groups or source.conditions))
    read_by = {squeezed(name) for name in (*source.group_columns, *source.options.group_columns)}
    for name in given.group_columns:
        if squeezed(name) not in read_by:
            raise InputError(
                f'{source.name} was not read by the column "{name}". Pass its file, or give by= to read_log.'
            )
    return source
