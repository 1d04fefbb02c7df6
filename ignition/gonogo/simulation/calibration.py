"""A test's likelihood root, set against its own distribution under replays instead of a normal one.

A candidate is judged by replaying the procedure on the best curve through it, always with the same random numbers.
The share of the replays whose root is as extreme as the test's is its p-value.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import ndtri

from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.designs.optimal import GuessedDesign
from ignition.gonogo.designs.procedure import Procedure, Stage
from ignition.gonogo.fitting.likelihood import Fits
from ignition.gonogo.fitting.paths import Candidate, best_sigma
from ignition.gonogo.fitting.profile import profile
from ignition.gonogo.simulation.replay import Experiment, generator
from ignition.gonogo.simulation.workers import Workers, in_order

HIGHEST_CONFIDENCE = 0.999
_TIE = 1e-3  # roots this close are equal, as many are on a ladder
_NEARBY = 0.5  # standard errors of ln σ
_NODES = 12  # values of σ in a table


def why_not_calibrated(procedure: Procedure, confidence: float) -> str | None:
    """The reason, if calibrating would take minutes. A design that refits after each shot is the slower."""
    refitted = sum(one.shots for one in procedure if isinstance(one, Stage) and isinstance(one.design, GuessedDesign))
    if refitted > 300:
        return "Calibrated limits go up to 300 shots for this design."
    if sum(one.shots if isinstance(one, Stage) else len(one.levels) for one in procedure) > 1000:
        return "Calibrated limits go up to 1,000 shots in sequence, or 1,000 fixed levels."
    if confidence > HIGHEST_CONFIDENCE:
        return f"Calibrated limits go up to a confidence of {HIGHEST_CONFIDENCE}."
    return None


def replay_count(confidence: float) -> int:
    """Enough replays that about 50 or more lie beyond the limit."""
    return max(2000, round(50 / (1 - confidence)))


def score_error(confidence: float, replays: int) -> float:
    """The Monte Carlo standard error, from so many replays, of a normal score that is at this confidence."""
    density = math.exp(-(float(ndtri(confidence)) ** 2) / 2) / math.sqrt(2 * math.pi)
    return math.sqrt(confidence * (1 - confidence) / replays) / density


def roots_at(fits: Fits, level: float, z: float) -> Floats:
    """Each test's signed root at one point."""
    tests = len(fits.mu)
    return profile(fits, np.full(tests, level), np.full(tests, z)).root


def roots_and_spreads(fits: Fits, level: float, z: float) -> tuple[Floats, Floats]:
    """Each test's signed root at one point, and the ln σ of its best curve through it."""
    tests = len(fits.mu)
    found = profile(fits, np.full(tests, level), np.full(tests, z))
    return found.root, np.log(best_sigma(fits, found))


@dataclass(frozen=True)
class Replayed:
    """Each replay's signed root, and its pull: the slope of its log-likelihood in ln σ, with the point held."""

    roots: Floats
    pulls: Floats

    def share_as_extreme(self, observed: Floats, side: int) -> Floats:
        """The p-value of each observed root. The test counts as one of its own replays, so it is never zero.

        It drifts with σ, which the test knows poorly, so the largest nearby is taken. Weighting the replays by their
        pulls gives those of a slightly narrower and a slightly wider curve, without making them again.
        """
        order = np.argsort(-side * self.roots)
        extreme = np.searchsorted(-side * self.roots[order], _TIE - side * observed, side="right")
        tilts = np.clip(self.pulls[order] / max(float(self.pulls.std()), 1e-3), -4, 4)
        weights = np.exp(np.outer([-_NEARBY, 0, _NEARBY], tilts))
        counts = np.pad(np.cumsum(weights / weights.mean(axis=1, keepdims=True), axis=1), ((0, 0), (1, 0)))
        return floats(np.minimum((counts[:, extreme].max(axis=0) + 1) / (len(order) + 1), 1))

    def critical(self, risk: float, side: int) -> float:
        """The least size of root, of the sign `side`, whose p-value is within the `risk`."""
        sizes = np.arange(0.002, 10, 0.002)
        return float(sizes[self.share_as_extreme(side * sizes, side) <= risk].min(initial=math.inf))


@dataclass(frozen=True)
class Calibration:
    """Replays of an experiment, `replays` at a time."""

    experiment: Experiment
    replays: int
    seed: int = 0
    workers: Workers = None

    def share(self, candidate: Candidate, side: int) -> float:
        """The p-value of one candidate, against roots of the sign `side`."""
        replayed = self._replay(candidate.level, candidate.z, candidate.sigma, stream=0)
        return float(replayed.share_as_extreme(floats(candidate.root), side))

    def score(self, candidate: Candidate, side: int) -> float:
        """That p-value as a normal score, which rises as the candidate is more surely ruled out."""
        return max(-float(ndtri(self.share(candidate, side))), -4)

    def score_error(self, confidence: float) -> float:
        """The Monte Carlo standard error of a score that is at this confidence."""
        return score_error(confidence, self.replays)

    def shares(self, fits: Fits, level: float, z: float, nodes: int = _NODES) -> dict[int, Floats]:
        """The p-value of one point for each of many tests, by side.

        At one point the replays depend only on σ, so they are made at a few values of it and interpolated.
        """
        return self.shares_of(*roots_and_spreads(fits, level, z), level, z, nodes)

    def shares_of(self, roots: Floats, log_sigma: Floats, level: float, z: float, nodes: int) -> dict[int, Floats]:
        """The same, from what `roots_and_spreads` gives."""
        tests = len(roots)
        ranks = (1 - np.cos(np.pi * (np.arange(nodes) + 0.5) / nodes)) / 2  # closer together in the tails
        knots = np.unique(np.quantile(log_sigma, ranks).round(2))
        shares = {side: np.zeros(tests) for side in (-1, 1)}
        for stream, (knot, is_knot) in enumerate(zip(knots.tolist(), np.eye(len(knots)), strict=True), 1):
            nearness = np.interp(log_sigma, knots, is_knot)
            replayed = self._replay(level, z, math.exp(knot), stream)
            for side, total in shares.items():
                total += nearness * replayed.share_as_extreme(roots, side)
        return {**shares}

    def _replay(self, level: float, z: float, sigma: float, stream: int) -> Replayed:
        of_chunk = partial(_replay_chunk, self.experiment, level, z, sigma, (self.seed, 1, stream))
        parts = list(in_order(of_chunk, self.experiment.chunks(self.replays), self.workers))
        return Replayed(np.concatenate([one.roots for one in parts]), np.concatenate([one.pulls for one in parts]))


def _replay_chunk(
    experiment: Experiment, level: float, z: float, sigma: float, stream: tuple[int, int, int], chunk: range
) -> Replayed:
    fits = experiment.replay(level - z * sigma, sigma, len(chunk), generator(*stream, chunk.start))
    distance = (fits.batch.x - level) / sigma
    pulls = -fits.batch.total(fits.law.derivatives(distance + z, fits.batch.sign)[0] * distance)
    return Replayed(roots_at(fits, level, z), pulls)
