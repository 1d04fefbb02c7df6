"""A go/no-go test in; its estimates, limits and caveats out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

import numpy as np

from ignition.assessment.estimates import Calibrator, Estimator, Quantile, Response
from ignition.assessment.explanations import departures, explain_status
from ignition.designs.base import Design
from ignition.designs.bruceton import Bruceton
from ignition.designs.ostr import Ostr
from ignition.distributions.base import Distribution
from ignition.distributions.standard import to_axis
from ignition.errors import InputError, check_choice, located
from ignition.files.disk import PathLike
from ignition.files.logs import Log, read_log
from ignition.fitting.batch import STATUSES, Batch
from ignition.fitting.dixon_mood import DixonMood, dixon_mood
from ignition.fitting.families import FAMILIES, Family, default_family
from ignition.fitting.goodness import Goodness, aic, goodness
from ignition.fitting.likelihood import Fits, fit_batch
from ignition.fitting.limits import normal_target
from ignition.fitting.shots import Shots, as_batch, families_for, is_sequence
from ignition.numerics.arrays import finite, probabilities
from ignition.simulation import calibration
from ignition.simulation.bias import Errors, corrected_sigma, errors_of, ostr_forms, replays_at_fit
from ignition.simulation.replay import Experiment
from ignition.simulation.workers import Progress, Workers, no_progress
from ignition.version import __version__

DEFAULT_POINTS = (0.001, 0.5, 0.999)


@dataclass(frozen=True)
class Fit:
    """One family. Unless `status` is ok there is no estimate, `explanation` says why, and the likelihood is a supremum.

    `mu` and `sigma` are on the natural-log scale for a log family. `corrected_sigma` and `ostr` need the design.
    """

    family: str
    status: str
    explanation: str | None
    mu: float | None
    sigma: float | None
    corrected_sigma: float | None
    log_likelihood: float
    aic: float | None
    quantiles: tuple[Quantile, ...]
    probabilities: tuple[Response, ...]
    goodness: Goodness | None
    ostr: dict[str, Errors] | None


@dataclass(frozen=True)
class Rival:
    """A family's AIC, and its estimate of each quantile asked for."""

    family: str
    aic: float
    estimates: tuple[float | None, ...]
    distribution: Distribution = field(repr=False)


@dataclass(frozen=True)
class Analysis:
    """The `fits` asked for, in the log's own unit. `comparison` ranks every family by AIC."""

    name: str
    shots: int
    gos: int
    unit: str | None
    design: Design | None
    confidence: float
    fits: tuple[Fit, ...]
    comparison: tuple[Rival, ...]
    dixon_mood: DixonMood | None
    reading: str
    warnings: tuple[str, ...]
    seed: int
    version: str
    log: Log = field(repr=False)

    @property
    def _paths(self) -> list[Path]:
        return [self.log.path] if self.log.path else []

    def __repr__(self) -> str:
        first = self.fits[0]
        found = f"μ = {first.mu:.6g}, σ = {first.sigma:.6g}" if first.status == "ok" else first.status
        return f"<Analysis of {self.shots} shots, {first.family}: {found}>"


def _ostr_errors(design: Ostr, shots: Shots, family: Family, replays: Fits | None) -> dict[str, Errors]:
    in_order = fit_batch(
        family.law, Batch(to_axis(shots.levels, family.log)[:, None], 2.0 * shots.outcomes[:, None] - 1)
    )
    replayed = ostr_forms(design, replays) if replays is not None and len(replays.mu) else {}
    return {
        form: errors_of(fits, conditional, replayed[form][0] if replayed else None, in_order)
        for form, (fits, conditional) in ostr_forms(design, in_order).items()
    }


def _fit(estimator: Estimator, log: Log, design: Design | None, p: list[float], at: list[float], seed: int) -> Fit:
    fits, family, shots, ok = estimator.fits, estimator.family, log.shots, estimator.ok
    mu, sigma, height = (float(part[0]) for part in (fits.mu, fits.sigma, fits.log_likelihood))
    if family.log and at and min(at) <= 0:
        raise InputError(f"at is {min(at):g}, where the {family.name} family has no curve. Give a level above zero.")
    replays = None
    if ok and design and estimator.calibrator:
        replays = replays_at_fit(Experiment(design, len(shots), family), fits, seed)
    in_order = isinstance(design, Ostr) and not log.grouped
    return Fit(
        family=family.name,
        status=STATUSES[fits.status[0]],
        explanation=None if ok else explain_status(fits, shots, log.unit),
        mu=mu if ok else None,
        sigma=sigma if ok else None,
        corrected_sigma=None if replays is None else corrected_sigma(fits, replays),
        log_likelihood=height,
        aic=aic(height) if ok else None,
        quantiles=tuple(map(estimator.quantile, p)),
        probabilities=tuple(map(estimator.response, at)),
        goodness=goodness(shots, family.distribution(mu, sigma)) if ok else None,
        ostr=_ostr_errors(design, shots, family, replays) if ok and in_order and isinstance(design, Ostr) else None,
    )


