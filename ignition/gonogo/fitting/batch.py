"""Many tests held in arrays, one column a test, and whether each has a finite estimate."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ignition.common.numerics.arrays import EPSILON, Bools, Floats, Ints

STATUSES = ("ok", "no-overlap", "flat", "one-outcome")
OK, NO_OVERLAP, FLAT, ONE_OUTCOME = range(4)


@dataclass(frozen=True)
class Batch:
    """Levels on the fitting axis, outcomes as +1 and −1, and optionally how many shots each entry stands for."""

    x: Floats
    sign: Floats
    weight: Floats | None = None

    def take(self, tests: Ints) -> "Batch":
        """The batch of these tests only."""
        weight = None if self.weight is None else self.weight.take(tests, axis=1)
        return Batch(self.x.take(tests, axis=1), self.sign.take(tests, axis=1), weight)

    def weighted(self, values: Floats) -> Floats:
        """Each entry's value, times the number of shots that it stands for."""
        return values if self.weight is None else values * self.weight

    def total(self, values: Floats) -> Floats:
        """The sum over each test's shots."""
        sums: Floats = self.weighted(values).sum(axis=0)
        return sums


def stacked(parts: Sequence[Batch]) -> Batch:
    """The same tests with the shots of every part, one part after another."""
    if len(parts) == 1:
        return parts[0]
    weights = [part.weighted(np.ones(part.x.shape)) for part in parts]
    return Batch(np.vstack([part.x for part in parts]), np.vstack([part.sign for part in parts]), np.vstack(weights))


@dataclass
class Summary:
    """What decides each test's status. The sums are of levels measured from `origin`."""

    origin: Floats
    highest_miss: Floats
    lowest_go: Floats
    lowest: Floats
    highest: Floats
    gos: Floats
    misses: Floats
    go_sum: Floats
    miss_sum: Floats

    @classmethod
    def of(cls, batch: Batch) -> Self:
        """Sum up each test of a batch."""
        present = True if batch.weight is None else batch.weight > 0
        go = (batch.sign > 0) & present
        miss = (batch.sign < 0) & present
        origin = batch.x[0].copy()
        lowest_go, lowest_miss = (np.where(kind, batch.x, np.inf).min(axis=0) for kind in (go, miss))
        highest_go, highest_miss = (np.where(kind, batch.x, -np.inf).max(axis=0) for kind in (go, miss))
        offset = batch.x - origin
        return cls(
            origin=origin,
            highest_miss=highest_miss,
            lowest_go=lowest_go,
            lowest=np.minimum(lowest_go, lowest_miss),
            highest=np.maximum(highest_go, highest_miss),
            gos=batch.total(go * 1.0),
            misses=batch.total(miss * 1.0),
            go_sum=batch.total(go * offset),
            miss_sum=batch.total(miss * offset),
        )

    def add(self, x: Floats, go: Bools) -> None:
        """Take in one more shot of each test."""
        self.highest_miss = np.where(go, self.highest_miss, np.maximum(self.highest_miss, x))
        self.lowest_go = np.where(go, np.minimum(self.lowest_go, x), self.lowest_go)
        self.lowest, self.highest = np.minimum(self.lowest, x), np.maximum(self.highest, x)
        self.gos, self.misses = self.gos + go, self.misses + ~go
        self.go_sum = self.go_sum + go * (x - self.origin)
        self.miss_sum = self.miss_sum + ~go * (x - self.origin)

    def take(self, tests: Ints) -> "Summary":
        """The summary of these tests only."""
        return Summary(**{name: values[tests] for name, values in vars(self).items()})

    @property
    def span(self) -> Floats:
        """The range of each test's levels."""
        return self.highest - self.lowest

    @property
    def gap(self) -> Floats:
        """m₁ − M₀: negative where gos and no-gos overlap, and infinite with one outcome."""
        return self.lowest_go - self.highest_miss

    @property
    @np.errstate(invalid="ignore")
    def middle(self) -> Floats:
        """The level midway between the lowest go and the highest no-go."""
        return (self.lowest_go + self.highest_miss) / 2

    @property
    def tolerance(self) -> Floats:
        """Levels closer than this are the same level: a step up and a step down need not cancel in floating point."""
        return 1e-10 * self.span + 8 * EPSILON * np.abs(self.origin)

    @property
    @np.errstate(all="ignore")
    def rise(self) -> Floats:
        """The mean level of the gos less that of the no-gos."""
        return self.go_sum / self.gos - self.miss_sum / self.misses

    def status(self) -> Ints:
        """Each test's place in `STATUSES`."""
        gap, tolerance = self.gap, self.tolerance
        overlapping = np.where(self.rise > tolerance, OK, FLAT)
        return np.where(np.isinf(gap), ONE_OUTCOME, np.where(gap < -tolerance, overlapping, NO_OVERLAP))
