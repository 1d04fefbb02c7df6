"""EnergyPlus weather files, which have no headings and a calendar of their own."""

from datetime import date

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.common.tables.clocks import note_typical_year
from ignition.common.tables.columns import read_numbers
from ignition.common.tables.dates import DAY
from ignition.common.tables.grid import Grid, Head
from ignition.common.tables.reading import Sheet

EPW_HEAD = Head(7, ["Year", "Month", "Day", "Hour", "Minute", "Source", "Dry bulb (°C)"])
EPW_MISSING = 99.9


def is_epw(table: Sheet) -> bool:
    """Whether a table begins as such a file does."""
    firsts = ["".join(row[:1]) for row in table.rows[:8]]
    return firsts[:1] == ["LOCATION"] and firsts[7:] == ["DATA PERIODS"]


def _days(grid: Grid, months: Floats, days: Floats, years: Floats) -> Floats:
    """Each row's count of days. `years` count from 0, and one has a 29 February only if the file gives that day."""
    leap = set(years[(months == 2) & (days == 29)].tolist())
    counts = []
    for row, month, day, year in zip(grid.rows, months.tolist(), days.tolist(), years.tolist(), strict=True):
        try:
            moment = date(2000 if year in leap else 2001, int(month), int(day))
        except (ValueError, OverflowError):
            raise grid.error(row, f"there is no day {day:g} of month {month:g}. Correct the row.") from None
        counts.append(365 * year + sum(earlier < year for earlier in leap) + moment.timetuple().tm_yday)
    return floats(counts)


def epw_times(grid: Grid, rows: list[int]) -> Floats:
    """The time of each of these rows in s, from any origin. The year that a row names is only where it came from."""
    sources, months, days, hours, minutes = (read_numbers(grid, grid.rows, c, c.words)[0] for c in grid.columns[:5])
    is_new_year = np.diff(months) == -11
    if np.any(np.diff(sources)[~is_new_year]):
        note_typical_year(grid)
    times = DAY * _days(grid, months, days, floats(np.append(0, np.cumsum(is_new_year)))) + 3600 * hours
    if np.any(np.diff(times) == 0):  # several records an hour. An hourly file has 0 or 60 as its minute
        times += 60 * minutes
    return floats(times[np.isin(grid.rows, rows)])
