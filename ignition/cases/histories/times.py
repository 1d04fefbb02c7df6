"""Which columns of a history tell the time, and what time they tell."""

import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from ignition.common.errors import AmbiguousInputError, InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats, floats
from ignition.common.tables.cells import split_number, temperature_unit_in
from ignition.common.tables.clocks import seconds_of
from ignition.common.tables.columns import has_unit_of, read_numbers, read_quantities
from ignition.common.tables.dates import DAY, Moment, compact_moment, is_moment, split_moment, stated_order
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import mentions, squeezed
from ignition.common.units.measures import TIME

_UNITS = "(hour|minute|second|day)s?"
TIME_WORDS = (
    rf"time\w*|^t$|elapsed|date\w*|{_UNITS}|year|month|unix|epoch|y{{2,}}\w*|zeit|datum|时间|日期|日時|時刻|время|дата"
)
_PARTS = {
    "year": "year|yr|yyyy|yy|jahr|年",
    "month": "month|mo|mon|monat|月",
    "day": "day|dy|dd|tag|日",
    "day of year": "doy|dayofyear|julianday|jday",
    "hour": "hour|hr|hh|hhmm|stunde|时|時",
    "minute": "minute|min|mn|分",
    "second": "second|sec|ss|秒",
}
_HHMM = re.compile(r"([01][0-9]|2[0-4])[0-5][0-9]")
_SAYS_HHMM = r"hhmm|hrmn|hr ?min|hour ?minute"
_ZONES = r"utc|gmt|lst|[ecmp][sd]t|[ah]k?st|ces?t|mes?z|bst|jst|ist"
_UNIX = (3e8, 4.2e9)  # s since 1970: from 1979 to 2103
_SPREADSHEET = (25_569, 73_051)  # days since 1900: from 1970 to 2099


