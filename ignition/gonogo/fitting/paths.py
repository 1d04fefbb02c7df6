"""The candidates for a limit, which lie along the profile likelihood: one for each size r of the signed root."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.fitting.likelihood import WIDEST, Fits
from ignition.gonogo.fitting.limits import FARTHEST_SCORE, farthest_root, ratio_levels_of_one, ratio_zs_of_one
from ignition.gonogo.fitting.profile import Profile, profile

_CLOSE = 0.08  # a last step in the root that is this short is taken on trust
_FAR_SCORE = 3.0  # past which replays are too few to tell one score from another
_NARROWEST = 1e-7  # a step is given a σ of this many spans of the levels


@dataclass(frozen=True)
class Candidate:
    """The claim that the curve passes through (`level`, `z`), with the best σ and the test's signed root there."""

    level: float
    z: float
    sigma: float
    root: float

    @property
    def mu(self) -> float:
        """The location of the best curve through the point."""
        return self.level - self.z * self.sigma


@dataclass(frozen=True)
class ProfilePath:
    """`at(r)` gives a limit's possible value and its candidate, up to `farthest`. Past that the limit is `beyond`.

    `side` is the sign of the root along the path.
    """

    at: Callable[[float], tuple[float, Candidate]]
    side: int
    farthest: float
    beyond: float


@dataclass(frozen=True)
class Limit:
    """A limit's `value`, and the values one Monte Carlo standard error nearer and farther."""

    value: float
    nearer: float
    farther: float


Judge = Callable[[Candidate, int], float]  # how surely a root of this sign rules a candidate out, as a normal score


@np.errstate(divide="ignore")
def best_sigma(fits: Fits, found: Profile) -> Floats:
    """The σ of each best curve through a point, held short of a step and of a flat line."""
    span = np.where(fits.summary.span > 0, fits.summary.span, 1)
    return floats(np.clip(1 / found.slope, _NARROWEST * span, WIDEST * span))


def candidate_at(fits: Fits, level: float, z: float) -> Candidate:
    """The candidate through one point, for a batch of one."""
    found = profile(fits, floats([level]), floats([z]))
    return Candidate(level, z, sigma=float(best_sigma(fits, found)[0]), root=float(found.root[0]))


def quantile_path(fits: Fits, z: float, side: int) -> ProfilePath:
    """The path towards the upper (side 1) or lower (side −1) limit on μ + zσ, for a batch of one."""
    held = floats([z])
    behind, ahead = (float(farthest_root(fits, held, floats([way]))[0]) * (1 - 1e-4) for way in (-side, side))

    def at(r: float) -> tuple[float, Candidate]:
        level = float(ratio_levels_of_one(fits, z, floats([side * max(r, -behind)]))[0])
        return level, candidate_at(fits, level, z)

    return ProfilePath(at, side, farthest=ahead, beyond=side * math.inf)


def probability_path(fits: Fits, level: float, side: int) -> ProfilePath:
    """The path towards the upper (side 1) or lower (side −1) limit on z at a level, for a batch of one."""
    lowest, highest = fits.law.at_score(floats([-FARTHEST_SCORE, FARTHEST_SCORE])).tolist()

    def at(r: float) -> tuple[float, Candidate]:
        z = float(np.clip(ratio_zs_of_one(fits, level, floats([-side * r]))[0], lowest, highest))
        return z, candidate_at(fits, level, z)

    end = candidate_at(fits, level, highest if side > 0 else lowest)
    return ProfilePath(at, -side, farthest=-side * end.root, beyond=side * math.inf)


def _usual_excess(path: ProfilePath, target: float) -> float:
    """How far past the normal `target` a short test's critical root tends to lie. It only starts a search.

    Such a test finds too small a σ, so the excess is largest where the limit rests on a wide curve.
    """
    candidate = path.at(min(target, path.farthest))[1]
    return 0.25 + 0.55 * math.tanh(path.side * candidate.z / 2)


def _search(
    path: ProfilePath, judge: Judge, target: float, start: float, close: float, known: tuple[float, float] | None
) -> tuple[float, float]:
    """The size of the root at the limit, and the slope of the score there: secants, kept within a bracket."""
    kept = 0.0
    ruled_out = math.inf
    slope = 0.8
    r = min(start, path.farthest)
    scores: dict[float, float] = {}
    if known and known[0] > 0:
        root, score = known
        kept, ruled_out = (root, ruled_out) if score < target else (kept, root)
        if 0 < score < _FAR_SCORE:
            scores[root] = score
            r = root * target / score
        r = min(max(r, kept + _CLOSE / 8), ruled_out - _CLOSE / 8, max(target + 2, kept + 0.5), path.farthest)
    while r > 0:
        scores[r] = score = judge(path.at(r)[1], path.side)
        if score < target and r >= path.farthest:
            break
        kept, ruled_out = (r, ruled_out) if score < target else (kept, r)
        if others := [other for other in scores if abs(other - r) > 0.1]:
            nearest = min(others, key=lambda other: abs(other - r))
            slope = float(np.clip((score - scores[nearest]) / (r - nearest), 0.25, 2))
        step = float(np.clip((target - score) / slope, -1, 1))
        if abs(step) < close and kept <= r + step <= min(ruled_out, path.farthest):
            return r + step, slope
        if ruled_out - kept < _CLOSE / 8:
            return ruled_out, slope
        bisect = math.isfinite(ruled_out) and (len(scores) > 5 or not kept < r + step < ruled_out)
        r = min((kept + ruled_out) / 2 if bisect else r + step, path.farthest)
    return math.inf, slope


def first_ruled_out(
    path: ProfilePath, judge: Judge, target: float, score_error: float = 0.0, known: tuple[float, float] | None = None
) -> Limit:
    """The limit: the first candidate along a path whose score reaches `target`.

    `known` is the root and the score of a candidate that has been judged already, which the limit will agree with.
    """
    is_replayed = score_error > 0 and path.farthest > 0
    start = max(target + _usual_excess(path, target), 0.5) if is_replayed else target + 0.5
    close = max(_CLOSE, 2.5 * score_error) if known is None else _CLOSE  # replays cannot resolve a shorter step
    root, slope = _search(path, judge, target, start, close, known)

    def value(r: float) -> float:
        return path.at(r)[0] if r <= path.farthest else path.beyond

    best = value(root)
    error = score_error / slope
    return Limit(best, value(max(root - error, 1e-3)), value(root + error)) if error else Limit(best, best, best)
