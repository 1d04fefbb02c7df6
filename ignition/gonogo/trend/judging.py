"""A requirement along a trend: its verdict at each condition tested, and the range over which it is met."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
from scipy.optimize import brentq

from ignition.common.cautions import Caution
from ignition.gonogo.designs.requirement import Requirement, Specification
from ignition.gonogo.fitting.families import second_family
from ignition.gonogo.inference.judgement import under_both
from ignition.gonogo.inference.pulses import allowing_for_the_pulse, if_unsupported
from ignition.gonogo.inference.verdicts import WORST_FIRST, Finding, not_shown, undone_by
from ignition.gonogo.trend.band import Band, Limiter
from ignition.gonogo.trend.study import Group, Study

_GRID = 21  # places at which the range is first sought


@dataclass(frozen=True)
class Claim:
    """A requirement, with its limit under each family that must show it."""

    requirement: Requirement
    bands: tuple[Band, ...]

    def room(self, c: float) -> float:
        """Zero or more where the curves show the requirement."""
        return min(band.room(self.requirement.level, c) for band in self.bands) - 1

    def limit(self, c: float) -> float | None:
        """The worse of the families' limits."""
        limits = [limit for band in self.bands if (limit := band.limit(c)) is not None]
        is_upper = (self.requirement.side > 0) != self.bands[0].limiter.study.family.falling
        return (max if is_upper else min)(limits) if len(limits) == len(self.bands) else None

    def veto(self, groups: Sequence[Group], warnings: Sequence[Caution]) -> Finding | None:
        """What keeps these groups from a pass, whatever the curve says."""
        limiter, requirement = self.bands[0].limiter, self.requirement
        falling, method = limiter.study.family.falling, limiter.method
        found = []
        for group in groups:
            counted = group.contradiction(requirement, falling, limiter.confidence)
            if unsupported := if_unsupported(counted, group.log, requirement, falling, method):
                found.append(unsupported)
            elif counted:
                found.append(allowing_for_the_pulse(counted, group.log, requirement, falling))
        if not all(limiter.study.is_well_inside(group.condition) for group in groups):
            found.append(not_shown(method, "Too few items were tested this far out to show that the line still holds."))
        if undone := undone_by(warnings, requirement, method):
            found.append(undone)
        return min(found, key=lambda one: WORST_FIRST.index(one.verdict), default=None)

    def finding(self, c: float, groups: Sequence[Group], warnings: Sequence[Caution]) -> Finding:
        """The verdict at one condition, at which these groups were tested."""
        if veto := self.veto(groups, warnings):
            return veto
        found, *others = (band.finding(self.requirement.level, c) for band in self.bands)
        family = self.bands[-1].limiter.study.family
        found = under_both(found, others[0], self.requirement, family) if others else found
        for group in groups:
            found = allowing_for_the_pulse(found, group.log, self.requirement, family.falling)
        return found


def claims_of(
    limiter: Limiter, need: Specification, requirements: Sequence[Requirement], step: Callable[[], None]
) -> list[Claim]:
    """Each requirement with its limits."""
    limiters = [limiter]
    if need.both_families:
        limiters.append(replace(limiter, study=limiter.study.under(second_family(limiter.study.family))))
    return [Claim(one, tuple(own.band(one.p, one.side, step) for own in limiters)) for one in requirements]


def met_range(study: Study, claims: Sequence[Claim], warnings: Sequence[Caution]) -> tuple[float, float] | None:
    """The longest range of conditions, within those tested, over which every claim is shown.

    It stops at the last condition tested before one that has a veto.
    """
    scale = study.scale
    vetoed = {one.condition for one in study.groups for claim in claims if claim.veto([one], warnings)}
    tested = {float(scale.c(one.condition)): one.condition for one in study.groups}
    knots = sorted(tested)
    is_vetoed = [float(tested[c] in vetoed) for c in knots]

    def room(c: float) -> float:
        return min(claim.room(c) for claim in claims)

    def is_barred(c: float) -> bool:
        return bool(np.interp(c, knots, is_vetoed) > 0)

    places = sorted({*knots, *np.linspace(knots[0], knots[-1], _GRID).tolist()})
    is_met = [not is_barred(c) and room(c) >= 0 for c in places]
    runs = [list(run) for met, run in groupby(range(len(places)), key=is_met.__getitem__) if met]
    if not runs:
        return None
    run = max(runs, key=lambda run: places[run[-1]] - places[run[0]])

    def end(inside: int, outside: int) -> float:
        c = places[inside]
        if 0 <= outside < len(places) and not is_barred(places[outside]):
            c = brentq(room, c, places[outside], xtol=1e-7)
        return tested.get(c, scale.condition(c))

    return end(run[0], run[0] - 1), end(run[-1], run[-1] + 1)


def crossing(study: Study, claims: Sequence[Claim]) -> float | None:
    """The first condition above those tested at which the fitted line misses a requirement that it meets there."""
    curve, places = study.sample.curve, []
    for claim in claims:
        one = claim.requirement
        gap = float(study.family.axis(one.level)) - curve.quantile(claim.bands[0].z, 1)
        if one.side * gap <= 0:
            return None
        places += [1 + gap / curve.beta] if one.side * curve.beta > 0 else []
    return study.scale.condition(min(places)) if places else None
