"""A go/no-go test in; its estimates, limits and caveats out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, overload

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import InputError, check_choice
from ignition.common.messages import Message, named
from ignition.common.numerics.arrays import finite, probabilities
from ignition.common.numerics.progress import Progress, no_progress
from ignition.common.options import takes
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.bruceton import Bruceton
from ignition.gonogo.designs.ostr import Ostr
from ignition.gonogo.designs.procedure import Procedure, Stage
from ignition.gonogo.fit.views import Band, limits_of
from ignition.gonogo.fitting.batch import STATUSES, Batch
from ignition.gonogo.fitting.dixon_mood import DixonMood, dixon_mood
from ignition.gonogo.fitting.families import FAMILIES, family_named
from ignition.gonogo.fitting.goodness import Goodness, aic, goodness
from ignition.gonogo.fitting.likelihood import Fits
from ignition.gonogo.fitting.shots import Shots, families_for
from ignition.gonogo.inference.duds import Duds, poor_fit
from ignition.gonogo.inference.estimates import Estimator, Quantile, Response
from ignition.gonogo.inference.preparation import Stated, Test, prepare, provenance_of
from ignition.gonogo.inference.status import explain_status
from ignition.gonogo.logs.log import Log, Source, as_log
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.several import lots_of
from ignition.gonogo.measured.measured import Measured, fit_measured
from ignition.gonogo.simulation.bias import Errors, corrected_sigma, errors_of, ostr_forms, replays_at_fit
from ignition.gonogo.simulation.replay import Experiment, fit_levels
from ignition.gonogo.simulation.workers import Workers, counter
from ignition.physics.distributions.base import Distribution
from ignition.report.result import Result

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
class RankedFamily:
    """A family's AIC, and its estimate of each quantile asked for."""

    family: str
    aic: float
    estimates: tuple[float | None, ...]
    distribution: Distribution = field(repr=False)


@dataclass(frozen=True)
class Analysis(Warned, Result):
    """Response curves fitted to go/no-go shots, as `fit` returns them. Levels are in the log's own unit.

    Attributes
    ----------
    name : str
        The name of the case or the log.
    shots : int
        The number of shots.
    gos : int
        How many of them went.
    unit : str or None
        The unit of the levels, if it is known.
    design : Design or None
        The rule that chose the levels, if it is known.
    falling : bool
        Whether a higher level gives fewer gos, as a wider gap does.
    confidence : float
        The confidence of each one-sided limit, between 0 and 1.
    fits : tuple of Fit
        The fit of each family asked for, with its quantiles and limits.
    comparison : tuple of RankedFamily
        Every family, ranked by Akaike's information criterion (AIC).
    dixon_mood : DixonMood or None
        Dixon and Mood's hand analysis, for an up-and-down test.
    duds : Duds or None
        The shots flagged as possible duds, with the fit that leaves them out, if there are any.
    group : str or None
        The lot, if this is one of several.
    reading : str
        Which columns and units were used, in words.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> analysis = ig.fit(ig.Shots([1, 2, 3, 4], [0, 1, 0, 1]), p=(), calibrate=False)
    >>> analysis.shots, analysis.gos
    (4, 2)
    """

    cited = ("seed", "version")

    name: str
    shots: int
    gos: int
    unit: str | None
    design: Design | None
    falling: bool
    confidence: float
    fits: tuple[Fit, ...]
    comparison: tuple[RankedFamily, ...]
    dixon_mood: DixonMood | None
    duds: Duds | None
    group: str | None
    reading: str
    warnings: tuple[Caution, ...]
    log: Log = field(repr=False)
    test: Test = field(repr=False)

    @property
    def leading(self) -> Fit:
        """The fit to lead with: of those asked for, the best by AIC."""
        return min(self.fits, key=lambda fit: fit.aic or math.inf)

    @cached_property
    def estimator(self) -> Estimator:
        """The leading fit, ready for further limits."""
        return Estimator(self.log.shots, family_named(self.leading.family, self.falling), self.test.rule)

    @cached_property
    def band(self) -> Band:
        """The leading fit's limits at any quantile."""
        return Band(self.estimator, limits_of(self.leading.quantiles, self.falling))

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
    loglik = float(fits.log_likelihood[0])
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
        explanation=None if ok else Message(explain_status(fits, shots, log.unit, family.falling)),
        mu=family.shown(mu) if ok else None,
        sigma=sigma if ok else None,
        corrected_sigma=corrected_sigma(fits, _usable_replays(estimator, procedure)) if ok and procedure else None,
        log_likelihood=loglik,
        aic=aic(loglik) if ok else None,
        quantiles=tuple(quantiles),
        probabilities=tuple(responses),
        goodness=goodness(shots, family, mu, sigma) if ok else None,
        ostr=_ostr_errors(ostr, estimator) if ok and ostr else None,
    )


