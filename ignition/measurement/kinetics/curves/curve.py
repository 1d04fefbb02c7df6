"""One run of a DSC or a TGA: times, temperatures, and a heat flow or a mass."""

import math
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import AmbiguousInputError, InputError, check_choice, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats
from ignition.common.tables.columns import read_readings
from ignition.common.tables.frames import TableSource
from ignition.common.tables.grid import Column, from_one_table
from ignition.common.tables.reading import Sheet
from ignition.common.tables.series import Series, check_none_shifted
from ignition.common.tables.words import mentions
from ignition.common.units.conversion import ambiguity, unit_in
from ignition.common.units.measures import TEMPERATURE, TIME, Measure
from ignition.measurement import limits
from ignition.measurement.kinetics.curves import columns, notes
from ignition.measurement.kinetics.curves.blocks import FEWEST_READINGS, has_another, read_block, with_rows
from ignition.measurement.kinetics.curves.options import CurveOptions


@dataclass(frozen=True)
class Curve:
    """`times` in s and `temperatures` in K. The `signal` is the heat given out in W/kg, or else a mass in any unit.

    An adiabatic run's signal is its calorimeter's own rate in K/s, or NaN where the file has none.
    """

    name: str
    times: Floats
    temperatures: Floats
    signal: Floats
    is_heat_flow: bool
    reading: str
    warnings: tuple[Caution, ...]
    path: Path | None = field(repr=False)
    checksum: str = field(repr=False)
    is_adiabatic: bool = False


def _in_si(series: Series, column: Column, measure: Measure, unit: str | None, flag: str) -> Floats:
    with located(f"{series.grid.table.place}, {column}"):
        found = measure.agreed_unit(column.unit, unit, flag)
    return found.to_si(read_readings(series.grid, series.rows, column, measure.name))


def _kelvins(series: Series, column: Column, options: CurveOptions) -> Floats:
    kelvins = _in_si(series, column, TEMPERATURE, options.temperature_unit, "temperature_unit")
    for index in (kelvins.argmin(), kelvins.argmax()):
        with located(f"{series.grid.table.place}, row {series.rows[index] + 1}"):
            limits.RUN_TEMPERATURE.check(f"the temperature in {column}", kelvins[index])
    return kelvins


def _measured(series: Series, used: list[Column]) -> Bools:
    """Which rows have a reading in each of these columns. The others are noted."""
    grid = series.grid
    is_whole = np.all([list(map(bool, grid.cells(series.rows, column))) for column in used], axis=0)
    grid.note("readings-missing", "lack a reading, and are bridged by a line", with_rows(series, ~is_whole).rows)
    if (count := is_whole.sum()) < FEWEST_READINGS:
        raise InputError(f"{grid.table.place}: there are {count} readings. A curve needs {FEWEST_READINGS}.")
    return np.asarray(is_whole)


def _settled_unit(stated: str, given: str | None, doubt: str) -> str:
    """The user's unit, in place of one such as "MW/g". It must be for each unit of mass if the file's is."""
    milli = stated.replace("M", "m").replace("G", "g")
    if not given:
        raise AmbiguousInputError(
            doubt, "signal_unit", [milli] if columns.is_signal_unit(milli) else ["mW", "W/g", "mg"]
        )
    if columns.is_signal_unit(milli) and not unit_in(given, milli):
        raise InputError(
            f'the file is in "{stated}", but {named("signal_unit")} says "{given}". Give one such as "{milli}".'
        )
    return given


def _signal_unit(series: Series, column: Column, given: str | None) -> str:
    stated = columns.signal_unit(series, column)
    if given and (doubt := ambiguity(given)):
        raise InputError(f"in {named('signal_unit')}, {doubt}")
    if "V" not in stated and (doubt := ambiguity(stated)):
        stated = _settled_unit(stated, given, doubt)
    is_known = columns.is_signal_unit(stated)
    if is_known and given and stated != given and not _is_same_unit(stated, given):
        raise InputError(
            f'the file is in "{stated}", but {named("signal_unit")} says "{given}". Leave {named("signal_unit")} out.'
        )
    if "V" in stated:
        raise InputError(f'"{stated}" is a voltage, and not a heat flow. Export the calibrated curve, in mW or W/g.')
    is_headed_heat = mentions(column.words, columns.HEAT_FLOW)
    if not (stated or given or is_headed_heat) and mentions(column.words, columns.MASS):
        return "%"  # of a mass, only the ratios count
    if not (unit := stated if is_known else given):
        problem = f'"{stated}" is not a unit of heat flow or of mass.' if stated else "the signal has no unit."
        raise AmbiguousInputError(problem, "signal_unit", ["mW", "W/g", "mg"])
    if is_headed_heat and columns.is_mass_unit(unit):
        raise InputError(f'"{unit}" is not a unit of heat flow. Export the curve in mW or W/g.')
    return unit


def _is_same_unit(one: str, other: str) -> bool:
    found = unit_in(one, other)
    return found is not None and math.isclose(found.scale, 1)


def _sample_mass(series: Series, given: float | None) -> float:
    stated = notes.sample_mass(series)
    if not (mass := given or stated):
        raise InputError(
            f'the file does not state one sample mass. Give {named("mass")}, such as "5 mg", once for each file.'
        )
    if stated and not notes.is_same_mass(mass, stated):
        words = (
            f"{series.grid.table.place}: {named('mass')} gives {mass * 1e6:g} mg, in place of its {stated * 1e6:g} mg."
        )
        series.grid.notes.append(Caution("mass-replaced", words))
    return mass


