"""A log and its requirements in; a verdict on each out."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from ignition.cautions import Caution, Warned
from ignition.designs.base import Design
from ignition.designs.procedure import Schedule
from ignition.designs.requirement import Need, Requirement
from ignition.errors import InputError, check_choice, located
from ignition.files.logs.log import Source, as_log
from ignition.fitting.families import heavier_tailed
from ignition.fitting.shots import Shots
from ignition.inference.fit import Analysis, analyse
from ignition.inference.needs import aim_of, need_of
from ignition.inference.preparation import LOTS_DIFFER, Stated, Test, lots_of, prepare
from ignition.inference.rule import EXACT
from ignition.inference.verdicts import FAILED, MET, NOT_SHOWN, by_counts, by_curve
from ignition.inference.views import Band
from ignition.numerics.progress import Progress, no_progress
from ignition.shown import Shown
from ignition.simulation.workers import Workers, counter
from ignition.units.conversion import decibels
from ignition.version import __version__


@dataclass(frozen=True)
class Judgement:
    """The `verdict` on one requirement, with the `limit` on its level that the test supports, or None.

    The `margin` from the limit to the requirement is positive on the good side. `heavier_verdict` is that under the
    heavier-tailed family; an exact verdict assumes no family, and has none.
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

    @property
    def p(self) -> float:
        """The quantile that the requirement is about."""
        return Requirement(self.kind, self.level, self.reliability).p


@dataclass(frozen=True)
class Qualification(Warned, Shown):
    """The worst `verdict` among the `requirements`: "met", "not-shown" or "failed". Levels are in the log's unit."""

    name: str
    verdict: str
    requirements: tuple[Judgement, ...]
    confidence: float
    family: str
    heavier_family: str | None
    shots: int
    unit: str | None
    design: Design | None
    group: str | None
    reading: str
    warnings: tuple[Caution, ...]
    seed: int
    version: str
    analysis: Analysis = field(repr=False)

    @property
    def paths(self) -> list[Path]:
        """The log's file, if it has one, which a report may not replace."""
        return self.analysis.paths

    @cached_property
    def band(self) -> Band:
        """The limits at any quantile, which pass through those that decided the verdicts."""
        by_curve = [one for one in self.requirements if one.method != EXACT]
        return Band(self.analysis.estimator, {(one.p, 1 if one.p > 0.5 else -1): one.limit for one in by_curve})

    def __repr__(self) -> str:
        return (
            f"<Qualification of {self.name!r}: {', '.join(f'{one.kind} {one.verdict}' for one in self.requirements)}>"
        )


def _counted(test: Test, need: Need, requirement: Requirement) -> Shots | None:
    """The shots of a plain pass count: all at one level, or by a fixed design at the requirements' own levels."""
    shots = test.log.shots
    if test.rule.method == EXACT:
        return shots
    at = {one: np.isclose(shots.levels, one.level, rtol=1e-9, atol=0) for one in need.requirements}
    fixed = all(isinstance(stage, Schedule) for stage in test.conduct.procedure or [None])
    in_blocks = np.count_nonzero(np.diff(shots.levels)) == 1
    if not ((fixed or in_blocks) and np.any(list(at.values()), axis=0).all()):
        return None
    return Shots(shots.levels, shots.outcomes, shots.counts * at[requirement])


def _judge(test: Test, need: Need, requirement: Requirement) -> Judgement:
    family, shots = test.family, test.log.shots
    heavier = None
    if counted := _counted(test, need, requirement):
        found = by_counts(counted, requirement, family.falling, need.confidence)
    else:
        found = by_curve(shots, requirement, family, test.rule, with_limit=True)
        if other := heavier_tailed(family):
            heavier = by_curve(shots, requirement, other, test.rule, with_limit=False)
    margin = margin_db = None
    if found.limit is not None:
        good_way = requirement.side * (-1 if family.falling else 1)
        margin = good_way * (requirement.level - found.limit) + 0.0
        if (gain := decibels(requirement.level, found.limit, test.log.unit)) is not None:
            margin_db = good_way * gain + 0.0
    return Judgement(
        kind=requirement.kind,
        level=requirement.level,
        reliability=requirement.reliability,
        verdict=found.verdict,
        limit=found.limit,
        method=EXACT if counted else test.rule.method,
        confidence_reached=found.confidence_reached,
        margin=margin,
        margin_db=margin_db,
        heavier_verdict=heavier.verdict if heavier else None,
        heavier_confidence_reached=heavier.confidence_reached if heavier else None,
    )


