"""Measured values in; their quantiles, and a verdict on each requirement, out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import located
from ignition.common.numerics.progress import Progress
from ignition.gonogo.designs.requirement import Requirement, Specification
from ignition.gonogo.fitting.drift import Sample
from ignition.gonogo.fitting.families import Family, heavier_tailed
from ignition.gonogo.fitting.limits import normal_target
from ignition.gonogo.inference.estimates import Limits, Quantile
from ignition.gonogo.inference.judgement import (
    GroupVerdict,
    Judgement,
    judgement_of,
    leading_requirements,
    severity,
    verdict_warnings,
    warnings_of_groups,
    with_second_family,
    worst,
)
from ignition.gonogo.inference.needs import Asked, need_of_values
from ignition.gonogo.inference.pooling import pooled_log, pooled_note
from ignition.gonogo.inference.preparation import Stated, provenance_of_logs
from ignition.gonogo.inference.pulses import (
    allowing_for_the_pulse,
    if_unsupported,
)
from ignition.gonogo.inference.reading import read_together
from ignition.gonogo.inference.sharing import not_judged, own_requirements
from ignition.gonogo.inference.values import by_count, check_family, check_no_design, same_values_p, sets_warnings
from ignition.gonogo.inference.verdicts import FAILED, MET, NOT_SHOWN, Finding, undone_by
from ignition.gonogo.logs.log import Log, Source
from ignition.gonogo.logs.several import groups_of
from ignition.gonogo.logs.values import read_values, values_batch
from ignition.gonogo.measured.tolerance import Tolerance, tolerance_of
from ignition.gonogo.simulation.workers import counter
from ignition.report.result import Result


@dataclass(frozen=True)
class MeasuredFit:
    """One group's μ and σ, of the natural log for a log family. `p_family` is the p-value of the family's shape."""

    group: str | None
    family: str
    values: int
    censored: int
    mu: float
    sigma: float
    p_family: float
    quantiles: tuple[Quantile, ...]
    log: Log = field(repr=False)
    tolerance: Tolerance = field(repr=False)
    warnings: tuple[Caution, ...] = field(repr=False)
    requirements: tuple[Judgement, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class Measured(Warned, Result):
    """Measured thresholds or times, as `fit` and `qualify` return them for a `measured` column.

    Attributes
    ----------
    name : str
        The name of the table.
    verdict : str or None
        The worst among the `requirements`: "met", "not-shown" or "failed". None for a fit.
    requirements : tuple of Judgement
        The worst group's judgement of each requirement, with its limit and margin.
    groups : tuple of GroupVerdict
        Each lot or condition, judged alone. The worst comes first.
    fits : tuple of MeasuredFit
        Each group's μ, σ, test of the family, and quantiles with their limits.
    confidence : float
        The confidence of each one-sided limit, between 0 and 1.
    family : str
        The family of the values' distribution.
    heavier_family : str or None
        The heavier-tailed family under which a verdict is checked, if there is one.
    unit : str or None
        The unit of the values, if it is known.
    reading : str
        Which columns and units were used, in words.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> import pandas as pd
    >>> times = pd.DataFrame({"time (ms)": [0.61, 0.55, 0.66, 0.58, 0.71, 0.63, 0.59, 0.60, 0.64, 0.57]})
    >>> result = ig.qualify(times, measured="time", at_most="2 ms")
    >>> result.verdict, round(result.requirements[0].limit, 3)  # the mean, and 5.2033 sd
    ('met', 0.861)
    """

    cited = ("seed", "version")

    name: str
    verdict: str | None
    requirements: tuple[Judgement, ...]
    groups: tuple[GroupVerdict, ...]
    fits: tuple[MeasuredFit, ...]
    confidence: float
    family: str
    heavier_family: str | None
    unit: str | None
    reading: str
    warnings: tuple[Caution, ...]
    axis: Family = field(repr=False)
    settings: dict[str, object] = field(repr=False)  # that reproduce it

    def __repr__(self) -> str:
        found = self.verdict or f"μ = {self.fits[0].mu:.6g}, σ = {self.fits[0].sigma:.6g}"
        return f"<Measured values of {self.name!r}: {found}>"


def _shown(family: Family, x: float) -> float | None:
    return float(family.level(x)) if math.isfinite(x) else None


def _quantile(tolerance: Tolerance, family: Family, p: float) -> Quantile:
    z = float(family.law.ppf(p))
    ends = [_shown(family, tolerance.limit(z, side)) for side in ((1, -1) if family.falling else (-1, 1))]
    return Quantile(
        p, _shown(family, tolerance.curve.quantile(z, 0)), {tolerance.method: Limits(*ends)}, tolerance.method
    )


def _fitted(log: Log, family: Family, points: Sequence[float], confidence: float, seed: int) -> MeasuredFit:
    with located(log.name):
        sample = Sample(family.law, values_batch(log.shots, family))
        tolerance = tolerance_of(sample, confidence, seed)
    p_family, doubts = check_family(sample, family, seed)
    return MeasuredFit(
        group=log.group,
        family=family.name,
        values=len(log.shots),
        censored=int(np.count_nonzero(sample.batch.sign)),
        mu=family.shown(tolerance.curve.mu),
        sigma=tolerance.curve.sigma,
        p_family=p_family,
        quantiles=tuple(_quantile(tolerance, family, p) for p in points),
        log=log,
        tolerance=tolerance,
        warnings=(*doubts, *sets_warnings(log), *log.warnings),
    )


def _by_limit(tolerance: Tolerance, family: Family, requirement: Requirement) -> Finding:
    level, z, side = float(family.axis(requirement.level)), float(family.law.ppf(requirement.p)), requirement.side
    limit = tolerance.limit(z, side)
    verdict = MET if side * (level - limit) >= 0 else NOT_SHOWN
    if side * (tolerance.curve.quantile(z, 0) - level) > 0 and side * (tolerance.limit(z, -side) - level) > 0:
        verdict = FAILED
    return Finding(verdict, tolerance.reached(level, z, side), tolerance.method, _shown(family, limit))


def _at_their_own_pulse(fit: MeasuredFit, family: Family, requirement: Requirement, counted: Finding | None) -> Finding:
    """The finding of the limit, unless the values that are `counted`, or a warning, say worse."""
    found = _by_limit(fit.tolerance, family, requirement)
    if counted and counted.verdict == FAILED:
        return counted
    if found.verdict == FAILED:
        return found
    return counted or undone_by(fit.warnings, requirement, found.method) or found


def _findings(
    fit: MeasuredFit, family: Family, need: Specification, requirement: Requirement, seed: int
) -> tuple[Finding, Finding | None]:
    """The finding and, if the limit decides, that under the heavier-tailed family."""
    log, falling = fit.log, family.falling
    counted = by_count(log, requirement, falling, need.confidence)

    def under(other: Family) -> Finding:
        sample = Sample(other.law, fit.tolerance.sample.batch)
        return _by_limit(tolerance_of(sample, need.confidence, seed), other, requirement)

    if unsupported := if_unsupported(counted, log, requirement, falling, fit.tolerance.method):
        return unsupported, None
    found = allowing_for_the_pulse(_at_their_own_pulse(fit, family, requirement, counted), log, requirement, falling)
    return with_second_family(found, family, requirement, need.both_families, under)


def _judged(
    fit: MeasuredFit, family: Family, need: Specification, requirements: Sequence[Requirement], seed: int
) -> MeasuredFit:
    judgements = [
        judgement_of(fit.log, family, one, *_findings(fit, family, need, one, seed), need.stray) for one in requirements
    ]
    kinds = (None, *(one.kind for one in requirements))
    warnings = [warning for one in judgements for warning in verdict_warnings(family, one, is_close=False)]
    warnings += [one for one in fit.warnings if one.claim in kinds]
    return replace(fit, requirements=tuple(judgements), warnings=tuple(warnings))


def _result(
    logs: list[Log], fits: list[MeasuredFit], family: Family, seed: int, settings: dict[str, object]
) -> Measured:
    groups = tuple(
        GroupVerdict(fit.group, worst(one.verdict for one in fit.requirements), fit.requirements)
        for fit in fits
        if fit.requirements
    )
    other = heavier_tailed(family) if any(one.heavier_verdict for fit in fits for one in fit.requirements) else None
    return Measured(
        name=", ".join(log.name for log in logs),
        verdict=groups[0].verdict if groups else None,
        requirements=leading_requirements(groups) if groups else (),
        groups=groups,
        fits=tuple(fits),
        confidence=fits[0].tolerance.confidence,
        family=family.name,
        heavier_family=other.name if other else None,
        unit=logs[0].unit,
        reading=" ".join(log.reading for log in logs),
        warnings=tuple(dict.fromkeys(warnings_of_groups({fit.log.name: fit.warnings for fit in fits}))),
        axis=family,
        settings=settings | {"family": family.name, "falling": family.falling, "seed": seed},
        provenance=provenance_of_logs(logs, seed),
    )


def fit_measured(
    source: Source,
    column: str,
    points: Sequence[float],
    confidence: float,
    stated: Stated,
    seed: int,
    options: Mapping[str, Any],
) -> Measured:
    """The quantiles of each group's values."""
    check_no_design(stated)
    normal_target(confidence)
    log = read_values(source, column, options)
    family = stated.family_for(log)
    fits = [_fitted(one, family, points, confidence, seed) for one in groups_of([log], lot=None)]
    return _result(
        [log], fits, family, seed, {"measured": column, "confidence": confidence, "p": list(points), **options}
    )


