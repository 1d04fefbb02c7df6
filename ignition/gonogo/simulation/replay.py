"""A procedure played on simulated items, and fitted."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ignition.common.numerics.arrays import floats, whole
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.procedure import Procedure, Schedule, Stage
from ignition.gonogo.fitting.batch import Batch, stacked
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.likelihood import Fits, fit_batch
from ignition.gonogo.fitting.shots import Shots
from ignition.reliability.foreign import as_distribution

CHUNK_SHOTS = 120_000  # arrays of this size stay near the cache, and threads seldom wait on each other


def generator(seed: int, *stream: int) -> np.random.Generator:
    """The random numbers of one `stream` of a seed. Streams are independent of each other."""
    return np.random.default_rng(np.random.SeedSequence(whole("seed", seed, 0, 2**63), spawn_key=stream))


@dataclass(frozen=True)
class Experiment:
    """A procedure, and the family that is fitted to its shots."""

    procedure: Procedure
    family: Family

    def chunks(self, tests: int, least: int = 1) -> list[range]:
        """`tests` split evenly into `least` or more runs of bounded size."""
        rows = sum(stage.rows for stage in self.procedure)
        count = min(max(math.ceil(tests * rows / CHUNK_SHOTS), least), tests)
        return [range(tests * i // count, tests * (i + 1) // count) for i in range(count)]

    def play(self, mu: float, sigma: float, tests: int, rng: np.random.Generator) -> Batch:
        """The shots of `tests` tests on the family's curve with this μ and σ, with levels in the user's unit."""
        np.empty(2_000_000)  # freeing one large block stops glibc from unmapping each temporary: a fifth of the time
        parts = []
        for stage in self.procedure:
            play = self._scheduled if isinstance(stage, Schedule) else self._designed
            parts.append(play(stage, mu, sigma, tests, rng))  # type: ignore[arg-type]
        return stacked(parts)

    def replay(self, mu: float, sigma: float, tests: int, rng: np.random.Generator) -> Fits:
        """The fits of `tests` tests on that curve. Every one is there, with or without a finite estimate."""
        return fit_levels(self.family, self.play(mu, sigma, tests, rng))

    def _designed(self, stage: Stage, mu: float, sigma: float, tests: int, rng: np.random.Generator) -> Batch:
        standard = self.family.law.at_score(rng.standard_normal((stage.rows, tests)))
        levels, go, fired = stage.play(self.family.level(mu + sigma * standard))
        return Batch(levels, 2.0 * go - 1, None if fired is None else fired * 1.0)

    def _scheduled(self, stage: Schedule, mu: float, sigma: float, tests: int, rng: np.random.Generator) -> Batch:
        levels = floats(stage.levels)[:, None]
        counts = np.array(stage.counts)[:, None]
        chance = np.exp(self.family.law.logcdf((self.family.axis(levels) - mu) / sigma))
        gos = np.array(
            [own.binomial(n, p, tests) for own, n, p in zip(rng.spawn(len(counts)), counts, chance, strict=True)]
        )
        signs = np.repeat([1.0, -1.0], len(levels))[:, None]
        return Batch(np.tile(levels, (2, tests)), np.tile(signs, tests), floats(np.vstack([gos, counts - gos])))


def on_axis(family: Family, played: Batch) -> Batch:
    """Shots whose levels are in the user's unit, on an axis. To a log family, one at zero or below says nothing."""
    levels, weight = played.x, played.weight
    if family.log and not (informative := levels > 0).all():
        highest = np.maximum(levels.max(axis=0), 1e-100)
        levels = np.where(informative, levels, highest)
        weight = played.weighted(informative * 1.0)
        weight[0, ~weight.any(axis=0)] = 1  # a test that never rose above zero keeps one shot, far down
    return Batch(family.axis(levels), played.sign, weight)


def fit_levels(family: Family, played: Batch) -> Fits:
    """Fit shots whose levels are in the user's unit."""
    return fit_batch(family.law, on_axis(family, played))


def simulate_shots(design: Design, truth: Any, shots: int, *, seed: int = 0) -> Shots:
    """Simulate one go/no-go test.

    Parameters
    ----------
    design : Design
        The rule that chooses the levels.
    truth : distribution
        The true thresholds of the items, in the unit of the levels: one of Ignition's or SciPy's distributions.
    shots : int
        The number of shots.
    seed : int, default 0
        The seed of the random numbers. The same seed gives the same result.

    Returns
    -------
    Shots
        The levels and outcomes, in firing order.

    Examples
    --------
    >>> import ignition as ig
    >>> from scipy import stats
    >>> ig.simulate_shots(ig.Bruceton(start=3, step=1), stats.norm(4.5, 0.01), 4).levels.tolist()
    [3.0, 4.0, 5.0, 4.0]
    """
    thresholds = as_distribution("truth", truth).rvs((design.check_shots(shots), 1), generator(seed))
    levels, go = design.play(thresholds)
    return Shots(levels[:, 0], go[:, 0])
