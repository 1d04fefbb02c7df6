"""What one group's shots show of one requirement: by a count where one will do, and otherwise by their curve."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ignition.common.cautions import Caution
from ignition.gonogo.designs.fixed import Fixed
from ignition.gonogo.designs.procedure import Schedule
from ignition.gonogo.designs.requirement import Requirement, Specification
from ignition.gonogo.fitting.families import heavier_tailed, second_family
from ignition.gonogo.fitting.shots import Shots
from ignition.gonogo.inference.duds import poor_fit
from ignition.gonogo.inference.judgement import (
    for_a_harder_pulse,
    under_both,
    verdict_word,
    worst,
)
from ignition.gonogo.inference.preparation import Test, prepare
from ignition.gonogo.inference.pulses import can_refute, why_unsupported
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.inference.verdicts import (
    FAILED,
    MET,
    NOT_SHOWN,
    Finding,
    by_counts,
    by_curve,
    contradicted,
    earned,
    failed_by_count,
)
from ignition.gonogo.logs.typed import aim_of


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


def _at_their_own_pulse(test: Test, need: Specification, requirement: Requirement) -> tuple[Finding, Finding | None]:
    family, shots = test.family, test.log.shots
    counted = _counted(test, need, requirement)
    if (failure := failed_by_count(test, requirement)) and not (counted and len(shots) == len(test.every_shot)):
        return failure, None
    if counted:
        return earned(by_counts(counted, requirement, family.falling, need.confidence), test, requirement), None
    found = earned(by_curve(shots, requirement, family, test.rule, with_limit=True), test, requirement)
    other = second_family(family) if need.both_families else heavier_tailed(family)
    if found.reason or other is None:
        return found, None
    second = earned(by_curve(shots, requirement, other, test.rule, with_limit=need.both_families), test, requirement)
    both = under_both(found, second, requirement, other) if need.both_families else found
    return both, second if heavier_tailed(family) else None


def refutation(test: Test, requirement: Requirement) -> Finding | None:
    """What shots with too easy a pulse still show, if they go wrong all the same."""
    return contradicted(test, requirement) if can_refute(test.log, requirement, test.family.falling) else None


def findings(test: Test, need: Specification, requirement: Requirement) -> tuple[Finding, Finding | None]:
    """The finding and, if a curve decides, that under the heavier-tailed family."""
    if reason := why_unsupported(test.log, requirement, test.family.falling):
        return refutation(test, requirement) or Finding(NOT_SHOWN, 0.0, test.rule.method, reason=reason), None
    found, heavier = _at_their_own_pulse(test, need, requirement)
    if found.verdict == FAILED and not can_refute(test.log, requirement, test.family.falling):
        return for_a_harder_pulse(found), None
    return found, heavier


def with_own_warnings(test: Test, need: Specification) -> Test:
    """The test with the warnings that bear on a verdict. A plain pass count needs no curve, and no design."""
    warnings = [*test.warnings, *poor_fit(test.log.shots, test.family)]
    if all(_counted(test, need, one) for one in need.requirements):
        warnings = [one for one in warnings if one.code not in ("design-unknown", "possible-dud", "poor-fit")]
    asked = {replace(one, pulse=None) for one in need.requirements}
    aims = [aim_of(design) for design in (test.design, *(stage.design for stage in test.log.stages))]
    if (logged := test.log.heading.need) and (logged.requirements, logged.confidence) != (
        need.requirements,
        need.confidence,
    ):
        words = "This is not the log's own requirement. One that is chosen to suit the results loses its confidence."
        warnings.append(Caution("requirement-changed", words))
    elif any(aim and not set(aim.requirements) <= asked for aim in aims):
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
            earlier = with_own_warnings(earlier, need)
            found = (findings(earlier, need, one)[0].verdict for one in need.requirements)
            verdicts[index] = worst(found)
    return verdicts


def with_second_chances(test: Test) -> Test:
    """The test, allowing for each stage that was added after a verdict that was not a pass."""
    verdicts, warnings = _earlier_verdicts(test), []
    for index, verdict in verdicts.items():
        words = (
            f"Stage {index + 1} was added at shot {test.log.stages[index].from_shot}, when the verdict stood at "
            f"{verdict_word(verdict)}."
        )
        surer = "" if verdict == MET else " That is a second chance, so a pass must be surer."
        warnings.append(Caution("stage-added", words + surer))
    chances = sum(verdict != MET for verdict in verdicts.values())
    reconstruction = replace(test.reconstruction, second_chances=test.reconstruction.second_chances + chances)
    return replace(test, reconstruction=reconstruction, warnings=(*warnings, *test.warnings))
