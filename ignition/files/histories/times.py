"""Which columns of a history tell the time, and what time they tell."""

import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from ignition.errors import Doubt, InputError
from ignition.numerics.arrays import Floats, floats
from ignition.tables.cells import split_number
from ignition.tables.clocks import seconds_of
from ignition.tables.columns import read_numbers, read_quantities
from ignition.tables.dates import DAY, Moment, compact_moment, is_moment, split_moment, stated_order
from ignition.tables.grid import Column, Grid
from ignition.tables.words import mentions, squeezed
from ignition.units.measures import TIME

_UNITS = "(hour|minute|second|day)s?"
TIME_WORDS = (
    rf"time\w*|^t$|elapsed|date\w*|{_UNITS}|year|month|unix|epoch|y{{2,}}\w*|zeit|datum|时间|日期|日時|時刻|время|дата"
)
_PARTS = {
    "year": "year|yr|yyyy|yy|jahr|年",
    "month": "month|mo|mon|monat|月",
    "day": "day|dy|dd|tag|日",
    "day of year": "doy|dayofyear|julianday|jday",
    "hour": "hour|hr|hh|stunde|时|時",
    "minute": "minute|min|mn|分",
    "second": "second|sec|ss|秒",
}
_UNIX = (3e8, 4.2e9)  # s since 1970: from 1979 to 2103
_SPREADSHEET = (25_569, 73_051)  # days since 1900: from 1970 to 2099


def _parts(columns: list[Column]) -> dict[str, Column]:
    """The columns that each hold one part of a date or of a time of day."""
    numeric = [column for column in columns if column.mostly(split_number)]
    return {part: c for part, words in _PARTS.items() for c in numeric if re.fullmatch(words, squeezed(c.words))}


def time_columns(grid: Grid, columns: list[Column], named: Column | None) -> list[Column]:
    """The column that the user has `named`; or else one column, a date's and a time's, or those of the parts."""
    if named:
        return [named]
    parts = _parts(columns)
    if {"month", "day"} <= parts.keys() or "day of year" in parts:
        clock = [column for column in columns if column.mostly(is_moment) and ":" in column.sample[0]]
        return [*parts.values(), *clock[: "hour" not in parts]]
    counted = [c for c in columns if c.mostly(split_number) and mentions(c.words, TIME_WORDS) and c.varies]
    written = [column for column in columns if column.mostly(is_moment) and column not in counted]
    dates = [column for column in written if (first := split_moment(column.sample[0])) and first.date]
    dates += [column for column in counted if all(len(cell) == 8 and compact_moment(cell) for cell in column.sample)]
    clocks = [column for column in written if column not in dates]
    of_day = clocks[:1] or [parts[name] for name in ("hour", "minute", "second") if name in parts]
    is_one_bare_date = len(dates) == 1 and not any((split_moment(c) or Moment("", 0)).clock for c in dates[0].sample)
    if is_one_bare_date and of_day:
        return [dates[0], *of_day]
    unnamed = [column for column in columns if column.mostly(split_number) and not column.heading]
    elapsed = [column for column in counted if mentions(column.words, "elapsed")]
    universal = [column for column in dates if mentions(column.heading, "utc|gmt") and dates[1:]]
    if (one := grid.only(elapsed or universal or [*written, *counted] or unnamed, "the time", "time_column")) is None:
        raise grid.missing("the times", 'Head it "time (h)", or name it with time_column.')
    return [one]


def _moments_in(grid: Grid, rows: list[int], column: Column) -> list[Moment]:
    moments = []
    for row in rows:
        cell = grid.cell(row, column)
        if (moment := split_moment(cell) or compact_moment(cell)) is None:
            raise grid.error(row, f'"{cell[:60]}" is not a date or time. Write it as 2024-03-31 14:00.')
        moments.append(moment)
    return moments