def _heat_factor(series: Series, unit: str, mass: float | None, given: str | None) -> tuple[float, str]:
    """What turns the signal into the heat given out in W/kg, and the words for what was assumed."""
    stated = notes.exotherm(series)
    if stated and given and stated != given:
        raise InputError(
            f"the file says that exothermic is {stated}, but {named('exotherm')} is {given}. Leave "
            f"{named('exotherm')} out."
        )
    if not (way := stated or given):
        raise AmbiguousInputError(
            "the file does not say which way an exothermic peak points.", "exotherm", ["up", "down"]
        )
    sign = 1 if check_choice("exotherm", way, ("up", "down")) == "up" else -1
    if specific := unit_in(unit, "W/kg"):
        return sign * specific.scale, f" in {unit}, exothermic {way}"
    if not (power := unit_in(unit, "W")):
        raise InputError(f'"{unit}" is not a unit of heat flow or of mass. Export the curve in mW, W/g, mg or %.')
    mass = _sample_mass(series, mass)
    return sign * power.scale / mass, f" in {unit} for {mass * 1e6:g} mg, exothermic {way}"


def _is_adiabatic(series: Series, options: CurveOptions, adiabatic: bool, has_other_kinds: bool) -> bool:
    """Whether a table is an adiabatic run. One of the wrong kind is refused, before any question about its units."""
    has_signal, place = bool(options.signal_column) or columns.has_signal(series), series.grid.table.place
    if adiabatic and has_signal and not has_other_kinds:
        raise InputError(
            f"{place}: this is a curve of heat flow or of mass, and no adiabatic run. Leave {named('adiabatic')} out."
        )
    if not (adiabatic or has_signal) and columns.seems_adiabatic(series):
        raise InputError(
            f"{place}: no column holds a heat flow or a mass. If it is an adiabatic run, add {named('adiabatic')}, "
            f"{named('phi')} and {named('specific_heat')}."
        )
    return adiabatic and not has_signal


def _adiabatic_curve(series: Series, times: Floats, clock: Column, heat: Column, options: CurveOptions) -> Curve:
    table, rate = series.grid.table, columns.rate_column(series.grid)
    is_measured = _measured(series, [heat])
    series = with_rows(series, is_measured)
    signal = np.full(len(series.rows), np.nan)
    if rate:
        has_rate = np.array(list(map(bool, series.grid.cells(series.rows, rate))))
        signal[has_rate] = read_readings(series.grid, with_rows(series, has_rate).rows, rate, "rate") / 60
    return Curve(
        name=table.path.name if table.path else table.place,
        times=times[is_measured],
        temperatures=_kelvins(series, heat, options),
        signal=signal,
        is_heat_flow=True,
        reading=f"times from {clock}; temperatures from {heat}, of an adiabatic run",
        warnings=tuple(series.grid.notes),
        path=table.path,
        checksum=table.checksum,
        is_adiabatic=True,
    )


def read_curve(
    source: TableSource, options: CurveOptions, mass: float | None = None, adiabatic: bool = False, mixed: bool = False
) -> Curve:
    """Read an instrument's export, or a data frame. `mass` is the sample's, in kg, in place of any in the file.

    With `adiabatic`, it must be an adiabatic run, unless the runs may be `mixed`.
    """

    def seconds(series: Series) -> Floats:
        _is_adiabatic(series, options, adiabatic, mixed)
        clock = columns.time_column(series.grid, options.time_column)
        return _in_si(series, clock, TIME, options.time_unit, "time_unit")

    def read(table: Sheet) -> Curve:
        series, times = read_block(table, options.block, options.decimal, seconds)
        series.grid.notes.clear()  # the titles of a method's steps stand among its readings
        clock = columns.time_column(series.grid, options.time_column)
        heat = columns.temperature_column(series.grid, options.temperature_column)
        if _is_adiabatic(series, options, adiabatic, mixed):
            return _adiabatic_curve(series, times, clock, heat, options)
        signal = columns.signal_column(series, options.signal_column, {clock.index, heat.index})
        is_measured = _measured(series, [heat, signal])
        series = with_rows(series, is_measured)
        check_none_shifted(series.grid, series.rows, signal)
        kelvins = _kelvins(series, heat, options)
        with located(f"{table.place}, {signal}"):
            unit = _signal_unit(series, signal, options.signal_unit)
            is_mass = columns.is_mass_unit(unit)
            factor, how = (1.0, ", a mass") if is_mass else _heat_factor(series, unit, mass, options.exotherm)
        if not options.block and has_another(series):
            another = f"{table.place}: only its first table was read. For the next, give {named('block', '2')}."
            series.grid.notes.append(Caution("table-left-out", another))
        return Curve(
            name=table.path.name if table.path else table.place,
            times=times[is_measured],
            temperatures=kelvins,
            signal=factor * read_readings(series.grid, series.rows, signal, "signal"),
            is_heat_flow=not is_mass,
            reading=f"times from {clock}; temperatures from {heat}; the signal from {signal}{how}",
            warnings=tuple(series.grid.notes),
            path=table.path,
            checksum=table.checksum,
        )

    curve = from_one_table(source, options.sheet, read, options.encoding)
    with located(curve.path or curve.name):
        limits.RUN_LENGTH.check("the length of the run", np.ptp(curve.times))
    return curve
