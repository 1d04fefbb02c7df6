"""The log of a test in progress. Each change locks it, reads it afresh and replaces it whole."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from ignition.common.cautions import Caution, Warned
from ignition.common.disk import HeldFileError, PathLike, check_output, write_whole, writing
from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.tables.grid import Grid, from_one_table
from ignition.common.tables.reading import DELIMITERS, Row, Sheet, table_bytes, text_table
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.logs.checks import end_check, heading_check
from ignition.gonogo.logs.layout import Layout
from ignition.gonogo.logs.log import Log, log_in
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.preamble import (
    CHECK_KEYS,
    Preamble,
    place_of,
    read_preamble,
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
    stage: int = field(default=1, repr=False)
    checksum: str = field(default="", repr=False)  # of the log that asked for it
    set_to: float | None = field(default=None, repr=False)  # another level, which the operator has announced


@dataclass(frozen=True)
class Bench:
    """A test in progress: its table, what its # lines say, and the log that it holds."""

    grid: Grid
    preamble: Preamble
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

    @property
    def rig(self) -> Design:
        """That design, less any resolution that is not known to be the rig's."""
        return replace(self.design, resolution=None) if self.preamble.stages[-1].usual_resolution else self.design

    @property
    def has_empty_stage(self) -> bool:
        """Whether a later stage has been added, and has no shots yet."""
        return len(self.log.stages) > 1 and not self.log.entries_of(len(self.log.stages) - 1)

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
            stage=len(self.log.stages),
            checksum=self.log.checksum,
        )

    def warned(self, *warnings: Caution) -> "Bench":
        """The same, with warnings about the change that was just made."""
        return replace(self, log=replace(self.log, warnings=(*self.log.warnings, *warnings)))

    @property
    def end_check(self) -> str:
        """The end check that its rows should have."""
        assert self.log.trail
        return end_check(self.preamble, self.log.entries, self.log.trail)


def bench_in(table: Sheet) -> Bench:
    """The test in progress that a table holds."""
    grid = Grid(table, role_of)
    if (preamble := read_preamble(table)) is None:
        raise grid.missing(
            "a test in progress", f"Its # lines name no design. Start one with {named('ignition test new')}."
        )
    log, layout = log_in(grid, LogOptions())
    return Bench(grid, preamble, log, layout)


def open_bench(path: PathLike) -> Bench:
    """Read a test in progress from its log."""
    return from_one_table(path, None, bench_in)


@contextmanager
def locked(path: PathLike) -> Iterator[None]:
    """Keep other writers from a log."""
    from filelock import FileLock, Timeout

    check_output(path)
    target = Path(path).resolve()
    lock = FileLock(target.with_name(f".{target.name[:200]}.lock"), timeout=_PATIENCE, mode=_ANYONE)
    with writing(path):
        try:
            lock.acquire()
        except Timeout:
            raise HeldFileError(f"{path}: another program has held the log for a minute. Close it.") from None
    try:
        yield
    finally:
        with suppress(OSError):  # the change is saved, and must not be reported as lost
            lock.release()


@contextmanager
def editing(path: PathLike) -> Iterator[Bench]:
    """The log as it is now, which nobody else can change meanwhile."""
    open_bench(path)  # so that a wrong name leaves no lock file behind
    with locked(path):
        yield open_bench(path)


def _with_line(rows: list[Row], key: str, value: str) -> list[Row]:
    return [[f"# {key} = {value}"] if row and "#" in row[0] and place_of(row) == (1, key) else row for row in rows]


def save(path: PathLike, table: Sheet, rows: list[Row], before: Bench | None = None) -> Bench:
    """Write a log, once it is known to read back. Its checks are renewed only if they held `before`."""
    if table.delimiter not in DELIMITERS:
        raise InputError(f"{path}: shots can be added only to a CSV file. Save this log as CSV, and go on with that.")

    def read_back(rows: list[Row]) -> Bench:
        return bench_in(text_table(table_bytes(table, rows), path))

    if before is None:
        rows = _with_line(rows, CHECK_KEYS[0], heading_check(read_back(rows).preamble))
    if before is None or before.preamble.checks[1] == before.end_check:
        rows = _with_line(rows, CHECK_KEYS[1], read_back(rows).end_check)
    bench = read_back(rows)
    write_whole(path, table_bytes(table, rows))
    return bench
