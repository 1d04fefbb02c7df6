"""A case: its file, the values set over it, and the materials that it names."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isclose
from operator import attrgetter
from pathlib import Path
from typing import Any, cast

from ignition.cases.keys import in_si, is_under, updated
from ignition.cases.schema import KINDS, BridgewireTable, ThermalTable
from ignition.common.disk import PathLike
from ignition.common.documents import Document, beside, checked, holder, quantities, read_document, without_format
from ignition.common.errors import InputError, check_choice, located, suggest
from ignition.common.provenance import Provenance
from ignition.common.units.characters import plain
from ignition.common.units.conversion import Unit
from ignition.common.units.measures import RATIO, Measure
from ignition.measurement.materials.record import BUNDLED, MaterialTable, Record, Shelf
from ignition.physics.material import LUMPED_POWERS, Material, changed

_THE_CASE = "the case"
_SET = "set for this run"


@dataclass(frozen=True)
class Input:
    """One quantity of a case: its `value` in SI (None if it is not given), the unit it was typed in, and its source."""

    value: float | None
    measure: Measure
    unit: Unit
    source: str

    @property
    def typical(self) -> float:
        """A value above zero, in SI, from which to search: its own, or else an example's."""
        return abs(self.value or 0) or self.measure.read(self.measure.example)[0]


class Case:
    """A checked description of an item and the stress on it.

    Do not build one directly: `load_case` makes one, and `with_values` a changed copy.

    Examples
    --------
    >>> import ignition as ig
    >>> case = ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... })
    >>> case
    <thermal case 'case'>
    """

    def __init__(self, document: Document, origin: "_Origin", before: "_Stated | None" = None) -> None:
        self._document, self._origin = document, origin
        self.label = origin.label
        self.shelf = origin.shelf
        with located(origin.label):
            if "kind" not in document:
                raise InputError('kind is missing. Begin the case with kind = "thermal" or kind = "bridgewire".')
            self.kind = check_choice("kind", plain(str(document["kind"])).lower(), KINDS)
            self.table: ThermalTable | BridgewireTable = checked(KINDS[self.kind], document)
            tables = {"material": self.table.material}
            if isinstance(self.table, BridgewireTable):
                tables["wire.material"] = self.table.wire.material
            self.records: dict[str, Record] = {}
            for key, table in tables.items():
                with located(key):
                    self.records[key] = origin.shelf.merged(table, _THE_CASE)
        if before:
            self.records["material"] = before.followed_by(self.table.material, self.records["material"])
        if isinstance(self.table, ThermalTable) and self.table.body.mass:
            with located(f"{origin.label}: body"):
                body = self.table.body.filled_with(self.records["material"].properties.density)
            self.table = self.table.model_copy(update={"body": body})
        self.name = self.table.name or Path(origin.label).stem

    def __repr__(self) -> str:
        return f"<{self.kind} case {self.name!r}>"

    def with_values(self, values: Mapping[str, Any]) -> "Case":
        """Give a copy of the case with some values changed.

        Parameters
        ----------
        values : mapping
            New values by dotted key, such as "ambient.mean". A quantity is text with its unit, or a number in SI.

        Returns
        -------
        Case
            The changed copy, checked again.

        Examples
        --------
        >>> import ignition as ig
        >>> case = ig.load_case({
        ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
        ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
        ... })
        >>> smaller = case.with_values({"body.size": "50 cm"})
        >>> ig.assess(smaller).headline["runaway"].probability < ig.assess(case).headline["runaway"].probability
        True
        """
        values = {key: in_si(type(self.table), key, value) for key, value in values.items()}
        before = _Stated(self.table.material, self.records["material"].properties)
        origin = replace(self._origin, changed=self._origin.changed.union(values))
        with located(self.label):
            document = updated(self._document, values)
        return Case(document, origin, before)

    @cached_property
    def inputs(self) -> dict[str, Input]:
        """Every quantity that the case can hold, by its dotted key."""
        found = list(quantities(self.table))
        if isinstance(self.table, ThermalTable) and self.table.body.shape == "finite-cylinder":  # a box has two
            found.append(("body.aspect", RATIO, cast(float | None, self.table.body.aspect)))
        inputs = {}
        for key, measure, value in found:
            table, last = holder(dict(self._document), key)
            unit = measure.read(table[last])[1] if last in table and key != "body.aspect" else Unit(measure.si)
            if key == "body.volume" and last not in table:
                unit = Unit("L", 1e-3)  # as a package is measured
            owner = key.rpartition(".")[0]
            if record := self.records.get(owner):
                value = getattr(record.properties, last)
            elif value is None and (record := self.records.get(owner.removesuffix(".uncertainty"))):
                value = getattr(record.properties.uncertainty, last, None)
            inputs[key] = Input(value, measure, unit, self.source_of(key))
        return inputs

    def source_of(self, key: str) -> str:
        """Where the value under a dotted key comes from: the case, a material's source, this run, or a default."""
        table, last = holder(dict(self._document), key)
        owner = next((name for name in self.records if key.startswith(f"{name}.")), None)
        if last in table and is_under(key, self._origin.changed):
            return _SET
        if owner is None:
            if key == "body.aspect" and last in table and last not in self._origin.written.get("body", ()):
                return "from the case's lengths"
            return _THE_CASE if last in table else "the default"
        material: MaterialTable = attrgetter(owner)(self.table)
        name = key.removeprefix(f"{owner}.").partition(".")[0]
        own = material.source or (_SET if is_under(owner, self._origin.changed) else _THE_CASE)
        if last in table or material.base is None:
            source = own
            stated = material.lumped_factor
        else:
            base = self.shelf.named(material.base)
            source = base.sources.get(name, own)
            stated = base.properties.lumped_factor
        if (
            name == "lumped_factor"
            and stated
            and not isclose(stated, self.records[owner].properties.lumped_factor or 0)
        ):
            return f"{source}; scaled to the Q, ρ and k given here"
        return source

    def source_of_name(self, owner: str) -> str:
        """Where the choice of the material under this key comes from."""
        is_set = any(is_under(f"{owner}.{name}", self._origin.changed) for name in ("base", "name"))
        return _SET if is_set else _THE_CASE

    def input(self, key: str) -> Input:
        """The quantity under a dotted key, refused if there is none."""
        if "." in key and getattr(self.table, section := key.partition(".")[0], True) is None:
            raise InputError(f"{self.label}: {section} is missing, so {key} cannot be changed. Add it to the case.")
        if key not in self.inputs:
            raise InputError(f'{self.label}: "{key}" is no quantity of this case. {suggest(key, self.inputs)}')
        return self.inputs[key]

    @property
    def files(self) -> dict[Path, str]:
        """The case's own file and its material records, each with its SHA-256."""
        return self._origin.files | {p: c for record in self.records.values() for p, c in record.files.items()}

    @property
    def paths(self) -> list[Path]:
        """Every file that the case names, read or not. No output may replace one."""
        history = getattr(getattr(self.table, "transient", None), "history", None)
        names = [history, *(test.file for test in self.table.tests)]
        return [*self.files, *(beside(self.shelf.folder, name) for name in names if name)]

    def provenance(self, seed: int | None = None, more: Mapping[Path, str] | None = None) -> Provenance:
        """That of a result for this case, which may have read `more` files."""
        files = {**self.files, **(more or {})}
        return Provenance(seed, tuple(self.paths), {self.name_of(path): checksum for path, checksum in files.items()})

    def name_of(self, path: Path) -> str:
        """A file's name for a report, which should not show this computer's folders."""
        if path.parent == BUNDLED:
            return f"{path.name} (bundled)"
        folder = self.shelf.folder
        return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name


