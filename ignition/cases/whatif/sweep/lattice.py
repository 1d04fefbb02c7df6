"""The points of a sweep: a line or a grid of values for a case's keys."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ignition.cases.case import Input
from ignition.common.errors import InputError, located
from ignition.common.numerics.arrays import Floats, floats, whole
from ignition.common.units.conversion import Unit
from ignition.common.units.measures import Si

MOST_POINTS = 1_000_000

Vary = Mapping[str, Iterable[float | str]]


@dataclass(frozen=True)
class Lattice:
    """Each varied key's `values` in SI, and the unit to show them in."""

    values: dict[str, Floats]
    units: dict[str, Unit]

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of values of each key."""
        return tuple(map(len, self.values.values()))

    @property
    def size(self) -> int:
        """The number of points."""
        return math.prod(self.shape)

    @property
    def first(self) -> dict[str, float]:
        """The value of each key at the first point."""
        return next(iter(self))

    def at(self, place: tuple[int, ...]) -> dict[str, float]:
        """The value of each key at one point."""
        return {key: float(numbers[index]) for (key, numbers), index in zip(self.values.items(), place, strict=True)}

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[dict[str, float]]:
        """Each point in turn, with the last key changing fastest."""
        return map(self.at, np.ndindex(self.shape))


def lattice_of(input_of: Callable[[str], Input], vary: Vary, most: int) -> Lattice:
    """Read the values of one or two keys, which are numbers in SI or text with units, for at `most` so many points."""
    if not 1 <= len(vary) <= 2:
        raise InputError(f"{len(vary)} keys are varied. Vary one or two.")
    lists = {key: list(values) for key, values in vary.items()}
    whole("The number of sweep points", math.prod(map(len, lists.values())), 1, most)
    lattice = Lattice({}, {})
    for key, values in lists.items():
        entry = input_of(key)
        with located(key):
            read = [entry.measure.read(value if isinstance(value, str) else Si(value)) for value in values]
        lattice.values[key] = floats([value for value, _ in read])
        lattice.units[key] = next((unit for _, unit in read if unit.name != entry.measure.si), entry.unit)
    return lattice
