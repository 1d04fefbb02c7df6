"""Oven tests: a critical temperature, or a bracket around it, at each size."""

from dataclasses import dataclass, field

import numpy as np

from ignition.errors import InputError, check_choice, located
from ignition.files.cells import split_number
from ignition.files.disk import PathLike
from ignition.files.grids import Column, Grid, from_one_table
from ignition.files.outcomes import is_outcome, read_outcomes
from ignition.files.tables import Table
from ignition.files.units import LENGTH, TEMPERATURE, Unit, unit_in
from ignition.files.words import mentions
from ignition.numerics.arrays import Floats, floats
from ignition.physics.shapes import SIZE_SHARES

_MEASURES = {  # the first that matches is taken
    "size": r"half ?(thickness|width|side)|semi ?\w+|半厚",
    "radius": "radius|r|半径",
    "diameter": "diameter|diam|dia|直径",
    "thickness": "thickness|depth|layer|厚",
    "side": "side|edge|cube|边长",
}
_SIZE = "|".join([*_MEASURES.values(), "size|a|basket|尺寸"])
_BELOW = r"(no|non|not) ?(ignit\w*|go|runaway)|sub ?critical|stable|low\w*|[不未](点火|着火|发火)"
_ABOVE = r"ignit\w*|go|runaway|super ?critical|high\w*|upper|点火|着火|发火"
_TEMPERATURE = rf"temp\w*|t|tc|critical|oven|温度|{_BELOW}|{_ABOVE}"


@dataclass(frozen=True)
class OvenTests:
    """`sizes` in m, by the named `measure`, and the critical `temperatures` in K, each within ± `half_widths`."""

    sizes: Floats
    temperatures: Floats
    half_widths: Floats
    measure: str
    reading: str
    warnings: tuple[str, ...]
    size_unit: Unit = field(repr=False)
    temperature_unit: Unit = field(repr=False)


def _unit_fits(column: Column, si: str) -> bool:
    typed = [found[2] for cell in column.sample[:3] if (found := split_number(cell))]
    return any(unit and unit_in(unit, si) for unit in (column.unit, *typed))


def _brackets(grid: Grid, sizes: Floats, temperatures: Floats, ignited: np.ndarray) -> Floats:
    """From single trials: each size, its hottest oven without ignition, and its coolest with."""
    rows = []
    for size in np.unique(sizes):
        below, above = (temperatures[(sizes == size) & (ignited == outcome)] for outcome in (False, True))
        if len(below) and len(above):
            rows.append((size, below.max(), above.min()))
        else:
            grid.notes.append(f"{grid.table.place}: the size {size:g} m has one outcome only, and was left out.")
    return floats(np.reshape(rows, (-1, 3)).T)


def read_oven_tests(
    path: PathLike,
    *,
    measure: str | None = None,
    size_unit: str | None = None,
    temperature_unit: str | None = None,
    go: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> OvenTests:
    """Read sizes with a critical temperature, with both ends of a bracket, or with single trials and their outcomes.

    The heading, or else `measure`, says whether a size is a radius, diameter, thickness or side. A plain "size" is
    the radius or half-thickness. The units are needed only where the file has none.
    """

    def read(table: Table) -> OvenTests:
        grid = Grid(table, lambda words: mentions(words, f"{_SIZE}|{_TEMPERATURE}|result|结果"), decimal)
        verdicts = [column for column in grid.columns if column.mostly(is_outcome)]
        numeric = [column for column in grid.columns if column.mostly(split_number) and column not in verdicts]
        lengths = [column for column in numeric if mentions(column.words, _SIZE) and not _unit_fits(column, "K")]
        lengths = lengths or [column for column in numeric if _unit_fits(column, "m")]
        if (length := grid.only(lengths, "the size", "the headings: keep one that names a size")) is None:
            raise grid.missing("the sizes", 'Head it with what was measured, such as "side (cm)" or "radius (mm)".')
        heats = [c for c in numeric if c != length and (mentions(c.words, _TEMPERATURE) or _unit_fits(c, "K"))]
        heats = [c for c in heats if not mentions(c.words, "time|room|peak|时间") and not _unit_fits(c, "s")]
        below = [column for column in heats if mentions(column.words, _BELOW)]
        above = [column for column in heats if mentions(column.words, _ABOVE) and column not in below]
        if not (len(below) == len(above) == 1):
            if not heats:
                raise grid.missing("the temperatures", 'Head it "critical temperature (°C)".')
            grid.only(heats, "the temperature", 'the headings: keep one, or name them "no ignition" and "ignition"')
            below = above = heats
        rows = grid.records(dict.fromkeys([length, *below, *above], split_number))
        sizes, length_unit = grid.quantities(rows, length, LENGTH, size_unit, "--size-unit")
        (low, _), (high, heat_unit) = (
            grid.quantities(rows, ends[0], TEMPERATURE, temperature_unit, "--temperature-unit")
            for ends in (below, above)
        )
        used = " and ".join(map(str, dict.fromkeys(below + above)))
        if below == above and (verdict := grid.only(verdicts, "the outcome", "the headings: keep one")):
            ignited, word = read_outcomes(grid, rows, verdict, go)
            sizes, low, high = _brackets(grid, sizes, low, ignited)
            used += f', with "{word}" in {verdict} as an ignition'
        if np.any(crossed := low > high):
            raise InputError(
                f"{table.place}: at the size {sizes[crossed][0]:g} m the ignition is cooler than the non-ignition. "
                "Check those trials."
            )
        headed = next((name for name, words in _MEASURES.items() if mentions(length.words, words)), None)
        with located("measure"):
            named = check_choice("measure", measure or headed or "size", SIZE_SHARES)
        if not (measure or headed):
            grid.notes.append(
                f"{length} was taken as the radius or half-thickness. If it is a full width, say so with --measure: "
                "a record written otherwise would be on the unsafe side or needlessly strict."
            )
        reading = f"Read {table.place}: the {named} from {length} in {length_unit.name}; {used} in {heat_unit.name}."
        notes = tuple(grid.notes)
        return OvenTests(sizes, (low + high) / 2, (high - low) / 2, named, reading, notes, length_unit, heat_unit)

    return from_one_table(path, sheet, read)
