"""Which column of a history holds the temperature, in what unit, and which of its cells are a logger's codes."""

import re
from dataclasses import replace

import numpy as np

from ignition.common.errors import AmbiguousInputError, InputError, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats
from ignition.common.tables.cells import split_number, temperature_unit_in
from ignition.common.tables.columns import read_numbers
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.series import SETTING_WORDS, Series, check_none_shifted
from ignition.common.tables.words import UNIT_WORDS, mentions
from ignition.common.units.conversion import Unit
from ignition.common.units.measures import TEMPERATURE

TEMPERATURE_WORDS = (
    r"\w*temp\w*|ambient|air ?(t|tc|tf)?$|dry ?bulb|t ?2 ?m|celsius|fahrenheit|温度|気温|气温|температура"
)
_PROBES = r"oven|furnace|chamber|thermocouple|type [jkt]|(t|tc|ch|channel|probe|sensor) ?\d+$"
_FLAGS = "flags?|quality|qc|status"
_DIFFERENCES = r"rise|delta|δ ?t|diff\w*|std"
_NOT_THE_AIR = rf"dew\w*|wet ?bulb|source|uncert\w*|alarm|set ?point|露点|{_FLAGS}|{_DIFFERENCES}"
_MINIMA = (
    r"(t|tas|air|temp\w*)?(m[ií]n(im\w*|i)?|low(est)?)(t|temp\w*)?(?! (avg|mean|average))|lo|tnk?|coldest|coolest"
    r"|(over)?night\w*|tiefst\w*|最低|最小|мин\w*"
)
_MAXIMA = r"(t|tas|air|temp\w*)?(m[aá]x(im\w*|i)?|high(est)?)(t|temp\w*)?|hi|txk?|peak|höchst\w*|最高|最大|макс\w*"
_MEASURED = (
    r"t?(act(ual)?|meas(ured)?|ist(wert)?|pv)|process( value)?|observed|real|mesur\w*|gemessen|实[际测]|実測|факт\w*"
)
_OTHER_THINGS = r"rh|hum\w*|wind\w*|ws|gust|rain\w*|precip\w*|press\w*|batt\w*|volt\w*"
_MULTIPLIER = re.compile(  # as in "°C ×10", "°C/10" and "0.1 °C"
    r"(?i)(?<![a-z])[x×*] ?(10+|0[.,]0*1)\b|[cfk)\]] ?/ ?10+\b|(?<![\d±])(0[.,]0*1|1/10+) ?(°|deg)|tenths"
)
_CODES = re.compile(
    r"-(9{2,}(\.9+)?|[67]999|8{3,}(\.8+)?|200|127|273\.15|32768|3276\.8|327\.68)"
    r"|9{3,}(\.9+)?|[67]999|32767|3276\.7|65535|6553\.5|-?[\d.]+e\+\d+"
)
_FAR_BELOW, _FAR_ABOVE = 40, 300  # from the readings around it, for a negative code and for a positive one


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
        if other.heading:
            is_headed_so = mentions(other.words, UNIT_WORDS) and not mentions(other.words, _FLAGS)
            return is_headed_so and other.mostly(lambda cell: temperature_unit_in(f"({cell})", whole=True))
        is_spelt_out = other.mostly(lambda cell: temperature_unit_in(cell, whole=True))  # "°F", and not "F"
        return is_spelt_out and distance(other) == 1 and not column.unit

    def distance(other: Column) -> int:
        return abs(other.index - column.index)

    found = sorted(filter(gives_units, grid.columns), key=distance)
    nearest = [other for other in found if distance(other) == distance(found[0])]
    return nearest[0] if len({other.sample for other in nearest}) == 1 else None


def _units_by_row(grid: Grid, rows: list[int], units: Column, stated: str) -> list[str]:
    cells = grid.cells(rows, units)
    names = [temperature_unit_in(f"({cell})") if cell else stated for cell in cells]
    for row, cell, name in zip(rows, cells, names, strict=True):
        if cell and not name:
            raise grid.error(row, f'"{cell[:60]}" is no unit of temperature. Keep only the rows of temperatures.')
        if stated and name != stated:
            raise grid.error(row, f"the unit is {name} here, but {stated} in the heading. Correct one of them.")
    return names


def _may_be_hotter(column: Column) -> bool:
    """Whether a column that is not headed as a temperature may yet hold the measured one, or the maxima."""
    is_another_thing = column.unit or "%" in column.label or mentions(column.words, f"{_OTHER_THINGS}|{SETTING_WORDS}")
    return mentions(column.label, f"{_MEASURED}|{_MAXIMA}") and not is_another_thing


