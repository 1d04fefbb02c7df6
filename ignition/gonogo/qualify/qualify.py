"""A log and its requirements in; a verdict on each out."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import Any

import numpy as np

from ignition.common.cautions import Caution, Warned
from ignition.common.errors import InputError, check_choice, located
from ignition.common.numerics.progress import Progress, no_progress
from ignition.common.options import takes
from ignition.common.units.conversion import decibels
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.procedure import Schedule
from ignition.gonogo.designs.requirement import Requirement, Specification
from ignition.gonogo.fit.fit import Analysis, curve_of
from ignition.gonogo.fit.views import Band
from ignition.gonogo.fitting.families import heavier_tailed
from ignition.gonogo.fitting.shots import Shots
from ignition.gonogo.inference.duds import poor_fit
from ignition.gonogo.inference.preparation import Stated, Test, lots_of, prepare
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.logs.log import Log, Source, as_log
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.typed import aim_of, specification_of, unit_of
from ignition.gonogo.qualify.verdicts import (
    FAILED,
    MET,
    WORST_FIRST,
    Finding,
    by_counts,
    by_curve,
    earned,
    failed_by_count,
)
from ignition.gonogo.simulation.workers import Workers, counter
from ignition.report.result import Result


@dataclass(frozen=True)
class Judgement:
    """The `verdict` on one requirement, with the `limit` on its level that the test supports, or None.

    The `margin` from the limit to the requirement is positive on the good side. `heavier_verdict` is that under the
    heavier-tailed family; an exact verdict assumes no family, and has none. `reason` says what decided, if that was not
    the limit.
    """

    kind: str
    level: float
    reliability: float
    verdict: str
    limit: float | None
    method: str
    confidence_reached: float
    margin: float | None
    margin_db: float | None
    heavier_verdict: str | None
    heavier_confidence_reached: float | None
    reason: str | None

    @property
    def p(self) -> float:
        """The quantile that the requirement is about."""
        return Requirement(self.kind, self.level, self.reliability).p


@dataclass(frozen=True)
class GroupVerdict:
    """The worst `verdict` among the `requirements`, for one lot or condition. A log with none is one unnamed group."""

    group: str | None
    verdict: str
    requirements: tuple[Judgement, ...]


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
    parts: tuple["Qualification", ...] = field(default=(), repr=False)  # each group's own, if there are several
    lot: str | None = field(default=None, repr=False)  # that was asked for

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


def _counted(test: Test, need: Specification, requirement: Requirement) -> Shots | None:
    """The shots of a plain pass count: all at one level, or by a fixed design at the requirements' own levels."""
    shots = test.log.shots
    if test.rule.method == EXACT:
        return shots
    at = {one: np.isclose(shots.levels, one.level, rtol=1e-9, atol=0) for one in need.requirements}
    fixed = all(isinstance(stage, Schedule) for stage in test.reconstruction.procedure or [None])
    in_blocks = np.count_nonzero(np.diff(shots.levels)) == 1
    if not ((fixed or in_blocks) and np.any(list(at.values()), axis=0).all()):
        return None
    return shots.take(at[requirement])


def _findings(test: Test, need: Specification, requirement: Requirement) -> tuple[Finding, Finding | None]:
    """Under the test's own family and, if its curve decides, under the heavier-tailed one."""
    family, shots = test.family, test.log.shots
    counted = _counted(test, need, requirement)
    if (failure := failed_by_count(test, requirement)) and not (counted and len(shots) == len(test.every_shot)):
        return failure, None
    if counted:
        return earned(by_counts(counted, requirement, family.falling, need.confidence), test, requirement), None
    found = earned(by_curve(shots, requirement, family, test.rule, with_limit=True), test, requirement)
    if found.reason or (other := heavier_tailed(family)) is None:
        return found, None
    return found, earned(by_curve(shots, requirement, other, test.rule, with_limit=False), test, requirement)


