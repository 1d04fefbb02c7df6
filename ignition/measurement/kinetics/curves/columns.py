"""Which columns of a curve hold the time, the sample's temperature and the signal."""

import re
from collections.abc import Collection
from dataclasses import replace

from ignition.common.errors import AmbiguousInputError
from ignition.common.tables.cells import split_number, temperature_unit_in
from ignition.common.tables.columns import has_unit_of
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.series import SETTING_WORDS, Series
from ignition.common.tables.words import mentions
from ignition.common.units.characters import LONGEST, plain
from ignition.common.units.conversion import unit_in

_TIME = r"time|zeit|temps|時間|时间"
_TEMPERATURE = r"\w*temp(erat\w*)?|ts|温度"
_NOT_THE_SAMPLE = rf"{SETTING_WORDS}|furnace|ref(erence)?|tr|block|ambient|oven"
HEAT_FLOW = r"heat ?flow|dsc|hf|wärmestrom|热流|熱流"
MASS = r"mass\w*|weight|tga?|质量|重量"
_NOT_A_SIGNAL = r"baseline|deriv\w*|dtg|ddsc|purge|gas|sensit\w*|rate"
_OF_A_CALORIMETER = r"rate|pressure|mode|dt ?dt|druck"
_UNIT_ONWARDS = re.compile(r"(?<![^\s/,])(?:[mμuM]?(?:[WVJg]|cal)(?![^\W\d])|%)[^,;]*")
_IN_CAPITALS = {"W/G": "W/g", "W/KG": "W/kg"}  # MW is asked about, and so is MG
_BRACKETED = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]]")


def is_known(words: str) -> bool:
    """Whether a heading is one that a curve may have."""
    return words in ("t", "T") or mentions(words, f"{_TIME}|{_TEMPERATURE}|{HEAT_FLOW}|{MASS}")


def _numeric(grid: Grid) -> list[Column]:
    return [column for column in grid.columns if column.mostly(split_number)]


def _one(grid: Grid, found: list[Column], what: str, option: str, taken: Collection[int] = ()) -> Column:
    if column := grid.one_of(found, what, option):
        return column
    if candidates := [column for column in _numeric(grid) if column.index not in taken]:
        raise grid.doubt(candidates, what, option)
    raise grid.missing(what, "Check that it is the right file.")


def time_column(grid: Grid, name: str | None) -> Column:
    """The column of times: the one named, or else the one with their unit or their heading."""
    found = [c for c in _numeric(grid) if has_unit_of(c, "s") or mentions(c.words, _TIME)]
    return grid.named(name) or _one(grid, found, "the time", "time_column")


def temperature_column(grid: Grid, name: str | None) -> Column:
    """The column of the sample's temperature, and not the programme's, with its unit in a form that is known."""

    def unit_of(column: Column) -> str:
        return temperature_unit_in(f"({column.unit})") or temperature_unit_in(column.heading) or column.unit

    found = [c for c in _numeric(grid) if temperature_unit_in(f"({unit_of(c)})") or mentions(c.words, _TEMPERATURE)]
    found = [column for column in found if not mentions(column.words, "rate") and "/min" not in column.label] or found
    own = [column for column in found if not mentions(column.words, _NOT_THE_SAMPLE)]
    column = grid.named(name) or _one(grid, own or found, "the sample's temperature", "temperature_column")
    if name is None and mentions(column.words, SETTING_WORDS):
        others = [other for other in _numeric(grid) if other != column and not other.unit]
        question = (
            f"{grid.table.place}: {column} seems to hold the programme. Which column is the sample's temperature?"
        )
        raise AmbiguousInputError(question, "temperature_column", list(map(grid.name_of, [*others, column])))
    return replace(column, unit=unit_of(column))


def _unit_in_heading(text: str) -> str:
    """All of the unit, and never a part: "μV/mg" is not a mass, nor "mW per mg" a power."""
    for inside in _BRACKETED.findall(text):
        for part in re.split("[,;]", inside):
            if _UNIT_ONWARDS.search(part):
                return str(part.strip())
    found = _UNIT_ONWARDS.search(_BRACKETED.sub("", text))
    return found[0].strip() if found else ""


def signal_unit(series: Series, column: Column) -> str:
    """What stands as a unit of the signal in a column's heading or under it, or nothing."""
    head = series.head
    cells = ("".join(row[column.index : column.index + 1]) for row in (head.units, head.headings, head.more_words))
    units = (_unit_in_heading(plain(cell[:LONGEST]).replace("_", " ")) for cell in cells)
    unit = next(filter(None, units), "")
    return _IN_CAPITALS.get(unit, unit)


def is_mass_unit(unit: str) -> bool:
    """Whether this is a unit of mass, or a share of it."""
    return bool(re.fullmatch(r"(wt\.?|mass)? ?%", unit) or (unit and unit_in(unit, "kg")))


def is_signal_unit(unit: str) -> bool:
    """Whether this is a unit of mass or of heat flow."""
    return is_mass_unit(unit) or bool(unit and (unit_in(unit, "W") or unit_in(unit, "W/kg")))


def _signals(series: Series, taken: set[int]) -> list[Column]:
    free = [c for c in _numeric(series.grid) if c.index not in taken and not mentions(c.words, _NOT_A_SIGNAL)]
    return [c for c in free if mentions(c.words, f"{HEAT_FLOW}|{MASS}") or is_signal_unit(signal_unit(series, c))]


def has_signal(series: Series) -> bool:
    """Whether some column is plainly one of heat flow or of mass."""
    return bool(_signals(series, set()))


def seems_adiabatic(series: Series) -> bool:
    """Whether a table has times and temperatures, and no other numbers that could be a signal."""
    numeric = _numeric(series.grid)
    are_known = all(mentions(c.words, f"{_TIME}|{_TEMPERATURE}|{_OF_A_CALORIMETER}") for c in numeric)
    return len(numeric) > 1 and are_known and not has_signal(series)


def rate_column(grid: Grid) -> Column | None:
    """The calorimeter's own self-heating rate, if it is in K/min."""
    found = [c for c in _numeric(grid) if re.search(r"[CK] ?/ ?(?i:min)", c.label)]
    return found[0] if len(found) == 1 else None


def signal_column(series: Series, name: str | None, taken: set[int]) -> Column:
    """The column of heat flow or of mass, among those whose index is not `taken`."""
    grid = series.grid
    found = _signals(series, taken)
    changing = [c for c in found if len({grid.cell(row, c) for row in series.rows[:: len(series.rows) // 50 + 1]}) > 1]
    return grid.named(name) or _one(grid, changing or found, "the signal", "signal_column", taken)
