"""The probability of runaway at many points of a sweep at once.

Checking a whole case and integrating take most of one point's time. Here the case is checked once, each distinct body
and material is solved once, and the points share their integrals.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ignition.cases.case import Case
from ignition.cases.schema import ThermalTable
from ignition.common.documents import with_numbers
from ignition.common.errors import located
from ignition.common.numerics.arrays import Floats, Ints, Numbers, floats
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.laws import NORMAL
from ignition.physics.distributions.propagated import COMBINED, PROPAGATED, Propagated, propagated, with_scatter
from ignition.physics.distributions.standard import LocationScale
from ignition.physics.distributions.thresholds import CriticalTemperature
from ignition.physics.material import Material, changed, fastest_stage
from ignition.physics.thermal import Body, Criticality, criticality
from ignition.reliability.batch import Strengths, Stresses, log_exceedances

_REMEMBERED = 2000  # bodies and materials: more than a side of the largest square map

Values = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Solved:
    """A body of a material, with its critical condition."""

    material: Material
    body: Body
    critical: Criticality

    @cached_property
    def energy(self) -> float | None:
        """E of the fastest stage, in J/mol."""
        return fastest_stage(self.material, self.critical.temperature).activation_energy

    @cached_property
    def propagated(self) -> Propagated:
        """The critical temperature's distribution, for a material that states its errors."""
        assert self.material.uncertainty
        return propagated(self.material, self.body, self.material.uncertainty, self.critical)


@dataclass(frozen=True)
class Point:
    """What the probability of runaway depends on. `spread` is the critical temperature's, in K."""

    solved: Solved
    spread: float | None
    ambient: Distribution | float


def _column(values: Sequence[float | None]) -> Numbers:
    return np.array(values, dtype=float)[:, None]


def _stresses(ambients: Sequence[Distribution | float]) -> Stresses:
    """All have one law, though some may have no spread."""
    scattered = [one for one in ambients if isinstance(one, LocationScale)]
    mus = _column([one.mu if isinstance(one, LocationScale) else 0 for one in ambients])
    sigmas = _column([one.sigma if isinstance(one, LocationScale) else 1 for one in ambients])
    constants = _column([None if isinstance(one, Distribution) else one for one in ambients])

    def at_scores(scores: Floats, rows: Ints) -> Floats:
        spread = replace(scattered[0], mu=mus[rows], sigma=sigmas[rows]).at_score(scores) if scattered else scores
        return np.where(np.isnan(constants[rows]), spread, constants[rows])

    return at_scores


def _strengths(points: Sequence[Point], model: str) -> Strengths:
    nominals = _column([point.solved.critical.temperature for point in points])
    spreads = _column([point.spread for point in points])
    energies = _column([point.solved.energy for point in points])
    if model == "normal":
        return lambda rows: LocationScale(NORMAL, nominals[rows], spreads[rows])
    return lambda rows: CriticalTemperature(
        Material(activation_energy=energies[rows]), nominals[rows], spreads[rows], model
    )


class Batched:
    """Solves points of a thermal case, which must already hold a value of every key that will be varied."""

    at_a_time = 400

    def __init__(self, case: Case) -> None:
        assert isinstance(case.table, ThermalTable)
        self._table = case.table
        self._label = case.label
        self._base = case.records["material"].properties
        self._material = lru_cache(_REMEMBERED)(self._new_material)
        self._body = lru_cache(_REMEMBERED)(self._new_body)
        self._solved = lru_cache(_REMEMBERED)(self._new_solved)
        self._ambient = lru_cache(_REMEMBERED)(self._new_ambient)

    def _new_material(self, values: Values) -> Material:
        material = changed(self._base, {key: value for key, value in values if "." not in key})
        errors: dict[str, Any] = {
            key.removeprefix("uncertainty."): value for key, value in values if key.startswith("uncertainty.")
        }
        if errors and material.uncertainty:
            return replace(material, uncertainty=replace(material.uncertainty, **errors))
        return material

    def _new_body(self, values: Values) -> Body:
        return with_numbers(self._table.body, values).body()

    def _new_solved(self, of_material: Values, of_body: Values) -> Solved:
        material, body = self._material(of_material), self._body(of_body)
        return Solved(material, body, criticality(material, body))

    def _new_ambient(self, values: Values) -> Distribution | float:
        assert self._table.ambient
        return with_numbers(self._table.ambient, values).stress()

    def at(self, values: Mapping[str, float]) -> Point:
        """The point with these dotted keys set. Raises `NoCriticalityError` if it has no critical condition."""

        def of(table: str) -> Values:
            return tuple((key.removeprefix(table), value) for key, value in values.items() if key.startswith(table))

        threshold = self._table.critical_temperature
        spread = values.get("critical_temperature.sd", threshold.sd if threshold else None)
        with located(self._label):
            return Point(self._solved(of("material."), of("body.")), spread, self._ambient(of("ambient.")))

    def logs(self, points: Sequence[Point], event: str, model: str) -> Floats:
        """Two rows, ln P(runaway) and the log of its complement, with a column for each point. The model is proper."""
        ambients = [point.ambient for point in points]
        if model == COMBINED:
            ambients = [with_scatter(point.ambient, point.spread or 0) or math.nan for point in points]
        stresses = _stresses(ambients)
        if model not in (PROPAGATED, COMBINED):
            return floats(log_exceedances(stresses, _strengths(points, model), np.arange(len(points))))
        logs = np.empty((2, len(points)))
        owners = np.array([id(point.solved) for point in points])
        for owner in np.unique(owners):
            members = np.flatnonzero(owners == owner)
            logs[:, members] = log_exceedances(stresses, lambda rows: points[rows[0]].solved.propagated, members)
        return logs
