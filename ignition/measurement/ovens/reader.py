"""Oven tests: a critical temperature, or a bracket around it, at each size."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import InputError, check_choice, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats, Ints, floats, positive
from ignition.common.options import filled_in, takes
from ignition.common.provenance import Provenance
from ignition.common.tables.cells import split_number
from ignition.common.tables.columns import has_unit_of, read_quantities
from ignition.common.tables.frames import TableSource
from ignition.common.tables.grid import Column, Grid, from_one_table
from ignition.common.tables.reading import Sheet
from ignition.common.tables.rows import data_rows
from ignition.common.tables.words import mentions, squeezed
from ignition.common.units.conversion import Unit
from ignition.common.units.measures import LENGTH, SAMPLE_MASS, TEMPERATURE, VOLUME, known_unit
from ignition.gonogo.logs.outcomes import is_outcome, read_outcomes
from ignition.gonogo.logs.roles import LOTS, role_of
from ignition.measurement.ovens.options import OvenOptions
from ignition.physics.shapes import SHAPES, SIZE_SHARES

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


@dataclass(frozen=True)
class OvenTests(Warned):
    """The critical temperatures of samples of several sizes, as `read_oven_tests` returns them.

    Attributes
    ----------
    sizes : ndarray
        The sizes by the named `measure`: in m, or in m³ if it is the volume.
    temperatures : ndarray
        The critical temperatures, in K.
    half_widths : ndarray
        Each temperature is within ± this, in K.
    measure : str
        What a size is, such as a radius, a side or a volume.
    reading : str
        Which columns and units were used, in words.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.
    shapes : tuple of str or None
        Each sample's shape, if the file has a column of them.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> tests = ig.read_oven_tests(pd.DataFrame({"side (cm)": [5, 10], "critical temperature (°C)": [160, 140]}))
    >>> tests.measure, tests.sizes.tolist()
    ('side', [0.05, 0.1])
    """

    sizes: Floats
    temperatures: Floats
    half_widths: Floats
    measure: str
    reading: str
    warnings: tuple[Caution, ...]
    size_unit: Unit = field(repr=False)
    temperature_unit: Unit = field(repr=False)
    shapes: tuple[str, ...] | None = field(default=None, repr=False)
    provenance: Provenance = field(default_factory=Provenance, repr=False)


def _holds_volumes(column: Column) -> bool:
    return has_unit_of(column, VOLUME.si) or (mentions(column.words, _VOLUME) and not has_unit_of(column, LENGTH.si))


def _size_column(grid: Grid, numeric: list[Column], measure: str | None) -> Column:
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


def _temperature_columns(grid: Grid, numeric: list[Column]) -> list[Column]:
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


def _single(grid: Grid, columns: list[Column], what: str) -> Column | None:
    columns = [column for column in columns if column.varies] or columns
    if columns[1:]:
        raise InputError(f"{grid.table.place}: both {columns[0]} and {columns[1]} hold {what}. Keep only one of them.")
    return columns[0] if columns else None


def _shapes(grid: Grid, rows: list[int]) -> list[str] | None:
    """Each row's shape, from a column that is headed so or that holds their names."""
    known = {squeezed(name): name for name in SHAPES}
    columns = [
        column
        for column in grid.columns
        if column.sample
        and (mentions(column.words, "shapes?|geometry") or column.mostly(lambda c: squeezed(c) in known))
    ]
    if (column := _single(grid, columns, "shapes")) is None:
        return None
    shapes = []
    for row in rows:
        with located(f"{grid.table.place}, row {row + 1}"):
            shapes.append(check_choice("shape", known.get(squeezed(cell := grid.cell(row, column)), cell), SHAPES))
    return shapes


def _brackets(
    grid: Grid, samples: list[tuple[float, str]], temperatures: Floats, ignited: Bools, si: str
) -> tuple[Ints, Floats, Floats]:
    """From single trials: a row of each size and shape, its hottest oven without ignition, and its coolest with."""
    numbers = {sample: number for number, sample in enumerate(sorted(set(samples)))}
    index = np.array([numbers[sample] for sample in samples], dtype=np.intp)
    low, high = np.full(len(numbers), -np.inf), np.full(len(numbers), np.inf)
    np.maximum.at(low, index[~ignited], temperatures[~ignited])
    np.minimum.at(high, index[ignited], temperatures[ignited])
    whole = np.isfinite(high - low)
    if lone := [f"{size:g} {si}" for (size, _), number in numbers.items() if not whole[number]]:
        words = f"{grid.table.place}: these sizes have one outcome only, and were left out: {', '.join(lone[:8])}."
        grid.notes.append(Caution("rows-left-out", words))
    return np.unique(index, return_index=True)[1][whole], low[whole], high[whole]


def _note_unused(grid: Grid, rows: list[int], temperature: Column, alone: bool) -> None:
    """Warn of several materials, and of an oven temperature that stands `alone`, with no word that it is critical."""
    for column in grid.columns:
        if mentions(column.words, LOTS) and not column.unit and len(set(grid.cells(rows, column)) - {""}) > 1:
            words = f"{grid.table.place}: the rows differ in {column}, but are fitted as one material."
            grid.notes.append(Caution("lots-untested", words))
    if alone and mentions(temperature.words, "oven") and not mentions(temperature.words, _CRITICAL):
        words = f'{temperature} was taken as the critical temperature. If these are trials, add a "result" column.'
        grid.notes.append(Caution("critical-assumed", words))


