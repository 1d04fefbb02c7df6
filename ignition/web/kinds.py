"""Which kind of file each is, by which reader takes it. It is only a guess at the screen: no figure rests on it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from ignition.cases.case import load_case
from ignition.cases.histories.history import read_history
from ignition.common.disk import MEGABYTE
from ignition.common.documents import read_document
from ignition.common.errors import AmbiguousInputError, IgnitionError, InputError
from ignition.common.tables.cells import split_number
from ignition.common.tables.grid import Grid
from ignition.common.tables.reading import read_tables
from ignition.gonogo.logs.bench import open_bench
from ignition.gonogo.logs.log import read_log
from ignition.gonogo.logs.roles import role_of
from ignition.measurement.kinetics.curves.curve import read_curve
from ignition.measurement.kinetics.curves.options import CurveOptions
from ignition.measurement.materials.record import MaterialTable, load_record
from ignition.measurement.ovens.reader import read_oven_tests
from ignition.web.folder import is_case
from ignition.web.words import in_page_words

FileKind = str  # also the heading under which home lists it
BENCH = "Tests at the bench"
SHOTS = "Tables of shots"
NUMBERS = "Measured values and other tables"
CURVE = "Curves"
ADIABATIC = "Adiabatic runs"
OVEN = "Oven tests"
RECORD = "Material records"
HISTORY = "Temperature histories"
CASE = "Cases"
LARGE = "Large files"
UNREAD = "Not read"
KINDS = (BENCH, SHOTS, NUMBERS, CURVE, ADIABATIC, OVEN, RECORD, CASE, HISTORY, LARGE, UNREAD)

_LARGEST_GLANCED = MEGABYTE // 4  # a larger file is read only when it is opened
_HOTTEST_WEATHER = 363  # K
_CHOOSE = "Needs a choice: open it"
_ONLY_OF_CURVES = {"exotherm", "mass", "block"}
_ONLY_OF_OVENS = {"measure", "size_unit"}


@dataclass(frozen=True)
class Known:
    """A file's `kind`, what it is `about`, and its `state`."""

    kind: FileKind
    about: str = ""
    state: str = ""


def _shots(path: Path) -> Known:
    log = read_log(path)
    return Known(SHOTS, "A lab's table", f"{len(log.shots):,} shots")


def _bench(path: Path) -> Known | None:
    log = read_log(path)
    if not log.stages:
        return None
    due = open_bench(path).next_shot()
    lot = f"lot {log.heading.lot}" if log.heading.lot else ""
    about = ", ".join(filter(None, [log.heading.item, lot, f"{log.stages[-1].design.name} design"]))
    fired = f"{due.fired} of {due.planned} shots" if due.planned else f"{due.fired} fired"
    state = "Complete" if due.complete else "In progress"
    return Known(BENCH, about, f"{state}: {fired}")


def _needs(read: Callable[[], object]) -> set[str] | None:
    """Return the options that a reader asks for, or None if it reads the file as it is."""
    try:
        read()
    except IgnitionError as error:
        return set(error.options)
    return None


def _curve(path: Path) -> Known | None:
    needs = _needs(lambda: read_curve(path, CurveOptions()))
    if needs is None or needs & _ONLY_OF_CURVES:
        return Known(CURVE, "A ramp or a hold")
    if "adiabatic" in needs and _runs_away(path):
        return Known(ADIABATIC, "A temperature that rises ever faster")
    return None


def _runs_away(path: Path) -> bool:
    """Tell an adiabatic run from a history, which has the same columns. A run gets hot, and does so ever faster."""
    try:
        history = read_history(path)
    except IgnitionError:
        return True  # only the reader of curves has made sense of it
    rising = history.temperatures[: history.temperatures.argmax() + 1]
    highest_yet = np.maximum.accumulate(rising)
    rise = rising[-1] - rising[0]
    if rising[-1] < _HOTTEST_WEATHER or np.max(highest_yet - rising) >= rise / 10:
        return False
    marks = rising[0] + rise * np.array([0.1, 0.5, 0.9])
    early, middle, late = np.interp(marks, highest_yet, history.times[: len(rising)])
    return bool(middle - early > 1.5 * (late - middle))


def _oven(path: Path) -> Known:
    return Known(OVEN, "Sizes and temperatures", f"{len(read_oven_tests(path).sizes)} samples")


def _history(path: Path) -> Known:
    read_history(path)
    return Known(HISTORY, "Temperatures in time", "A case names it as its history")


def _grids(path: Path) -> list[Grid]:
    return [Grid(sheet, role_of, None) for sheet in read_tables(path)]


def _in_doubt(path: Path) -> Known | None:
    if (_needs(lambda: read_oven_tests(path)) or set()) & _ONLY_OF_OVENS:
        return Known(OVEN, "Sizes and temperatures", _CHOOSE)
    try:
        read_log(path)
    except AmbiguousInputError:
        return Known(SHOTS, "", _CHOOSE)
    except IgnitionError:
        columns = [column for grid in _grids(path) for column in grid.columns]
        if any(role_of(column.words) == "result" and not column.unit for column in columns):
            return Known(SHOTS, "", "Not read as shots: open it to see why")
    return None


def _numbers(path: Path) -> Known:
    rows = [row for sheet in read_tables(path) for row in sheet.rows]
    if sum(any(map(split_number, row)) for row in rows) < 2:
        raise InputError(f"{path.name} holds no table of numbers. Check that it is the right file.")
    return Known(NUMBERS, "A table of numbers", "Not read as shots")


@lru_cache(maxsize=1000)
def _table(path: Path, _version: object) -> Known:
    for reader in (_bench, _oven, _shots, _curve, _history, _in_doubt):
        with suppress(IgnitionError):
            if known := reader(path):
                return known
    return _numbers(path)


def _document(path: Path) -> Known:
    document, _ = read_document(path)
    is_record = not {"kind", "body", "material"} & document.keys()
    if is_record and not MaterialTable.model_fields.keys() & document.keys():
        raise InputError(f"{path.name} is neither a case nor a material record.")
    try:
        if is_record:
            return Known(RECORD, load_record(path).name)
        case = load_case(path)
    except IgnitionError:
        return Known(RECORD if is_record else CASE, "", "Not ready: open it to see why")
    return Known(CASE, case.name, f"Ready: {case.kind}")


def identify(path: Path) -> Known:
    """Tell what a file is. If nothing reads it, its state says why."""
    try:
        if is_case(path):
            return _document(path)
        status = path.stat()
        return _table(path, (path.resolve(), status.st_mtime_ns, status.st_size))
    except IgnitionError as error:
        return Known(UNREAD, "", in_page_words(error))
    except OSError as error:
        return Known(UNREAD, "", error.strerror or "")


def _is_large(path: Path) -> bool:
    with suppress(OSError):
        return path.stat().st_size > _LARGEST_GLANCED
    return False


def glance(path: Path) -> Known:
    """Tell what a file is, unless it is too large to read in passing."""
    return Known(LARGE, "", "Large: open it to read it") if _is_large(path) else identify(path)


def headings(path: Path) -> list[str]:
    """Return the names of a table's columns, as far as a glance finds them."""
    with suppress(IgnitionError):
        grids = [] if _is_large(path) else _grids(path)
        return list(dict.fromkeys(grid.name_of(column) for grid in grids for column in grid.columns))
    return []