def _ranked(estimator: Estimator, p: list[float]) -> RankedFamily:
    family, fits = estimator.family, estimator.fits
    curve = family.distribution(float(fits.mu[0]), float(fits.sigma[0]))
    return RankedFamily(family.name, aic(float(fits.log_likelihood[0])), tuple(map(estimator.level, p)), curve)


def _below_zero(fits: Sequence[Fit], shots: Shots) -> list[Caution]:
    """A stimulus is seldom negative, so say when a curve of positive levels runs on below zero."""
    for fit in fits if shots.levels.min() >= 0 else ():
        for one in fit.quantiles:
            if one.p != 0.5 and min(one.estimate or 0, one.limits[one.method].lower or 0) < 0:
                what = "is fitted" if (one.estimate or 0) < 0 else "has its lower limit"
                words = (
                    f"The {one.p * 100:g} % point {what} below zero, so the {fit.family} family shows no such level "
                    f"above zero. If a level cannot be negative, a log family may suit: {named('family', 'lognormal')}."
                )
                return [Caution("level-below-zero", words)]
    return []


def analyse(test: Test, family: str, points: list[float], levels: list[float], progress: Progress) -> Analysis:
    """Fit a prepared test to one family, or to "all": the quantiles `points`, and the probability at `levels`."""
    log, design, shots = test.log, test.design, test.log.shots
    estimators = {one.name: Estimator(shots, one, test.rule) for one in families_for(shots, test.family.falling)}
    asked = list(estimators.values()) if family == "all" else [estimators[test.family.name]]
    warnings = list(test.warnings)
    if len(estimators) < len(FAMILIES):
        *first, last = (name for name in FAMILIES if name not in estimators)
        words = f"A level is not above zero, so the {', '.join(first)} and {last} families are left out."
        warnings.append(Caution("log-families-left-out", words))
    ladder = None
    if not log.grouped and (design is None or isinstance(design, Bruceton)):
        ladder = dixon_mood(shots, design.log_scale if design else None, test.family.falling)
    one_stage = not log.grouped and len(test.reconstruction.procedure or ()) == 1
    ostr = design if isinstance(design, Ostr) and one_stage and not design.falling else None
    step = counter(progress, len(asked) * (len(points) + len(levels)))
    fits = [_fit(estimator, log, ostr, points, levels, step) for estimator in asked]
    leading = min(fits, key=lambda fit: fit.aic or math.inf)
    warnings += poor_fit(shots, estimators[leading.family].family)
    ranking = [_ranked(estimator, points) for estimator in estimators.values() if estimator.ok]
    return Analysis(
        name=log.name,
        shots=len(shots),
        gos=int(shots.counts[shots.outcomes].sum()),
        unit=log.unit,
        design=design,
        falling=test.family.falling,
        confidence=test.rule.confidence,
        fits=tuple(fits),
        comparison=tuple(sorted(ranking, key=lambda ranked: ranked.aic)),
        dixon_mood=ladder,
        duds=test.duds,
        group=None,
        reading=log.reading,
        warnings=(*warnings, *_below_zero(fits, shots), *(ladder.warnings if ladder else ())),
        provenance=provenance_of([test]),
        log=log,
        test=test.as_data(),
    )


