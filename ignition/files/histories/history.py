"""A logged ambient: times and temperatures."""

from dataclasses import dataclass, field

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.errors import InputError, check_choice
from ignition.files.histories.checks import check_headings_fit, check_none_lost, check_one_source, check_one_table
from ignition.files.histories.temperatures import TEMPERATURE_WORDS, find_temperatures, read_temperatures
from ignition.files.histories.times import TIME_WORDS, read_times, time_columns
from ignition.numerics.arrays import Floats, floats
from ignition.tables.dates import ORDERS
from ignition.tables.frames import TableSource
from ignition.tables.grid import Grid, Head, from_one_table
from ignition.tables.reading import Table
from ignition.tables.series import read_series
from ignition.tables.words import mentions
from ignition.units.measures import TEMPERATURE

_JUMP = 100  # K between readings
_SPIKE = 30  # K from the readings on both sides
# EnergyPlus weather files have no headings. Their minute is not used, and 99.9 marks a missing temperature.
_EPW_HEAD = Head(7, ["Year", "Month", "Day", "Hour", "(not used)", "Source", "Dry bulb (°C)"])
_EPW_MISSING = 99.9


@dataclass(frozen=True)
class History(Warned):
    """`times` in s from the first reading, and `temperatures` in K. `reading` says which columns and unit were used."""

    times: Floats
    temperatures: Floats
    reading: str
    warnings: tuple[Caution, ...]
    checksum: str = field(repr=False)

    def __repr__(self) -> str:
        return f"<History of {len(self.times):,} readings over {self.times[-1] / 3600:.6g} h>"


def _is_epw(table: Table) -> bool:
    firsts = ["".join(row[:1]) for row in table.rows[:8]]
    return firsts[:1] == ["LOCATION"] and firsts[7:] == ["DATA PERIODS"]


def _rising(grid: Grid, rows: list[int], times: Floats) -> Floats:
    """From the first reading. Two readings at one time are a step, made within a millionth of the whole."""
    times = times - times[0]
    if np.any(back := np.diff(times) < 0) or not times[-1]:
        raise grid.error(
            rows[int(back.argmax()) + 1], "the time is not after the one before. Correct it, or sort the rows."
        )
    if np.all(np.diff(times) > 0):
        return floats(times)
    nudge = min(times[-1] * 1e-6, np.diff(np.unique(times)).min() / len(times)) * np.arange(len(times))
    return floats(np.maximum.accumulate(times - nudge) + nudge)


def _note_oddities(grid: Grid, rows: list[int], times: Floats, kelvins: Floats) -> None:
    if kelvins.min() < TEMPERATURE.usual[0]:
        words = f"{grid.table.place}: the coldest reading is {kelvins.min():g} K, which is likely °C. Check the unit."
        grid.notes.append(Caution("unusual-value", words))
    jumps = [rows[index + 1] for index in np.flatnonzero(np.abs(np.diff(kelvins)) > _JUMP)]
    grid.note("temperature-jump", f"jump by over {_JUMP} K, which may be a logger's code for a fault", jumps)
    if len(gaps := np.diff(times)) >= 10:  # fewer make a typed profile, not a log
        rises, falls = np.diff(kelvins)[:-1], -np.diff(kelvins)[1:]
        lone = (rises * falls > 0) & (np.minimum(abs(rises), abs(falls)) > max(_SPIKE, 10 * np.median(abs(rises))))
        spikes = [rows[index + 1] for index in np.flatnonzero(lone) if not jumps]
        grid.note("temperature-jump", "stand far from both neighbours, and may be a logger's code for a fault", spikes)
        long = np.flatnonzero(gaps > max(10 * np.median(gaps), times[-1] / 50))
        grid.note("long-gap", "follow a long gap, which is bridged by a straight line", [rows[i + 1] for i in long])


def read_history(
    path: TableSource,
    *,
    time_column: str | None = None,
    temperature_column: str | None = None,
    time_unit: str | None = None,
    temperature_unit: str | None = None,
    date_order: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> History:
    """Read times and temperatures from a logger's or a weather station's file, or from a data frame.

    The options settle what the file leaves in doubt: a column by its heading or number, a unit, and the `date_order`
    "dmy", "mdy" or "ymd". A doubtful file without them raises `InputError`.
    """
    order = date_order and check_choice("date_order", date_order.lower(), ORDERS)

    def read(table: Table) -> History:
        epw = _is_epw(table)
        series = read_series(table, _is_known, decimal, _EPW_HEAD if epw else None)
        grid = series.grid
        check_one_table(series)
        if not epw:
            check_headings_fit(grid)
        heat, named = grid.named(temperature_column), grid.named(time_column)
        others = [column for column in grid.columns if column != heat]
        clock = time_columns(grid, others, named)
        heat = heat or find_temperatures(series, [column for column in others if column not in clock])
        check_none_lost(series, clock[0], heat)
        rows, kelvins, unit = read_temperatures(series, heat, temperature_unit, _EPW_MISSING if epw else None)
        if len(rows) < 2:
            raise InputError(f"{table.place}: there are {len(rows)} readings. A history needs two or more.")
        times = read_times(grid, rows, clock, time_unit, order)
        check_one_source(grid, rows, times, [column for column in others if column not in (heat, *clock)])
        if np.all(np.diff(times) <= 0):  # newest first
            times, kelvins, rows = times[::-1], kelvins[::-1], rows[::-1]
        times = _rising(grid, rows, times)
        _note_oddities(grid, rows, times, kelvins)
        used = f"times from {', '.join(map(str, clock))}; temperatures from {heat} in {unit.name}"
        span = f"{len(rows):,} readings over {times[-1] / 3600:.6g} h"
        return History(times, kelvins, f"Read {table.place}: {used}; {span}.", tuple(grid.notes), table.checksum)

    return from_one_table(path, sheet, read, encoding)


def _is_known(words: str) -> bool:
    return mentions(words, f"{TIME_WORDS}|{TEMPERATURE_WORDS}")
