"""The limits of a trend: on its slope, and on one quantile all along it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import ndtr, ndtri

from ignition.common.numerics.arrays import floats
from ignition.gonogo.fitting.drift import Point
from ignition.gonogo.inference.rule import CALIBRATED, ENVELOPE, LONG_TEST, RATIO
from ignition.gonogo.inference.verdicts import FAILED, MET, NOT_SHOWN, Finding
from ignition.gonogo.simulation.calibration import HIGHEST_CONFIDENCE, replay_count, score_error
from ignition.gonogo.simulation.drift import Replays
from ignition.gonogo.simulation.envelope import critical_root
from ignition.gonogo.simulation.workers import Workers
from ignition.gonogo.trend.study import Study

KNOTS = (0.0, -1.0, 1.0)  # the values of c at which critical roots are found


@dataclass(frozen=True)
class Slope:
    """β, with its two one-sided limits. None is unbounded."""

    estimate: float
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class Limiter:
    """The rule for a study's limits: calibrated where it can be replayed, and otherwise the envelope."""

    study: Study
    confidence: float
    seed: int
    workers: Workers = None

    @property
    def risk(self) -> float:
        """The chance that a limit may be wrong."""
        return (1 - self.confidence) / self.study.risk_factor

    @property
    def _informative(self) -> int:
        """As for one test, but halved, since the drift too must be learnt from the shots."""
        batch = self.study.sample.batch
        if measured := int(np.sum(batch.sign == 0)):
            return measured
        shots = float(batch.total(np.ones(batch.x.shape))[0])
        return max(round(min(shots, max(20, -10 * self.study.sample.best.log_likelihood[0])) / 2), 1)

    @property
    def replays(self) -> Replays | None:
        """What calibrates the limits, if they are calibrated."""
        if self.study.made is None or self._informative > LONG_TEST or 1 - self.risk > HIGHEST_CONFIDENCE:
            return None
        return Replays(self.study.sample, self.study.made, replay_count(1 - self.risk), self.seed, self.workers)

    @property
    def method(self) -> str:
        """The limits' name in a result."""
        return CALIBRATED if self.replays else RATIO if self._informative > LONG_TEST else ENVELOPE

    def _envelope(self, z: float, side: int) -> float:
        return critical_root(self.study.family.law, self._informative, z, side, 1 - self.risk)

    def band(self, p: float, side: int, step: Callable[[], None]) -> "Band":
        """The upper (side 1) or the lower (side −1) limit on the quantile `p`."""
        z, normal = float(self.study.family.law.ppf(p)), float(ndtri(1 - self.risk))
        roots: dict[float, float] = {}
        for c in KNOTS:
            if replays := self.replays:
                roots[c] = min(replays.critical_root(z, c, side, self.risk, roots.get(0, normal + 0.3)), 40)
            else:
                roots[c] = self._envelope(z, side) if self.method == ENVELOPE else normal
            step()
        return Band(replace(self, workers=None), z, side, dict(sorted(roots.items())))

    def slope(self) -> Slope:
        """The drift with its limits, for each unit of the condition or of its log."""
        if replays := self.replays:
            lower, upper = replays.critical_slope_roots(self.risk)
        else:
            upper = self._envelope(0, 1) if self.method == ENVELOPE else float(ndtri(1 - self.risk))
            lower = -upper
        study = self.study
        betas = study.sample.curve.beta, study.sample.slope_at(lower), study.sample.slope_at(upper)
        estimate, *ends = (study.family.shown(beta) / study.scale.half for beta in betas)
        return Slope(estimate, *(end if math.isfinite(end) else None for end in sorted(ends)))

    def rules_out(self, point: Point, side: int) -> bool:
        """Whether the test rules out a point by a root of the sign `side`."""
        root = self.study.sample.roots(point)
        if side * root[0] < ndtri(1 - self.risk) / 2:
            return False
        if side * root[0] > 5 or not (replays := self.replays):
            return bool(side * root[0] > self._envelope(point.z, side))
        return bool(replays.at(point).share_as_extreme(floats(root), side)[0] <= self.risk)


@dataclass(frozen=True)
class Band:
    """A limit on the quantile at `z`. Its critical root is interpolated between the `roots` at a few values of c."""

    limiter: Limiter
    z: float
    side: int
    roots: dict[float, float] = field(hash=False)

    def _critical(self, c: float) -> float:
        return float(np.interp(c, list(self.roots), list(self.roots.values())))

    def limit(self, c: float) -> float | None:
        """The limit as a level, or None if it is unbounded."""
        study = self.limiter.study
        x = study.sample.level_at(self.z, c, self.side * self._critical(c))
        return float(study.family.level(x)) if math.isfinite(x) else None

    def _point(self, level: float, c: float) -> Point:
        return Point(float(self.limiter.study.family.axis(level)), self.z, c)

    def room(self, level: float, c: float) -> float:
        """The root at a required level over the critical one, which is 1 or more where the requirement is met."""
        return self.side * float(self.limiter.study.sample.roots(self._point(level, c))[0]) / self._critical(c)

    def finding(self, level: float, c: float) -> Finding:
        """The verdict on a required level at one condition."""
        limiter, room = self.limiter, self.room(level, c)
        target = float(ndtri(limiter.confidence))
        is_failed = room < 0 and limiter.rules_out(self._point(level, c), -self.side)
        error = score_error(limiter.confidence, replays.count) if (replays := limiter.replays) else 0
        return Finding(
            verdict=MET if room >= 1 else FAILED if is_failed else NOT_SHOWN,
            confidence_reached=float(ndtr(room * target)),
            method=limiter.method,
            limit=self.limit(c),
            is_close=abs(room - 1) * target < 2 * error,
        )
