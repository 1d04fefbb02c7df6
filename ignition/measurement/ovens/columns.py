"""Which columns of a table of oven tests hold the sizes and the temperatures, and what the sizes measure."""

from ignition.common.cautions import Caution
from ignition.common.errors import InputError, check_choice
from ignition.common.messages import named
from ignition.common.tables.columns import has_unit_of
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import mentions
from ignition.common.units.measures import LENGTH, SAMPLE_MASS, VOLUME, known_unit
from ignition.measurement.ovens.options import OvenOptions
from ignition.physics.shapes import SIZE_SHARES

_MEASURES = {  # the first that matches is taken
    "radius": r"radius|(?<!2)(?<!2 )r|半径",
    "size": r"half\w*|semi\w*|半|2$",
    "diameter": "diameter|diam|dia|2 ?r|直径",
    "thickness": "thickness|depth|layer|厚",
    "side": "side|edge|cube|边长",
}
_SIZE = "|".join([*_MEASURES.values(), "size|a|width|length|尺寸"])
BY_VOLUME = "volume"  # as a measure
_VOLUME = r"vol(ume[ns]?)?|capacity|体积|容积"
_BRACKETS = (  # the words for its cooler and its hotter end, the surest first
    (
        r"(no|non|not) ?(ignit\w*|go|runaway)|sub ?critical|stable|[不未]\w*",
        r"ignit\w*|go|runaway|super ?critical|\w*[火燃]",
    ),
    (r"low\w*|min", r"high\w*|upper|max"),
)
_CRITICAL = r"crit\w*|tc|t c|sit|ait|ignition|ignites|临界|自燃|着火"
_TEMPERATURE = rf"temp\w*|t|oven|温度|{_CRITICAL}|sub ?critical|super ?critical"
_NOT_THE_OVEN = "time|room|lab|peak|cent(re|er)|core|sample|时间|1000|1 t"


def is_known(words: str) -> bool:
    """Whether a heading is one that oven tests may have."""
    return mentions(words, f"{_SIZE}|{_VOLUME}|{_TEMPERATURE}|result|结果")


def is_critical(column: Column) -> bool:
    """Whether a column is headed as one of critical temperatures, and not of an oven's in single trials."""
    return mentions(column.words, _CRITICAL)


def _holds_volumes(column: Column) -> bool:
    return has_unit_of(column, VOLUME.si) or (mentions(column.words, _VOLUME) and not has_unit_of(column, LENGTH.si))


def size_column(grid: Grid, numeric: list[Column], measure: str | None) -> Column:
    """A column of lengths comes before one of volumes, unless the `measure` is the volume."""
    numeric = [column for column in numeric if not mentions(column.words, "wall|particle|mesh")]
    volumes = [c for c in numeric if _holds_volumes(c) and not mentions(c.words, "oven|furnace|chamber")]
    sized = [c for c in numeric if has_unit_of(c, "m") or (mentions(c.words, _SIZE) and not has_unit_of(c, "K"))]
    lengths = [column for column in sized if not _holds_volumes(column)]
    found = (volumes or lengths) if measure == BY_VOLUME else (lengths or volumes)
    found = found or [column for column in numeric if has_unit_of(column, SAMPLE_MASS.si)]
    if (column := grid.only(found, "the size", "size_column")) is None:
        raise grid.missing(
            "the sizes", f'Head it with what was measured, such as "side (cm)", or use {named("size_column")}.'
        )
    return column


def temperature_columns(grid: Grid, numeric: list[Column]) -> list[Column]:
    """One column, or the cooler and the hotter end of a bracket."""
    heats = [c for c in numeric if has_unit_of(c, "K") or (mentions(c.words, _TEMPERATURE) and not c.unit)]
    heats = [column for column in heats if not mentions(column.words, _NOT_THE_OVEN)]
    for cooler, hotter in _BRACKETS:
        below = [column for column in heats if mentions(column.words, cooler)]
        above = [column for column in heats if mentions(column.words, hotter) and column not in below]
        if len(below) == len(above) == 1:
            return below + above
    if (column := grid.only(heats, "the temperature", "temperature_column")) is None:
        raise grid.missing(
            "the temperatures", f'Head it "critical temperature (°C)", or use {named("temperature_column")}.'
        )
    return [column]


def single(grid: Grid, columns: list[Column], what: str) -> Column | None:
    """The one of these columns that holds `what`, if there is one. Two are refused, unless one never changes."""
    columns = [column for column in columns if column.varies] or columns
    if columns[1:]:
        raise InputError(f"{grid.table.place}: both {columns[0]} and {columns[1]} hold {what}. Keep only one of them.")
    return columns[0] if columns else None


def is_by_volume(grid: Grid, column: Column, given: OvenOptions) -> bool:
    """Whether the sizes are volumes, by the file or by the user, who must not contradict it."""
    is_volume = _holds_volumes(column) or bool(given.size_unit and known_unit(given.size_unit, VOLUME.si))
    if is_volume and given.measure not in (None, BY_VOLUME):
        raise InputError(
            f"{grid.table.place}: {column} holds volumes, but {named('measure')} is {given.measure}. Leave that out."
        )
    return is_volume or given.measure == BY_VOLUME


def measure_of(grid: Grid, length: Column, given: str | None) -> str:
    """What a column of lengths measures: as the user says, or else as its heading does."""
    headed = next((name for name, words in _MEASURES.items() if mentions(length.words, words)), None)
    if not (given or headed):
        words = (
            f"{length} was taken as the radius or half-thickness. If it is a full width, say so with "
            f"{named('measure')}: otherwise a record written from it is on the unsafe side."
        )
        grid.notes.append(Caution("measure-assumed", words))
    return check_choice("measure", given or headed or "size", (*SIZE_SHARES, BY_VOLUME))
