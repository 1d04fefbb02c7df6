"""Logs and their requirements in; a verdict on each out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, overload

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import located
from ignition.common.numerics.progress import Progress, no_progress
from ignition.common.options import taken_from, takes
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.requirement import Requirement, Specification
from ignition.gonogo.fit.fit import Analysis, curve_of
from ignition.gonogo.fit.views import Band
from ignition.gonogo.fitting.families import heavier_tailed
from ignition.gonogo.inference.findings import findings, with_own_warnings
from ignition.gonogo.inference.judgement import (
    GroupVerdict,
    Judgement,
    judgement_of,
    leading_requirements,
    severity,
    verdict_warnings,
    warnings_of_groups,
    worst,
)
from ignition.gonogo.inference.needs import (
    Asked,
    check_alike,
    check_not_measured,
    need_for,
)
from ignition.gonogo.inference.pooling import pooled
from ignition.gonogo.inference.preparation import Stated, Test, prepare, provenance_of
from ignition.gonogo.inference.reading import read_together
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.inference.second_chances import with_second_chances
from ignition.gonogo.inference.sharing import not_judged, own_requirements
from ignition.gonogo.inference.verdicts import (
    FAILED,
    contradicted,
)
from ignition.gonogo.logs.log import Source
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.several import groups_of
from ignition.gonogo.measured.measured import Measured, judge_measured
from ignition.gonogo.simulation.workers import Workers, counter
from ignition.report.result import Result


@dataclass(frozen=True)
class Qualification(Warned, Result):
    """The verdict on a lot, as `qualify` returns it. Levels are in the log's unit.

    Attributes
    ----------
    name : str
        The name of the case or the log.
    verdict : str
        The worst among the `requirements`: "met", "not-shown" or "failed".
    requirements : tuple of Judgement
        The judgement of each requirement, with its limit and margin.
    groups : tuple of GroupVerdict
        Each lot or condition, judged alone. The worst comes first.
    confidence : float
        The confidence of each one-sided limit, between 0 and 1.
    family : str
        The family of the fitted curve.
    heavier_family : str or None
        The heavier-tailed family under which the verdict is checked, if there is one.
    shots : int
        The number of shots.
    unit : str or None
        The unit of the levels, if it is known.
    design : Design or None
        The rule that chose the levels, if it is known.
    group : str or None
        The worst group, to which `verdict` and `requirements` belong.
    reading : str
        Which columns and units were used, in words.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.qualify(ig.Shots([1.2], [1], counts=[100]), all_fire=1.2).verdict  # 0.999¹⁰⁰ is far above 0.05
    'not-shown'
    """

    cited = ("seed", "version")

    name: str
    verdict: str
    requirements: tuple[Judgement, ...]
    groups: tuple[GroupVerdict, ...]
    confidence: float
    family: str
    heavier_family: str | None
    shots: int
    unit: str | None
    design: Design | None
    group: str | None
    reading: str
    warnings: tuple[Caution, ...]
    analysis: Analysis = field(repr=False)
    need: Specification = field(repr=False)
    parts: tuple["Qualification", ...] = field(default=(), repr=False)  # each group's own, if there are several
    asked: dict[str, object] = field(default_factory=dict, repr=False)  # the options that chose and joined its groups

    @cached_property
    def band(self) -> Band:
        """The limits at any quantile, which pass through those that decided the verdicts."""
        by_curve = [
            one
            for one in self.requirements
            if one.method != EXACT and not one.reason and (one.limit is not None or one.verdict != FAILED)
        ]
        return Band(self.analysis.estimator, {(one.p, 1 if one.p > 0.5 else -1): one.limit for one in by_curve})

    def __repr__(self) -> str:
        return (
            f"<Qualification of {self.name!r}: {', '.join(f'{one.kind} {one.verdict}' for one in self.requirements)}>"
        )


def _qualification(
    test: Test, need: Specification, requirements: Sequence[Requirement], step: Callable[[], None]
) -> Qualification:
    log = test.log
    with located(log.name):
        need.check_axis(test.family.log, test.family.falling)
    test = with_own_warnings(test, need)
    judgements, warnings = [], []
    every = test.rule.each(partial(findings, test, need), requirements)
    for requirement, (found, heavier) in zip(requirements, every, strict=True):
        judgements.append(judgement_of(log, test.family, requirement, found, heavier, need.stray))
        warnings += verdict_warnings(test.family, judgements[-1], found.is_close)
        step()
    analysis = curve_of(test)
    if analysis.leading.status in ("flat", "one-outcome") and any(one.method != EXACT for one in judgements):
        warnings.append(Caution("no-estimate", getattr(analysis.leading.explanation, "template", "")))
    verdict = worst(one.verdict for one in judgements)
    other = heavier_tailed(test.family) if any(one.heavier_verdict for one in judgements) else None
    return Qualification(
        name=log.group or log.name,
        verdict=verdict,
        requirements=tuple(judgements),
        groups=(GroupVerdict(log.group, verdict, tuple(judgements)),),
        confidence=need.confidence,
        family=test.family.name,
        heavier_family=other.name if other else None,
        shots=len(log.shots),
        unit=log.unit,
        design=test.design,
        group=log.group,
        reading=log.reading,
        warnings=(*warnings, *test.warnings),
        provenance=analysis.provenance,
        analysis=analysis,
        need=need,
    )


def _worst_of(parts: list[Qualification], name: str) -> Qualification:
    """The verdict on several groups."""
    reading = " ".join(dict.fromkeys(part.reading for part in parts))
    parts = sorted(parts, key=lambda part: severity(part.requirements))
    groups = tuple(part.groups[0] for part in parts)
    return replace(
        parts[0],
        name=name,
        requirements=leading_requirements(groups),
        groups=groups,
        shots=sum(part.shots for part in parts),
        reading=reading,
        warnings=warnings_of_groups({part.analysis.name: part.warnings for part in parts}),
        parts=tuple(parts),
    )


def _judged(tests: list[Test], needs: list[Specification], name: str, progress: Progress) -> Qualification:
    groups = [test.log for test in tests]
    jobs = []
    for test, need in zip(tests, needs, strict=True):
        own = own_requirements(test.log, need.requirements, groups, test.family.falling, partial(contradicted, test))
        jobs.append((test, need, own))
    step = counter(progress, sum(len(own) for *_, own in jobs))
    parts = [_qualification(test, need, own, step) for test, need, own in jobs if own]
    result = _worst_of(parts, name) if tests[1:] else parts[0]
    notes = [not_judged(test.log) for test, _, own in jobs if not own]
    return replace(result, warnings=(*result.warnings, *notes), provenance=provenance_of(tests))


@overload
def qualify(shots: Source | Sequence[Source], *, measured: None = None, **options: Any) -> Qualification: ...
@overload
def qualify(shots: Source | Sequence[Source], *, measured: str, **options: Any) -> Measured: ...
@takes(Specification, LogOptions)
def qualify(
    shots: Source | Sequence[Source],
    *,
    all_fire: float | str | None = None,
    no_fire: float | str | None = None,
    reliability: float | None = None,
    confidence: float | None = None,
    design: Design | None = None,
    planned: int | None = None,
    family: str | None = None,
    falling: bool = False,
    lot: str | None = None,
    pool: bool = False,
    pulse: str | None = None,
    measured: str | None = None,
    at_most: float | str | None = None,
    at_least: float | str | None = None,
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
    **options: Any,
) -> Qualification | Measured:
    """Judge go/no-go shots against an all-fire level, a no-fire level, or both.

    What is not given comes from a bench log, or else is a `reliability` of 0.999 at a `confidence` of 0.95. Each lot or
    condition is judged alone, and the verdict is the worst. `by` names their column if its heading does not.

    Parameters
    ----------
    shots : Shots, Log, str, Path or data frame, or a list of them
        The shots, a log, or a table to read them from. Each of several is a group.
    all_fire : float or str, optional
        The level at which items must fire: a number in the unit of the levels, or text with its own, such as "1.2 A".
    no_fire : float or str, optional
        The level at which items must not fire, given likewise.
    reliability : float, optional
        The share of items that must fire at `all_fire`, and must not at `no_fire`.
    confidence : float, optional
        The confidence of each one-sided limit, between 0 and 1.
    design : Design, optional
        The rule that chose the levels. Limits are narrowest when it is known.
    planned : int, optional
        The number of shots that was fixed before the test began. Knowing it narrows the limits.
    family : str, optional
        The shape of the response curve: "normal", "lognormal", "logistic", "loglogistic" or "weibull". The default is
        normal, or lognormal for a design on a log scale.
    falling : bool, default False
        Whether a higher level gives fewer gos, as a wider gap does.
    lot : str, optional
        The one lot to judge, in a table of several.
    pool : bool, default False
        Whether to judge the groups as one lot. That is refused if they differ.
    pulse : str, optional
        How long each level was applied, such as "2 ms", if the log does not say.
    measured : str, optional
        The column of measured thresholds or function times, if the table holds those. The result is then `Measured`.
    at_most : float or str, optional
        What nearly all the measured values must not exceed, such as "2 ms".
    at_least : float or str, optional
        What they must not fall below.
    seed : int, default 0
        The seed of the random numbers. The same seed gives the same result.
    workers : int or concurrent.futures.Executor, optional
        A thread count, or an executor. It does not change the result.
    progress : callable, optional
        Called as ``progress(done, total)`` while the work goes on.
    **options
        The rest of the requirement, and how to read the table where it leaves a doubt; see Other Parameters.

    Returns
    -------
    Qualification
        The verdict, "met", "not-shown" or "failed", with the limit and margin of each requirement.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.qualify(ig.Shots([1.2], [1], counts=[2995]), all_fire=1.2)  # 0.999²⁹⁹⁵ is just under 0.05
    <Qualification of 'shots': all-fire met>
    """
    typed = {"all_fire": all_fire, "no_fire": no_fire, "reliability": reliability, "confidence": confidence}
    typed |= taken_from(options, Specification) | {"at_most": at_most, "at_least": at_least}
    stated, asked = Stated(family, design, planned, falling), Asked(lot, pool, pulse)
    if measured is not None:
        return judge_measured(shots, measured, typed, stated, asked, seed, progress, options)
    check_not_measured(typed)
    logs = read_together(shots, typed, options, pulse=pulse)
    name = ", ".join(log.name for log in logs)
    groups = groups_of(logs, lot)
    needs = [need_for(one, typed, design) for one in groups]
    check_alike(needs, wholly=pool)
    tests = [prepare(one, stated, needs[0].confidence, seed=seed, workers=workers) for one in groups]
    tests = [with_second_chances(test) for test in tests]
    if pool and tests[1:]:
        tests, needs = [pooled(tests, name, needs[0])], needs[:1]
    return replace(_judged(tests, needs, name, progress), asked=vars(asked))