def judge_measured(
    sources: Source | Sequence[Source],
    column: str,
    typed: Mapping[str, Any],
    stated: Stated,
    asked: Asked,
    seed: int,
    progress: Progress,
    options: Mapping[str, Any],
) -> Measured:
    """The verdict on each group's values, the worst first."""
    check_no_design(stated)
    logs = read_together(sources, typed, options, pulse=asked.pulse, measured=column)
    family = stated.family_for(logs[0])
    need, requirements = need_of_values(logs[0], typed, family)
    groups = groups_of(logs, asked.lot)
    if asked.pool and groups[1:]:
        note = pooled_note(groups, same_values_p([one.shots for one in groups]))
        warnings = dict.fromkeys(one for log in logs for one in log.warnings)
        groups = [replace(pooled_log(groups, "pooled"), warnings=(note, *warnings))]
    step, fits, notes = counter(progress, len(groups)), [], []
    for log in groups:
        counted = partial(by_count, log, falling=family.falling, confidence=need.confidence)
        if own := own_requirements(log, requirements, groups, family.falling, counted):
            fits.append(_judged(_fitted(log, family, (), need.confidence, seed), family, need, own, seed))
        else:
            notes.append(not_judged(log))
        step()
    fits.sort(key=lambda fit: severity(fit.requirements))
    result = _result(logs, fits, family, seed, {"measured": column, **typed, **vars(asked), **options})
    return replace(result, warnings=(*result.warnings, *notes))
