"""Calibrated limits: the likelihood root is compared with its own distribution under replays, not with a normal one.

The candidates for a limit lie along the profile likelihood, one for each size r of the signed root. At a candidate
the design is replayed on the best curve through it, always with the same random numbers. The limit is the first
candidate whose r is exceeded in no more than 1 − confidence of the replays that have a finite estimate.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ignition.designs.base import Design
from ignition.designs.optimal import GuessedDesign
from ignition.fitting.likelihood import WIDEST, Fits
from ignition.fitting.limits import FARTHEST_SCORE, farthest_root, normal_target, ratio_level, ratio_z
from ignition.fitting.profile import profile
from ignition.numerics.arrays import Floats, floats
from ignition.simulation.replay import Experiment, generator
from ignition.simulation.workers import Workers, in_order

HIGHEST_CONFIDENCE = 0.999


@dataclass(frozen=True)
class Candidate:
    """A limit's possible `value`, the point (`level`, `z`) that tests it, and the best σ through that point."""

    value: float
    level: float
    z: float
    sigma: float


@dataclass(frozen=True)
class Path:
    """The candidate at each r up to `farthest`, past which the limit is `beyond`. `side` is the sign of the root."""

    at: Callable[[float], Candidate]
    side: int
    farthest: float
    beyond: float


def why_not_calibrated(design: Design, shots: int, confidence: float) -> str | None:
    """The reason, if calibrating would take minutes. A design that refits after each shot is the slower."""
    if shots > (most := 300 if isinstance(design, GuessedDesign) else 1000):
        return f"Calibrated limits go up to {most:,} shots for this design, by when likelihood-ratio limits are close."
    if confidence > HIGHEST_CONFIDENCE:
        return f"Calibrated limits go up to a confidence of {HIGHEST_CONFIDENCE}."
    return None


@np.errstate(divide="ignore")
def best_sigma(fits: Fits, level: Floats, z: Floats) -> Floats:
    return floats(np.minimum(1 / profile(fits, level, z).slope, WIDEST * fits.summary.span))


def quantile_path(fits: Fits, z: float, side: int) -> Path:
    """Towards the upper (side 1) or lower (side −1) limit on μ + zσ, for a batch of one."""
    held = floats([z])
    ends = [float(farthest_root(fits, held, floats([way]))[0]) * (1 - 1e-4) for way in (-side, side)]

    def at(r: float) -> Candidate:
        level = ratio_level(fits, held, floats([side * max(r, -ends[0])]))
        return Candidate(float(level[0]), float(level[0]), z, float(best_sigma(fits, level, held)[0]))

    return Path(at, side, ends[1], side * math.inf)


def probability_path(fits: Fits, level: float, side: int) -> Path:
    """Towards the upper (side 1) or lower (side −1) limit on z at a level, for a batch of one."""
    held, ends = floats([level]), fits.law.at_score(floats([-FARTHEST_SCORE, FARTHEST_SCORE]))

    def at(r: float) -> Candidate:
        z = np.clip(ratio_z(fits, held, floats([-side * r])), *ends)
        return Candidate(float(z[0]), level, float(z[0]), float(best_sigma(fits, held, z)[0]))

    farthest = -side * float(profile(fits, held, ends[1:] if side > 0 else ends[:1]).root[0])
    return Path(at, -side, farthest, side * math.inf)


def replayed_roots(experiment: Experiment, level: Floats, z: Floats, sigma: Floats, scores: Floats) -> Floats:
    """The signed root at each column's point, for a test on the curve through it; NaN without a finite estimate."""
    fits, usable = experiment.replay(level - z * sigma, sigma, scores)
    roots = np.full(len(level), np.nan)
    roots[usable] = profile(fits, level[usable], z[usable]).root
    return roots


def replay_count(confidence: float) -> int:
    return max(2000, round(50 / (1 - confidence)))


def _roots_of_chunk(experiment: Experiment, candidate: Candidate, seed: int, chunk: range) -> Floats:
    scores = generator(seed, 1, chunk.start).standard_normal((experiment.shots, len(chunk)))
    level, z, sigma = (np.full(len(chunk), value) for value in (candidate.level, candidate.z, candidate.sigma))
    return replayed_roots(experiment, level, z, sigma, scores)


def _critical_value(roots: Floats, confidence: float) -> tuple[float, float]:
    """The largest r that is not ruled out, and its standard error from the order statistics beside it."""
    ranked = np.sort(roots[~np.isnan(roots)])[::-1]
    rank = int((1 - confidence) * (len(ranked) + 1) + 1e-9)
    if rank < 1:
        return math.inf, 0.0
    spread = math.ceil(2 * math.sqrt(rank * confidence))
    first, last = max(rank - 1 - spread, 0), min(rank - 1 + spread, len(ranked) - 1)
    per_rank = (ranked[first] - ranked[last]) / max(last - first, 1)
    return float(ranked[rank - 1]) + 1e-6, float(per_rank * math.sqrt(rank * confidence))


def calibrate(
    experiment: Experiment, path: Path, confidence: float, seed: int = 0, workers: Workers = None
) -> tuple[float, tuple[float, float]]:
    """The limit, and the limits one Monte Carlo standard error to either side of it."""
    chunks = experiment.chunks(replay_count(confidence), least=2)
    kept, ruled_out = -math.inf, math.inf
    r, tried = min(normal_target(confidence) + 0.4, path.farthest), []
    for _ in range(40):
        parts = in_order(partial(_roots_of_chunk, experiment, path.at(r), seed), chunks, workers)
        critical, error = _critical_value(path.side * np.concatenate(list(parts)), confidence)
        if critical >= r >= path.farthest:
            return path.beyond, (path.beyond, path.beyond)
        kept, ruled_out = (r, ruled_out) if critical >= r else (kept, r)
        tried.append((r, critical))
        # The critical value drifts along the path. Allow for that in the next step, and in the error.
        far_r, far_critical = max(tried, key=lambda pair: abs(pair[0] - r))
        drift = (critical - far_critical) / (r - far_r) if abs(r - far_r) > 0.05 else 0.0
        gain = 1 / (1 - min(max(drift, 0.0), 0.75)) if math.isfinite(drift) else 1.0
        close = max(0.01, error / 3)
        if ruled_out - kept < close:
            r = ruled_out
            break
        step = min(gain * (critical - r), 1.0)
        r = min(r + step if kept < r + step < ruled_out else (kept + ruled_out) / 2, path.farthest)
        if abs(step) < close and r < path.farthest:
            break
    low, limit, high = (
        path.at(radius).value if radius <= path.farthest else path.beyond
        for radius in (r - gain * error, r, r + gain * error)
    )
    return limit, (low, high)
