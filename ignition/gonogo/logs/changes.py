"""What an operator does to a bench log: start it, record, void or undo a shot, and add a stage."""

import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.disk import HeldFileError, PathLike
from ignition.common.errors import InputError, located
from ignition.common.messages import named, slotted
from ignition.common.tables.grid import Grid
from ignition.common.tables.reading import Row, Sheet, is_comment
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.rig import swapped_levels, usual_resolution
from ignition.gonogo.fitting.shots import Shots
from ignition.gonogo.logs.bench import Bench, NextShot, bench_in, editing, locked, save
from ignition.gonogo.logs.checks import last_check, row_check
from ignition.gonogo.logs.entries import BENCH_COLUMNS, CHECK, VOID, Entry, as_cell, column_named
from ignition.gonogo.logs.preamble import (
    CHECK_KEYS,
    MOST_STAGES,
    Heading,
    StatedStage,
    checked_text,
    place_of,
    preamble_lines,
    stage_lines,
    upgraded,
)
from ignition.gonogo.logs.trail import UNDONE


def _rounded(stage: StatedStage) -> StatedStage:
    """A new stage, which asks only for levels that a person can set."""
    if (step := usual_resolution(stage.design)) is None:
        return stage
    return replace(stage, design=replace(stage.design, resolution=step), usual_resolution=True)


def start_log(path: PathLike, heading: Heading, stage: StatedStage) -> Bench:
    """Write the log of a new test. An existing file is never overwritten."""
    if Path(path).suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"{path}: a test is logged as plain CSV, which a spreadsheet opens. End the name in .csv.")
    if heading.need:
        heading.need.check_axis(stage.design.log_scale, stage.design.falling)
    lines = [*preamble_lines(heading, _rounded(stage)), *(f"# {key} = new" for key in CHECK_KEYS)]
    rows = [*([line] for line in lines), [*BENCH_COLUMNS, CHECK]]
    with locked(path):
        if os.path.lexists(path):
            raise InputError(f"{path}: the file exists, and is never overwritten. Go on with it, or name another.")
        saved = save(path, Sheet(Path(path), str(path), [], checksum="", delimiter=","), rows)
    return saved.warned(*swapped_levels(stage.design))


def _with_room_for_notes(bench: Bench) -> Bench:
    """The same log, not yet saved, with the format and the columns that voids, notes and stages need."""
    grid = bench.grid
    rows = [list(row) for row in grid.table.rows]
    for row in rows if bench.preamble.format == 1 else ():
        if is_comment(row):
            row[0] = upgraded(row[0])
    headings = rows[grid.heading_row]
    headings += [""] * (max(map(len, rows)) - len(headings))
    headings += [name for name in BENCH_COLUMNS[-3:] if column_named(grid, name) is None]
    return bench_in(replace(grid.table, rows=rows))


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


def _cells(entry: Entry, bench: Bench) -> dict[str, str]:
    """The cells of a new row, by their columns."""
    levels = {"recommended": entry.recommended, "level": entry.fired_at}
    before = last_check(bench.preamble, bench.log.entries)
    return {
        "shot": str(entry.shot),
        **{name: _number(level, bench) for name, level in levels.items() if level is not None},
        "result": entry.result,
        "time": datetime.now().astimezone().isoformat(timespec="seconds"),
        "serial": as_cell(entry.serial),
        "note": as_cell(entry.note),
        **({CHECK: row_check(before, entry, bench.preamble.stages)} if before else {}),
    }


def _as_shown(path: PathLike, bench: Bench, shown: NextShot) -> Bench:
    """The log, not yet saved, with any stage that the operator had not seen put off until after this shot."""
    unseen = bench.preamble.stages[shown.stage :]
    if shown.stage > len(bench.log.stages) or any(stage.from_shot != shown.shot for stage in unseen):
        raise InputError(f"{path}: the stages have changed since shot {shown.shot} was shown, so it was not recorded.")
    rows = list(bench.grid.table.rows)
    for index, row in enumerate(rows):
        stage, key = place_of(row) or (0, "")
        if key == "from_shot" and stage > shown.stage:
            rows[index] = [f"# stage {stage}: from_shot = {shown.shot + 1}"]
    return bench_in(replace(bench.grid.table, rows=rows))


@contextmanager
def _recording() -> Iterator[None]:
    """Say what becomes of the shot if another program holds the log."""
    try:
        yield
    except HeldFileError as error:
        raise HeldFileError(f"{slotted(error.message)} The shot was not recorded.") from None


