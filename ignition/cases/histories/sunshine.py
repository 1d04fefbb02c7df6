"""Which columns of a history hold sunshine, and the irradiance in one of them."""

import re
from collections.abc import Sequence

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import AmbiguousInputError, InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats, floats
from ignition.common.tables.cells import split_number, temperature_unit_in
from ignition.common.tables.columns import read_numbers
from ignition.common.tables.dates import DAY
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.series import Series
from ignition.common.tables.words import mentions
from ignition.common.units.characters import plain

_UNITS = ("W/m^2", "kW/m^2")
_GLOBAL = r"ghi|glob\w*|g ?\(h\)|总辐射|全天日射"
_SUN = (
    rf"{_GLOBAL}|dni|dhi|poa|sun|sunshine|sunlight|sol(ar\w*|aire)?|slr\w*|s?rad|ssrd?|rsds|swdown|sw ?in|short ?wave"
    r"|irr|irrad\w*|insol\w*|radia[tc]\w*|pyrano\w*|\w*strahlung|rayonnement|日射|辐射|辐照"
)
_NO_SUNSHINE = r"zenith|azimuth|angle|elevation|source|uncert\w*|flags?|qc|illum\w*|batt\w*|volt\w*|temp\w*"
_NOT_THE_WHOLE = (
    r"dni|dhi|direct|beam|diff\w*|g[bd]|clear ?sky|etrn?|extra\w*|net|ir|infra ?red|lw\w*|long ?wave|uv\w*|par"
    r"|reflect\w*|out\w*|up\w*|dn|min\w*|tot|sum"
)
_PER_AREA = re.compile(r"(?i)(?<![^\W\d])(k?)w ?(?:/ ?(?:m ?\^?2|sq\.? ?m)|[ ._*·]?m ?\^?-2|_?m2)(?![\w/])")
_OTHER_UNITS = re.compile(r"(?i)(?<![^\W\d])([kM]?J|k?Wh|mW|BTU|cal|[uμm]?mol|k?lu?x|langleys?|ly)(?![^\W\d])|%")
_EPW_GLOBAL, _EPW_LAST = 13, 15  # columns, from 0: the global, the direct and the diffuse
_EPW_MISSING = "9999"
_DARKEST, _BRIGHTEST = -50, 2000  # W/m²: a pyranometer reads a little below zero at night
_COARSE = 3 * 3600  # s between readings


def _description(series: Series, column: Column) -> str:
    """All that the file says of a column: its heading, any legend, and the unit in its first cell."""
    legend = [cell for row in series.metadata for cell in row[:1] if cell.startswith(f"{column.heading}:")]
    typed = [found[2] for cell in column.sample[:1] if (found := split_number(cell))]
    return plain(" ".join([column.label, series.described(column), *legend, *typed]))


def _is_ever_lit(grid: Grid, rows: Sequence[int], column: Column) -> bool:
    numbers = (split_number(cell) for cell in set(grid.cells(rows, column)) - {_EPW_MISSING})
    return any(found and re.match(r"[^-]*[1-9]", found[0]) for found in numbers)


def solar_columns(series: Series, rows: Sequence[int], unused: Sequence[Column], epw: bool) -> list[Column]:
    """The columns that seem to hold sunshine, and hold some. Any of global irradiance come first."""

    def is_solar(column: Column) -> bool:
        if epw:
            return column.index == _EPW_GLOBAL
        if mentions(column.label, _NO_SUNSHINE) or temperature_unit_in(f"({column.unit})", whole=True):
            return False
        return mentions(column.label, _SUN) or bool(_PER_AREA.search(_description(series, column)))

    found = [column for column in unused if is_solar(column) and _is_ever_lit(series.grid, rows, column)]
    return sorted(found, key=lambda column: not mentions(column.label, _GLOBAL))


def find_irradiance(grid: Grid, solar: Sequence[Column]) -> Column:
    """The one column of global irradiance. A part of the sunshine, such as the diffuse, is taken only when named."""
    if not solar:
        raise grid.missing("any sunshine", f"Name it with {named('solar_column')}.")
    whole = [one for one in solar if not mentions(one.label, _NOT_THE_WHOLE)]
    likeliest = [one for one in whole if mentions(one.label, _GLOBAL)] or whole
    if len(likeliest) == 1 and (mentions(likeliest[0].label, _SUN) or not likeliest[0].heading):
        return likeliest[0]
    raise grid.doubt(likeliest or solar, "the sun's whole irradiance", "solar_column")


def _scale(series: Series, column: Column, given: str | None, epw: bool) -> float:
    """W/m² for each of the column's units."""
    place = f"{series.grid.table.place}, {column}"
    words = "W/m^2" if epw and _EPW_GLOBAL <= column.index <= _EPW_LAST else _description(series, column)
    stated = _PER_AREA.search(words)
    if not stated and (other := _OTHER_UNITS.search(words)):
        raise InputError(f'{place}: "{other[0]}" is no unit of irradiance. Convert the column to W/m^2, and say so.')
    typed = _PER_AREA.fullmatch(plain(given or ""))
    if given and not typed:
        raise InputError(f'{named("solar_unit")} is "{given[:60]}". Give {" or ".join(_UNITS)}.')
    scales = {1000.0 if found[1] else 1.0 for found in (stated, typed) if found}
    if not scales:
        raise AmbiguousInputError(f"{place}: the irradiance has no unit.", "solar_unit", _UNITS)
    if len(scales) > 1:
        raise InputError(f'{place}: the file\'s unit is not the "{given}" of {named("solar_unit")}. Correct one.')
    return scales.pop()


def read_irradiance(
    series: Series, rows: Sequence[int], times: Floats, column: Column, unit: str | None, epw: bool
) -> Floats:
    """The irradiance in these rows, in W/m². A missing reading is refused, since it may have been the brightest."""
    grid = series.grid
    scale = _scale(series, column, unit, epw)
    values = read_numbers(grid, rows, column, "irradiance")[0] * scale
    if np.any(odd := (values < _DARKEST) | (values > _BRIGHTEST)):
        row = rows[int(odd.argmax())]
        raise grid.error(
            row,
            f'"{grid.cell(row, column)}" in {column} is no irradiance of the sun, which lies between 0 and '
            f"{_BRIGHTEST} W/m^2. Check the unit, or fill a missing reading with the most that it could have been.",
        )
    if values.max() < _BRIGHTEST / 1000 and times[-1] >= DAY:
        words = f"{grid.table.place}: {column} never passes {values.max():g} W/m^2. Check the column and its unit."
        grid.notes.append(Caution("unusual-value", words))
    gaps = np.diff(times)
    if len(gaps) >= 10 and np.median(gaps) > _COARSE:  # fewer make a typed profile, not a log
        words = (
            f"{grid.table.place}: the readings are {np.median(gaps) / 3600:.3g} h apart, so they may miss the sun at "
            "noon. Use hourly readings."
        )
        grid.notes.append(Caution("sun-averaged", words))
    return floats(np.maximum(values, 0))
