"""Oven tests: a critical temperature, or a bracket around it, at each size."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import InputError, check_choice, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats, Ints, floats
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
from ignition.common.units.measures import LENGTH, SAMPLE_MASS, TEMPERATURE, VOLUME
from ignition.gonogo.logs.outcomes import is_outcome, read_outcomes
from ignition.gonogo.logs.roles import LOTS, role_of
from ignition.measurement import limits
from ignition.measurement.ovens.columns import (
    BY_VOLUME,
    is_by_volume,
    is_critical,
    is_known,
    measure_of,
    single,
    size_column,
    temperature_columns,
)
from ignition.measurement.ovens.options import OvenOptions
from ignition.physics.shapes import SHAPES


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


def _shapes(grid: Grid, rows: list[int]) -> list[str] | None:
    """Each row's shape, from a column that is headed so or that holds their names."""
    known = {squeezed(name): name for name in SHAPES}
    columns = [
        column
        for column in grid.columns
        if column.sample
        and (mentions(column.words, "shapes?|geometry") or column.mostly(lambda c: squeezed(c) in known))
    ]
    if (column := single(grid, columns, "shapes")) is None:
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
    if alone and mentions(temperature.words, "oven") and not is_critical(temperature):
        words = f'{temperature} was taken as the critical temperature. If these are trials, add a "result" column.'
        grid.notes.append(Caution("critical-assumed", words))


def _volumes_of_masses(grid: Grid, rows: list[int], column: Column, density: float | None) -> Floats:
    if not density:
        raise InputError(
            f"{grid.table.place}: {column} holds masses, which give no size alone. Add {named('density')}."
        )
    return floats(read_quantities(grid, rows, column, SAMPLE_MASS, None, "size_unit")[0] / density)


def _tests_in(table: Sheet, given: OvenOptions, density: float | None) -> OvenTests:
    grid = Grid(table, is_known, given.decimal)
    outcomes = [c for c in grid.columns if c.mostly(is_outcome) or (role_of(c.words) == "result" and c.sample)]
    outcomes = [column for column in outcomes if not column.unit]
    numeric = [column for column in grid.columns if column.mostly(split_number) and column not in outcomes]
    size = grid.named(given.size_column) or size_column(grid, numeric, given.measure)
    if size.unit == "ML":  # in capitals: no oven holds megalitres
        size = replace(size, unit="mL")
    is_by_mass = has_unit_of(size, SAMPLE_MASS.si)
    kind = VOLUME if is_by_mass or is_by_volume(grid, size, given) else LENGTH
    heat = grid.named(given.temperature_column)
    ends = [heat] if heat else temperature_columns(grid, [column for column in numeric if column != size])
    rows = data_rows(grid, dict.fromkeys([size, *ends], split_number))
    if is_by_mass:
        sizes, size_unit = _volumes_of_masses(grid, rows, size, density), VOLUME.unit("L")
    else:
        sizes, size_unit = read_quantities(grid, rows, size, kind, given.size_unit, "size_unit")
    if kind is VOLUME:
        with located(f"{table.place}, {size}"):
            limits.VOLUME.check("a sample's volume", sizes)
    found = [read_quantities(grid, rows, end, TEMPERATURE, given.temperature_unit, "temperature_unit") for end in ends]
    low, temperature_unit = found[0]
    high = found[-1][0]
    used = " and ".join(map(str, ends))
    shapes = _shapes(grid, rows)
    samples = list(zip(sizes.tolist(), shapes or [""] * len(rows), strict=True))
    _note_unused(grid, rows, ends[0], alone=len(ends) == 1 and not outcomes)
    if len(ends) == 1 and (outcome := single(grid, outcomes, "outcomes")):
        ignited, word = read_outcomes(grid, rows, outcome, given.go, given.no_go)
        kept, low, high = _brackets(grid, samples, low, ignited, kind.si)
        sizes = sizes[kept]
        shapes = shapes and [shapes[index] for index in kept]
        used += f', with "{word}" in {outcome} as an ignition,'
    elif len(ends) == 1 and len(set(samples)) < len(samples) and not is_critical(ends[0]):
        raise InputError(
            f'{table.place}: a size has several values in {ends[0]}. If they are trials, add a "result" column of '
            'yes and no. If each is a critical temperature, head the column "critical temperature".'
        )
    if np.any(crossed := low > high):
        raise InputError(
            f"{table.place}: at the size {sizes[crossed][0]:g} {kind.si} the ignition is cooler than the "
            "non-ignition. Check those trials."
        )
    measure = BY_VOLUME if kind is VOLUME else measure_of(grid, size, given.measure)
    reading = f"Read {table.place}: the {measure} from {size} in {size_unit.name}; {used} in {temperature_unit.name}."
    provenance = Provenance(None, (table.path,), {table.path.name: table.checksum}) if table.path else Provenance()
    return OvenTests(
        sizes=sizes,
        temperatures=(low + high) / 2,
        half_widths=(high - low) / 2,
        measure=measure,
        reading=reading,
        warnings=tuple(grid.notes),
        size_unit=size_unit,
        temperature_unit=temperature_unit,
        shapes=tuple(shapes) if shapes else None,
        provenance=provenance,
    )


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
    if density is not None:
        limits.DENSITY.check(named("density"), density)
    return from_one_table(path, given.sheet, lambda table: _tests_in(table, given, density), given.encoding)
