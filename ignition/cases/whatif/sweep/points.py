"""The points of a sweep, ready to integrate. The case is checked once, and each distinct part is built once."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

from ignition.cases.case import Case
from ignition.cases.problem import events_of
from ignition.cases.schema import BridgewireTable, ThermalTable
from ignition.common.documents import with_numbers
from ignition.common.errors import located
from ignition.physics.bridgewire import Igniter
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.propagated import (
    Propagated,
    propagated,
)
from ignition.physics.distributions.thresholds import (
    CriticalCurrent,
)
from ignition.physics.material import PROPERTIES, Material, changed, fastest_stage, need
from ignition.physics.thermal import Body, Criticality, criticality

_REMEMBERED = 2000  # of each part: more than a side of the largest square map

Values = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class _Solved:
    """A body of a material, with its critical condition."""

    material: Material
    body: Body
    critical: Criticality

    @cached_property
    def stage(self) -> Material:
        return fastest_stage(self.material, self.critical.temperature)

    @cached_property
    def propagated(self) -> Propagated:
        assert self.material.uncertainty
        return propagated(self.material, self.body, self.material.uncertainty, self.critical)


@dataclass(frozen=True)
class Point:
    """What is stressed, the nominal value and the spread of its threshold, and the stress behind each event."""

    item: Any  # a `_Solved` body, or a `CriticalCurrent`
    nominal: float
    spread: float | None
    stresses: dict[str, Distribution | float]


def _under(table: str, values: Values) -> Values:
    return tuple((key.removeprefix(table), value) for key, value in values if key.startswith(table))


class Parts:
    """Builds the points of a case."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._is_by_mass = isinstance(case.table, ThermalTable) and bool(case.table.body.mass)
        self._events = {name: event.key for name, event in events_of(case.table).items()}
        self._material = lru_cache(_REMEMBERED)(self._new_material)
        self._body = lru_cache(_REMEMBERED)(self._new_body)
        self._solved = lru_cache(_REMEMBERED)(self._new_solved)
        self._current = lru_cache(_REMEMBERED)(self._new_current)
        self._stress = lru_cache(_REMEMBERED)(self._new_stress)

    def _new_material(self, table: str, values: Values) -> Material:
        if all(key in PROPERTIES for key, _ in values):
            return changed(self._case.records[table].properties, dict(values))
        return self._case.with_values({f"{table}.{key}": value for key, value in values}).records[table].properties

    def _new_body(self, values: Values, density: float | None) -> Body:
        assert isinstance(self._case.table, ThermalTable)
        return with_numbers(self._case.table.body, values).body(density)

    def _new_solved(self, of_material: Values, of_body: Values) -> _Solved:
        material = self._material("material", of_material)
        body = self._body(of_body, material.density if self._is_by_mass else None)
        return _Solved(material, body, criticality(material, body))

    def _new_current(self, of_charge: Values, of_wire: Values, of_current: Values) -> CriticalCurrent:
        table = self._case.table
        assert isinstance(table, BridgewireTable)
        metal = self._material("wire.material", _under("material.", of_wire))
        mass = dict(of_wire).get("mass", table.wire.mass)
        igniter = Igniter(self._material("material", of_charge), mass, need(metal, "specific_heat", "A bridgewire"))
        resistance = with_numbers(table.wire.resistance, _under("resistance.", of_wire))
        current = with_numbers(table.critical_current, of_current)
        return CriticalCurrent(igniter, current.mean, current.sd, resistance.mean, resistance.sd)

    def _new_stress(self, key: str, values: Values) -> Distribution | float:
        stress: Distribution | float = with_numbers(getattr(self._case.table, key), values).stress()
        return stress

    def at(self, point: Mapping[str, float]) -> Point:
        """Raises `NoCriticalityError` if the point has no critical condition."""
        table = self._case.table
        values = tuple(point.items())
        of_material = _under("material.", values)
        with located(self._case.label):
            stresses = {event: self._stress(key, _under(f"{key}.", values)) for event, key in self._events.items()}
            if isinstance(table, BridgewireTable):
                current = self._current(of_material, _under("wire.", values), _under("critical_current.", values))
                return Point(current, current.nominal, current.spread, stresses)
            solved = self._solved(of_material, _under("body.", values))
        given = table.critical_temperature.sd if table.critical_temperature else None
        return Point(solved, solved.critical.temperature, point.get("critical_temperature.sd", given), stresses)
