"""The shots of one test."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Bools, Floats, between, finite, floats, not_negative
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.families import FAMILIES, Family, family_named

LARGEST_LEVEL = 1e150  # squares must stay finite


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Shots:
    """The levels and outcomes of a go/no-go test, in firing order.

    Parameters
    ----------
    levels : array_like
        The level of each row, in any one unit.
    outcomes : array_like
        1 or True for a go, and 0 or False for a no-go.
    counts : array_like, optional
        How many shots each row stands for. By default, one.
    conditions : mapping of str to array_like, optional
        Named columns of labels, one a row: the lot, say, or the temperature.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.Shots([1.0, 2.0, 2.0], [0, 0, 1], counts=[5, 2, 3])
    <10 shots, 3 go, at levels 1 to 2>
    """

    levels: Floats
    outcomes: Bools
    counts: Floats
    conditions: dict[str, NDArray[Any]]
    readings: dict[str, Floats] = field(repr=False)  # numbers that a reader found beside each row

    def __init__(
        self,
        levels: ArrayLike,
        outcomes: ArrayLike,
        counts: ArrayLike | None = None,
        *,
        conditions: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        x = np.array(between("level", levels, -LARGEST_LEVEL, LARGEST_LEVEL, "a finite number"), ndmin=1)
        y = np.atleast_1d(finite("outcome", outcomes))
        n = np.ones(x.shape) if counts is None else np.atleast_1d(not_negative("count", counts))
        if x.ndim != 1 or not x.shape == y.shape == n.shape:
            raise InputError(f"There are {x.size} levels, {y.size} outcomes and {n.size} counts. Give one each a row.")
        if np.any(odd := (y != 0) & (y != 1)):
            raise InputError(f"Outcome {odd.argmax() + 1} is {y[odd][0]:g}. Give 1 for a go and 0 for a no-go.")
        if np.any(odd := n % 1 != 0):
            raise InputError(f"Count {odd.argmax() + 1} is {n[odd][0]:g}. Give a whole number.")
        for name, array in (("levels", x), ("outcomes", y == 1), ("counts", n)):
            object.__setattr__(self, name, array[n > 0])
        columns = {name: np.asarray(labels, dtype=object) for name, labels in (conditions or {}).items()}
        for name, labels in columns.items():
            if labels.shape != x.shape:
                raise InputError(
                    f'There are {x.size} levels and {labels.size} values of "{name}". Give one each a row.'
                )
        object.__setattr__(self, "conditions", {name: labels[n > 0] for name, labels in columns.items()})
        object.__setattr__(self, "readings", {})

    def take(self, rows: slice | ArrayLike) -> "Shots":
        """The shots of some rows, chosen by a slice, by their places, or by a mask."""
        chosen = rows if isinstance(rows, slice) else np.asarray(rows)
        conditions = {name: labels[chosen] for name, labels in self.conditions.items()}
        taken = Shots(self.levels[chosen], self.outcomes[chosen], self.counts[chosen], conditions=conditions)
        return with_readings(taken, {name: values[chosen] for name, values in self.readings.items()})

    def __len__(self) -> int:
        return int(self.counts.sum())

    def __repr__(self) -> str:
        if not len(self):
            return "<no shots>"
        gos = self.counts[self.outcomes].sum()
        low = self.levels.min()
        high = self.levels.max()
        return f"<{len(self)} shots, {gos:.0f} go, at levels {low:g} to {high:g}>"


def with_readings(shots: Shots, readings: Mapping[str, Floats]) -> Shots:
    """The same shots, with these `readings` too."""
    more = copy(shots)
    object.__setattr__(more, "readings", {**shots.readings, **readings})
    return more


def is_sequence(shots: Shots) -> bool:
    """Whether every row is one shot, so that the rows can be a firing order."""
    return bool(np.all(shots.counts == 1))


def at_levels(shots: Shots, levels: ArrayLike) -> Shots:
    """The same shots at other levels, as in another unit."""
    return with_readings(Shots(levels, shots.outcomes, shots.counts, conditions=shots.conditions), shots.readings)


def split_by(shots: Shots, names: Sequence[str]) -> dict[str, Shots]:
    """The shots of each combination of these conditions, by its labels, in the order of first appearance."""
    places: dict[str, list[int]] = {}
    for row, labels in enumerate(zip(*(shots.conditions[name] for name in names), strict=True)):
        places.setdefault(", ".join(map(str, labels)), []).append(row)
    return {label: shots.take(rows) for label, rows in places.items()}


def as_rising(shots: Shots, falling: bool) -> Shots:
    """The shots with a go for each level that reached its item's threshold, which in a falling response is a no-go."""
    return Shots(shots.levels, ~shots.outcomes, shots.counts) if falling else shots


def _joined(parts: Sequence[Mapping[str, NDArray[Any]]]) -> dict[str, NDArray[Any]]:
    """The columns that every part has."""
    names = [name for name in parts[0] if all(name in part for part in parts)]
    return {name: np.concatenate([part[name] for part in parts]) for name in names}


def together(parts: Iterable[Shots]) -> Shots:
    """The shots of several tests, one after another."""
    every = list(parts)
    levels = np.concatenate([part.levels for part in every])
    outcomes = np.concatenate([part.outcomes for part in every])
    conditions = _joined([part.conditions for part in every])
    shots = Shots(levels, outcomes, np.concatenate([part.counts for part in every]), conditions=conditions)
    return with_readings(shots, _joined([part.readings for part in every]))


def by_level(shots: Shots) -> tuple[Floats, Floats, Floats]:
    """The distinct levels, with the shots and the gos at each."""
    levels, index = np.unique(shots.levels, return_inverse=True)
    return levels, floats(np.bincount(index, shots.counts)), floats(np.bincount(index, shots.counts * shots.outcomes))


def families_for(shots: Shots, falling: bool = False) -> list[Family]:
    """The families that can be fitted: a log family needs every level above zero."""
    return [
        family_named(name, falling)
        for name, family in FAMILIES.items()
        if not family.log or shots.levels.min(initial=1) > 0
    ]


def as_batch(shots: Shots, family: Family) -> Batch:
    """A batch of one test, on the family's axis, with like shots merged."""
    if not len(shots):
        raise InputError("There are no shots yet, so there is nothing to fit.")
    if family.log and shots.levels.min() <= 0:
        raise InputError(
            f"A level of {shots.levels.min():g} has no logarithm, so the {family.name} family cannot be fitted. "
            "Use the normal or logistic family, or leave that shot out."
        )
    levels, total, gos = by_level(shots)
    weight = np.array([gos, total - gos])
    missed, place = weight.nonzero()
    return Batch(family.axis(levels[place, None]), 1.0 - 2 * missed[:, None], weight[missed, place, None])
