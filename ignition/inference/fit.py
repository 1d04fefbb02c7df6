"""A go/no-go test in; its estimates, limits and caveats out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.designs.base import Design
from ignition.designs.bruceton import Bruceton
from ignition.designs.ostr import Ostr
from ignition.designs.procedure import Procedure, Stage
from ignition.disk import PathLike
from ignition.distributions.base import Distribution
from ignition.errors import InputError, check_choice, located
from ignition.files.logs.log import Log, read_log
from ignition.fitting.batch import STATUSES, Batch
from ignition.fitting.dixon_mood import DixonMood, dixon_mood
from ignition.fitting.families import FAMILIES, default_family
from ignition.fitting.goodness import Goodness, aic, goodness
from ignition.fitting.likelihood import Fits
from ignition.fitting.limits import normal_target
from ignition.fitting.shots import Shots, as_batch, families_for, is_sequence
from ignition.inference.conduct import conduct_of
from ignition.inference.estimates import Estimator, Quantile, Response
from ignition.inference.rule import choose_rule
from ignition.inference.status import explain_status
from ignition.numerics.arrays import finite, probabilities
from ignition.simulation.bias import Errors, corrected_sigma, errors_of, ostr_forms, replays_at_fit
from ignition.simulation.replay import Experiment, fit_levels
from ignition.simulation.workers import Progress, Workers, counter, no_progress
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
class Analysis(Warned):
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
    warnings: tuple[Caution, ...]
    seed: int
    version: str
    log: Log = field(repr=False)

    @property
    def paths(self) -> list[Path]:
        """The log's file, if it has one, which a report may not replace."""
        return [self.log.path] if self.log.path else []

    def __repr__(self) -> str:
        first = self.fits[0]
        found = f"μ = {first.mu:.6g}, σ = {first.sigma:.6g}" if first.status == "ok" else first.status
        return f"<Analysis of {self.shots} shots, {first.family}: {found}>"


def _usable_replays(estimator: Estimator, procedure: Procedure) -> Fits:
    return replays_at_fit(Experiment(procedure, estimator.family), estimator.fits, estimator.rule.seed)


def _ostr_errors(design: Ostr, estimator: Estimator) -> dict[str, Errors]:
    shots, family = estimator.shots, estimator.family
    in_order = fit_levels(family, Batch(shots.levels[:, None], 2.0 * shots.outcomes[:, None] - 1))
    replays = _usable_replays(estimator, (Stage(design, len(shots)),)) if estimator.rule.procedure else None
    replayed = ostr_forms(design, replays) if replays is not None and len(replays.mu) else {}
    return {
        form: errors_of(fits, conditional, replayed[form][0] if replayed else None, in_order)
        for form, (fits, conditional) in ostr_forms(design, in_order).items()
    }


def _fit(
    estimator: Estimator, log: Log, ostr: Ostr | None, p: list[float], at: list[float], step: Callable[[], None]
) -> Fit:
    fits = estimator.fits
    family = estimator.family
    shots = estimator.shots
    ok = estimator.ok
    mu = float(fits.mu[0])
    sigma = float(fits.sigma[0])
    height = float(fits.log_likelihood[0])
    if family.log and at and min(at) <= 0:
        raise InputError(f"at is {min(at):g}, where the {family.name} family has no curve. Give a level above zero.")
    quantiles, responses = [], []
    for point in p:
        quantiles.append(estimator.quantile(point))
        step()
    for level in at:
        responses.append(estimator.response(level))
        step()
    procedure = estimator.rule.procedure
    return Fit(
        family=family.name,
        status=STATUSES[fits.status[0]],
        explanation=None if ok else explain_status(fits, shots, log.unit),
        mu=mu if ok else None,
        sigma=sigma if ok else None,
        corrected_sigma=corrected_sigma(fits, _usable_replays(estimator, procedure)) if ok and procedure else None,
        log_likelihood=height,
        aic=aic(height) if ok else None,
        quantiles=tuple(quantiles),
        probabilities=tuple(responses),
        goodness=goodness(shots, family.distribution(mu, sigma)) if ok else None,
        ostr=_ostr_errors(ostr, estimator) if ok and ostr else None,
    )