def _dates_from(grid: Grid, rows: list[int], parts: dict[str, Floats]) -> list[str]:
    years = parts.get(
        "year", np.full(len(rows), 2000 if np.any(parts.get("month", 0) * 100 + parts.get("day", 0) == 229) else 2001)
    )
    years = np.where(years < 100, years + 2000, years)
    if "day of year" not in parts:
        return [f"{y:04.0f}-{m:.0f}-{d:.0f}" for y, m, d in zip(years, parts["month"], parts["day"], strict=True)]
    if np.any(odd := (parts["day of year"] < 1) | (parts["day of year"] > 367) | (years > 9000)):
        raise grid.error(rows[odd.argmax()], "this is no day of a year. Correct the row.")
    return [str(date(int(y), 1, 1) + timedelta(int(d) - 1)) for y, d in zip(years, parts["day of year"], strict=True)]


def _joined_moments(grid: Grid, rows: list[int], columns: list[Column]) -> list[Moment]:
    """The moments that several columns spell between them."""
    by_part = _parts(columns)
    parts = {part: read_numbers(grid, rows, column, part)[0] for part, column in by_part.items()}
    written = [_moments_in(grid, rows, column) for column in columns if column not in by_part.values()]
    hours = parts.get("hour", np.zeros(len(rows)))
    if hours.max() > 24:  # as in 1430
        hours = hours // 100 + hours % 100 / 60
    clocks = 3600 * hours + 60 * parts.get("minute", 0) + parts.get("second", 0)
    has_date_parts = bool(parts.keys() & {"day", "day of year"})
    dates = _dates_from(grid, rows, parts) if has_date_parts else [one.date for one in written.pop(0)]
    last = written[0] if written else [Moment("", 0)] * len(rows)
    return [
        Moment(day, clock + one.clock, one.offset) for day, clock, one in zip(dates, clocks.tolist(), last, strict=True)
    ]


def _counted_seconds(grid: Grid, rows: list[int], column: Column, unit: str | None) -> Floats:
    """Times that are plain numbers: elapsed in a unit, or counted from 1970 or, by a spreadsheet, from 1900."""
    headed = column.words.lower() if mentions(column.words, f"^{_UNITS}$") else None
    if column.unit and not mentions(column.unit, "utc|gmt|unix|epoch|excel|serial|local"):
        return read_quantities(grid, rows, column, replace(TIME, sign="any"), unit, "time_unit")[0]
    bare = replace(column, unit="")
    values, own = read_numbers(grid, rows, bare, "time")
    if not (unit or headed or own):
        for per_second in (1, 1e3, 1e6, 1e9):
            if _UNIX[0] * per_second < values.min() <= values.max() < _UNIX[1] * per_second:
                return values / per_second
        is_date = mentions(column.heading, r"date\w*|datum|time ?stamp|excel|serial|日期")
        if is_date and _SPREADSHEET[0] < values.min() <= values.max() < _SPREADSHEET[1]:
            return values * DAY
        raise Doubt(f"{grid.table.place}: the times in {column} have no unit.", "time_unit", ["h", "min", "s", "d"])
    return read_quantities(grid, rows, bare, replace(TIME, sign="any"), unit or headed, "time_unit")[0]


def read_times(grid: Grid, rows: list[int], columns: list[Column], unit: str | None, order: str | None) -> Floats:
    """The time of each row in s, from any origin. `unit` and `order` are the user's; a heading's format is believed."""
    first, headings = columns[0], " ".join(f"{column.heading} {column.unit}" for column in columns).lower()
    compact = not (unit or mentions(headings, "unix|epoch")) and all(map(compact_moment, first.sample))
    if len(columns) == 1 and not (first.mostly(is_moment) or compact):
        return _counted_seconds(grid, rows, first, unit)
    if unit:
        raise InputError(f"{grid.table.place}: {first} holds dates or clock times. Leave time_unit out.")
    moments = _joined_moments(grid, rows, columns) if columns[1:] else _moments_in(grid, rows, first)
    if re.search(r"(?<![a-z:])(m+|min\w*) ?: ?(s+|sec\w*)\b", headings) and first.mostly(
        lambda cell: cell.count(":") == 1
    ):
        return floats([one.clock / 60 for one in moments])
    return seconds_of(grid, rows, moments, order or stated_order(headings), universal=mentions(headings, "utc|gmt"))
