"""Further views of one test: the band of its limits, the joint region, the running fit and the isotonic one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.fitting.batch import OK, Batch
from ignition.gonogo.fitting.likelihood import fit_batch, log_likelihood
from ignition.gonogo.fitting.limits import normal_target, ratio_level
from ignition.gonogo.fitting.merging import merged, merged_fit
from ignition.gonogo.fitting.paths import candidate_at, quantile_path
from ignition.gonogo.fitting.shots import Shots, by_level
from ignition.gonogo.inference.estimates import Estimator, Limits, Quantile
from ignition.gonogo.inference.rule import EXACT, RATIO
from ignition.gonogo.simulation.replay import generator

_ANCHORS = (0.001, 0.5, 0.999)
_MOST_POINTS = 200  # of a running estimate
_MOST_ENTRIES = 100_000  # of all those points together
_FOR_A_TABLE, _FOR_A_PICTURE = 0.002, 0.02  # how many σ apart the levels of a very long test are merged


class Band:
    """The limits relied on, at any quantile. Each costs replays, so the critical root is interpolated between a few.

    `known` maps a quantile and a side of the axis to a limit that is found already, which the band passes through.
    """

    def __init__(self, estimator: Estimator, known: Mapping[tuple[float, int], float | None]) -> None:
        self.estimator = estimator
        points = sorted({p for p, _ in known})
        points += [p for p in _ANCHORS if all(abs(self._z(p) - self._z(other)) > 1 for other in points)]
        self._anchors = floats([self._z(p) for p in sorted(points)])
        below, above = estimator.rule.each(lambda side: [self._root(p, side, known) for p in sorted(points)], (-1, 1))
        self._roots = {-1: floats(below), 1: floats(above)}

    def _z(self, p: float) -> float:
        return float(self.estimator.family.law.ppf(p))

    def _root(self, p: float, side: int, known: Mapping[tuple[float, int], float | None]) -> float:
        fits, family, rule = self.estimator.fits, self.estimator.family, self.estimator.rule
        if rule.method in (RATIO, EXACT):
            return normal_target(rule.confidence)
        path = quantile_path(fits, self._z(p), side)
        if (p, side) in known:
            limit = np.inf if (level := known[p, side]) is None else float(family.axis(level))
        else:
            limit = rule.limit(family, path).value
        if not np.isfinite(limit):
            return max(path.farthest * 1.01, normal_target(rule.confidence))
        return max(side * candidate_at(fits, limit, self._z(p)).root, 0.5)

    def levels(self, p: Floats) -> tuple[Floats, Floats]:
        """The lower and the upper limit on each quantile, infinite where there is none."""
        family = self.estimator.family
        z = family.law.ppf(p)
        copies = merged_fit(self.estimator.fits, _FOR_A_TABLE).take(np.zeros(len(p), dtype=np.intp))
        ends = [ratio_level(copies, z, side * np.interp(z, self._anchors, self._roots[side])) for side in (-1, 1)]
        levels = [np.where(np.isfinite(end), family.level(end), -end if family.falling else end) for end in ends]
        return (levels[1], levels[0]) if family.falling else (levels[0], levels[1])

    def quantiles(self, points: Sequence[float]) -> list[Quantile]:
        """A table of quantiles with these limits."""
        method, (lower, upper) = self.estimator.rule.method, self.levels(floats(points))
        limits = [
            Limits(*(float(end) if np.isfinite(end) else None for end in pair))
            for pair in zip(lower, upper, strict=True)
        ]
        return [
            Quantile(p, self.estimator.level(p), {method: one}, method) for p, one in zip(points, limits, strict=True)
        ]


def limits_of(quantiles: Sequence[Quantile], falling: bool) -> dict[tuple[float, int], float | None]:
    """The limits relied on for these quantiles, as `Band` takes them."""
    way = -1 if falling else 1
    known = {(one.p, -way): one.limits[one.method].lower for one in quantiles}
    return known | {(one.p, way): one.limits[one.method].upper for one in quantiles}


@dataclass(frozen=True)
class Region:
    """The joint region is where `drop`, the fall in log-likelihood by σ (rows) and μ, is under `critical`."""

    mu: Floats
    sigma: Floats
    drop: Floats
    critical: float
    calibrated: bool


def joint_region(estimator: Estimator) -> Region:
    """The likelihood region of a test with an estimate. Replays, if there are any, set its size."""
    fits, rule = merged_fit(estimator.fits, _FOR_A_PICTURE), estimator.rule
    mu, sigma = float(fits.mu[0]), float(fits.sigma[0])
    critical = -float(np.log1p(-rule.confidence))
    if calibration := rule.calibration(estimator.family):
        replays = calibration.experiment.replay(mu, sigma, 2000, generator(rule.seed, 7))
        drops = replays.log_likelihood - log_likelihood(fits.law, replays.batch, (replays.batch.x - mu) / sigma)
        critical = max(critical, float(np.quantile(drops, rule.confidence)))

    def drop(mus: Floats, sigmas: Floats) -> Floats:
        rows = [log_likelihood(fits.law, fits.batch, (fits.batch.x - mus) / one) for one in sigmas]
        return floats(fits.log_likelihood - np.array(rows))

    mus, sigmas = mu + sigma * np.linspace(-6, 6, 41), sigma * np.geomspace(1 / 12, 12, 41)
    for _ in range(2):  # close in on the region
        rows, columns = np.nonzero(drop(mus, sigmas) < 1.5 * critical)
        left, right = mus.take([columns.min() - 1, columns.max() + 1], mode="clip")
        bottom, top = sigmas.take([rows.min() - 1, rows.max() + 1], mode="clip")
        mus, sigmas = np.linspace(left, right, 61), np.geomspace(bottom, top, 61)
    return Region(-mus if estimator.family.falling else mus, sigmas, drop(mus, sigmas), critical, bool(calibration))


def running_estimates(estimator: Estimator) -> tuple[Floats, Floats, Floats]:
    """Counts of shots, and the median and the σ that the first so many give, or NaN where they give none."""
    shots, family = estimator.shots, estimator.family
    in_order = Batch(family.axis(shots.levels)[:, None], 2.0 * shots.outcomes[:, None] - 1)
    entries, places = merged(estimator.fits, in_order, _FOR_A_PICTURE)
    points = np.clip(_MOST_ENTRIES // len(entries.x), 2, _MOST_POINTS)
    counts = np.unique(np.linspace(1, len(places), points).round().astype(int))
    fired = np.column_stack([np.bincount(places[:count], minlength=len(entries.x)) for count in counts])
    columns = np.ones(len(counts))
    fits = fit_batch(family.law, Batch(entries.x * columns, entries.sign * columns, floats(fired)))
    median = family.level(fits.mu + fits.sigma * family.law.ppf(0.5))
    return floats(counts), median, np.where(fits.status == OK, fits.sigma, np.nan)


def isotonic_response(shots: Shots, falling: bool) -> tuple[Floats, Floats]:
    """Each level, and the chance of a go there that assumes no family: only that the response never turns back."""
    from scipy.optimize import isotonic_regression

    levels, total, gos = by_level(shots)
    return levels, floats(isotonic_regression(gos / total, weights=total, increasing=not falling).x)


def band_points(edge: float) -> Floats:
    """The quantiles at which to draw a band out to this normal score."""
    return floats(ndtr(np.linspace(-edge, edge, 61)))