def _rival(estimator: Estimator, p: list[float]) -> Rival:
    family, fits = estimator.family, estimator.fits
    curve = family.distribution(float(fits.mu[0]), float(fits.sigma[0]))
    return Rival(family.name, aic(float(fits.log_likelihood[0])), tuple(map(estimator.level, p)), curve)


def _poor_fits(fits: Sequence[Fit]) -> list[Caution]:
    """Every limit assumes its family, so say when grouped shots contradict it."""
    words = "The {} family fits poorly (p = {:.2g}), so do not trust its limits. Look for mixed lots or a stray shot."
    return [
        Caution("poor-fit", words.format(one.family, one.goodness.deviance_p))
        for one in fits
        if one.goodness and one.goodness.deviance_p < 0.01
    ]


def _as_log(source: Log | Shots | PathLike) -> Log:
    if isinstance(source, Shots):
        return Log("shots", source, grouped=not is_sequence(source))
    return source if isinstance(source, Log) else read_log(source)


def fit(
    shots: Log | Shots | PathLike,
    *,
    family: str | None = None,
    p: Sequence[float] = DEFAULT_POINTS,
    at: Sequence[float] = (),
    confidence: float = 0.95,
    design: Design | None = None,
    planned: int | None = None,
    calibrate: bool = True,
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
) -> Analysis:
    """Fit shots, a log or a log's file by maximum likelihood: the quantiles `p`, and the probability `at` levels.

    `family` is normal, lognormal, logistic, loglogistic, weibull or "all". The default is normal, or lognormal for a
    design on a log scale. Limits are one-sided, and each result's `method` names those to rely on. They are narrowest
    when the `design` is known, and the number of shots that were `planned`.

    >>> fit(Shots([1, 2, 3, 4], [0, 1, 0, 1]))
    <Analysis of 4 shots, normal: μ = 2.5, σ = 1.69262>
    """
    log = _as_log(shots)
    points = np.ravel(probabilities("p", p)).tolist()
    levels = np.ravel(finite("at", at)).tolist()
    design = design or log.design
    shots = log.shots
    normal_target(confidence)
    name = check_choice("family", family or default_family(bool(design and design.log_scale)), [*FAMILIES, "all"])
    possible = families_for(shots)
    asked = possible if name == "all" else [FAMILIES[name]]
    with located(log.name):
        as_batch(shots, asked[0])  # refuses an empty log, and a level that the family cannot take
        conduct = conduct_of(shots, design, grouped=log.grouped, planned=planned, logged=design == log.design)
        rule = choose_rule(shots, conduct, confidence, calibrate=calibrate, seed=seed, workers=workers)
        estimators = {one: Estimator(shots, one, rule) for one in possible}
    warnings = [*log.warnings, *rule.warnings]
    if len(possible) < len(FAMILIES):
        words = "A level is not above zero, so the lognormal, loglogistic and weibull families are left out."
        warnings.append(Caution("log-families-left-out", words))
    ladder = None
    if not log.grouped and (design is None or isinstance(design, Bruceton)):
        ladder = dixon_mood(shots, design.log_scale if design else None)
    ostr = design if isinstance(design, Ostr) and not log.grouped and len(conduct.procedure or ()) == 1 else None
    step = counter(progress, len(asked) * (len(points) + len(levels)))
    fits = [_fit(estimators[one], log, ostr, points, levels, step) for one in asked]
    rivals = [_rival(estimator, points) for estimator in estimators.values() if estimator.ok]
    return Analysis(
        name=log.name,
        shots=len(shots),
        gos=int(shots.counts[shots.outcomes].sum()),
        unit=log.unit,
        design=design,
        confidence=confidence,
        fits=tuple(fits),
        comparison=tuple(sorted(rivals, key=lambda rival: rival.aic)),
        dixon_mood=ladder,
        reading=log.reading,
        warnings=(*warnings, *_poor_fits(fits), *(ladder.warnings if ladder else ())),
        seed=seed,
        version=__version__,
        log=log,
    )
