"""The log of a test in progress. Each change locks it, reads it afresh and replaces it whole."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.disk import PathLike, check_output, write_whole, writing
from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.tables.grid import Grid, from_one_table
from ignition.common.tables.reading import DELIMITERS, Row, Sheet, is_comment, table_bytes, text_table
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.fitting.shots import Shots
from ignition.gonogo.logs.entries import BENCH_COLUMNS, VOID, as_cell, column_named
from ignition.gonogo.logs.layout import Layout
from ignition.gonogo.logs.log import Log, log_in
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.preamble import (
    FORMAT,
    MOST_STAGES,
    Heading,
    StatedStage,
    checked_text,
    preamble_lines,
    read_preamble,
    stage_lines,
    upgraded,
)
from ignition.gonogo.logs.roles import role_of

_ANYONE = 0o666  # may take the lock, which is empty: the log's own mode says who may record
_PATIENCE = 60  # seconds to wait for another writer


@dataclass(frozen=True)
class NextShot(Warned):
    """The shot to fire next. Its `level` is None when the design has no more.

    `fired` counts the valid shots of the present stage, and the plan is `complete` when that reaches `planned`.
    """

    shot: int
    level: float | None
    unit: str | None
    fired: int
    planned: int | None
    complete: bool
    warnings: tuple[Caution, ...]


@dataclass(frozen=True)
class Bench:
    """A test in progress: its table in a `format`, and the log that it holds."""

    grid: Grid
    format: int
    log: Log
    layout: Layout

    @property
    def design(self) -> Design:
        """The design of the present stage."""
        return self.log.stages[-1].design

    @property
    def next_number(self) -> int:
        """The number of the next shot. A voided shot keeps its number, and a deleted row leaves a gap."""
        return int(max([len(self.log.entries), *(entry.shot for entry in self.log.entries)])) + 1

    def next_shot(self) -> NextShot:
        """The shot that the design asks for now."""
        stage = self.log.stages[-1]
        shots = self.log.shots.take(slice(stage.first, None))
        warnings = list(self.log.warnings)
        with located(self.grid.table.place):
            level = self.design.next_level(shots.levels, shots.outcomes)
        if level is not None and self.design.at_rig_limit(level):
            words = "This level is at the rig's limit. The design may have wanted to go farther."
            warnings.append(Caution("rig-limit", words))
        elif level is not None and level <= 0 and shots.levels[:1].min(initial=1) > 0:
            words = (
                "This level is not above zero. If the rig cannot give it, record the level actually used. A test "
                f"started with {named('min_level')} or {named('log_scale')} stays above zero."
            )
            warnings.append(Caution("level-not-positive", words))
        planned = stage.planned or (self.design.shots if isinstance(self.design, Fixed) else None)
        if planned and len(shots) > planned:
            words = f"The plan was {planned} shots. Firing on until a verdict is met spoils its confidence."
            warnings.append(Caution("off-plan", words))
        return NextShot(
            shot=self.next_number,
            level=level,
            unit=self.log.unit,
            fired=len(shots),
            planned=planned,
            complete=planned is not None and len(shots) >= planned,
            warnings=tuple(warnings),
        )


def _bench(table: Sheet) -> Bench:
    grid = Grid(table, role_of)
    if (preamble := read_preamble(table)) is None:
        raise grid.missing(
            "a test in progress", f"Its # lines name no design. Start one with {named('ignition test new')}."
        )
    log, layout = log_in(grid, LogOptions())
    return Bench(grid, preamble.format, log, layout)


def open_bench(path: PathLike) -> Bench:
    """Read a test in progress from its log."""
    return from_one_table(path, None, _bench)


@contextmanager
def _locked(path: PathLike) -> Iterator[None]:
    from filelock import FileLock, Timeout

    check_output(path)
    target = Path(path).resolve()
    with writing(path):
        try:
            with FileLock(target.with_name(f".{target.name[:200]}.lock"), timeout=_PATIENCE, mode=_ANYONE):
                yield
        except Timeout:
            raise InputError(
                f"{path}: another program has held the log for a minute. Close it and try again."
            ) from None


@contextmanager
def _editing(path: PathLike) -> Iterator[Bench]:
    """The log as it is now, which nobody else can change meanwhile."""
    open_bench(path)  # so that a wrong name leaves no lock file behind
    with _locked(path):
        yield open_bench(path)


def _save(path: PathLike, table: Sheet, rows: list[Row]) -> Bench:
    """Write the changed log, once it is known to read back."""
    if table.delimiter not in DELIMITERS:
        raise InputError(f"{path}: shots can be added only to a CSV file. Save this log as CSV, and go on with that.")
    data = table_bytes(table, rows)
    bench = _bench(text_table(data, path))
    write_whole(path, data)
    return bench


def start_log(path: PathLike, heading: Heading, stage: StatedStage) -> Bench:
    """Write the log of a new test. An existing file is never overwritten."""
    if Path(path).suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"{path}: a test is logged as plain CSV, which a spreadsheet opens. End the name in .csv.")
    if heading.need:
        heading.need.check_axis(stage.design.log_scale, stage.design.falling)
    rows = [*([line] for line in preamble_lines(heading, stage)), list(BENCH_COLUMNS)]
    with _locked(path):
        if os.path.lexists(path):
            raise InputError(f"{path}: the file exists, and is never overwritten. Go on with it, or name another.")
        return _save(path, Sheet(Path(path), str(path), [], checksum="", delimiter=","), rows)


def _in_present_format(bench: Bench) -> Bench:
    """The same log, not yet saved, with the format and the columns that voids, notes and stages need."""
    grid = bench.grid
    rows = [list(row) for row in grid.table.rows]
    for row in rows if bench.format < FORMAT else ():
        if is_comment(row):
            row[0] = upgraded(row[0])
    headings = rows[grid.heading_row]
    headings += [""] * (max(map(len, rows)) - len(headings))
    headings += [name for name in BENCH_COLUMNS[-3:] if column_named(grid, name) is None]
    return _bench(replace(grid.table, rows=rows))


def _with_cells(grid: Grid, row: Row, values: Mapping[str, str]) -> Row:
    row = row + [""] * (len(grid.table.rows[grid.heading_row]) - len(row))
    for name, value in values.items():
        if column := column_named(grid, name):
            row[column.index] = value
    return row


def _number(value: float, bench: Bench) -> str:
    """A level with the log's own decimal mark. A trailing zero keeps 1,250 from being read as thousands."""
    text = repr(value).removesuffix(".0")
    written = "".join(bench.layout.level.sample)
    if "." in written or "," not in written:
        return text
    return text.replace(".", ",") + ("0" if re.search(r"\.\d{3}$", text) else "")


