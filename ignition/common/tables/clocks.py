"""Dates and clock times as seconds that run steadily: through typical years, midnight and changes of the clock."""

from datetime import date

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import AmbiguousInputError
from ignition.common.numerics.arrays import Floats, floats
from ignition.common.tables.dates import DAY, MONTHLY, ORDERS, Moment, day_numbers, is_month_and_number
from ignition.common.tables.grid import Grid

_HOUR = 3600
_SPELT = {"dmy": "the day first", "mdy": "the month first", "ymd": "the year first", MONTHLY: "only a month and a year"}


def _usual_step(times: Floats) -> float:
    return float(np.median(np.abs(np.diff(times))))


def _in_order(times: Floats) -> bool:
    """Forwards or backwards, but for a change of the clock."""
    steps = np.diff(times)
    return bool(np.all(steps >= -_HOUR) or np.all(steps <= _HOUR))


def _is_yearly(times: Floats) -> bool:
    """Such a gap is a day that was taken for a year."""
    return bool(np.any(np.abs(np.diff(times)) > 360 * DAY))


def _is_regular(times: Floats) -> bool:
    """As a logger reads. Days taken for months put gaps of weeks between its hours."""
    return bool(np.abs(np.diff(times)).max() <= 3 * _usual_step(times) + _HOUR)


def _spliced(days: Floats, clocks: Floats) -> Floats | None:
    """The times of a typical year, whose months come from different years; None if this is not one."""
    if np.isnan(days).any() or not np.any(np.abs(np.diff(days)) > 300):
        return None
    distinct, index = np.unique(days, return_inverse=True)
    dates = [date.fromordinal(int(number)) for number in distinct]
    year = 2000 if any((one.month, one.day) == (2, 29) for one in dates) else 2001
    times = floats([one.replace(year=year).toordinal() for one in dates])[index] * DAY + clocks
    months = np.array([one.month for one in dates])[index]
    at_month_ends = np.all(np.diff(months)[np.abs(np.diff(days)) > 300] == 1)
    even = np.all(np.diff(times) > 0) and np.diff(times).max() <= min(1.5 * _usual_step(times), DAY)
    return times if at_month_ends and even else None


def _are_months(grid: Grid, dates: list[str], clocks: Floats) -> bool:
    """Whether dates such as "Jul-21" give a year, and not a day."""
    if np.ptp(clocks) or not all(map(is_month_and_number, dates)):
        return False
    times = day_numbers(dates, MONTHLY) * DAY
    if not _in_order(times):
        return False
    if not 0 < np.abs(np.diff(times)).max() < 360 * DAY:
        question = f'{grid.table.place}: "{dates[-1]}" could be a day of a month, or a month of a year ("{MONTHLY}").'
        raise AmbiguousInputError(question, "date_order", ["dmy" if dates[-1][0].isdigit() else "mdy", MONTHLY])
    return True


def _with_dates(grid: Grid, rows: list[int], moments: list[Moment], order: str | None) -> tuple[Floats, bool]:
    """The times, and whether they are those of a typical year. Every order of a date that makes sense must agree."""
    dates, clocks = [one.date for one in moments], floats([one.clock for one in moments])
    if not order and _are_months(grid, dates, clocks):
        order = MONTHLY
    readings, typical = {}, {}
    for name in [order] if order else ORDERS:
        days = day_numbers(dates, name)
        typical[name] = _spliced(days, clocks)
        readings[name] = days * DAY + clocks if (spliced := typical[name]) is None else spliced

    def oddity(name: str) -> tuple[int, bool, bool, bool]:
        times = readings[name]
        return int(np.isnan(times).sum()), not _in_order(times), _is_yearly(times), not _is_regular(times)

    best, *others = sorted(readings, key=oddity)
    if np.any(unread := np.isnan(readings[best])):
        how = f" with {_SPELT[order]}" if order else ""
        raise grid.error(
            rows[unread.argmax()], f'"{dates[unread.argmax()]}" is not a date{how}. Write it as 2024-03-31.'
        )
    rivals = [
        name
        for name in others
        if oddity(name) == oddity(best) and not np.array_equal(np.diff(readings[name]), np.diff(readings[best]))
    ]
    if "." in dates[0] and best == "dmy" and _usual_step(readings[best]) <= 7 * DAY:
        rivals = [name for name in rivals if name != "mdy"]  # dots go with the day first, unless that reads monthly
    if rivals:
        question = f'{grid.table.place}: "{dates[-1]}" could have {_SPELT[best]} or {_SPELT[rivals[0]]}.'
        raise AmbiguousInputError(question, "date_order", [best, *rivals])
    return readings[best], typical[best] is not None


def _without_clock_changes(grid: Grid, rows: list[int], times: Floats) -> Floats:
    """Take out an hour that local clocks repeat or skip in the small hours. They skip one only on a spring Sunday."""
    steps = np.diff(times)
    if len(steps) < 3 or (usual := float(np.median(steps))) <= 0 or usual > 2 * _HOUR:
        return times
    small_hours = (times[:-1] + usual) % DAY <= 4 * _HOUR + usual
    back = small_hours & (np.abs(steps - usual + _HOUR) <= 2)
    forward = small_hours & (np.abs(steps - usual - _HOUR) <= 2)
    for index in np.flatnonzero(forward):
        day = date.fromordinal(int(times[index + 1] // DAY))
        forward[index] = day.weekday() == 6 and day.month in (3, 4, 9, 10)
    for changes, way in ((back, "back"), (forward, "forward")):
        after = [rows[index + 1] for index in np.flatnonzero(changes)]
        grid.note("clock-change", f"follow the clocks going {way} by an hour, which is allowed for", after)
    return floats(times + _HOUR * np.append(0, np.cumsum(back) - np.cumsum(forward)))


def _past_midnight(grid: Grid, rows: list[int], clocks: Floats) -> Floats:
    """Times of day with no date. One that falls back by half a day or more is on the next."""
    turns = (np.diff(clocks) <= -DAY / 2) & (clocks.max() <= DAY)
    grid.note(
        "midnight-passed", "have no date, and are taken as the next day", [rows[i + 1] for i in np.flatnonzero(turns)]
    )
    return floats(clocks + DAY * np.append(0, np.cumsum(turns)))


def note_typical_year(grid: Grid) -> None:
    """Say that the years in a file were set aside."""
    words = f"{grid.table.place}: its months come from different years, and are joined as one typical year."
    grid.notes.append(Caution("typical-year", words))


def seconds_of(grid: Grid, rows: list[int], moments: list[Moment], order: str | None, universal: bool) -> Floats:
    """The time of each row in s, from any origin. A `universal` clock is one that is never put back or forward."""
    dated = [bool(one.date) for one in moments]
    offsets = [one.offset is not None for one in moments]
    for has, what in ((dated, "a date"), (offsets, "an offset from UTC")):
        if any(has) and not all(has):
            raise grid.error(rows[has.index(not has[0])], f"some times have {what} and some do not. Give it to all.")
    if not dated[0]:
        return _past_midnight(grid, rows, floats([one.clock for one in moments]))
    times, typical = _with_dates(grid, rows, moments, order)
    if typical:
        note_typical_year(grid)
    if offsets[0]:
        return times - floats([one.offset or 0 for one in moments])
    if universal or typical:
        return times
    if times[-1] < times[0]:  # newest first
        return _without_clock_changes(grid, rows[::-1], times[::-1])[::-1]
    return _without_clock_changes(grid, rows, times)
