"""Material records: the bundled ones, and users' own."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from ignition.common.disk import PathLike
from ignition.common.documents import Section, beside, checked, quantities, read_document
from ignition.common.errors import InputError, located, suggest
from ignition.common.units.characters import plain
from ignition.common.units.measures import (
    ACTIVATION_ENERGY,
    CONDUCTIVITY,
    DENSITY,
    RATIO,
    REACTION_HEAT,
    SPECIFIC_HEAT,
    TEMPERATURE,
    Measure,
)
from ignition.physics.kinetics import RateTable
from ignition.physics.material import PROPERTIES, Material, changed
from ignition.physics.uncertainty import Uncertainty
from ignition.report.result import Result

_PACKAGE = Path(__file__).parents[2]
BUNDLED = _PACKAGE / "materials" if (_PACKAGE / "materials").is_dir() else _PACKAGE.parent / "materials"  # a checkout
_ERROR_OF_A_LOG = Measure("plain number", "", "0.5", "not negative")
_SHARE = Measure("share", "", "10 %", "not negative", usual=(0, 1))


class UncertaintyTable(Section):
    """One standard deviation of each measured constant."""

    activation_energy: Annotated[float | None, Measure("molar energy", "J/mol", "5 kJ/mol", "not negative")] = None
    log_frequency_factor: Annotated[float | None, _ERROR_OF_A_LOG] = None
    log_lumped_factor: Annotated[float | None, _ERROR_OF_A_LOG] = None
    correlation: Annotated[float | None, Measure("plain number", "", "0.999", "any")] = None
    conductivity: Annotated[float | None, _SHARE] = None
    density: Annotated[float | None, _SHARE] = None
    reaction_heat: Annotated[float | None, _SHARE] = None
    degrees_of_freedom: Annotated[int, Field(ge=1)] | None = None

    def over(self, base: Uncertainty | None) -> Uncertainty | None:
        """These errors, and those of the base that they leave out."""
        own = {key: value for key, value in self if value is not None}
        return Uncertainty(**(vars(base) if base else {}) | own) if own else base


class KineticsTable(Section):
    """A measured reaction: rows of α, E in J/mol and ln(A f), and the coolest temperature at which it was seen."""

    rows: Annotated[list[list[float]], Field(max_length=10_000)]
    coolest: Annotated[float | None, TEMPERATURE] = None

    def measured(self) -> RateTable:
        """The table, checked."""
        with located("kinetics.rows"):
            return RateTable(tuple(map(tuple, self.rows)), self.coolest)  # type: ignore[arg-type]


class MaterialTable(Section):
    """The keys of a material, in a record or in a case."""

    base: str | None = None
    name: str = ""
    description: str = ""
    source: str = ""
    caveats: list[str] = []  # noqa: RUF012 - Pydantic copies it
    doubts: list[str] = []  # noqa: RUF012
    density: Annotated[float | None, DENSITY] = None
    activation_energy: Annotated[float | None, ACTIVATION_ENERGY] = None
    frequency_factor: Annotated[float | None, Measure("rate", "1/s", "1e15 1/s")] = None
    reaction_heat: Annotated[float | None, REACTION_HEAT] = None
    conductivity: Annotated[float | None, CONDUCTIVITY] = None
    specific_heat: Annotated[float | None, SPECIFIC_HEAT] = None
    lumped_factor: Annotated[float | None, Measure("temperature per area", "K/m^2", "1e15 K/m^2")] = None
    reaction_order: Annotated[float | None, Measure("plain number", "", "1", "not negative", usual=(0, 10))] = None
    autocatalytic_start: Annotated[float | None, replace(RATIO, example="0.03")] = None
    autocatalytic_order: Annotated[float | None, replace(RATIO, example="1", usual=(0, 10))] = None
    autocatalytic_activation_energy: Annotated[float | None, ACTIVATION_ENERGY] = None
    autocatalytic_frequency_factor: Annotated[float | None, Measure("rate", "1/s", "1e13 1/s")] = None
    initial_conversion: Annotated[float | None, replace(_SHARE, example="2 %")] = None
    coolest_seen: Annotated[float | None, TEMPERATURE] = None
    kinetics: KineticsTable | None = None
    uncertainty: UncertaintyTable = UncertaintyTable()

    @property
    def properties(self) -> dict[str, float]:
        """The properties that the table itself gives, in SI."""
        return {key: value for key in PROPERTIES if (value := getattr(self, key)) is not None}


UNITS = {key: measure.si for key, measure, _ in quantities(checked(MaterialTable, {}))}


@dataclass(frozen=True)
class Record(Result):
    """A material with where each of its properties comes from. `files` maps each file read to its SHA-256.

    `doubts` are those of the fit that gave it. No pass stands on a record that has any.
    """

    name: str
    description: str
    properties: Material
    sources: dict[str, str]
    caveats: tuple[str, ...]
    doubts: tuple[str, ...]
    files: dict[Path, str] = field(repr=False)


_NOTHING = Record("", "", Material(), {}, (), (), {})


class Shelf:
    """Finds records by bundled name, or by a path from `folder`, and reads each once."""

    def __init__(self, folder: Path, opening: tuple[Path, ...] = ()) -> None:
        self.folder, self._opening = folder, opening
        self._records: dict[str, Record] = {}

    def named(self, name: str) -> Record:
        """The record with this bundled name, or in this file."""
        if name not in self._records:
            self._records[name] = self._read(self._find(name))
        return self._records[name]

    def _find(self, name: str) -> Path:
        bundled = {path.stem.lower(): path for path in bundled_paths()}
        if found := bundled.get(plain(name).lower()):
            return found
        if any(char in name for char in "./\\"):
            return beside(self.folder, name)
        raise InputError(
            f'the material "{name[:60]}" is not known. {suggest(name, (path.stem for path in bundled.values()))} '
            f'For a record of your own give its file, such as "{name[:60]}.toml".'
        )

    def _read(self, path: Path) -> Record:
        document, checksum = read_document(path)
        with located(path):
            if path.resolve() in self._opening or len(self._opening) > 20:
                raise InputError("this record is based on itself. Change its base.")
            shelf = Shelf(path.parent, (*self._opening, path.resolve()))
            record = shelf.merged(checked(MaterialTable, {"name": path.stem} | document), path.name)
            if not record.sources:
                raise InputError(f"the record holds no property. Add some of: {', '.join(PROPERTIES)}.")
        return replace(record, files=record.files | {path: checksum})

    def merged(self, table: MaterialTable, origin: str) -> Record:
        """A table's own values over those of its base. `origin` stands for its source if it names none."""
        base = _NOTHING if table.base is None else self.named(table.base)
        own: dict[str, Any] = table.properties
        if table.kinetics:
            own["kinetics"] = table.kinetics.measured()
        if table.uncertainty.model_fields_set:
            own["uncertainty"] = table.uncertainty.over(base.properties.uncertainty)
        return Record(
            table.name or base.name or "material",
            table.description or base.description,
            changed(base.properties, own),
            base.sources | dict.fromkeys(own, table.source or origin),
            (*base.caveats, *table.caveats),
            (*base.doubts, *table.doubts),
            base.files,
        )


def bundled_paths() -> list[Path]:
    """The files of the bundled records."""
    return sorted(BUNDLED.glob("*.toml"))


def load_record(name: PathLike) -> Record:
    """Read a bundled record by its name, or any record from its file."""
    return Shelf(Path()).named(str(name))


def load_material(name: PathLike) -> Material:
    """Load a bundled material, or a record of your own.

    Parameters
    ----------
    name : str or Path
        A bundled material's name, such as "HMX", or a record's file.

    Returns
    -------
    Material
        Its properties, in SI.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.load_material("HMX").density
    1790.0
    """
    return load_record(name).properties