def add_shot(
    path: PathLike,
    go: bool | None,
    level: float | None = None,
    *,
    shot: int | None = None,
    serial: str = "",
    note: str = "",
    shown: NextShot | None = None,
) -> Bench:
    """Add a shot at `level`, by default the recommended one. It is on disk when this returns.

    A `go` of None voids it, for the reason in `note`. If `shot` is given, it must be the next number. It belongs
    to the stage that the operator was `shown`, and has that recommended level, whatever has changed elsewhere since.
    """
    serial, note = checked_text("serial number", serial), checked_text("note", _reason(note) if go is None else note)
    with _recording(), editing(path) as bench:
        due = bench.next_shot()
        if shot not in (None, due.shot):
            state = "is already in the log" if shot in [entry.shot for entry in bench.log.entries] else "is not next"
            raise InputError(f"{path}: shot {shot} {state}, so nothing was recorded. The next is shot {due.shot}.")
        has_changed = shown is not None and shown.checksum != due.checksum
        if shown and has_changed:
            bench, due = _as_shown(path, bench, shown), shown
        if (level := due.level if level is None else level) is None:
            raise InputError(f"{path}: the design has no more shots. To add one all the same, give its level.")
        with located(path):
            bench.design.check_level("The level", Shots([level], [0]).levels)
        grid = (_with_room_for_notes(bench) if go is None or serial or note else bench).grid
        result = VOID if go is None else "go" if go else "no-go"
        entry = Entry(due.shot, len(grid.table.rows), "", result, go is None, "", serial, note, level, due.level)
        saved = save(path, grid.table, [*grid.table.rows, _with_cells(grid, [], _cells(entry, bench))], bench)
    if has_changed:
        words = (
            f"The log had changed elsewhere since shot {due.shot} was shown. The shot is kept at the level fired, "
            f"{level:.15g}, in stage {due.stage}. Check the shots before it."
        )
        saved = saved.warned(Caution("log-changed", words))
    if due.level is None or not _is_far(level, due.level, bench.log.shots):
        return saved
    doubt = f"The level {level:g} is far from the recommended {due.level:g}. If it was mistyped, undo the shot."
    return saved.warned(Caution("far-level", doubt))


def void_shot(path: PathLike, shot: int, note: str) -> Bench:
    """Void a shot that is already in the log. Its row stays, with the outcome that it had and the reason."""
    note = checked_text("note", _reason(note))
    with editing(path) as bench:
        entry = next((entry for entry in bench.log.entries if entry.shot == shot and not entry.void), None)
        if entry is None:
            raise InputError(f"{path}: there is no valid shot {shot} to void. Check its number.")
        grid = _with_room_for_notes(bench).grid
        rows = list(grid.table.rows)
        words = f"{note} (recorded as {entry.result}{'; ' if entry.note else ''}{entry.note})"
        rows[entry.row] = _with_cells(grid, rows[entry.row], {"result": VOID, "note": as_cell(words)})
        saved = save(path, grid.table, rows, bench)
    words = (
        f"The design has already chosen levels from shot {shot}, so the limits can no longer rely on it. They "
        "will be somewhat wider."
    )
    is_used = entry is not bench.log.entries[-1] and not isinstance(bench.log.stages[0].design, Fixed)
    return saved.warned(Caution("voided-later", words)) if is_used else saved


def undo_shot(path: PathLike, shot: int | None = None) -> Bench:
    """Take back the last shot, which must be `shot` if that is given. Its row stays in the log as a # line."""
    with editing(path) as bench:
        if not bench.log.entries:
            raise InputError(f"{path}: there is no shot to undo. Record one first.")
        last = bench.log.entries[-1]
        if shot not in (None, last.shot):
            raise InputError(f"{path}: the last shot is {last.shot} and not {shot}, so nothing was taken back.")
        if bench.has_empty_stage:
            raise InputError(
                f"{path}: shot {last.shot} belongs to a finished stage. Void it with {named('ignition test void')}."
            )
        rows = list(bench.grid.table.rows)
        rows[last.row] = [as_cell(" ".join([UNDONE, *(cell for cell in rows[last.row] if cell != last.check)]))]
        return save(path, bench.grid.table, rows, bench)


def undo_stage(path: PathLike) -> Bench:
    """Take back the last stage, in which nothing has been fired."""
    with editing(path) as bench:
        if not bench.has_empty_stage:
            raise InputError(f"{path}: only a later stage with no shots can be taken back. Undo its shots first.")
        number = len(bench.log.stages)
        rows = [row for row in bench.grid.table.rows if (place_of(row) or (0, ""))[0] != number]
        return save(path, bench.grid.table, rows, bench)


def add_stage(path: PathLike, design: Design, planned: int | None) -> Bench:
    """Go on with another design, which starts afresh from its own settings at the next shot."""
    with editing(path) as bench:
        if len(bench.log.stages) >= MOST_STAGES:
            raise InputError(f"{path}: the log is at the limit of {MOST_STAGES} stages. Start another.")
        if design.falling != bench.design.falling:
            raise InputError(
                f"{path}: the response cannot fall in one stage and rise in another. Check {named('falling')}."
            )
        grid = _with_room_for_notes(bench).grid
        lines = stage_lines(len(bench.log.stages) + 1, _rounded(StatedStage(design, planned, bench.next_number)))
        rows = list(grid.table.rows)
        rows[grid.heading_row : grid.heading_row] = [[line] for line in lines]
        saved = save(path, grid.table, rows, bench).warned(*swapped_levels(design))
    if not (bench.log.heading.need and bench.next_shot().complete):
        return saved
    words = (
        "The plan was complete. Unless its verdict was MET, this stage is a second chance, so a pass must now be "
        "surer. The report will say so."
    )
    return saved.warned(Caution("stage-added", words))