def _judgement(test: Test, requirement: Requirement, found: Finding, heavier: Finding | None) -> Judgement:
    margin = margin_db = None
    if found.limit is not None:
        good_way = requirement.side * (-1 if test.family.falling else 1)
        margin = good_way * (requirement.level - found.limit) + 0.0
        if (gain := decibels(requirement.level, found.limit, test.log.unit)) is not None:
            margin_db = good_way * gain + 0.0
    return Judgement(
        kind=requirement.kind,
        level=requirement.level,
        reliability=requirement.reliability,
        verdict=found.verdict,
        limit=found.limit,
        method=found.method,
        confidence_reached=found.confidence_reached,
        margin=margin,
        margin_db=margin_db,
        heavier_verdict=heavier.verdict if heavier else None,
        heavier_confidence_reached=heavier.confidence_reached if heavier else None,
        reason=found.reason
        or ("This is a close call: another seed may give another verdict." if found.is_close else None),
    )


def _verdict_warnings(test: Test, requirement: Requirement, found: Finding, heavier: Finding | None) -> list[Caution]:
    warnings = []
    if heavier and heavier.verdict != found.verdict:
        words = (
            f"The {requirement.kind} verdict rests on the {test.family.name} family: under a heavier tail it is "
            f"{heavier.verdict.replace('-', ' ')}. So few shots cannot tell the two apart."
        )
        warnings.append(Caution("family-decides", words, requirement.kind))
    if found.is_close:
        words = f"The {requirement.kind} verdict is a close call, even with 16 times the usual replays."
        warnings.append(Caution("close-call", words, requirement.kind))
    return warnings


def _with_own_warnings(test: Test, need: Specification) -> Test:
    """The test with the warnings that bear on a verdict. A plain pass count needs no curve, and no design."""
    warnings = [*test.warnings, *poor_fit(test.log.shots, test.family)]
    if all(_counted(test, need, one) for one in need.requirements):
        warnings = [one for one in warnings if one.code not in ("design-unknown", "possible-dud", "poor-fit")]
    aims = [aim_of(design) for design in (test.design, *(stage.design for stage in test.log.stages))]
    if (logged := test.log.heading.need) and logged != need:
        words = "This is not the log's own requirement. One that is chosen to suit the results loses its confidence."
        warnings.append(Caution("requirement-changed", words))
    elif any(aim and not set(aim.requirements) <= set(need.requirements) for aim in aims):
        words = "The design aimed at another requirement. One that is chosen to suit the results loses its confidence."
        warnings.append(Caution("requirement-changed", words))
    return replace(test, warnings=tuple(warnings))


def _earlier_verdicts(test: Test) -> dict[int, str]:
    """The verdict that could be seen when each later stage was added, by that stage's index."""
    log, verdicts = test.log, {}
    for index, (before, stage) in enumerate(pairwise(log.stages), 1):
        planned = before.planned or (before.design.shots if isinstance(before.design, Fixed) else math.inf)
        if (need := log.heading.need) and stage.first - before.first >= planned and stage.first < len(log.shots.levels):
            so_far = replace(log, shots=log.shots.take(slice(stage.first)), stages=log.stages[:index])
            so_far = replace(so_far, entries=tuple(entry for entry in log.entries if entry.shot < stage.from_shot))
            earlier = prepare(so_far, test.stated, need.confidence, seed=test.rule.seed, workers=test.rule.workers)
            earlier = _with_own_warnings(earlier, need)
            found = (_findings(earlier, need, one)[0].verdict for one in need.requirements)
            verdicts[index] = min(found, key=WORST_FIRST.index)
    return verdicts


def _with_second_chances(test: Test) -> Test:
    """The test, allowing for each stage that was added after a verdict that was not a pass."""
    verdicts, warnings = _earlier_verdicts(test), []
    for index, verdict in verdicts.items():
        words = (
            f"Stage {index + 1} was added at shot {test.log.stages[index].from_shot}, when the verdict stood at "
            f"{verdict.replace('-', ' ').upper()}."
        )
        surer = "" if verdict == MET else " That is a second chance, so a pass must be surer."
        warnings.append(Caution("stage-added", words + surer))
    chances = sum(verdict != MET for verdict in verdicts.values())
    reconstruction = replace(test.reconstruction, second_chances=chances)
    return replace(test, reconstruction=reconstruction, warnings=(*warnings, *test.warnings))


