"""Dates and clock times, as loggers and spreadsheets write them."""

import re
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np

from ignition.numerics.arrays import Floats, floats
from ignition.tables.grid import Column, Grid
from ignition.units.characters import plain

_EPOCH = datetime(2000, 1, 1, tzinfo=UTC)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = r"(\d{1,4})([-/.年 ])(\d\d?|[a-z]{3})[-/.月 ](\d{1,4})日?"
_CLOCK = r"(\d{1,6}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]m)?"


def is_moment(cell: str) -> bool:
    """Whether a cell begins as a date or a clock time does."""
    return bool(re.match(rf"{_DATE}|\d+:\d\d", plain(cell).lower()))


def _seconds(cell: str, order: str) -> float:
    """A date, a clock time, or both, in s; NaN if it is none. `order` spells the year, month and day's order."""
    if re.match(r"\d{4}-", cell):
        with suppress(ValueError, OverflowError):
            moment = datetime.fromisoformat(cell)
            return (moment.replace(tzinfo=moment.tzinfo or UTC) - _EPOCH).total_seconds()
    found = re.fullmatch(rf"(?:{_DATE})?[ t,]*(?:{_CLOCK})?(?: ?utc| ?gmt)?", cell[:60].lower())
    if not found or not any(found.groups()):
        return np.nan
    first, mark, second, third, hours, minutes, seconds, half = found.groups()
    hour = int(hours or 0) % 12 + 12 * (half == "pm") if half else int(hours or 0)
    total = 3600 * hour + 60 * int(minutes or 0) + float((seconds or "0").replace(",", "."))
    if not first:
        return total
    order = "ymd" if len(first) == 4 else "dmy" if (mark, order) == (".", "mdy") else order
    parts = dict(zip(order, (first, second, third), strict=True))
    with suppress(ValueError):
        month = _MONTHS.index(parts["m"]) + 1 if parts["m"].isalpha() else int(parts["m"])
        date = datetime(int(parts["y"]) + 2000 * (len(parts["y"]) <= 2), month, int(parts["d"]), tzinfo=UTC)
        return (date - _EPOCH).total_seconds() + total
    return np.nan


def _in_order(times: Floats) -> bool:
    return bool(np.all(np.diff(times) >= 0) or np.all(np.diff(times) <= 0))


def _is_yearly(times: Floats) -> bool:
    """Such a gap is a day that was taken for a year."""
    return bool(np.any(np.abs(np.diff(times)) > 360 * 86_400))


def _is_regular(times: Floats) -> bool:
    """As a logger reads. Days taken for months put gaps of weeks between its hours."""
    return len(times) > 1 and bool(np.abs(np.diff(times)).max() <= 3 * np.median(np.abs(np.diff(times))))


def read_moments(grid: Grid, rows: list[int], columns: list[Column]) -> Floats:
    """In s, from one column or from a date's and a time's. Every order of a date that makes sense must agree."""
    parts = [[plain(grid.cell(row, column)) for column in columns] for row in rows]
    cells = [" ".join([*(date.removesuffix(" 00:00:00") for date in dates), last]) for *dates, last in parts]
    readings = [floats([_seconds(cell, order) for cell in cells]) for order in ("dmy", "mdy", "ymd")]
    readings.sort(key=lambda one: (np.isnan(one).sum(), not _in_order(one), _is_yearly(one), not _is_regular(one)))
    if np.any(unread := np.isnan(readings[0])):
        problem = f'"{cells[unread.argmax()][:60]}" is not a date or time. Write it as 2024-03-31 14:00.'
        raise grid.error(rows[unread.argmax()], problem)
    rivals = [other for other in readings[1:] if _in_order(other) and not _is_yearly(other)]
    rivals = [other for other in rivals if _is_regular(other) or not _is_regular(readings[0])]
    if any(not np.array_equal(np.diff(other), np.diff(readings[0])) for other in rivals):
        raise grid.error(rows[-1], f'"{cells[-1]}" could have the day or the month first. Write dates as 2024-03-31.')
    return readings[0] / (60 if re.search(r"(?<!h:)\bm+:ss", columns[-1].heading.lower()) else 1)  # not hours:minutes
