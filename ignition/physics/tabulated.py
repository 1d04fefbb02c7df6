"""δ_cr for many bodies that are alike, interpolated where it is asked for often.

ln δ_cr is smooth in RT/E and in the logs of the Biot number and of the axes' lengths. That space is cut into cells. A
cell is solved point by point until a Chebyshev table is worth its cost, and a table that has not converged is not used.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product

import numpy as np
from scipy.fft import dctn

from ignition.common.numerics.arrays import Floats
from ignition.physics.fold import fold, orders_of
from ignition.physics.modes import Axis
from ignition.physics.shapes import axes_of
from ignition.physics.thermal import Body

_WIDTHS = (0.025, 2.0, 1.0, 1.0, 1.0)  # of a cell: in RT/E, in ln Bi, and in the log of each length
_NODES = (5, 14, 12, 12, 12)
_TOLERANCE = 3e-8  # for the last terms of ln δ_cr
_LARGEST_EPSILON = 0.15  # well short of where the fold vanishes
_SMALLEST_BIOT = 1e-9
_ON_THE_LINE = 1e-8

_axes_of = lru_cache(64)(axes_of)

Place = tuple[float, ...]  # RT/E, ln Bi, and the log of each length


def _corner(value: float, width: float) -> float:
    return value if math.isinf(value) else width * math.floor(value / width)


class _Table:
    """A function in the cell that holds `place`, along the `varied` coordinates.

    The others keep their values, or follow the first of those at these `slopes`.
    """

    def __init__(
        self, function: Callable[[Place], float], place: Place, varied: list[int], slopes: dict[int, float]
    ) -> None:
        self._held = {index: value for index, value in enumerate(place) if index not in varied}
        self._lead, self._from, self._slopes = varied[0], place[varied[0]], slopes
        self._corners = {index: _corner(place[index], _WIDTHS[index]) for index in varied}
        lines = [[value] for value in place]
        for index, corner in self._corners.items():
            angles = np.pi * (np.arange(_NODES[index]) + 0.5) / _NODES[index]
            lines[index] = (corner + _WIDTHS[index] * (1 + np.cos(angles)) / 2).tolist()
        values = np.reshape(
            [function(self._followed(node)) for node in product(*lines)], [_NODES[index] for index in varied]
        )
        self._terms: Floats = dctn(values) / values.size
        for axis in range(len(varied)):
            np.moveaxis(self._terms, axis, 0)[0] /= 2
        self.has_converged = all(np.abs(self._terms.take(-1, axis)).max() < _TOLERANCE for axis in range(len(varied)))

    def _followed(self, place: Place) -> Place:
        moved = place[self._lead] - self._from
        held = {index: value + self._slopes.get(index, 0) * moved for index, value in self._held.items()}
        return tuple(held.get(index, value) for index, value in enumerate(place))

    def covers(self, place: Place) -> bool:
        return all(
            one == other or abs(one - other) < _ON_THE_LINE
            for one, other in zip(place, self._followed(place), strict=True)
        )

    def at(self, place: Place) -> float:
        terms = self._terms
        for index, corner in reversed(self._corners.items()):
            share = min(max((place[index] - corner) / _WIDTHS[index], 0), 1)  # against rounding at an edge
            angle = math.acos(2 * share - 1)
            terms = terms @ np.cos(angle * np.arange(_NODES[index]))
        return float(terms)


def _coordinates(places: set[Place]) -> tuple[list[int], dict[int, float]]:
    """Those that vary. If the places lie on one line, as a widening drum's do, one leads and the others follow."""
    varied = [index for index, values in enumerate(zip(*places, strict=True)) if len(set(values)) > 1]
    if len(varied) < 2 or len(places) < 3:
        return varied, {}
    points = np.array(list(places))[:, varied]
    lead = int((np.ptp(points, axis=0) / np.take(_WIDTHS, varied)).argmax())
    moves = points - points[points[:, lead].argmin()]
    slopes = moves[moves[:, lead].argmax()] / moves[:, lead].max()
    if np.abs(moves - np.outer(moves[:, lead], slopes)).max() > _ON_THE_LINE / 1000:
        return varied, {}
    return [varied[lead]], dict(zip(varied, slopes.tolist(), strict=True))


class _Cell:
    """Bodies that the solver resolves alike, so that δ_cr takes no step among them."""

    def __init__(self, curvatures: tuple[int, ...], orders: tuple[int, ...]) -> None:
        self._curvatures = curvatures
        self._orders = orders
        self._asked: set[Place] = set()
        self._table: _Table | None = None

    def _solved(self, place: Place) -> float:
        epsilon, log_biot, *log_lengths = place
        axes = tuple(map(Axis, self._curvatures, map(math.exp, log_lengths)))
        return math.log(fold(axes, math.exp(log_biot), epsilon, self._orders))

    def log_delta(self, place: Place) -> float | None:
        """ln δ_cr, or None if no table gives it."""
        if not (self._table and self._table.covers(place)):
            self._asked.add(place)
            varied, slopes = _coordinates(self._asked)
            if len(self._asked) < max(3, math.prod(_NODES[index] for index in varied) / 8):
                return None
            self._table = _Table(self._solved, place, varied, slopes)
        return self._table.at(place) if self._table.has_converged else None


@dataclass(frozen=True)
class _TabulatedBody(Body):
    look_up: Callable[[str, tuple[float, ...], float, float], float | None] = field(kw_only=True)

    def critical_delta(self, biot: float, epsilon: float) -> float:
        return self.look_up(self.shape, self.aspect, biot, epsilon) or super().critical_delta(biot, epsilon)


class DeltaTables:
    """The tables of one sweep. No other calculation sees them, so no answer depends on what was run before it."""

    def __init__(self) -> None:
        self._cell = lru_cache(1000)(lambda curvatures, orders, corners: _Cell(curvatures, orders))
        self._look_up = lru_cache(64)(self._new_look_up)

    def _new_look_up(self, shape: str, aspect: tuple[float, ...], biot: float, epsilon: float) -> float | None:
        if epsilon >= _LARGEST_EPSILON or biot < _SMALLEST_BIOT:
            return None
        axes, shortest = _axes_of(shape, aspect)
        place = (epsilon, math.log(biot * shortest), *(math.log(axis.length) for axis in axes))
        corners = tuple(_corner(value, width) if value else None for value, width in zip(place, _WIDTHS, strict=False))
        cell = self._cell(tuple(axis.curvature for axis in axes), orders_of(axes, biot * shortest), corners)
        log_delta = cell.log_delta(place)
        return None if log_delta is None else math.exp(log_delta) / shortest**2

    def serving(self, body: Body) -> Body:
        """The same body, with its δ_cr from these tables unless that is a constant or a closed form."""
        if body.stirred or not (body.resistance or body.aspect or body.exact_arrhenius):
            return body
        return _TabulatedBody(**vars(body), look_up=self._look_up)