def _is_by_volume(grid: Grid, column: Column, given: OvenOptions) -> bool:
    is_volume = _holds_volumes(column) or bool(given.size_unit and known_unit(given.size_unit, VOLUME.si))
    if is_volume and given.measure not in (None, BY_VOLUME):
        raise InputError(
            f"{grid.table.place}: {column} holds volumes, but {named('measure')} is {given.measure}. Leave that out."
        )
    return is_volume or given.measure == BY_VOLUME


def _volumes_of_masses(grid: Grid, rows: list[int], column: Column, density: float | None) -> Floats:
    if not density:
        raise InputError(
            f"{grid.table.place}: {column} holds masses, which give no size alone. Add {named('density')}."
        )
    return floats(read_quantities(grid, rows, column, SAMPLE_MASS, None, "size_unit")[0] / positive("density", density))


def _measure(grid: Grid, length: Column, given: str | None) -> str:
    headed = next((name for name, words in _MEASURES.items() if mentions(length.words, words)), None)
    if not (given or headed):
        words = (
            f"{length} was taken as the radius or half-thickness. If it is a full width, say so with "
            f"{named('measure')}: "
            "otherwise a record written from it is on the unsafe side."
        )
        grid.notes.append(Caution("measure-assumed", words))
    return check_choice("measure", given or headed or "size", (*SIZE_SHARES, BY_VOLUME))


@takes(OvenOptions)
def read_oven_tests(path: TableSource, *, density: float | None = None, **options: Any) -> OvenTests:
    """Read sizes with a critical temperature, with both ends of a bracket, or with single trials and outcomes.

    The heading, or else `measure`, says whether a size is a radius, diameter, thickness, side or volume. A plain
    "size" is the radius or half-thickness. The other options settle what the file leaves in doubt, as in `read_log`.

    Parameters
    ----------
    path : str, Path or data frame
        The file, or a pandas or Polars data frame.
    density : float, optional
        The samples' density in kg/m³, by which their masses give their volumes.
    **options
        How to read the table, where it leaves a doubt; see Other Parameters.

    Returns
    -------
    OvenTests
        The sizes in m or m³, and the critical temperatures in K.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> tests = ig.read_oven_tests(pd.DataFrame({"side (cm)": [5, 10], "critical temperature (°C)": [160, 140]}))
    >>> tests.temperatures.round(2).tolist()
    [433.15, 413.15]
    """
    given = filled_in(OvenOptions, options)

    def read(table: Sheet) -> OvenTests:
        grid = Grid(
            table, lambda words: mentions(words, f"{_SIZE}|{_VOLUME}|{_TEMPERATURE}|result|结果"), given.decimal
        )
        verdicts = [c for c in grid.columns if c.mostly(is_outcome) or (role_of(c.words) == "result" and c.sample)]
        verdicts = [column for column in verdicts if not column.unit]
        numeric = [column for column in grid.columns if column.mostly(split_number) and column not in verdicts]
        length = grid.named(given.size_column) or _size_column(grid, numeric, given.measure)
        if length.unit == "ML":  # in capitals: no oven holds megalitres
            length = replace(length, unit="mL")
        is_by_mass = has_unit_of(length, SAMPLE_MASS.si)
        kind = VOLUME if is_by_mass or _is_by_volume(grid, length, given) else LENGTH
        heat = grid.named(given.temperature_column)
        ends = [heat] if heat else _temperature_columns(grid, [column for column in numeric if column != length])
        rows = data_rows(grid, dict.fromkeys([length, *ends], split_number))
        if is_by_mass:
            sizes, length_unit = _volumes_of_masses(grid, rows, length, density), VOLUME.unit("L")
        else:
            sizes, length_unit = read_quantities(grid, rows, length, kind, given.size_unit, "size_unit")
        found = [
            read_quantities(grid, rows, end, TEMPERATURE, given.temperature_unit, "temperature_unit") for end in ends
        ]
        low, heat_unit = found[0]
        high = found[-1][0]
        used = " and ".join(map(str, ends))
        shapes = _shapes(grid, rows)
        samples = list(zip(sizes.tolist(), shapes or [""] * len(rows), strict=True))
        _note_unused(grid, rows, ends[0], alone=len(ends) == 1 and not verdicts)
        if len(ends) == 1 and (verdict := _single(grid, verdicts, "outcomes")):
            ignited, word = read_outcomes(grid, rows, verdict, given.go, given.no_go)
            kept, low, high = _brackets(grid, samples, low, ignited, kind.si)
            sizes = sizes[kept]
            shapes = shapes and [shapes[index] for index in kept]
            used += f', with "{word}" in {verdict} as an ignition,'
        elif len(ends) == 1 and len(set(samples)) < len(samples) and not mentions(ends[0].words, _CRITICAL):
            raise InputError(
                f'{table.place}: a size has several values in {ends[0]}. If they are trials, add a "result" column of '
                'yes and no. If each is a critical temperature, head the column "critical temperature".'
            )
        if np.any(crossed := low > high):
            raise InputError(
                f"{table.place}: at the size {sizes[crossed][0]:g} {kind.si} the ignition is cooler than the "
                "non-ignition. Check those trials."
            )
        measure = BY_VOLUME if kind is VOLUME else _measure(grid, length, given.measure)
        reading = f"Read {table.place}: the {measure} from {length} in {length_unit.name}; {used} in {heat_unit.name}."
        notes = tuple(grid.notes)
        return OvenTests(
            sizes=sizes,
            temperatures=(low + high) / 2,
            half_widths=(high - low) / 2,
            measure=measure,
            reading=reading,
            warnings=notes,
            size_unit=length_unit,
            temperature_unit=heat_unit,
            shapes=tuple(shapes) if shapes else None,
            provenance=Provenance(None, (table.path,), {table.path.name: table.checksum})
            if table.path
            else Provenance(),
        )

    return from_one_table(path, given.sheet, read, given.encoding)