def curve_of(test: Test) -> Analysis:
    """A test's fitted curve alone. It replays nothing until a limit is asked of it."""
    unreplayed = replace(test, rule=replace(test.rule, procedure=None))
    return replace(analyse(unreplayed, test.family.name, [], [], no_progress), test=test.as_data())


@overload
def fit(shots: Source, *, measured: str, **options: Any) -> Measured: ...
@overload
def fit(shots: Source, *, by: None = None, **options: Any) -> Analysis: ...
@overload
def fit(shots: Source, *, by: str | Sequence[str], **options: Any) -> list[Analysis]: ...
@takes(LogOptions)
def fit(
    shots: Source,
    *,
    family: str | None = None,
    p: Sequence[float] = DEFAULT_POINTS,
    at: Sequence[float] = (),
    confidence: float = 0.95,
    design: Design | None = None,
    planned: int | None = None,
    falling: bool = False,
    by: str | Sequence[str] | None = None,
    measured: str | None = None,
    calibrate: bool = True,
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
    **options: Any,
) -> Analysis | list[Analysis] | Measured:
    """Fit a response curve to go/no-go shots, by maximum likelihood.

    Limits are one-sided, and each result's `method` names those to rely on.

    Parameters
    ----------
    shots : Shots, Log, str, Path or data frame
        The shots, a log, or a table to read them from.
    family : str, optional
        "normal", "lognormal", "logistic", "loglogistic", "weibull" or "all". The default is normal, or lognormal for a
        design on a log scale.
    p : sequence of float, default (0.001, 0.5, 0.999)
        The chances of a go whose levels (quantiles) are wanted.
    at : sequence of float, optional
        Levels, in the log's unit, at which the chance of a go is wanted.
    confidence : float, default 0.95
        The confidence of each one-sided limit, between 0 and 1.
    design : Design, optional
        The rule that chose the levels. Limits are narrowest when it is known.
    planned : int, optional
        The number of shots that was fixed before the test began. Knowing it narrows the limits.
    falling : bool, default False
        Whether a higher level gives fewer gos, as a wider gap does.
    by : str or sequence of str, optional
        The column, or columns, of lots. Each lot is fitted alone.
    measured : str, optional
        The column of measured thresholds or function times, if the table holds those. The result is then `Measured`.
    calibrate : bool, default True
        Whether to calibrate the limits on simulated replays of the test, which takes longer.
    seed : int, default 0
        The seed of the random numbers. The same seed gives the same result.
    workers : int or concurrent.futures.Executor, optional
        A thread count, or an executor. It does not change the result.
    progress : callable, optional
        Called as ``progress(done, total)`` while the work goes on.
    **options
        How to read the table, where it leaves a doubt; see Other Parameters.

    Returns
    -------
    Analysis or list of Analysis
        The fits, in the log's unit. With `by` it is a list, one for each lot.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.fit(ig.Shots([1, 2, 3, 4], [0, 1, 0, 1]), p=(), calibrate=False)
    <Analysis of 4 shots, normal: μ = 2.5, σ = 1.69262>
    """
    points = np.ravel(probabilities("p", p)).tolist()
    levels = np.ravel(finite("at", at)).tolist()
    if measured is not None:
        if levels:
            raise InputError(f"Measured values give quantiles, by {named('p')}. Leave {named('at')} out.")
        stated = Stated(family, design, planned, falling)
        return fit_measured(shots, measured, points, confidence, stated, seed, options | {"by": by})
    log = as_log(shots, options | {"by": by})
    if family is not None:
        check_choice("family", family, [*FAMILIES, "all"])
    stated = Stated("normal" if family == "all" else family, design, planned, falling)

    def analysed(one: Log) -> Analysis:
        test = prepare(one, stated, confidence, calibrate=calibrate, seed=seed, workers=workers)
        return analyse(test, family or test.family.name, points, levels, progress)

    return analysed(log) if by is None else [replace(analysed(lot), group=lot.name) for lot in lots_of(log)]