def _hours_in(hhmm: Floats) -> Floats:
    return floats(hhmm // 100 + hhmm % 100 / 60)


def _is_hhmm(column: Column) -> bool:
    """Whether a column holds times of day such as 930 for 09:30: by its heading, or by how its numbers run."""
    if not column.sample or not all(_HHMM.fullmatch(cell.zfill(4)) for cell in column.sample):
        return False
    if mentions(column.label, _SAYS_HHMM):
        return True
    values = floats([int(cell) for cell in column.sample])
    if values.max() < 100 or (column.unit and not mentions(column.unit, _ZONES)):
        return False
    if len(values) < 2:
        return mentions(column.label, _ZONES)
    minutes = np.diff(_hours_in(values) * 60).round() % 1440
    is_steady = np.median(minutes) > 0 and np.mean(minutes == np.median(minutes)) > 0.8
    skips_to_the_hour = np.sum(np.diff(values) == minutes + 40) > 2 and np.median(minutes) < 60
    fills_a_day = values.max() >= 2300 or np.any(np.diff(values) < -1200)
    is_headed_so = mentions(column.words, f"{TIME_WORDS}|clock")
    return mentions(column.label, _ZONES) or bool(is_steady and (skips_to_the_hour or (fills_a_day and is_headed_so)))


def _may_be_elapsed(column: Column) -> bool:
    """Whether numbers that would do as hhmm only count up in hundreds, under a heading that names no clock."""
    counts_hundreds = set(np.diff([int(cell) for cell in column.sample]).tolist()) == {100}
    return counts_hundreds and not mentions(column.label, f"{_SAYS_HHMM}|{_ZONES}")


def _parts(columns: list[Column]) -> dict[str, Column]:
    """The columns that each hold one part of a date or of a time of day. "Min" without an hour is a minimum."""
    numeric = [column for column in columns if column.mostly(split_number) and not _measures_another_thing(column)]
    parts = {part: c for part, words in _PARTS.items() for c in numeric if re.fullmatch(words, squeezed(c.words))}
    for column in numeric:
        is_padded = squeezed(column.words) == "time" and not column.unit and all(map(_HHMM.fullmatch, column.sample))
        if (is_padded or _is_hhmm(column)) and column not in parts.values():
            parts.setdefault("hour", column)
    return {part: column for part, column in parts.items() if "hour" in parts or part not in ("minute", "second")}


def _measures_another_thing(column: Column) -> bool:
    return "%" in column.label or bool(temperature_unit_in(f"{column.label} ({column.unit})"))


def _is_a_length_of_time(column: Column) -> bool:
    """Whether a column gives how long each step lasts, and not when it begins."""
    starts_at_zero = not re.search("[1-9]", column.sample[0])
    return mentions(column.words, "duration|hold|dwell|soak|interval|step") and not starts_at_zero


def _has_date(column: Column) -> bool:
    return column.mostly(lambda cell: (moment := split_moment(cell)) and moment.date)


def _has_clock(column: Column) -> bool:
    return any((moment := split_moment(cell)) and moment.clock for cell in column.sample)


def _spread_over(grid: Grid, columns: list[Column], chosen: Column | None) -> list[Column]:
    """The columns that tell the time between them, if there are such: a day's and a clock's, or those of the parts."""
    parts = _parts(columns)
    written = [column for column in columns if column.mostly(is_moment)]
    clocks = [column for column in written if not _has_date(column)]
    if {"month", "day"} <= parts.keys() or "day of year" in parts:
        return [*parts.values()] if "hour" in parts else [*parts.values(), *clocks[:1]]
    compact = [c for c in columns if c.sample and all(len(cell) == 8 and compact_moment(cell) for cell in c.sample)]
    dates = [column for column in written if column not in clocks]
    dates += [column for column in compact if mentions(column.words, TIME_WORDS) and column not in dates]
    if not dates and clocks and "day" in parts:
        dates = [parts["day"]]
    if len(dates) != 1 or _has_clock(dates[0]):
        return []
    headed = [column for column in clocks if mentions(column.words, TIME_WORDS)]
    likeliest = [chosen] if chosen in clocks else [c for c in headed if squeezed(c.words) == "time"] or headed or clocks
    clock = grid.one_of(likeliest, "the time of day", "time_column")
    of_day = [clock] if clock else [parts[name] for name in ("hour", "minute", "second") if name in parts]
    return [dates[0], *of_day] if of_day else []


def time_columns(grid: Grid, columns: list[Column], chosen: Column | None) -> list[Column]:
    """The columns that tell the time. One that the user has `chosen` brings the rest of its date and time with it."""
    spread = _spread_over(grid, columns, chosen)
    if chosen:
        stands_alone = chosen in _parts(columns).values() and not _is_hhmm(chosen)
        return spread if chosen in spread and not stands_alone else [chosen]
    if spread:
        return spread
    numeric = [c for c in columns if c.mostly(split_number) and c.varies and not _is_a_length_of_time(c)]
    counted = [c for c in numeric if (mentions(c.words, TIME_WORDS) or _is_hhmm(c)) and not _measures_another_thing(c)]
    written = [column for column in columns if column.mostly(is_moment) and column not in counted]
    dates = list(filter(_has_date, written))
    elapsed = [column for column in counted if mentions(column.words, "elapsed")]
    universal = [column for column in dates if mentions(column.heading, "utc|gmt") and dates[1:]]
    unnamed = [column for column in columns if column.mostly(split_number) and not column.heading]
    found = elapsed or universal or [*written, *counted] or [c for c in numeric if has_unit_of(c, "s")] or unnamed
    if (one := grid.only(found, "the time", "time_column")) is None:
        raise grid.missing("the times", f'Head it "time (h)", or name it with {named("time_column")}.')
    return [one]


def _moments_in(grid: Grid, rows: list[int], column: Column) -> list[Moment]:
    cells = grid.cells(rows, column)
    for other in grid.columns:
        if other.index == column.index + 1 and other.mostly(lambda cell: squeezed(cell) in ("am", "pm")):
            cells = [f"{cell} {half}" for cell, half in zip(cells, grid.cells(rows, other), strict=True)]
    moments = {}
    for cell in dict.fromkeys(cells):
        if (moment := split_moment(cell) or compact_moment(cell)) is None:
            problem = f'"{cell[:60]}" is not a date or time.'
            raise grid.error(rows[cells.index(cell)], f"{problem} Write it as 2024-03-31 14:00.")
        moments[cell] = moment
    return [moments[cell] for cell in cells]


def _dates_from(grid: Grid, rows: list[int], parts: dict[str, Floats]) -> list[str]:
    has_leap_day = np.any((parts.get("month", 0) == 2) & (parts.get("day", 0) == 29))
    years = parts.get("year", np.full(len(rows), 2000 if has_leap_day else 2001))
    years = np.where(years < 100, years + 2000, years)
    if "day of year" not in parts:
        return [f"{y:04.0f}-{m:.0f}-{d // 1:.0f}" for y, m, d in zip(years, parts["month"], parts["day"], strict=True)]
    if np.any(odd := (parts["day of year"] < 1) | (parts["day of year"] > 367) | (years > 9000) | (years < 1)):
        raise grid.error(rows[odd.argmax()], "this is no day of a year. Correct the row.")
    return [str(date(int(y), 1, 1) + timedelta(int(d) - 1)) for y, d in zip(years, parts["day of year"], strict=True)]


def _read_hhmm(grid: Grid, rows: list[int], column: Column) -> Floats:
    """Times of day such as 1430, in hours."""
    values = read_numbers(grid, rows, column, "time")[0]
    if np.any(odd := (values < 0) | (values > 2400) | (values % 100 >= 60)):
        row = rows[odd.argmax()]
        raise grid.error(row, f'"{grid.cell(row, column)}" in {column} is no time of day. Write it as 14:30.')
    return _hours_in(values)


def _joined_moments(grid: Grid, rows: list[int], columns: list[Column]) -> list[Moment]:
    """The moments that several columns spell between them."""
    by_part = _parts(columns)
    parts = {part: read_numbers(grid, rows, column, part)[0] for part, column in by_part.items()}
    written = [_moments_in(grid, rows, column) for column in columns if column not in by_part.values()]
    hours = parts.get("hour", np.zeros(len(rows)))
    if (hour := by_part.get("hour")) and (hours.max() > 24 or hour.mostly(_HHMM.fullmatch) or _is_hhmm(hour)):
        hours = _read_hhmm(grid, rows, hour)
    clocks = 3600 * hours + 60 * parts.get("minute", 0) + parts.get("second", 0)
    days = parts.get("day of year", parts.get("day"))
    if days is None:
        dates = [one.date for one in written.pop(0)]
    elif parts.keys() & {"month", "day of year"}:
        dates = _dates_from(grid, rows, parts)
        clocks += 0 if written or "hour" in parts else days % 1 * DAY
    else:  # the days of a test, counted from its start
        dates = [""] * len(rows)
        clocks += (days // 1 + 1) * DAY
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
        raise AmbiguousInputError(
            f"{grid.table.place}: the times in {column} have no unit.", "time_unit", ["h", "min", "s", "d"]
        )
    return read_quantities(grid, rows, bare, replace(TIME, sign="any"), unit or headed, "time_unit")[0]


def _counts_minutes(grid: Grid, column: Column, unit: str | None) -> bool:
    """Whether times such as 05:30 are minutes and seconds, and not hours and minutes."""
    label = column.label.lower()
    if re.search(r"(?<![a-z:])(m+|min\w*) ?: ?(s+|sec\w*)\b", label):
        return True
    if unit or has_unit_of(column, "s"):
        return TIME.agreed_unit(column.unit if has_unit_of(column, "s") else None, unit, "time_unit").scale < 3600
    if column.mostly(lambda cell: "." in cell.rstrip("apm. APM") or "," in cell):  # only seconds have decimals
        return True
    is_stopwatch = mentions(column.words, "elapsed|duration|timer|run ?time|test time")
    if is_stopwatch and not re.search(r"h\w* ?: ?m", label):
        question = f'{grid.table.place}: "{column.sample[-1]}" in {column} could begin with hours or with minutes.'
        raise AmbiguousInputError(question, "time_unit", ["h", "min"])
    return False


def _check_no_days_lost(grid: Grid, clock: Column) -> None:
    """Refuse times of day whose days stand in another column, in a form that is not read."""
    if mentions(clock.words, "elapsed|duration|timer"):
        return
    for column in grid.columns:
        is_headed_so = mentions(column.words, r"date|(week)?day|datum|tag|日期|日付|дата")
        is_like_a_date = column.mostly(lambda cell: re.match(r"\d+[-/]\d|\d\d?\.\d\d?\.|\d\d?\.? \w+\.? \d{4}", cell))
        holds_days = (is_headed_so or is_like_a_date) and column != clock and not _has_clock(column)
        if holds_days and len(set(grid.cells(grid.rows, column)) - {""}) > 1:
            raise InputError(
                f"{grid.table.place}: {column} seems to give the day of each time in {clock}, but is not read as "
                "dates. Write them as 2024-03-31."
            )


def read_times(grid: Grid, rows: list[int], columns: list[Column], unit: str | None, order: str | None) -> Floats:
    """The time of each row in s, from any origin. `unit` and `order` are the user's; a heading's format is believed."""
    first, labels = columns[0], " ".join(column.label for column in columns).lower()
    compact = not (unit or mentions(labels, "unix|epoch")) and all(map(compact_moment, first.sample))
    if columns[1:]:
        moments = _joined_moments(grid, rows, columns)
    elif _is_hhmm(first) and not _may_be_elapsed(first):
        moments = [Moment("", 3600 * hours) for hours in _read_hhmm(grid, rows, first).tolist()]
    elif first.mostly(is_moment) or compact:
        moments = _moments_in(grid, rows, first)
    else:
        return _counted_seconds(grid, rows, first, unit)
    is_bare_clock = len(columns) == 1 and not moments[0].date
    has_two_fields = is_bare_clock and grid.cell(rows[0], first).count(":") == 1
    if unit and not has_two_fields:
        raise InputError(f"{grid.table.place}: {first} holds dates or clock times. Leave {named('time_unit')} out.")
    if has_two_fields and _counts_minutes(grid, first, unit):
        scales = [1 if cell.count(":") == 2 else 60 for cell in grid.cells(rows, first)]  # 59:50, and then 1:00:00
        return floats([one.clock / scale for one, scale in zip(moments, scales, strict=True)])
    if is_bare_clock:
        _check_no_days_lost(grid, first)
    return seconds_of(grid, rows, moments, order or stated_order(labels), universal=mentions(labels, "utc|gmt"))