def _check_measured(grid: Grid, column: Column, numeric: list[Column]) -> None:
    """Ask before taking a set point, a limit or the minima: the air may have been hotter."""
    for words, what in ((SETTING_WORDS, "a set point or a limit, and not what was measured"), (_MINIMA, "minima")):
        if mentions(column.label, words):
            others = [other for other in numeric if other != column and not other.unit]
            question = f"{grid.table.place}: {column} seems to hold {what}. Which column is the temperature?"
            raise AmbiguousInputError(question, "temperature_column", list(map(grid.name_of, [*others, column])))


def find_temperatures(series: Series, columns: list[Column]) -> Column:
    """The one column that is headed as a temperature or, if none is, the one that looks like any."""
    grid = series.grid
    numeric = [c for c in columns if c.mostly(split_number) and not all(map(_is_code, _sampled(c)))]
    settings = [c for c in numeric if mentions(c.words, SETTING_WORDS) and _stated_unit(series, c)]
    numeric = [column for column in numeric if not mentions(column.words, _NOT_THE_AIR)]
    words = f"{TEMPERATURE_WORDS}|{_PROBES}"
    found = [c for c in numeric if _stated_unit(series, c) or (mentions(c.words, words) and not c.unit)]
    if not found:
        bare = [c for c in numeric if not c.unit and (not c.heading or len(numeric) == 1 or _unit_column(grid, c))]
        steps = {column: set(np.diff(_sampled(column))) for column in bare}
        found = [c for c in bare if steps[c] - {0} and steps[c] != {1} and max(map(abs, _sampled(c))) < 2000] or bare
    found = found or settings
    if len(found) == 1:
        _check_measured(grid, found[0], numeric)
    rivals = [column for column in numeric if found and column not in found and _may_be_hotter(column)]
    if (column := grid.one_of([*found, *rivals], "the temperature", "temperature_column")) is None:
        raise grid.missing("the temperatures", f"Name it with {named('temperature_column')}.")
    return column


def _codes(values: Floats) -> Bools:
    """Which values stand for a missing reading: a usual code, far from the readings around it."""
    distinct, index = np.unique(values, return_inverse=True)
    suspect = np.array([_is_code(value) if abs(value) >= 99 else False for value in distinct.tolist()])[index]
    if suspect.all() or not suspect.any():
        return suspect
    around = np.interp(np.arange(len(values)), np.flatnonzero(~suspect), values[~suspect])
    return np.asarray(suspect & (np.abs(values - around) > np.where(values > 0, _FAR_ABOVE, _FAR_BELOW)))


def read_temperatures(
    series: Series, column: Column, given: str | None, missing: float | None
) -> tuple[list[int], Floats, Unit]:
    """The rows that hold a reading, their temperatures in K, and the file's unit. `missing` is a format's own code."""
    grid = series.grid
    if scaled := _MULTIPLIER.search(f"{column.label} {series.described(column)}"):
        raise InputError(
            f'{grid.table.place}: the values in {column} are scaled ("{scaled[0]}"). Give them in whole degrees, and '
            "take that out of the heading."
        )
    rows = [row for row, cell in zip(series.rows, grid.cells(series.rows, column), strict=True) if cell]
    check_none_shifted(grid, rows, column)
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
            raise AmbiguousInputError(
                f"{grid.table.place}: the temperatures in {column} have no unit.", "temperature_unit", ["°C", "°F", "K"]
            )
        with located(f"{grid.table.place}, {column}"):
            unit = TEMPERATURE.agreed_unit(name or column.unit, given, "temperature_unit")
        own = np.array(names) == name if units else slice(None)
        kelvins[own] = unit.to_si(values[own])
    if np.any(odd := kelvins <= 0):
        row = rows[int(odd.argmax())]
        raise grid.error(row, f'the temperature "{grid.cell(row, column)}" is not above 0 K. Correct it, or its unit.')
    if unit.name == "K" and not given and np.any(odd := kelvins < TEMPERATURE.usual[0]):
        row = rows[int(odd.argmax())]
        question = f'"{grid.cell(row, column)}" is read in K, but is likelier °C. If so, correct the unit in the file.'
        raise AmbiguousInputError(f"{grid.table.place}, row {row + 1}: {question}", "temperature_unit", ["K"])
    return rows, kelvins, unit
