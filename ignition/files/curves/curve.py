"""One run of a DSC or a TGA: times, temperatures, and a heat flow or a mass."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from ignition.cautions import Caution
from ignition.errors import Doubt, InputError, check_choice, located
from ignition.files.curves import columns, notes
from ignition.numerics.arrays import Floats, Ints
from ignition.tables.columns import read_readings
from ignition.tables.frames import TableSource
from ignition.tables.grid import Column, from_one_table
from ignition.tables.reading import Table
from ignition.tables.series import Series, read_series
from ignition.tables.words import mentions
from ignition.units.conversion import unit_in
from ignition.units.measures import TEMPERATURE, TIME, Measure

_FEWEST = 30  # readings


@dataclass(frozen=True, kw_only=True)
class CurveOptions:
    """What settles a doubt about a curve's file. `block` counts the tables in it, from 1."""

    time_column: str | None = None
    temperature_column: str | None = None
    signal_column: str | None = None
    time_unit: str | None = None
    temperature_unit: str | None = None
    signal_unit: str | None = None
    exotherm: str | None = None
    block: int | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class Curve:
    """`times` in s and `temperatures` in K. The `signal` is the heat given out in W/kg, or else a mass in any unit."""

    name: str
    times: Floats
    temperatures: Floats
    signal: Floats
    is_heat_flow: bool
    reading: str
    warnings: tuple[Caution, ...]
    path: Path | None = field(repr=False)
    checksum: str = field(repr=False)


def _series(table: Table, options: CurveOptions) -> Series:
    series = read_series(table, columns.is_known, options.decimal)
    for _ in range(1, min(options.block or 1, 100)):
        if series.next_table is None:
            raise InputError(f"{table.place}: there is no block {options.block}. Give a lower number, or none.")
        end = series.rows[-1] + 1
        table = replace(table, rows=[[]] * end + table.rows[end:])  # so that rows keep their numbers
        series = read_series(table, columns.is_known, options.decimal)
    return series


def _in_si(series: Series, column: Column, measure: Measure, unit: str | None, flag: str) -> Floats:
    with located(f"{series.grid.table.place}, {column}"):
        found = measure.agreed_unit(column.unit, unit, flag)
    return found.to_si(read_readings(series.grid, series.rows, column, measure.name))


def _one_run(times: Floats) -> Ints:
    """The longest stretch in which time does not go back. A negative time is a marker, and not a reading."""
    readings = np.flatnonzero(times >= 0) if np.mean(times < 0) < 0.1 else np.arange(len(times))
    return max(np.split(readings, np.flatnonzero(np.diff(times[readings]) < 0) + 1), key=len)


def _signal_unit(series: Series, column: Column, given: str | None) -> str:
    stated = columns.signal_unit(series, column)
    if stated and given and stated != given:
        raise InputError(f'the file is in "{stated}", but signal_unit says "{given}". Leave signal_unit out.')
    if not (stated or given or mentions(column.words, columns.MASS)):
        raise Doubt("the signal has no unit.", "signal_unit", ["mW", "W/g", "mg"])
    return stated or given or "%"  # of a mass, only the ratios count


def _heat_factor(series: Series, unit: str, mass: float | None, given: str | None) -> tuple[float, str]:
    """What turns the signal into the heat given out in W/kg, and the words for what was assumed."""
    stated = notes.exotherm(series)
    if stated and given and stated != given:
        raise InputError(f"the file says that exothermic is {stated}, but exotherm is {given}. Leave exotherm out.")
    if not (way := stated or given):
        raise Doubt("the file does not say which way an exothermic peak points.", "exotherm", ["up", "down"])
    sign = 1 if check_choice("exotherm", way, ("up", "down")) == "up" else -1
    if specific := unit_in(unit, "W/kg"):
        return sign * specific.scale, f" in {unit}, exothermic {way}"
    if not (power := unit_in(unit, "W")):
        raise InputError(f'"{unit}" is not a unit of heat flow or of mass. Export the curve in mW, W/g, mg or %.')
    if not (mass := mass or notes.sample_mass(series)):
        raise InputError('the sample\'s mass is not in the file. Give --mass, such as "5 mg", once for each file.')
    return sign * power.scale / mass, f" in {unit} for {mass * 1e6:g} mg, exothermic {way}"


def read_curve(source: TableSource, options: CurveOptions, mass: float | None = None) -> Curve:
    """Read an instrument's export, or a data frame. `mass` is the sample's, in kg, where the file does not give it."""

    def read(table: Table) -> Curve:
        series = _series(table, options)
        clock = columns.time_column(series.grid, options.time_column)
        heat = columns.temperature_column(series.grid, options.temperature_column)
        signal = columns.signal_column(series, options.signal_column, {clock.index, heat.index})
        cell = series.grid.cell
        series = replace(series, rows=[row for row in series.rows if cell(row, signal) and cell(row, heat)])
        times = _in_si(series, clock, TIME, options.time_unit, "time_unit")
        run = _one_run(times)
        series = replace(series, rows=np.take(series.rows, run).tolist())
        if len(series.rows) < _FEWEST:
            raise InputError(f"{table.place}: there are {len(series.rows)} readings in a row. A curve needs {_FEWEST}.")
        kelvins = _in_si(series, heat, TEMPERATURE, options.temperature_unit, "temperature_unit")
        if kelvins.min() <= 0:
            raise InputError(f"{table.place}, {heat}: a temperature is not above 0 K. Correct it, or its unit.")
        with located(f"{table.place}, {signal}"):
            unit = _signal_unit(series, signal, options.signal_unit)
            is_mass = unit == "%" or unit_in(unit, "kg")
            factor, how = (1.0, ", a mass") if is_mass else _heat_factor(series, unit, mass, options.exotherm)
        another = f"{table.place}: only its first table was read. For the next, give --block 2."
        return Curve(
            name=table.path.name if table.path else table.place,
            times=times[run],
            temperatures=kelvins,
            signal=factor * read_readings(series.grid, series.rows, signal, "signal"),
            is_heat_flow=not is_mass,
            reading=f"times from {clock}; temperatures from {heat}; the signal from {signal}{how}",
            warnings=(Caution("table-left-out", another),) if series.next_table and not options.block else (),
            path=table.path,
            checksum=table.checksum,
        )

    return from_one_table(source, options.sheet, read, options.encoding)
