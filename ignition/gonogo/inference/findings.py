"""What one group's shots show of one requirement: by a count where one will do, and otherwise by their curve."""

from dataclasses import replace

import numpy as np

from ignition.common.cautions import Caution
from ignition.gonogo.designs.procedure import Schedule
from ignition.gonogo.designs.requirement import Requirement, Specification
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.shots import Shots
from ignition.gonogo.inference.duds import poor_fit
from ignition.gonogo.inference.judgement import with_second_family
from ignition.gonogo.inference.preparation import Test
from ignition.gonogo.inference.pulses import allowing_for_the_pulse, if_unsupported
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.inference.verdicts import (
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


def _at_their_own_pulse(test: Test, need: Specification, requirement: Requirement) -> Finding:
    counted = _counted(test, need, requirement)
    is_only_a_count = counted and len(test.log.shots) == len(test.every_shot)
    if not is_only_a_count and (failure := failed_by_count(test, requirement)):
        return failure
    if counted:
        return earned(by_counts(counted, requirement, test.family.falling, need.confidence), test, requirement)
    return earned(by_curve(test.log.shots, requirement, test.family, test.rule, with_limit=True), test, requirement)


def findings(test: Test, need: Specification, requirement: Requirement) -> tuple[Finding, Finding | None]:
    """The finding and, if a curve decides, that under the heavier-tailed family."""
    log, falling = test.log, test.family.falling

    def under(other: Family) -> Finding:
        found = by_curve(log.shots, requirement, other, test.rule, with_limit=need.both_families)
        return earned(found, test, requirement)

    if unsupported := if_unsupported(contradicted(test, requirement), log, requirement, falling, test.rule.method):
        return unsupported, None
    found = allowing_for_the_pulse(_at_their_own_pulse(test, need, requirement), log, requirement, falling)
    return with_second_family(found, test.family, requirement, need.both_families, under)


def changed_requirement(test: Test, need: Specification) -> list[Caution]:
    """A warning if the requirement is not the one that the test was run for."""
    logged = test.log.heading.need
    asked = {replace(one, pulse=None) for one in need.requirements}
    aims = [aim_of(design) for design in (test.design, *(stage.design for stage in test.log.stages))]
    if logged and (logged.requirements, logged.confidence) != (need.requirements, need.confidence):
        change = "This is not the log's own requirement."
    elif any(aim and not set(aim.requirements) <= asked for aim in aims):
        change = "The design aimed at another requirement."
    else:
        return []
    return [Caution("requirement-changed", f"{change} One that is chosen to suit the results loses its confidence.")]


def with_own_warnings(test: Test, need: Specification) -> Test:
    """The test with the warnings that bear on a verdict. A plain pass count needs no curve, and no design."""
    warnings = [*test.warnings, *poor_fit(test.log.shots, test.family)]
    if all(_counted(test, need, one) for one in need.requirements):
        warnings = [one for one in warnings if one.code not in ("design-unknown", "possible-dud", "poor-fit")]
    return replace(test, warnings=(*warnings, *changed_requirement(test, need)))
