"""A design played on simulated items and fitted."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ignition.designs.base import Design
from ignition.distributions.standard import from_axis
from ignition.fitting.batch import OK, Batch
from ignition.fitting.families import Family
from ignition.fitting.likelihood import Fits, fit_batch
from ignition.fitting.shots import Shots
from ignition.numerics.arrays import Floats, Ints, whole
from ignition.reliability.foreign import as_distribution

_CHUNK_SHOTS = 120_000  # arrays of this size stay near the cache, and threads seldom wait on each other


def generator(seed: int, *stream: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(whole("seed", seed, 0, 2**63), spawn_key=stream))


@dataclass(frozen=True)
class Experiment:
    """A design, the number of shots, and the family that is fitted to them."""

    design: Design
    shots: int
    family: Family

    def __post_init__(self) -> None:
        self.design._check_shots(self.shots)

    def chunks(self, tests: int, least: int = 1) -> list[range]:
        """`tests` split evenly into `least` or more runs of bounded size."""
        count = min(max(-(-tests * self.shots // _CHUNK_SHOTS), least), tests)
        return [range(tests * i // count, tests * (i + 1) // count) for i in range(count)]

    def play(self, thresholds: Floats, positive_only: bool = False) -> tuple[Fits, Ints]:
        """The fits, and which tests they belong to: a log family drops those with a level at or below zero."""
        np.empty(2_000_000)  # freeing one large block stops glibc from unmapping each temporary: a fifth of the time
        levels, go = self.design._play(thresholds)
        batch, kept = Batch(levels, 2.0 * go - 1), np.arange(levels.shape[1])
        if self.family.log or positive_only:
            batch = batch.take(kept := np.flatnonzero(levels.min(axis=0) > 0))
        return fit_batch(self.family.law, Batch(np.log(batch.x), batch.sign) if self.family.log else batch), kept

    def replay(self, mu: Floats | float, sigma: Floats | float, scores: Floats) -> tuple[Fits, Ints]:
        """The usable fits of tests on the family itself, and which tests they are. `scores` are standard normal."""
        fits, kept = self.play(from_axis(mu + sigma * self.family.law.at_score(scores), self.family.log))
        usable = np.flatnonzero(fits.status == OK)
        return fits.take(usable), kept[usable]


def simulate_shots(design: Design, truth: Any, shots: int, *, seed: int = 0) -> Shots:
    """One simulated test of items whose thresholds follow `truth`, any of Ignition's or SciPy's distributions.

    >>> from scipy.stats import norm
    >>> from ignition import Bruceton
    >>> len(simulate_shots(Bruceton(start=5, step=1), norm(5, 1), 20))
    20
    """
    thresholds = as_distribution("truth", truth).rvs((design._check_shots(shots), 1), generator(seed))
    levels, go = design._play(thresholds)
    return Shots(levels[:, 0], go[:, 0])