def _is_far(level: float, recommended: float, before: Shots) -> bool:
    span = np.ptp([*before.levels, recommended])
    return bool(abs(level - recommended) > max(span, abs(recommended) / 2))


def _reason(note: str) -> str:
    if not note.strip():
        raise InputError(
            f"A shot is voided only with a reason, so nothing was changed. Give the reason as {named('note')}."
        )
    return note


def add_shot(
    path: PathLike,
    go: bool | None,
    level: float | None = None,
    *,
    shot: int | None = None,
    serial: str = "",
    note: str = "",
) -> Bench:
    """Add a shot at `level`, by default the recommended one. It is on disk when this returns.

    A `go` of None voids it, for the reason in `note`. If `shot` is given, it must be the next number.
    """
    serial, note = checked_text("serial number", serial), checked_text("note", _reason(note) if go is None else note)
    with _editing(path) as bench:
        due = bench.next_shot()
        if shot not in (None, due.shot):
            state = "is already in the log" if shot in [entry.shot for entry in bench.log.entries] else "is not next"
            raise InputError(f"{path}: shot {shot} {state}, so nothing was recorded. The next is shot {due.shot}.")
        if (level := due.level if level is None else level) is None:
            raise InputError(f"{path}: the design has no more shots. To add one all the same, give its level.")
        with located(path):
            bench.design.check_level("The level", Shots([level], [0]).levels)
        grid = (_in_present_format(bench) if go is None or serial or note else bench).grid
        values = {
            "shot": str(due.shot),
            "recommended": "" if due.level is None else _number(due.level, bench),
            "level": _number(level, bench),
            "result": VOID if go is None else "go" if go else "no-go",
            "time": datetime.now().astimezone().isoformat(timespec="seconds"),
            "serial": as_cell(serial),
            "note": as_cell(note),
        }
        saved = _save(path, grid.table, [*grid.table.rows, _with_cells(grid, [], values)])
    if due.level is None or not _is_far(level, due.level, bench.log.shots):
        return saved
    doubt = f"The level {level:g} is far from the recommended {due.level:g}. If it was mistyped, undo the shot."
    return replace(saved, log=replace(saved.log, warnings=(*saved.log.warnings, Caution("far-level", doubt))))


def void_shot(path: PathLike, shot: int, note: str) -> Bench:
    """Void a shot that is already in the log. Its row stays, with the outcome that it had and the reason."""
    note = checked_text("note", _reason(note))
    with _editing(path) as bench:
        entry = next((entry for entry in bench.log.entries if entry.shot == shot and not entry.void), None)
        if entry is None:
            raise InputError(f"{path}: there is no valid shot {shot} to void. Check its number.")
        grid = _in_present_format(bench).grid
        rows = list(grid.table.rows)
        words = f"{note} (recorded as {entry.result}{'; ' if entry.note else ''}{entry.note})"
        rows[entry.row] = _with_cells(grid, rows[entry.row], {"result": VOID, "note": as_cell(words)})
        return _save(path, grid.table, rows)


def undo_shot(path: PathLike, shot: int | None = None) -> Bench:
    """Take back the last shot, which must be `shot` if that is given. Its row stays in the log as a # line."""
    with _editing(path) as bench:
        if not bench.log.entries:
            raise InputError(f"{path}: there is no shot to undo. Record one first.")
        last = bench.log.entries[-1]
        if shot not in (None, last.shot):
            raise InputError(f"{path}: the last shot is {last.shot} and not {shot}, so nothing was taken back.")
        stages = read_preamble(bench.grid.table)
        if stages and last.shot < stages.stages[-1].from_shot:
            raise InputError(
                f"{path}: shot {last.shot} belongs to a finished stage. Void it with {named('ignition test void')}."
            )
        rows = list(bench.grid.table.rows)
        rows[last.row] = [" ".join(["# undone:", *" ".join(rows[last.row]).split()])]
        return _save(path, bench.grid.table, rows)


def add_stage(path: PathLike, design: Design, planned: int | None) -> Bench:
    """Go on with another design, which starts afresh from its own settings at the next shot."""
    with _editing(path) as bench:
        if len(bench.log.stages) >= MOST_STAGES:
            raise InputError(f"{path}: the log is at the limit of {MOST_STAGES} stages. Start another.")
        if design.falling != bench.design.falling:
            raise InputError(
                f"{path}: the response cannot fall in one stage and rise in another. Check {named('falling')}."
            )
        grid = _in_present_format(bench).grid
        lines = stage_lines(len(bench.log.stages) + 1, StatedStage(design, planned, bench.next_number))
        rows = list(grid.table.rows)
        rows[grid.heading_row : grid.heading_row] = [[line] for line in lines]
        return _save(path, grid.table, rows)
