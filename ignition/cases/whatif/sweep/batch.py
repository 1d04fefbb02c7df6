"""The physics probabilities of a case at many points, which share their integrals."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Protocol

import numpy as np

from ignition.cases.case import Case
from ignition.cases.schema import BridgewireTable
from ignition.cases.whatif.sweep.points import Parts, Point
from ignition.common.errors import NoCriticalityError
from ignition.common.numerics.arrays import Floats, log1mexp
from ignition.common.numerics.progress import Progress, no_progress
from ignition.physics.distributions.laws import NORMAL
from ignition.physics.distributions.propagated import (
    COMBINED,
    PROPAGATED,
    Combined,
    with_scatter,
)
from ignition.physics.distributions.standard import LocationScale
from ignition.physics.distributions.thresholds import (
    UNTRUNCATED,
    CriticalCurrent,
    CriticalTemperature,
    UntruncatedDensity,
)
from ignition.physics.material import Material
from ignition.reliability.batch import Strengths, column, log_exceedances
from ignition.reliability.currents import CriticalCurrents

_AT_A_TIME = 400

Pair = tuple[str, str]  # an event and a model


class Points(Protocol):
    """Values in SI by dotted key, for each of a known number of points: a list will do, or a `Lattice`."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Mapping[str, float]]: ...


def _strengths(points: Sequence[Point], model: str) -> Strengths:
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


def _log_missing(point: Point) -> float:
    """The log of the mass that the papers' density lacks."""
    if isinstance(point.item, CriticalCurrent):
        return UntruncatedDensity(point.item).log_missing
    assert point.spread
    return UntruncatedDensity(CriticalTemperature(point.item.stage, point.nominal, point.spread)).log_missing


def _logs_from_errors(points: Sequence[Point], model: str) -> Floats:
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


def _logs(points: Sequence[Point], event: str, model: str) -> Floats:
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
        self._parts = Parts(case)

    @property
    def is_costly(self) -> bool:
        """Whether a point can need its own δ_cr, or its own integral over a resistance or over a material's errors."""
        table = self._case.table
        if isinstance(table, BridgewireTable) or any(model in (PROPAGATED, COMBINED) for _, model in self._pairs):
            return True
        body = table.body.body()
        return bool(body.resistance or body.aspect or body.exact_arrhenius)

    def _built(self, values: Mapping[str, float]) -> Point | NoCriticalityError:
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
            if solved := {index: point for index, point in built.items() if isinstance(point, Point)}:
                found = [_logs(list(solved.values()), *pair) for pair in self._pairs]
                logs[:, :, list(solved)] = np.stack(found, axis=1)
            progress(max(built) + 1, len(points))
        return logs
