"""Simulation studies of a design."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ignition.designs.base import Design
from ignition.distributions.base import SCORES, Distribution, moments
from ignition.distributions.standard import LocationScale, from_axis, to_axis
from ignition.errors import InputError
from ignition.fitting.batch import OK, STATUSES
from ignition.fitting.families import Family, default_family, family_named
from ignition.fitting.likelihood import Fits
from ignition.fitting.limits import normal_target, ratio_level, wald_level
from ignition.numerics.arrays import Bools, Floats, floats, probabilities, whole
from ignition.reliability.foreign import as_distribution
from ignition.simulation.calibration import calibrate, quantile_path, why_not_calibrated
from ignition.simulation.coverage import calibrated_covers
from ignition.simulation.performance import NEARLY_FLAT, Coverage, QuantileStudy, Study, accuracy, coverage, power_sums
from ignition.simulation.replay import Experiment, generator
from ignition.simulation.workers import Progress, Workers, in_order, no_progress

MOST_RUNS = 10_000_000
TAILS = (0.001, 0.999)
_LIMIT_RUNS = 10_000  # limits cost more than a replay, and this many tests give a coverage to 0.5 points
_WIDTH_TESTS = 41  # a calibrated limit takes about a second
_SIDES = {"lower": -1, "upper": 1}


def true_parameters(truth: Distribution, family: Family) -> tuple[float, float]:
    """The μ and σ that give the family the truth's mean and sd, on the family's axis."""
    if isinstance(truth, LocationScale) and (truth.law, truth.log) == (family.law, family.log):
        return truth.mu, truth.sigma
    values = to_axis(truth.at_score(SCORES), family.log)
    if not np.isfinite(values).all():
        raise InputError(f"The truth reaches zero or below, where a {family.name} fit has no meaning. Fit a normal.")
    (mean, variance), (standard_mean, standard_variance) = moments(values), moments(family.law.at_score(SCORES))
    sigma = float(np.sqrt(variance / standard_variance))
    return mean - standard_mean * sigma, sigma


@dataclass(frozen=True)
class _Plan:
    """All that a worker needs. `truths` are μ, σ and then the quantiles; `units` keep their errors of order one."""

    experiment: Experiment
    truth: Distribution
    z: Floats
    truths: Floats
    units: Floats
    confidence: float
    seed: int
    positive_only: bool

    def _level(self, x: Floats) -> Floats:
        return from_axis(x, self.experiment.family.log)

    def _estimates(self, fits: Fits) -> Floats:
        return self._level(fits.mu + self.z[:, None] * fits.sigma)

    def chunk(self, runs: range) -> tuple[Floats, Floats, Fits | None]:
        """The counts (by status, dropped, nearly flat), the power sums, and the fits if they are among the first."""
        thresholds = self.truth.rvs((self.experiment.shots, len(runs)), generator(self.seed, 0, runs.start))
        fits, kept = self.experiment.play(thresholds, self.positive_only)
        counts = np.append(np.bincount(fits.status, minlength=len(STATUSES)), len(runs) - len(kept))
        fits = fits.take(np.flatnonzero(fits.status == OK))
        misses = (np.vstack([fits.mu, fits.sigma, self._estimates(fits)]) - self.truths[:, None]) / self.units[:, None]
        wild = fits.sigma > NEARLY_FLAT * self.truths[1]
        early = runs.start < _LIMIT_RUNS and runs.start * self.experiment.shots < 100 * _LIMIT_RUNS
        return (
            np.append(floats(counts), wild.sum()),
            power_sums(misses[:, ~wild]),
            fits if early and len(fits.mu) else None,
        )

    @np.errstate(invalid="ignore")
    def classical(self, fits: Fits) -> tuple[Bools, Floats]:
        """Whether each limit held, and its width, by method, side, quantile and test."""
        ones, target = np.ones(len(fits.mu)), normal_target(self.confidence)
        limits = self._level(
            floats([
                [[method(fits, z * ones, side * target * ones) for z in self.z] for side in _SIDES.values()]
                for method in (wald_level, ratio_level)
            ])
        )  # fmt: skip
        side = np.array(list(_SIDES.values()))[:, None, None]
        widths = np.nan_to_num(side * (limits - self._estimates(fits)), nan=np.inf, posinf=np.inf)
        return side * (limits - self.truths[2:, None]) >= 0, widths

    def calibrated(self, task: tuple[int, Fits]) -> tuple[Bools, Floats]:
        """Whether each calibrated limit held, by side, quantile and test; and the first test's outer widths."""
        index, fits = task
        rng, truths = generator(self.seed, 3, index), to_axis(self.truths[2:], self.experiment.family.log)
        held = [
            calibrated_covers(self.experiment, fits, truth, z, self.confidence, rng)
            for truth, z in zip(truths, self.z, strict=True)
        ]
        first, widths = fits.take(np.array([0])), []
        for z, side, estimate in zip(self.z, self.outer_sides, self._estimates(first)[:, 0], strict=True):
            limit = calibrate(self.experiment, quantile_path(first, z, side), self.confidence, index, workers=1)[0]
            widths.append(side * (self._level(floats(limit)) - estimate) if np.isfinite(limit) else np.inf)
        return np.stack(held, axis=1), floats(widths)

    @property
    def outer_sides(self) -> list[int]:
        return [1 if z >= self.experiment.family.law.ppf(0.5) else -1 for z in self.z]