def _warnings(test: Test, need: Need, analysis: Analysis, judgements: list[Judgement]) -> list[Caution]:
    exact = all(one.method == EXACT for one in judgements)
    idle = ("log-families-left-out", "dixon-mood-invalid", "ladder-rungs", *["design-unknown"] * exact)
    warnings = [one for one in analysis.warnings if one.code not in idle]
    if not exact and analysis.fits[0].status == "flat":
        warnings.insert(0, Caution("no-estimate", analysis.fits[0].explanation or ""))
    if (logged := test.log.heading.need) and logged != need:
        words = "This is not the log's own requirement. One that is chosen to suit the results loses its confidence."
        warnings.append(Caution("requirement-changed", words))
    for one in judgements:
        if one.heavier_verdict not in (None, one.verdict):
            words = (
                f"The {one.kind} verdict rests on the {test.family.name} family: under a heavier tail it is "
                f"{one.heavier_verdict.replace('-', ' ')}. So few shots cannot tell the two apart."
            )
            warnings.insert(0, Caution("family-decides", words))
    return warnings


def _qualification(test: Test, need: Need, progress: Progress) -> Qualification:
    log = test.log
    with located(log.name):
        need.check_axis(test.family.log, test.family.falling)
        if differing := [warning for warning in test.warnings if warning.code == LOTS_DIFFER]:
            raise InputError(
                f"there is no verdict on these lots pooled. {differing[0].partition(' Take')[0]} Qualify each alone: "
                f'add --lot "{next(iter(log.lots))}", and so on.'
            )
    judgements, step = [], counter(progress, len(need.requirements))
    for judgement in test.rule.each(partial(_judge, test, need), need.requirements):
        judgements.append(judgement)
        step()
    analysis = analyse(replace(test, rule=replace(test.rule, procedure=None)), test.family.name, [], [], no_progress)
    verdicts = {one.verdict for one in judgements}
    heavier = heavier_tailed(test.family) if any(one.heavier_verdict for one in judgements) else None
    return Qualification(
        name=log.name,
        verdict=next(verdict for verdict in (FAILED, NOT_SHOWN, MET) if verdict in verdicts),
        requirements=tuple(judgements),
        confidence=need.confidence,
        family=test.family.name,
        heavier_family=heavier.name if heavier else None,
        shots=len(log.shots),
        unit=log.unit,
        design=test.design,
        group=None,
        reading=log.reading,
        warnings=tuple(_warnings(test, need, analysis, judgements)),
        seed=test.rule.seed,
        version=__version__,
        analysis=replace(analysis, test=test),
    )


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
    by: str | None = None,
    seed: int = 0,
    workers: Workers = None,
    progress: Progress = no_progress,
) -> Qualification:
    """Judge shots, a log or a log's file against an `all_fire` level, a `no_fire` level, or both.

    A level is a number in the log's unit, or text with its own. What is not given comes from a bench log, or else is
    a `reliability` of 0.999 at a `confidence` of 0.95. Lots that differ are refused: choose one with `lot`, and name
    their column with `by` if its heading does not. The other options are those of `fit`.

    >>> qualify(Shots([1.2], [1], counts=[2995]), all_fire=1.2)
    <Qualification of 'shots': all-fire met>
    """
    log = as_log(shots, by)
    if lot is not None or by is not None:
        lots = {one.name: one for one in lots_of(log)}
        if lot is None:
            raise InputError(f"{log.name}: a verdict is on one lot. Choose with --lot: {', '.join(lots)}.")
        log = lots[check_choice("lot", lot, lots)]
    with located(log.name):
        need = need_of(
            all_fire,
            no_fire,
            reliability,
            confidence,
            unit=log.unit,
            base=log.heading.need or aim_of(design or log.design),
        )
    test = prepare(log, Stated(family, design, planned, falling), need.confidence, seed=seed, workers=workers)
    return replace(_qualification(test, need, progress), group=lot)