def _qualification(test: Test, need: Specification, step: Callable[[], None]) -> Qualification:
    log = test.log
    with located(log.name):
        need.check_axis(test.family.log, test.family.falling)
    test = _with_second_chances(_with_own_warnings(test, need))
    judgements, warnings = [], []
    every = test.rule.each(partial(_findings, test, need), need.requirements)
    for requirement, (found, heavier) in zip(need.requirements, every, strict=True):
        judgements.append(_judgement(test, requirement, found, heavier))
        warnings += _verdict_warnings(test, requirement, found, heavier)
        step()
    analysis = curve_of(test)
    if analysis.leading.status == "flat" and any(one.method != EXACT for one in judgements):
        warnings.append(Caution("no-estimate", analysis.leading.explanation or ""))
    verdict = min((one.verdict for one in judgements), key=WORST_FIRST.index)
    other = heavier_tailed(test.family) if any(one.heavier_verdict for one in judgements) else None
    return Qualification(
        name=log.name,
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
    )


def _worst_of(parts: list[Qualification], name: str) -> Qualification:
    """The verdict on several groups. A warning that all of them have is given once."""
    parts = sorted(
        parts,
        key=lambda part: (WORST_FIRST.index(part.verdict), min(one.confidence_reached for one in part.requirements)),
    )
    shared = [one for one in parts[0].warnings if all(one in part.warnings for part in parts)]
    own = [one.about(part.name).only_on(part.name) for part in parts for one in part.warnings if one not in shared]
    return replace(
        parts[0],
        name=name,
        groups=tuple(part.groups[0] for part in parts),
        shots=sum(part.shots for part in parts),
        warnings=(*own, *shared),
        parts=tuple(parts),
    )


def _check_in_range(need: Specification, shots: Shots, unit: str | None, converted: bool) -> None:
    """Refuse a level so far from all those fired that a unit must be wrong. It may have been `converted`."""
    fired = shots.levels[shots.levels != 0]
    if not len(fired) or fired.min() < 0:
        return
    farthest = 300 if converted else 1000
    for one in need.requirements:
        if one.level > 0 and not fired.min() / farthest < one.level < fired.max() * farthest:
            raise InputError(
                f"the {one.kind} level is {one.level:g}{f' {unit}' if unit else ''}, but the levels fired run from "
                f"{fired.min():g} to {fired.max():g}. So far off, a unit is mistaken. Check the "
                "requirement's, and the log's."
            )


def _groups_of(log: Log, lot: str | None) -> list[Log]:
    """The logs to judge, each alone. `lot` keeps the groups that have this name, or this label in one column."""
    if lot is None:
        return lots_of(log) if log.group_columns else [log]
    groups = lots_of(log)
    names = {
        one.name: {one.name, *(str(one.shots.conditions[name][0]) for name in log.group_columns)} for one in groups
    }
    known = {name.casefold(): name for own in names.values() for name in sorted(own)}
    chosen = check_choice("lot", known.get(str(lot).casefold(), str(lot)), known.values())
    return [one for one in groups if chosen in names[one.name]]


@takes(LogOptions)
def qualify(
    shots: Source,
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
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
    **options: Any,
) -> Qualification:
    """Judge go/no-go shots against an all-fire level, a no-fire level, or both.

    What is not given comes from a bench log, or else is a `reliability` of 0.999 at a `confidence` of 0.95. Each lot or
    condition is judged alone, and the verdict is the worst. `by` names their column if its heading does not.

    Parameters
    ----------
    shots : Shots, Log, str, Path or data frame
        The shots, a log, or a table to read them from.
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
    Qualification
        The verdict, "met", "not-shown" or "failed", with the limit and margin of each requirement.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.qualify(ig.Shots([1.2], [1], counts=[2995]), all_fire=1.2)  # 0.999²⁹⁹⁵ is just under 0.05
    <Qualification of 'shots': all-fire met>
    """
    log = as_log(shots, options)
    with located(log.name):
        typed = {"all_fire": all_fire, "no_fire": no_fire, "reliability": reliability, "confidence": confidence}
        need = specification_of(typed, log.unit, base=log.heading.need or aim_of(design or log.design))
        _check_in_range(need, log.shots, log.unit, converted=unit_of(all_fire, no_fire) is not None)
    stated = Stated(family, design, planned, falling)
    tests = [prepare(one, stated, need.confidence, seed=seed, workers=workers) for one in _groups_of(log, lot)]
    step = counter(progress, len(tests) * len(need.requirements))
    parts = [_qualification(test, need, step) for test in tests]
    return replace(_worst_of(parts, log.name) if parts[1:] else parts[0], lot=lot)
