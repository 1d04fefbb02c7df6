"""Replays of a test whose curve may drift, or whose thresholds were measured, and the critical roots that they give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ignition.common.numerics.arrays import Floats
from ignition.gonogo.designs.procedure import Procedure
from ignition.gonogo.fitting.batch import Batch, stacked
from ignition.gonogo.fitting.drift import Curve, Point, Sample
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.simulation.calibration import Replayed
from ignition.gonogo.simulation.replay import CHUNK_SHOTS, Experiment, generator, on_axis
from ignition.gonogo.simulation.workers import Workers, in_order
from ignition.physics.distributions.laws import Link

_SETTLED = 0.2  # a critical root that moves less than this is not replayed again
_MOST_TRIES = 3


@dataclass(frozen=True)
class Firings:
    """Groups of shots, each with its condition and its own procedure."""

    family: Family
    groups: Sequence[tuple[float, Procedure]]

    def play(self, curve: Curve, tests: int, rng: np.random.Generator) -> Sample:
        """So many tests on a curve."""
        parts = [
            Experiment(procedure, self.family).play(curve.quantile(0, c), curve.sigma, tests, rng)
            for c, procedure in self.groups
        ]
        along = np.repeat([c for c, _ in self.groups], [len(part.x) for part in parts])
        return Sample(self.family.law, on_axis(self.family, stacked(parts)), along)


@dataclass(frozen=True)
class Ramps:
    """Items whose thresholds are measured, if they lie between each one's `start` and `end`."""

    law: Link
    start: Floats
    end: Floats
    along: Floats | None

    @classmethod
    def of(cls, sample: Sample) -> "Ramps":
        """The ramps of one test. An item that was measured is taken to have had the nearest ends that others show."""
        x, sign = sample.batch.x[:, 0], sample.batch.sign[:, 0]
        starts, ends = np.sort(np.append(x[sign > 0], -np.inf)), np.sort(np.append(x[sign < 0], np.inf))
        start = starts[np.searchsorted(starts, x, side="right") - 1]
        return cls(sample.law, start, ends[np.searchsorted(ends, x)], sample.along)

    def play(self, curve: Curve, tests: int, rng: np.random.Generator) -> Sample:
        """So many tests on a curve."""
        drift = 0 if self.along is None else curve.beta * self.along[:, None]
        x = curve.mu + drift + curve.sigma * self.law.at_score(rng.standard_normal((len(self.end), tests)))
        start, end = self.start[:, None], self.end[:, None]
        return Sample(self.law, Batch(np.clip(x, start, end), 1.0 * (x < start) - (x > end)), self.along)


@dataclass(frozen=True)
class Replays:
    """A test's `sample`, and `count` replays of how it was `made`, always with the same random numbers."""

    sample: Sample
    made: Firings | Ramps
    count: int
    seed: int = 0
    workers: Workers = None

    def _chunks(self) -> list[tuple[int, int]]:
        pieces = min(max(math.ceil(self.count * len(self.sample.batch.x) / CHUNK_SHOTS), 2), self.count)
        return [(index, math.ceil(self.count / pieces)) for index in range(pieces)]

    def at(self, point: Point) -> Replayed:
        """Replays on the best curve through a point."""
        of_chunk = partial(_at_point, self.made, self.sample.curve_through(point), point, self.seed)
        roots, pulls = np.hstack(list(in_order(of_chunk, self._chunks(), self.workers)))
        return Replayed(roots, pulls)

    def critical_root(self, z: float, c: float, side: int, risk: float, guess: float) -> float:
        """The size of the root at the limit on a quantile, from replays at that limit."""
        for _ in range(_MOST_TRIES):
            if not math.isfinite(level := self.sample.level_at(z, c, side * guess)):
                break
            guess, before = self.at(Point(level, z, c)).critical(risk, side), guess
            if abs(guess - before) < _SETTLED:
                break
        return guess

    def critical_slope_roots(self, risk: float) -> tuple[float, float]:
        """The signed roots at the lower and the upper limit on β, from replays at the estimate."""
        of_chunk = partial(_at_slope, self.made, self.sample.curve, self.seed)
        roots = np.concatenate(list(in_order(of_chunk, self._chunks(), self.workers)))
        lower, upper = np.quantile(roots, [risk, 1 - risk]).tolist()
        return min(lower, -1e-3), max(upper, 1e-3)


def _at_point(made: Firings | Ramps, curve: Curve, point: Point, seed: int, chunk: tuple[int, int]) -> Floats:
    sample = made.play(curve, chunk[1], generator(seed, 11, chunk[0]))
    return np.array([sample.roots(point), sample.pulls(curve, point)])


def _at_slope(made: Firings | Ramps, curve: Curve, seed: int, chunk: tuple[int, int]) -> Floats:
    return made.play(curve, chunk[1], generator(seed, 12, chunk[0])).slope_roots(curve.beta)
