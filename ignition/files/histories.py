"""A logged ambient: times and temperatures."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from ignition.errors import InputError
from ignition.files.cells import split_number
from ignition.files.grids import Column, Grid, from_one_table
from ignition.files.schema import TransientTable
from ignition.files.tables import Table
from ignition.files.units import TEMPERATURE, TIME, Measure, plain, unit_in
from ignition.files.words import mentions
from ignition.numerics.arrays import Floats, floats

_TIME = r"time\w*|elapsed|date\w*|hours?|minutes?|seconds?|days?|zeit|datum|时间|日期"
_TEMPERATURE = r"temp\w*|ambient|air|温度|气温"
_ELAPSED = Measure(TIME.name, TIME.si, TIME.example, sign="any")
_CLOCK = r"(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*([AaPp][Mm])?"


@dataclass(frozen=True)
class History:
    """Times in s from the first reading, and temperatures in K."""

    times: Floats
    temperatures: Floats
    reading: str
    warnings: tuple[str, ...]
    checksum: str


def _is_moment(cell: str) -> bool:
    return bool(re.match(r"\d+[-/.]\d+[-/.]\d+|\d+:\d\d", plain(cell)))


def _seconds(cell: str, day_first: bool) -> float:
    """A date, a clock time, or both, in s. NaN if it is none of these."""
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(cell)
        return (moment - datetime(2000, 1, 1, tzinfo=moment.tzinfo)).total_seconds() - _offset(moment)
    found = re.fullmatch(rf"(?:(\d{{1,4}})([-/.])(\d\d?)[-/.](\d{{1,4}}))?[ T,]*(?:{_CLOCK})?", cell[:60])
    if not found or not cell:
        return np.nan
    first, mark, second, third, hours, minutes, seconds, half = found.groups()
    hour = int(hours or 0) % 12 + 12 * (half.lower() == "pm") if half else int(hours or 0)
    total = 3600 * hour + 60 * int(minutes or 0) + float(seconds or 0)
    if not first:
        return total
    day, month = (first, second) if day_first or mark == "." else (second, first)
    year, month, day = (first, second, third) if len(first) == 4 else (third, month, day)
    with suppress(ValueError):
        date = datetime(int(year) + 2000 * (len(year) <= 2), int(month), int(day))
        return (date - datetime(2000, 1, 1)).total_seconds() + total
    return np.nan


def _offset(moment: datetime) -> float:
    return offset.total_seconds() if (offset := moment.utcoffset()) else 0.0


def _moments(grid: Grid, rows: list[int], columns: list[Column]) -> Floats:
    """Dates are read with the day first and with the month first; only one order may make sense, or both agree."""
    parts = [[plain(grid.cell(row, column)) for column in columns] for row in rows]
    cells = [" ".join([*(date.removesuffix(" 00:00:00") for date in dates), last]) for *dates, last in parts]
    readings = [floats([_seconds(cell, day_first) for cell in cells]) for day_first in (True, False)]
    readings.sort(key=lambda times: (np.isnan(times).sum(), not np.all(np.diff(times) > 0)))
    if np.any(unread := np.isnan(readings[0])):
        problem = f'"{cells[unread.argmax()][:60]}" is not a date or time. Write it as 2024-03-31 14:00.'
        raise grid.error(rows[unread.argmax()], problem)
    if np.all(np.diff(readings[1]) > 0) and not np.array_equal(*np.diff(readings)):
        raise grid.error(rows[-1], f'"{cells[-1]}" could have the day or the month first. Write dates as 2024-03-31.')
    return readings[0]


def read_history(path: Path, options: TransientTable) -> History:
    def read(table: Table) -> History:
        grid = Grid(table, lambda words: mentions(words, f"{_TIME}|{_TEMPERATURE}|t"), options.decimal)
        numeric = [column for column in grid.columns if column.mostly(split_number)]
        heat = grid.named(options.temperature_column)
        if heat is None:
            heats = [c for c in numeric if mentions(c.words, _TEMPERATURE) or (c.unit and unit_in(c.unit, "K"))]
            heat = grid.only(
                heats or (numeric[-1:] if len(grid.columns) == 2 else []), "the temperature", "temperature_column"
            )
        if heat is None:
            raise grid.missing("the temperatures", "Name it with temperature_column.")
        others = [column for column in grid.columns if column != heat]
        clock = [column] if (column := grid.named(options.time_column)) else []
        clock = clock or [c for c in others if c in numeric and (mentions(c.words, _TIME) or unit_in(c.unit, "s"))]
        clock = clock or [c for c in others if c.mostly(_is_moment)] or (others if len(others) == 1 else [])
        if not clock:
            raise grid.missing("the times", "Name it with time_column.")
        dated = clock[0].mostly(_is_moment)
        if not (dated and len(clock) == 2 and ":" in clock[1].sample[0]):
            grid.only(clock, "the time", "time_column")
        rows = grid.records({clock[0]: _is_moment if dated else split_number, heat: split_number})
        if len(rows) < 2:
            raise InputError(f"{table.place}: there are {len(rows)} readings. A history needs two or more.")
        temperatures, unit = grid.quantities(rows, heat, TEMPERATURE, options.temperature_unit, "temperature_unit")
        named = clock[0].words.lower() if mentions(clock[0].words, "^(hour|minute|second|day)s?$") else None
        if dated:
            times = _moments(grid, rows, clock)
        else:
            times = grid.quantities(rows, clock[0], _ELAPSED, options.time_unit or named, "time_unit")[0]
        if np.all(np.diff(times) < 0):  # newest first
            times, temperatures = times[::-1], temperatures[::-1]
        if np.any(back := np.diff(times) <= 0):
            row = rows[back.argmax() + 1]
            raise grid.error(row, f'the time "{grid.cell(row, clock[-1])}" is not after the one before. Correct it.')
        reading = (
            f"Read {table.place}: times from {' and '.join(map(str, clock))}; temperatures from {heat} in {unit.name}."
        )
        return History(times - times[0], temperatures, reading, tuple(grid.notes), table.checksum)

    return from_one_table(path, options.sheet, read)