def _groups(early: list[Fits], tests: int) -> list[Fits]:
    """The first `tests` usable tests, in as many groups as there are widths to find."""
    tests = min(tests, sum(len(fits.mu) for fits in early))
    size, groups = -(-tests // _WIDTH_TESTS), []
    for fits in early:
        count = min(tests, len(fits.mu))
        groups += [fits.take(np.arange(start, min(start + size, count))) for start in range(0, count, size or 1)]
        tests -= count
    return groups


def _limits(
    plan: _Plan, early: list[Fits], calibrated: int, workers: Workers, progress: Progress
) -> list[dict[str, dict[str, Coverage]]]:
    parts = zip(*in_order(plan.classical, early, workers), strict=True)
    held, widths = (np.concatenate(part, axis=-1) for part in parts)
    limits = [
        {
            method: {name: coverage(held[m, s, q], widths[m, s, q]) for s, name in enumerate(_SIDES)}
            for m, method in enumerate(("wald", "lr"))
        }
        for q in range(len(plan.z))
    ]
    if groups := _groups(early, calibrated):
        results = []
        for result in in_order(plan.calibrated, enumerate(groups), workers):
            results.append(result)
            progress(len(results), len(groups))
        held, widths = np.concatenate([part[0] for part in results], axis=-1), np.array([part[1] for part in results])
        for q, outer in enumerate(plan.outer_sides):
            limits[q]["calibrated"] = {
                name: coverage(held[s, q], widths[:, q] if side == outer else np.empty(0))
                for s, (name, side) in enumerate(_SIDES.items())
            }
    return limits


def simulate(
    design: Design,
    truth: Any,
    *,
    shots: int,
    runs: int = 2000,
    family: str | None = None,
    p: Sequence[float] = TAILS,
    confidence: float = 0.95,
    calibrated: int = 0,
    positive_only: bool = False,
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
) -> Study:
    """Replay `design` on items whose thresholds follow `truth`, one of Ignition's or SciPy's distributions.

    Wald and likelihood-ratio limits are judged on up to about 10,000 tests, and calibrated ones, which are slow, on the
    first `calibrated` of those. `positive_only` drops a test in which a level falls to zero or below. `workers` is a
    thread count or a `concurrent.futures` executor; the result depends on `seed` alone.

    >>> from scipy.stats import norm
    >>> from ignition import Neyer
    >>> study = simulate(Neyer(mu_min=4, mu_max=6, sigma_guess=1), norm(5, 1), shots=30, runs=2000, p=())
    >>> round(study.sigma.mean, 1)
    0.9
    """
    fitted, truth = family_named(family or default_family(design.log_scale)), as_distribution("truth", truth)
    experiment, runs = Experiment(design, shots, fitted), whole("runs", runs, 1, MOST_RUNS)
    normal_target(confidence)
    if whole("calibrated", calibrated, 0, _LIMIT_RUNS) and (reason := why_not_calibrated(design, shots, confidence)):
        raise InputError(f"{reason} Study this one without them.")
    points, (mu, sigma) = np.atleast_1d(probabilities("p", p)), true_parameters(truth, fitted)
    quantiles = truth.ppf(points)
    units = sigma * np.concatenate([[1, 1], quantiles if fitted.log else np.ones(len(points))])
    truths = np.concatenate([[mu, sigma], quantiles])
    plan = _Plan(experiment, truth, fitted.law.ppf(points), truths, units, confidence, seed, positive_only)

    counts, sums, early = np.zeros(len(STATUSES) + 2), np.zeros((len(truths), 4)), []
    for chunk_counts, chunk_sums, fits in in_order(plan.chunk, experiment.chunks(runs, 1 + (runs >= 2000)), workers):
        counts, sums = counts + chunk_counts, sums + chunk_sums
        early += [fits] if fits is not None else []
        progress(int(counts[:-1].sum()), runs)

    usable, *lost, wild = counts.astype(int).tolist()
    unusable = dict(zip([*STATUSES[1:], "non-positive-level"], lost, strict=True))
    heading = design, shots, fitted.name, confidence, seed, runs, usable, unusable, wild
    if usable == wild:
        return Study(*heading, None, None, ())
    found = [
        accuracy(*row) for row in zip(sums, [usable - wild] * len(sums), truths.tolist(), units.tolist(), strict=True)
    ]
    limits = _limits(plan, early, calibrated, workers, progress) if early and len(points) else [{} for _ in points]
    studies = (QuantileStudy(*row) for row in zip(points.tolist(), found[2:], limits, strict=True))
    return Study(*heading, found[0], found[1], tuple(studies))