def _rival(estimator: Estimator, p: list[float]) -> Rival:
    family, fits = estimator.family, estimator.fits
    curve = family.distribution(float(fits.mu[0]), float(fits.sigma[0]))
    return Rival(family.name, aic(float(fits.log_likelihood[0])), tuple(map(estimator.level, p)), curve)


def _no_design(ladder: DixonMood | None, shots: Shots) -> str:
    how = "Name it with --design and its settings (in Python, design=) to get calibrated limits"
    if ladder:
        scale = " --log-scale" if ladder.log_scale else ""
        how += f"; these shots look like --design bruceton --start {shots.levels[0]:g} --step {ladder.step:.4g}{scale}"
    return (
        "The design is not known, so these limits may be too narrow: on 20 shots, a 95 % limit on a far quantile "
        f"often holds only 65 to 85 % of the time. {how}."
    )


def _as_log(source: Log | Shots | PathLike) -> Log:
    if isinstance(source, Shots):
        return Log("shots", source, None, None, "", (), None, "", not is_sequence(source))
    return source if isinstance(source, Log) else read_log(source)


def fit(
    shots: Log | Shots | PathLike,
    *,
    family: str | None = None,
    p: Sequence[float] = DEFAULT_POINTS,
    at: Sequence[float] = (),
    confidence: float = 0.95,
    design: Design | None = None,
    calibrate: bool = True,
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
) -> Analysis:
    """Fit shots, a log or a log's file by maximum likelihood: the quantiles `p`, and the probability `at` levels.

    `family` is normal, lognormal, logistic, loglogistic, weibull or "all". The default is normal, or lognormal for a
    design on a log scale. Limits are one-sided. With a `design`, given or stated in the log, they are also calibrated.

    >>> fit(Shots([1, 2, 3, 4], [0, 1, 0, 1]))
    <Analysis of 4 shots, normal: μ = 2.5, σ = 1.69262>
    """
    log, points, levels = _as_log(shots), np.ravel(probabilities("p", p)).tolist(), np.ravel(finite("at", at)).tolist()
    design, shots, warnings = design or log.design, log.shots, list(log.warnings)
    normal_target(confidence)
    name = check_choice("family", (family or default_family(bool(design and design.log_scale))), [*FAMILIES, "all"])
    possible = families_for(shots)
    asked = possible if name == "all" else [FAMILIES[name]]
    with located(log.name):
        batches = {one: fit_batch(one.law, as_batch(shots, one)) for one in (*asked, *possible)}
    if len(possible) < len(FAMILIES):
        warnings.append("A level is not above zero, so the lognormal, loglogistic and weibull families are left out.")
    ladder = None
    if not log.grouped and (design is None or isinstance(design, Bruceton)):
        ladder = dixon_mood(shots, design.log_scale if design else None)
    estimable = [one for one in asked if Estimator(one, batches[one], confidence).ok]
    done, total = count(1), 2 * len(estimable) * (len(points) + len(levels))

    def calibrator(one: Family, design: Design) -> Calibrator:
        def limit(path: calibration.Path) -> tuple[float, tuple[float, float]]:
            found = calibration.calibrate(Experiment(design, len(shots), one), path, confidence, seed, workers)
            progress(next(done), total)
            return found

        return limit

    calibrators = {}
    if design is None:
        warnings.append(_no_design(ladder, shots))
    elif reason := calibration.why_not_calibrated(design, len(shots), confidence):
        warnings.append(reason)
    elif not calibrate or not estimable:
        warnings.append("These limits are not calibrated, and on a short test they may be too narrow.")
    else:
        calibrators = {one: calibrator(one, design) for one in estimable}
        warnings += [] if log.grouped else departures(design, shots, confidence)
    estimators = {one: Estimator(one, fits, confidence, calibrators.get(one)) for one, fits in batches.items()}
    rivals = [_rival(estimator, points) for estimator in estimators.values() if estimator.ok]
    return Analysis(
        name=log.name,
        shots=len(shots),
        gos=int(shots.counts[shots.outcomes].sum()),
        unit=log.unit,
        design=design,
        confidence=confidence,
        fits=tuple(_fit(estimators[one], log, design, points, levels, seed) for one in asked),
        comparison=tuple(sorted(rivals, key=lambda rival: rival.aic)),
        dixon_mood=ladder,
        reading=log.reading,
        warnings=(*warnings, *(ladder.warnings if ladder else ())),
        seed=seed,
        version=__version__,
        log=log,
    )
