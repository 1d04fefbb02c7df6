"""Which column of a history holds the temperature, in what unit, and which of its cells are a logger's codes."""

import re
from dataclasses import replace

import numpy as np

from ignition.errors import Doubt, located
from ignition.numerics.arrays import Bools, Floats
from ignition.tables.cells import split_number, temperature_unit_in
from ignition.tables.columns import read_numbers
from ignition.tables.grid import Column, Grid
from ignition.tables.series import Series
from ignition.tables.words import mentions
from ignition.units.conversion import Unit
from ignition.units.measures import TEMPERATURE

TEMPERATURE_WORDS = (
    r"\w*temp\w*|ambient|air ?(t|tc|tf)?$|dry ?bulb|t ?2 ?m|celsius|fahrenheit|温度|気温|气温|температура"
)
_NOT_THE_AIR = r"dew\w*|wet ?bulb|source|uncert\w*|flag|quality|qc|alarm|set ?point|露点"
_UNIT_WORDS = r"units?|uom|scale|einheit|unité|unidad|単位|单位|единиц\w*"
_CODES = re.compile(r"-(9{2,}(\.9+)?|[67]999|8{3,}|200|127|273\.15|32768)|9{3,}(\.9+)?|[67]999|32767|65535")
_FAR = {False: 40, True: 300}  # from the readings around it, for a negative code and for a positive one


def _is_code(value: float) -> bool:
    return bool(_CODES.fullmatch(f"{value:.10g}"))


def _sampled(column: Column) -> list[float]:
    numbers = (split_number(cell) for cell in column.sample)
    return [float(found[0].replace(",", ".")) for found in numbers if found and len(re.findall("[.,]", found[0])) < 2]


def _stated_unit(series: Series, column: Column) -> str:
    """The unit in a column's heading, in its cells, or in the metadata."""
    typed = next((found[2] for cell in column.sample[:3] if (found := split_number(cell))), "")
    stated = (f"({column.unit})", column.heading, f"({typed})", series.described(column))
    return next(filter(None, map(temperature_unit_in, stated)), "")


def _unit_column(grid: Grid, column: Column) -> Column | None:
    """The column that gives the unit of each reading in `column`. Quality flags are letters too, so it must say so."""

    def gives_units(other: Column) -> bool:
        is_beside = not other.heading and abs(other.index - column.index) == 1 and not column.unit
        holds_units = other.mostly(lambda cell: temperature_unit_in(f"({cell})", whole=True))
        return holds_units and (is_beside or mentions(other.words, _UNIT_WORDS))

    return min(filter(gives_units, grid.columns), key=lambda other: abs(other.index - column.index), default=None)


def _units_by_row(grid: Grid, rows: list[int], units: Column, stated: str) -> list[str]:
    names = [temperature_unit_in(f"({grid.cell(row, units)})") or stated for row in rows]
    for row, name in zip(rows, names, strict=True):
        if stated and name != stated:
            raise grid.error(row, f"the unit is {name} here, but {stated} in the heading. Correct one of them.")
    return names


def find_temperatures(series: Series, columns: list[Column]) -> Column:
    """The one column that is headed as a temperature or, if none is, the one that looks like any."""
    grid = series.grid
    numeric = [c for c in columns if c.mostly(split_number) and not all(map(_is_code, _sampled(c)))]
    numeric = [column for column in numeric if not mentions(column.words, _NOT_THE_AIR)]
    found = [c for c in numeric if _stated_unit(series, c) or (mentions(c.words, TEMPERATURE_WORDS) and not c.unit)]
    if not found:
        bare = [c for c in numeric if not c.unit and (not c.heading or len(numeric) == 1 or _unit_column(grid, c))]
        steps = {column: set(np.diff(_sampled(column))) for column in bare}
        found = [c for c in bare if steps[c] - {0} and steps[c] != {1} and max(map(abs, _sampled(c))) < 2000] or bare
    if (column := grid.one_of(found, "the temperature", "temperature_column")) is None:
        raise grid.missing("the temperatures", "Name it with temperature_column.")
    return column


def _codes(values: Floats) -> Bools:
    """Which values stand for a missing reading: a usual code, far from the readings around it."""
    distinct, index = np.unique(values, return_inverse=True)
    suspect = np.array([_is_code(value) if abs(value) >= 99 else False for value in distinct.tolist()])[index]
    if suspect.all() or not suspect.any():
        return suspect
    around = np.interp(np.arange(len(values)), np.flatnonzero(~suspect), values[~suspect])
    return np.asarray(suspect & (np.abs(values - around) > np.where(values > 0, _FAR[True], _FAR[False])))


def read_temperatures(
    series: Series, column: Column, given: str | None, missing: float | None
) -> tuple[list[int], Floats, Unit]:
    """The rows that hold a reading, their temperatures in K, and the file's unit. `missing` is a format's own code."""
    grid = series.grid
    rows = [row for row in series.rows if grid.cell(row, column)]
    grid.note("rows-left-out", "have no temperature and were skipped", sorted(set(series.rows) - set(rows)))
    stated = _stated_unit(series, column)
    values = read_numbers(grid, rows, replace(column, unit=stated or column.unit), "temperature")[0]
    codes = _codes(values) | (values == missing)
    grid.note(
        "missing-value-codes", "hold a code for a missing reading, and were skipped", np.extract(codes, rows).tolist()
    )
    rows, values = np.extract(~codes, rows).tolist(), values[~codes]
    units = _unit_column(grid, column)
    names = _units_by_row(grid, rows, units, stated) if units else [stated] * len(rows)
    kelvins, unit = np.empty(len(rows)), Unit(TEMPERATURE.si)
    for name in dict.fromkeys(names):
        if not (name or given or column.unit):
            raise Doubt(
                f"{grid.table.place}: the temperatures in {column} have no unit.", "temperature_unit", ["°C", "°F", "K"]
            )
        with located(f"{grid.table.place}, {column}"):
            unit = TEMPERATURE.agreed_unit(name or column.unit, given, "temperature_unit")
        own = np.array(names) == name if units else slice(None)
        kelvins[own] = unit.to_si(values[own])
    if np.any(odd := kelvins <= 0):
        row = rows[int(odd.argmax())]
        raise grid.error(row, f'the temperature "{grid.cell(row, column)}" is not above 0 K. Correct it, or its unit.')
    return rows, kelvins, unit
