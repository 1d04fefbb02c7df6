"""Limits on a quantile of measured values, on the family's axis."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri
from scipy.stats import nct

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats
from ignition.gonogo.fitting.drift import Curve, Point, Sample
from ignition.gonogo.inference.rule import CALIBRATED, LONG_TEST, RATIO
from ignition.gonogo.simulation.calibration import HIGHEST_CONFIDENCE, replay_count
from ignition.gonogo.simulation.drift import Ramps, Replays
from ignition.gonogo.simulation.replay import generator
from ignition.physics.distributions.laws import NORMAL

TOLERANCE = "tolerance"


def _replays(sample: Sample, confidence: float) -> int:
    return max(replay_count(confidence), min(20_000, 1_000_000 // len(sample.batch.x)))


@dataclass(frozen=True)
class NormalFactor:
    """Mean ± k s, with k from the noncentral t. It is exact."""

    sample: Sample
    confidence: float
    method = TOLERANCE

    @property
    def curve(self) -> Curve:
        """The mean and the sample sd."""
        return Curve(float(self.sample.batch.x.mean()), 0, float(self.sample.batch.x.std(ddof=1)))

    def limit(self, z: float, side: int) -> float:
        """The upper (side 1) or the lower (side −1) limit on μ + zσ."""
        count = len(self.sample.batch.x)
        factor = nct.ppf(self.confidence, count - 1, side * z * math.sqrt(count)) / math.sqrt(count)
        return self.curve.quantile(side * float(factor), 0)

    def reached(self, level: float, z: float, side: int) -> float:
        """The confidence at which `level` is that limit."""
        count = len(self.sample.batch.x)
        factor = side * (level - self.curve.mu) / self.curve.sigma
        found = float(nct.cdf(factor * math.sqrt(count), count - 1, side * z * math.sqrt(count)))
        return found if math.isfinite(found) else float(factor > side * z)


@dataclass(frozen=True)
class SimulatedFactor:
    """μ̂ + k σ̂ for any other family. The distribution of k does not depend on μ or σ, so it is simulated."""

    sample: Sample
    confidence: float
    seed: int
    method = TOLERANCE

    @property
    def curve(self) -> Curve:
        """The estimate by maximum likelihood."""
        return self.sample.curve

    @cached_property
    def _standard(self) -> tuple[Floats, Floats, Floats]:
        count = _replays(self.sample, self.confidence)
        return Ramps.of(self.sample).play(Curve(0, 0, 1), count, generator(self.seed, 14)).estimates

    def _factors(self, z: float, side: int) -> Floats:
        mu, _, sigma = self._standard
        return np.sort(side * (z - mu) / sigma)

    def limit(self, z: float, side: int) -> float:
        """As `NormalFactor.limit`."""
        factors = self._factors(z, side)
        rank = min(math.ceil(self.confidence * (len(factors) + 1)), len(factors))
        return self.curve.quantile(side * float(factors[rank - 1]), 0)

    def reached(self, level: float, z: float, side: int) -> float:
        """As `NormalFactor.reached`."""
        factors = self._factors(z, side)
        return float(np.sum(factors <= side * (level - self.curve.mu) / self.curve.sigma) / (len(factors) + 1))


@dataclass(frozen=True)
class Likelihood:
    """A likelihood-ratio limit. It is calibrated by `replays` with the same censoring, unless the test is long."""

    sample: Sample
    confidence: float
    replays: Replays | None
    _critical: dict[tuple[float, int], float] = field(default_factory=dict)

    @property
    def method(self) -> str:
        """Its name in a result."""
        return CALIBRATED if self.replays else RATIO

    @property
    def curve(self) -> Curve:
        """The estimate by maximum likelihood."""
        return self.sample.curve

    def _root(self, z: float, side: int) -> float:
        normal = float(ndtri(self.confidence))
        if self.replays and (z, side) not in self._critical:
            self._critical[z, side] = self.replays.critical_root(z, 0, side, 1 - self.confidence, normal)
        return self._critical.get((z, side), normal)

    def limit(self, z: float, side: int) -> float:
        """As `NormalFactor.limit`."""
        return self.sample.level_at(z, 0, side * self._root(z, side))

    def reached(self, level: float, z: float, side: int) -> float:
        """As `NormalFactor.reached`. It is exact at the stated confidence, and approximate far from it."""
        root = side * float(self.sample.roots(Point(level, z))[0])
        return float(ndtr(root * ndtri(self.confidence) / self._root(z, side)))


Tolerance = NormalFactor | SimulatedFactor | Likelihood


def tolerance_of(sample: Sample, confidence: float, seed: int) -> Tolerance:
    """The limits to rely on for these values."""
    measured = int(np.sum(sample.batch.sign == 0))
    is_whole = measured == len(sample.batch.x)
    if is_whole and sample.law is NORMAL:
        return NormalFactor(sample, confidence)
    if measured > LONG_TEST:
        return Likelihood(sample, confidence, None)
    if confidence > HIGHEST_CONFIDENCE:
        raise InputError(f"these limits are simulated, up to a confidence of {HIGHEST_CONFIDENCE}. Ask for no more.")
    if is_whole:
        return SimulatedFactor(sample, confidence, seed)
    return Likelihood(sample, confidence, Replays(sample, Ramps.of(sample), _replays(sample, confidence), seed))
