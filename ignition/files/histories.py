"""A logged ambient: times and temperatures."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.errors import InputError
from ignition.files.cases.schema import TransientTable
from ignition.numerics.arrays import Floats, floats
from ignition.tables.cells import split_number
from ignition.tables.columns import has_unit_of, read_quantities
from ignition.tables.dates import is_moment, read_moments
from ignition.tables.grid import Column, Grid, from_one_table
from ignition.tables.reading import Table
from ignition.tables.rows import data_rows
from ignition.tables.words import mentions
from ignition.units.measures import TEMPERATURE, TIME

_TIME_UNITS = "(hour|minute|second|day)s?"
_TIME = rf"time\w*|^t$|elapsed|date\w*|{_TIME_UNITS}|zeit|datum|时间|日期"
_TEMPERATURE = r"temp\w*|ambient|air|dry bulb|温度|气温"
_JUMP = 100  # K between readings


@dataclass(frozen=True)
class History(Warned):
    """Times in s from the first reading, and temperatures in K."""

    times: Floats
    temperatures: Floats
    reading: str
    warnings: tuple[Caution, ...]
    checksum: str


def _temperature_column(grid: Grid) -> Column:
    numeric = [c for c in grid.columns if c.mostly(split_number) and not mentions(c.words, "dew|wet")]
    heats = [column for column in numeric if mentions(column.words, _TEMPERATURE) or has_unit_of(column, "K")]
    if not (
        column := grid.only(heats or numeric[-1:] * (len(grid.columns) == 2), "the temperature", "temperature_column")
    ):
        raise grid.missing("the temperatures", "Name it with temperature_column.")
    return column


def _time_columns(grid: Grid, others: list[Column]) -> list[Column]:
    """One column, or a date's and then a time's."""
    counted = [c for c in others if c.mostly(split_number) and (mentions(c.words, _TIME) or not c.heading)]
    dated = sorted((column for column in others if column.mostly(is_moment)), key=lambda c: ":" in c.sample[-1][:7])
    if len(dated) == 2 and not counted and ":" in dated[1].sample[0][:7]:
        return dated
    clocks = [column for column in counted if mentions(column.words, "elapsed")] or counted + dated
    if len(clocks) > 1:
        names = " or ".join(map(str, clocks))
        raise InputError(f"{grid.table.place}: the time could be {names}. Join them, or choose with time_column.")
    if not clocks:
        raise grid.missing("the times", 'Head it "time (h)", or name it with time_column.')
    return clocks


def _rising(grid: Grid, rows: list[int], times: Floats) -> Floats:
    """From the first reading. Two readings at one time are a step, made within a millionth of the whole."""
    times = times - times[0]
    if np.any(back := np.diff(times) < 0) or not times[-1]:
        problem = "the time is not after the one before. Correct it; a clock that passes midnight needs its date."
        raise grid.error(rows[int(back.argmax()) + 1], problem)
    least = min(times[-1] * 1e-6, np.diff(np.unique(times)).min() / len(times))
    return floats(np.maximum.accumulate(times - (nudge := least * np.arange(len(times)))) + nudge)


def read_history(path: Path, options: TransientTable) -> History:
    """Read a logger's or a weather station's times and temperatures."""

    def read(table: Table) -> History:
        grid = Grid(table, lambda words: mentions(words, f"{_TIME}|{_TEMPERATURE}"), options.decimal)
        heat = grid.named(options.temperature_column) or _temperature_column(grid)
        named = grid.named(options.time_column)
        clock = [named] if named else _time_columns(grid, [column for column in grid.columns if column != heat])
        dated = clock[0].mostly(is_moment)
        rows = data_rows(grid, {heat: split_number, clock[0]: is_moment if dated else split_number})
        grid.note(
            "rows-left-out", "have no temperature and were skipped", [row for row in rows if not grid.cell(row, heat)]
        )
        if len(rows := [row for row in rows if grid.cell(row, heat)]) < 2:
            raise InputError(f"{table.place}: there are {len(rows)} readings. A history needs two or more.")
        kelvins, unit = read_quantities(grid, rows, heat, TEMPERATURE, options.temperature_unit, "temperature_unit")
        if dated and options.time_unit:
            raise InputError(f"{table.place}: {clock[0]} holds dates or hours:minutes. Leave time_unit out.")
        headed = clock[0].words.lower() if mentions(clock[0].words, f"^{_TIME_UNITS}$") else None
        elapsed = replace(TIME, sign="any"), options.time_unit or headed, "time_unit"
        times = read_moments(grid, rows, clock) if dated else read_quantities(grid, rows, clock[0], *elapsed)[0]
        if np.all(np.diff(times) <= 0):  # newest first
            times = times[::-1]
            kelvins = kelvins[::-1]
            rows = rows[::-1]
        if kelvins.min() < TEMPERATURE.usual[0]:
            words = f"{table.place}: the coldest reading is {kelvins.min():g} K, which is likely °C. Check the unit."
            grid.notes.append(Caution("unusual-value", words))
        jumps = [rows[index + 1] for index in np.flatnonzero(np.abs(np.diff(kelvins)) > _JUMP)]
        grid.note("temperature-jump", f"jump by over {_JUMP} K, which may be a logger's code for a fault", jumps)
        if len(gaps := np.diff(times := _rising(grid, rows, times))) >= 10:  # fewer make a typed profile, not a log
            long = np.flatnonzero(gaps > max(10 * np.median(gaps), times[-1] / 50))
            grid.note(
                "long-gap",
                "follow a long gap, which is bridged by a straight line",
                [rows[index + 1] for index in long],
            )
        used = f"times from {' and '.join(map(str, clock))}; temperatures from {heat} in {unit.name}"
        return History(times, kelvins, f"Read {table.place}: {used}.", tuple(grid.notes), table.checksum)

    return from_one_table(path, options.sheet, read)