@dataclass(frozen=True)
class _Origin:
    label: str
    shelf: Shelf
    written: Document
    files: dict[Path, str] = field(default_factory=dict)
    changed: frozenset[str] = frozenset()


@dataclass(frozen=True)
class _Stated:
    """A case's material before values were set over it."""

    table: MaterialTable
    material: Material

    def followed_by(self, table: MaterialTable, record: Record) -> Record:
        """The record of the changed table, whose lumped QρA/k follows any change in the Q, ρ or k stated before."""
        if (table.base, table.lumped_factor) != (self.table.base, self.table.lumped_factor):
            return record
        values = {key: value for key in LUMPED_POWERS if (value := getattr(record.properties, key))}
        lumped = changed(self.material, values).lumped_factor
        return replace(record, properties=replace(record.properties, lumped_factor=lumped))


def _stated(document: Document, shelf: Shelf) -> _Stated | None:
    """None if the material cannot be read until the values are set."""
    with suppress(InputError):
        if isinstance(material := document.get("material"), dict):
            table = checked(MaterialTable, material)
            return _Stated(table, shelf.merged(table, _THE_CASE).properties)
    return None


def as_case(case: Case | PathLike) -> Case:
    """A case that may still be a file."""
    return case if isinstance(case, Case) else load_case(case)


def load_case(source: PathLike | Mapping[str, Any], values: Mapping[str, Any] | None = None) -> Case:
    """Read and check a case.

    Parameters
    ----------
    source : str, Path or mapping
        A TOML file, or a dictionary with the same keys.
    values : mapping, optional
        Values by dotted key, set over the source as `--set` does.

    Returns
    -------
    Case
        The case, ready for `assess`, `sadt`, `sweep`, `solve` or `sensitivity`.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.load_case({
    ...     "kind": "thermal", "material": "HMX", "body": {"shape": "sphere", "size": "1 m"},
    ...     "critical_temperature": {"sd": "10 K"}, "ambient": {"mean": "400 K", "sd": "10 K"},
    ... }, {"ambient.mean": "100 °C"})
    <thermal case 'case'>
    """
    values = values or {}
    if not isinstance(source, Mapping | str | os.PathLike):
        raise InputError(f"A {type(source).__name__} is not a case. Give a case's file, or a dictionary of its keys.")
    if isinstance(source, Mapping):
        with located("case"):
            document = without_format(source)
        origin = _Origin("case", Shelf(Path()), document, changed=frozenset(values))
    else:
        document, checksum = read_document(source)
        path = Path(source)
        origin = _Origin(str(source), Shelf(path.parent), document, {path: checksum}, frozenset(values))
    with located(origin.label):
        changed_document = updated(document, values)
    return Case(changed_document, origin, _stated(document, origin.shelf))
