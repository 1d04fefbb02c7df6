"""A logged ambient: times and temperatures."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ignition.cases.histories.checks import check_headings_fit, check_none_lost, check_one_source, check_one_table
from ignition.cases.histories.oddities import note_oddities
from ignition.cases.histories.options import HistoryOptions
from ignition.cases.histories.sunshine import find_irradiance, read_irradiance, solar_columns
from ignition.cases.histories.temperatures import TEMPERATURE_WORDS, find_temperatures, read_temperatures
from ignition.cases.histories.times import TIME_WORDS, read_times, time_columns
from ignition.cases.histories.weather import EPW_HEAD, EPW_MISSING, epw_times, is_epw
from ignition.common.cautions import Caution, Warned
from ignition.common.errors import InputError, check_choice
from ignition.common.numerics.arrays import Floats, floats
from ignition.common.options import filled_in, takes
from ignition.common.tables.dates import MONTHLY, ORDERS
from ignition.common.tables.frames import TableSource
from ignition.common.tables.grid import Grid, from_one_table
from ignition.common.tables.reading import Sheet
from ignition.common.tables.series import read_series
from ignition.common.tables.words import mentions


@dataclass(frozen=True)
class History(Warned):
    """A record of temperature against time, as `read_history` returns it.

    Attributes
    ----------
    times : ndarray
        The times, in s from the first reading.
    temperatures : ndarray
        The temperature at each, in K.
    reading : str
        Which columns and units were used, in words.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.
    irradiance : ndarray or None
        The sun's irradiance at each time, in W/m², if `solar_column` was given.
    solar_columns : tuple of str
        The columns that seem to hold sunshine, in words.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> history = ig.read_history(pd.DataFrame({"time (h)": [0, 1, 2], "temperature (°C)": [20, 25, 22]}))
    >>> history.temperatures.round(2).tolist()
    [293.15, 298.15, 295.15]
    """

    times: Floats
    temperatures: Floats
    reading: str
    warnings: tuple[Caution, ...]
    checksum: str = field(repr=False)
    irradiance: Floats | None = None
    solar_columns: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<History of {len(self.times):,} readings over {self.times[-1] / 3600:.6g} h>"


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


def _is_known(words: str) -> bool:
    return mentions(words, f"{TIME_WORDS}|{TEMPERATURE_WORDS}")


@takes(HistoryOptions)
def read_history(path: TableSource, **options: Any) -> History:
    """Read times and temperatures from a logger's or a weather station's file, or from a data frame.

    The options settle what the file leaves in doubt: a column by its heading or number, a unit, and the `date_order`
    "dmy", "mdy", "ymd" or, for a month and a year, "my". A doubtful file without them raises `InputError`.

    Parameters
    ----------
    path : str, Path or data frame
        The file, or a pandas or Polars data frame.
    **options
        How to read the table, where it leaves a doubt; see Other Parameters.

    Returns
    -------
    History
        The times in s, and the temperatures in K.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> history = ig.read_history(pd.DataFrame({"time (h)": [0, 1, 2], "temperature (°C)": [20, 25, 22]}))
    >>> history.times.tolist()
    [0.0, 3600.0, 7200.0]
    """
    given = filled_in(HistoryOptions, options)
    return history_in(path, given, sunlit=bool(given.solar_column or given.solar_unit))


def history_in(path: TableSource, given: HistoryOptions, sunlit: bool) -> History:
    """A file's history. Only if it is `sunlit` is the irradiance read, and any doubt about that refused."""
    order = given.date_order and check_choice("date_order", given.date_order.lower(), (*ORDERS, MONTHLY))

    def read(table: Sheet) -> History:
        epw = is_epw(table)
        series = read_series(table, _is_known, given.decimal, EPW_HEAD if epw else None)
        grid = series.grid
        check_one_table(series)
        if not epw:
            check_headings_fit(grid)
        heat, named = grid.named(given.temperature_column), grid.named(given.time_column)
        sun = grid.named(given.solar_column)
        others = [column for column in grid.columns if column not in (heat, sun)]
        clock = time_columns(grid, others, named)
        heat = heat or find_temperatures(series, [column for column in others if column not in clock])
        check_none_lost(series, clock[0], heat)
        rows, kelvins, unit = read_temperatures(series, heat, given.temperature_unit, EPW_MISSING if epw else None)
        if len(rows) < 2:
            raise InputError(f"{table.place}: there are {len(rows)} readings. A history needs two or more.")
        by_its_calendar = epw and not (named or given.time_unit)
        times = epw_times(grid, rows) if by_its_calendar else read_times(grid, rows, clock, given.time_unit, order)
        unused = [column for column in others if column not in (heat, *clock)]
        check_one_source(grid, rows, times, unused)
        if np.all(np.diff(times) <= 0):  # newest first
            times, kelvins, rows = times[::-1], kelvins[::-1], rows[::-1]
        times = _rising(grid, rows, times)
        note_oddities(grid, rows, times, kelvins)
        used = f"times from {', '.join(map(str, clock))}; temperatures from {heat} in {unit.name}"
        solar = [sun] if sun else solar_columns(series, rows, unused, epw)
        irradiance = None
        if sunlit:
            sun = sun or find_irradiance(grid, solar)
            irradiance = read_irradiance(series, rows, times, sun, given.solar_unit, epw)
            used += f"; sunshine from {sun}, up to {irradiance.max():.0f} W/m²"
        span = f"{len(rows):,} readings over {times[-1] / 3600:.6g} h"
        return History(
            times=times,
            temperatures=kelvins,
            reading=f"Read {table.place}: {used}; {span}.",
            warnings=tuple(grid.notes),
            checksum=table.checksum,
            irradiance=irradiance,
            solar_columns=tuple(map(str, solar)),
        )

    return from_one_table(path, given.sheet, read, given.encoding)
