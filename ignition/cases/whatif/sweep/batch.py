"""The physics probabilities of a case at many points.

Checking a whole case and integrating take most of one point's time. Here the case is checked once, each distinct part
of it is built once, and the points share their integrals.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any, Protocol

import numpy as np

from ignition.cases.case import Case
from ignition.cases.schema import BridgewireTable, ThermalTable
from ignition.common.documents import with_numbers
from ignition.common.errors import NoCriticalityError, located
from ignition.common.numerics.arrays import Floats, log1mexp
from ignition.common.numerics.progress import Progress, no_progress
from ignition.physics.bridgewire import Igniter
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.laws import NORMAL
from ignition.physics.distributions.propagated import (
    COMBINED,
    PROPAGATED,
    Combined,
    Propagated,
    propagated,
    with_scatter,
)
from ignition.physics.distributions.standard import LocationScale
from ignition.physics.distributions.thresholds import (
    UNTRUNCATED,
    CriticalCurrent,
    CriticalTemperature,
    UntruncatedDensity,
)
from ignition.physics.material import PROPERTIES, Material, changed, fastest_stage, need
from ignition.physics.thermal import Body, Criticality, criticality
from ignition.reliability.batch import Strengths, column, log_exceedances
from ignition.reliability.currents import CriticalCurrents

_AT_A_TIME = 400
_REMEMBERED = 2000  # of each part: more than a side of the largest square map
_STRESS_KEYS = {"runaway": "ambient", "misfire": "firing_current", "inadvertent-fire": "stray_current"}

Values = tuple[tuple[str, float], ...]
Pair = tuple[str, str]  # an event and a model


class Points(Protocol):
    """Values in SI by dotted key, for each of a known number of points: a list will do, or a `Lattice`."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Mapping[str, float]]: ...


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
class _Point:
    """What is stressed, the nominal value and the spread of its threshold, and the stress behind each event."""

    item: Any  # a `_Solved` body, or a `CriticalCurrent`
    nominal: float
    spread: float | None
    stresses: dict[str, Distribution | float]


def _under(table: str, values: Values) -> Values:
    return tuple((key.removeprefix(table), value) for key, value in values if key.startswith(table))


class _Parts:
    """Builds the points of a case."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._is_by_mass = isinstance(case.table, ThermalTable) and bool(case.table.body.mass)
        self._events = {event: key for event, key in _STRESS_KEYS.items() if getattr(case.table, key, None)}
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

    def at(self, point: Mapping[str, float]) -> _Point:
        """Raises `NoCriticalityError` if the point has no critical condition."""
        table = self._case.table
        values = tuple(point.items())
        of_material = _under("material.", values)
        with located(self._case.label):
            stresses = {event: self._stress(key, _under(f"{key}.", values)) for event, key in self._events.items()}
            if isinstance(table, BridgewireTable):
                current = self._current(of_material, _under("wire.", values), _under("critical_current.", values))
                return _Point(current, current.nominal, current.spread, stresses)
            solved = self._solved(of_material, _under("body.", values))
        given = table.critical_temperature.sd if table.critical_temperature else None
        return _Point(solved, solved.critical.temperature, point.get("critical_temperature.sd", given), stresses)


def _strengths(points: Sequence[_Point], model: str) -> Strengths:
    nominals = column([point.nominal for point in points])
    spreads = column([point.spread for point in points])
    if model == "normal":
        return lambda rows: LocationScale(NORMAL, nominals[rows], spreads[rows])
    if isinstance(points[0].item, CriticalCurrent):
        return CriticalCurrents.of([point.item for point in points], model).rows
    energies = column([point.item.stage.activation_energy for point in points])
    return lambda rows: CriticalTemperature(
        Material(activation_energy=energies[rows]), nominals[rows], spreads[rows], model
    )


def _log_missing(point: _Point) -> float:
    """The log of the mass that the papers' density lacks."""
    if isinstance(point.item, CriticalCurrent):
        return UntruncatedDensity(point.item).log_missing
    assert point.spread
    return UntruncatedDensity(CriticalTemperature(point.item.stage, point.nominal, point.spread)).log_missing


def _logs_from_errors(points: Sequence[_Point], model: str) -> Floats:
    """Under the models that carry a material's errors, the points of one body share a threshold."""
    ambients = []
    groups = defaultdict(list)
    for index, point in enumerate(points):
        ambient = point.stresses["runaway"]
        spread = point.spread if model == COMBINED else None
        if spread and (wider := with_scatter(ambient, spread)):  # one integral in place of two
            ambient, spread = wider, None
        ambients.append(ambient)
        groups[id(point.item), spread].append(index)

    def of_group(members: list[int], spread: float | None) -> Floats:
        threshold = points[members[0]].item.propagated
        strength = Combined(threshold, spread) if spread else threshold
        return log_exceedances([ambients[index] for index in members], lambda _: strength)

    logs = np.empty((2, len(points)))
    for (_, spread), members in groups.items():
        logs[:, members] = of_group(members, spread)
    return logs


def _logs(points: Sequence[_Point], event: str, model: str) -> Floats:
    """Two rows, ln P(event) and the log of its complement, with a column for each point."""
    if model in (PROPAGATED, COMBINED):
        return _logs_from_errors(points, model)
    if model == UNTRUNCATED:
        bad, good = _logs(points, event, "fk-normal")
        log_missing = np.array([_log_missing(point) for point in points])
        log_mass = log1mexp(log_missing)
        return np.array([np.logaddexp(log_missing, log_mass + bad), log_mass + good])
    stresses = [point.stresses[event] for point in points]
    go = log_exceedances(stresses, _strengths(points, model), magnitude=event != "runaway")
    return go[::-1] if event == "misfire" else go


class Batch:
    """The probabilities of a case, for each pair of an event and a model that it has.

    The case must already hold a value of every key that will be set.
    """

    def __init__(self, case: Case, pairs: Sequence[Pair]) -> None:
        self._case = case
        self._pairs = pairs
        self._parts = _Parts(case)

    @property
    def is_costly(self) -> bool:
        """Whether a point can need its own δ_cr, or its own integral over a resistance or over a material's errors."""
        table = self._case.table
        if isinstance(table, BridgewireTable) or any(model in (PROPAGATED, COMBINED) for _, model in self._pairs):
            return True
        body = table.body.body()
        return bool(body.resistance or body.aspect or body.exact_arrhenius)

    def _built(self, values: Mapping[str, float]) -> _Point | NoCriticalityError:
        try:
            return self._parts.at(values)
        except NoCriticalityError as error:
            return error

    def why_none(self, values: Mapping[str, float]) -> str:
        """The reason that this point has no result."""
        return str(self._built(values))

    def logs(self, points: Points, progress: Progress = no_progress) -> Floats:
        """ln P and the log of its complement, by pair and by point. NaN marks a point with no critical condition.

        Values must be within each key's range, as `lattice_of` checks. Only a few hundred points are held at a time.
        """
        logs = np.full((2, len(self._pairs), len(points)), np.nan)
        waiting = enumerate(map(self._built, points))
        while built := dict(islice(waiting, _AT_A_TIME)):
            if solved := {index: point for index, point in built.items() if isinstance(point, _Point)}:
                found = [_logs(list(solved.values()), *pair) for pair in self._pairs]
                logs[:, :, list(solved)] = np.stack(found, axis=1)
            progress(max(built) + 1, len(points))
        return logs
