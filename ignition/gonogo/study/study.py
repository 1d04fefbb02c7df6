"""Simulation studies of a design."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats, Ints, probabilities, whole
from ignition.common.numerics.progress import Progress, no_progress
from ignition.common.provenance import Provenance
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.procedure import Stage
from ignition.gonogo.fitting.batch import OK, STATUSES, Batch
from ignition.gonogo.fitting.families import Family, default_family, family_named
from ignition.gonogo.fitting.likelihood import Fits
from ignition.gonogo.fitting.limits import normal_target
from ignition.gonogo.simulation.bias import NEARLY_FLAT
from ignition.gonogo.simulation.calibration import Calibration, replay_count, why_not_calibrated
from ignition.gonogo.simulation.replay import Experiment, fit_levels, generator
from ignition.gonogo.simulation.workers import Workers, in_order
from ignition.gonogo.study.coverage import LimitJudge
from ignition.gonogo.study.performance import QuantileStudy, Study, accuracy, power_sums
from ignition.physics.distributions.base import SCORES, Distribution, moments
from ignition.physics.distributions.standard import LocationScale, from_axis, to_axis
from ignition.reliability.foreign import as_distribution

MOST_RUNS = 10_000_000
TAILS = (0.001, 0.999)
_LIMIT_RUNS = 10_000  # limits cost more than a replay, and this many tests give a coverage to 0.5 points


def true_parameters(truth: Distribution, family: Family) -> tuple[float, float]:
    """The μ and σ that give the family the truth's mean and sd, on the family's axis."""
    if isinstance(truth, LocationScale) and (truth.law, truth.log) == (family.law, family.log):
        return truth.mu, truth.sigma
    values = to_axis(truth.at_score(SCORES), family.log)
    if not np.isfinite(values).all():
        raise InputError(f"The truth reaches zero or below, where a {family.name} fit has no meaning. Fit a normal.")
    mean, variance = moments(values)
    standard_mean, standard_variance = moments(family.law.at_score(SCORES))
    sigma = float(np.sqrt(variance / standard_variance))
    return mean - standard_mean * sigma, sigma


@dataclass(frozen=True)
class _Chunk:
    """What a run of tests adds to a study. `fits` are kept only from the first tests, on which limits are judged."""

    by_status: Ints
    dropped: int
    nearly_flat: int
    sums: Floats
    fits: Fits | None


@dataclass(frozen=True)
class _Player:
    """All that a worker needs. `truths` are μ, σ and then the quantiles; `units` keep their errors of order one."""

    stage: Stage
    family: Family
    z: Floats
    truths: Floats
    units: Floats
    positive_only: bool

    def play(self, task: tuple[Floats, bool]) -> _Chunk:
        thresholds, keep_fits = task
        np.empty(2_000_000)  # as in `Experiment.play`
        levels, go, _ = self.stage.play(thresholds)
        played = Batch(levels, 2.0 * go - 1)
        if self.family.log or self.positive_only:
            played = played.take(np.flatnonzero(levels.min(axis=0) > 0))
        fits = fit_levels(self.family, played)
        ok = fits.status == OK
        mu, sigma = fits.mu[ok], fits.sigma[ok]
        estimates = np.vstack([mu, sigma, from_axis(mu + self.z[:, None] * sigma, self.family.log)])
        misses = (estimates - self.truths[:, None]) / self.units[:, None]
        nearly_flat = sigma > NEARLY_FLAT * self.truths[1]
        return _Chunk(
            by_status=np.bincount(fits.status, minlength=len(STATUSES)),
            dropped=thresholds.shape[1] - len(ok),
            nearly_flat=int(nearly_flat.sum()),
            sums=power_sums(misses[:, ~nearly_flat]),
            fits=fits if keep_fits and len(ok) else None,
        )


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
    """Replay a design many times on a known lot, to see how well it does.

    Wald and likelihood-ratio limits are judged on up to about 10,000 tests.

    Parameters
    ----------
    design : Design
        The design to replay.
    truth : distribution
        The true thresholds of the items, in the unit of the levels: one of Ignition's or SciPy's distributions.
    shots : int
        The number of shots in each test.
    runs : int, default 2000
        The number of tests.
    family : str, optional
        The shape of the response curve: "normal", "lognormal", "logistic", "loglogistic" or "weibull". The default is
        normal, or lognormal for a design on a log scale.
    p : sequence of float, default (0.001, 0.999)
        The chances of a go whose quantiles are studied.
    confidence : float, default 0.95
        The confidence of each one-sided limit, between 0 and 1.
    calibrated : int, default 0
        Calibrated limits, which are slow, are judged on the first so many of those tests.
    positive_only : bool, default False
        Whether to drop a test in which a level falls to zero or below.
    seed : int, default 0
        The seed of the random numbers. The same seed gives the same result.
    workers : int or concurrent.futures.Executor, optional
        A thread count, or an executor. It does not change the result.
    progress : callable, optional
        Called as ``progress(done, total)`` while the work goes on.

    Returns
    -------
    Study
        The bias and error of the estimates, and the coverage of the limits.

    Examples
    --------
    >>> import ignition as ig
    >>> from scipy import stats
    >>> study = ig.simulate(ig.Fixed(levels=(4, 5, 6), per_level=20), stats.norm(5, 1), shots=60, runs=200, p=())
    >>> round(study.mu.mean, 1)  # the levels are symmetric about the true mean
    5.0
    """
    fitted = family_named(family or default_family(design.log_scale))
    truth = as_distribution("truth", truth)
    if design.falling:
        raise InputError("A study is of a rising response. Leave falling out: the mirrored design performs the same.")
    stage = Stage(design, design.check_shots(shots))
    experiment = Experiment((stage,), fitted)
    whole("runs", runs, 1, MOST_RUNS)
    normal_target(confidence)
    if whole("calibrated", calibrated, 0, _LIMIT_RUNS) and (reason := why_not_calibrated((stage,), confidence)):
        raise InputError(f"{reason} Study this one without them.")
    points = np.atleast_1d(probabilities("p", p))
    mu, sigma = true_parameters(truth, fitted)
    quantiles = truth.ppf(points)
    truths = np.concatenate([[mu, sigma], quantiles])
    units = sigma * np.concatenate([[1, 1], quantiles if fitted.log else np.ones(len(points))])
    player = _Player(stage, fitted, fitted.law.ppf(points), truths, units, positive_only)

    # The thresholds are drawn here, since a distribution need not survive the journey to another process.
    judged_runs = min(_LIMIT_RUNS, 100 * _LIMIT_RUNS / shots) if len(points) else 0
    tasks = (
        (truth.rvs((shots, len(chunk)), generator(seed, 0, chunk.start)), chunk.start < judged_runs)
        for chunk in experiment.chunks(runs, least=2 if runs >= 2000 else 1)
    )
    chunks = []
    done = 0
    for chunk in in_order(player.play, tasks, workers):
        chunks.append(chunk)
        done += int(chunk.by_status.sum()) + chunk.dropped
        progress(done, runs)

    by_status = dict(zip(STATUSES, np.sum([chunk.by_status for chunk in chunks], axis=0).tolist(), strict=True))
    usable = by_status.pop("ok")
    nearly_flat = sum(chunk.nearly_flat for chunk in chunks)
    study = Study(
        design=design,
        shots=shots,
        family=fitted.name,
        confidence=confidence,
        provenance=Provenance(seed),
        runs=runs,
        usable=usable,
        unusable=by_status | {"non-positive-level": sum(chunk.dropped for chunk in chunks)},
        nearly_flat=nearly_flat,
        mu=None,
        sigma=None,
        quantiles=(),
    )
    if usable == nearly_flat:
        return study
    sums = np.sum([chunk.sums for chunk in chunks], axis=0)
    of_mu, of_sigma, *of_quantiles = (
        accuracy(row, usable - nearly_flat, value, unit)
        for row, value, unit in zip(sums, truths.tolist(), units.tolist(), strict=True)
    )
    judged = [chunk.fits for chunk in chunks if chunk.fits is not None]
    judge = LimitJudge(Calibration(experiment, replay_count(confidence), seed, workers), confidence, judged, calibrated)
    studies = []
    for point, estimate in zip(points.tolist(), of_quantiles, strict=True):
        studies.append(QuantileStudy(point, estimate, judge.coverages(point, estimate.truth)))
        progress(len(studies), len(points))
    return replace(study, mu=of_mu, sigma=of_sigma, quantiles=tuple(studies))
