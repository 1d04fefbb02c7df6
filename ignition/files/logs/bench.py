"""The log of a test in progress. Each change locks it, reads it afresh and replaces it whole."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.designs.base import Design
from ignition.disk import PathLike, check_output, write_whole, writing
from ignition.errors import InputError, located
from ignition.files.logs.layout import Layout
from ignition.files.logs.log import Log, log_in, shot_column
from ignition.files.logs.preamble import preamble_lines, read_preamble
from ignition.files.logs.roles import role_of
from ignition.fitting.shots import Shots
from ignition.tables.grid import Grid, from_one_table
from ignition.tables.reading import DELIMITERS, Row, Table, table_bytes

_COLUMNS = ["shot", "recommended", "level", "result"]
_ANYONE = 0o666  # may take the lock, which is empty: the log's own mode says who may record
_PATIENCE = 60  # seconds to wait for another writer


@dataclass(frozen=True)
class NextShot(Warned):
    """The shot to fire next. Its `level` is None when the design has no more."""

    shot: int
    level: float | None
    unit: str | None
    warnings: tuple[Caution, ...]


@dataclass(frozen=True)
class Bench:
    """A test in progress: its table, its design and its shots, with the `rows` that hold them."""

    grid: Grid
    design: Design
    log: Log
    layout: Layout
    rows: list[int]

    def next_shot(self) -> NextShot:
        """The shot that the design asks for now."""
        shots = self.log.shots
        warnings = list(self.log.warnings)
        with located(self.grid.table.place):
            level = self.design.next_level(shots.levels, shots.outcomes)
        if level is not None and self.design.at_rig_limit(level):
            words = "This level is at the rig's limit. The design may have wanted to go farther."
            warnings.append(Caution("rig-limit", words))
        elif level is not None and level <= 0 and shots.levels[:1].min(initial=1) > 0:
            words = (
                "This level is not above zero. If the rig cannot give it, record the level actually used. A test "
                "started with --min-level or --log-scale stays above zero."
            )
            warnings.append(Caution("level-not-positive", words))
        return NextShot(len(shots) + 1, level, self.log.unit, tuple(warnings))


def _bench(table: Table) -> Bench:
    grid = Grid(table, role_of)
    if (design := read_preamble(table)[0]) is None:
        raise grid.missing("a test in progress", "Its # lines name no design. Start one with `ignition test new`.")
    log, layout, rows = log_in(grid)
    return Bench(grid, design, log, layout, rows)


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


def start_log(path: PathLike, design: Design, unit: str | None) -> Bench:
    """Write the log of a new test. An existing file is never overwritten."""
    if Path(path).suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"{path}: a test is logged as plain CSV, which a spreadsheet opens. End the name in .csv.")
    text = "".join(f"{line}\n" for line in [*preamble_lines(design, unit), ",".join(_COLUMNS)])
    with _locked(path):
        if os.path.lexists(path):
            raise InputError(f"{path}: the file exists, and is never overwritten. Go on with it, or name another.")
        write_whole(path, text.encode())
        return open_bench(path)


def _save(path: PathLike, table: Table, rows: list[Row]) -> Bench:
    """Write the changed log, once it is known to read back."""
    if table.delimiter not in DELIMITERS:
        raise InputError(f"{path}: shots can be added only to a CSV file. Save this log as CSV, and go on with that.")
    bench = _bench(replace(table, rows=rows))
    write_whole(path, table_bytes(table, rows))
    return bench


def _number(value: float, bench: Bench) -> str:
    """A level with the log's own decimal mark. A trailing zero keeps 1,250 from being read as thousands."""
    text = repr(value).removesuffix(".0")
    written = "".join(bench.layout.level.sample)
    if "." in written or "," not in written:
        return text
    return text.replace(".", ",") + "0" * bool(re.search(r"\.\d{3}$", text))


def _is_far(level: float, recommended: float, before: Shots) -> bool:
    span = np.ptp([*before.levels, recommended])
    return bool(abs(level - recommended) > max(span, abs(recommended) / 2))


def add_shot(path: PathLike, go: bool, level: float | None = None) -> Bench:
    """Add a shot at `level`, by default the recommended one. It is on disk when this returns."""
    open_bench(path)  # so that a wrong name leaves no lock file behind
    with _locked(path):
        bench = open_bench(path)
        grid = bench.grid
        due = bench.next_shot()
        if (level := due.level if level is None else level) is None:
            raise InputError(f"{path}: the design has no more shots. To add one all the same, give its level.")
        with located(path):
            bench.design.check_level("The level", Shots([level], [go]).levels)
        recommended = "" if due.level is None else _number(due.level, bench)
        counter = shot_column(grid)
        last = grid.cell(bench.rows[-1], counter) if counter and bench.rows else ""  # a deleted row leaves a gap
        cells = [
            str(max(due.shot, int(last) + 1 if last.isdecimal() else 0)),
            recommended,
            _number(level, bench),
            "go" if go else "no-go",
        ]
        values = dict(zip(_COLUMNS, cells, strict=True))
        row = [""] * len(grid.table.rows[grid.heading_row])
        for column in grid.columns:
            row[column.index : column.index + 1] = [values.get(column.words.lower(), "")]
        saved = _save(path, grid.table, [*grid.table.rows, row])
    if due.level is None or not _is_far(level, due.level, bench.log.shots):
        return saved
    doubt = f"The level {level:g} is far from the recommended {due.level:g}. If it was mistyped, undo the shot."
    return replace(saved, log=replace(saved.log, warnings=(*saved.log.warnings, Caution("far-level", doubt))))


def undo_shot(path: PathLike) -> Bench:
    """Take back the last shot. Its row stays in the log as a # line."""
    open_bench(path)
    with _locked(path):
        bench = open_bench(path)
        if not (fired := bench.rows):
            raise InputError(f"{path}: there is no shot to undo. Record one first.")
        rows = list(bench.grid.table.rows)
        rows[fired[-1]] = [" ".join(["# undone:", *" ".join(rows[fired[-1]]).split()])]
        return _save(path, bench.grid.table, rows)
