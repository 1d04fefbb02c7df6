"""A requirement along a trend: its verdict at each condition tested, and the range over which it is met."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from scipy.optimize import brentq

from ignition.common.cautions import Caution, why_undone
from ignition.gonogo.designs.requirement import Requirement
from ignition.gonogo.inference.judgement import for_a_harder_pulse, under_both
from ignition.gonogo.inference.pulses import can_refute, why_unsupported
from ignition.gonogo.inference.verdicts import FAILED, NOT_SHOWN, WORST_FIRST, Finding
from ignition.gonogo.trend.band import Band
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
        falling, found = limiter.study.family.falling, []
        for group in groups:
            if counted := group.contradiction(requirement, falling, limiter.confidence):
                found.append(counted if can_refute(group.log, requirement, falling) else for_a_harder_pulse(counted))
            if reason := why_unsupported(group.log, requirement, falling):
                found.append(Finding(NOT_SHOWN, 0.0, limiter.method, reason=reason))
        if not all(limiter.study.is_well_inside(group.condition) for group in groups):
            reason = "Too few items were tested this far out to show that the line still holds."
            found.append(Finding(NOT_SHOWN, 0.0, limiter.method, reason=reason))
        if undone := why_undone(warnings, requirement.kind):
            found.append(Finding(NOT_SHOWN, 0.0, limiter.method, reason=f"No pass is possible, because {undone}."))
        return min(found, key=lambda one: WORST_FIRST.index(one.verdict), default=None)

    def finding(self, c: float, groups: Sequence[Group], warnings: Sequence[Caution]) -> Finding:
        """The verdict at one condition, at which these groups were tested."""
        if veto := self.veto(groups, warnings):
            return veto
        found, *others = (band.finding(self.requirement.level, c) for band in self.bands)
        family = self.bands[-1].limiter.study.family
        found = under_both(found, others[0], self.requirement, family) if others else found
        refutes = all(can_refute(group.log, self.requirement, family.falling) for group in groups)
        return for_a_harder_pulse(found) if found.verdict == FAILED and not refutes else found


def met_range(study: Study, claims: Sequence[Claim], vetoed: set[float]) -> tuple[float, float] | None:
    """The longest range of conditions, within those tested, over which every claim is shown.

    It stops at the last condition tested before one that is `vetoed`.
    """
    scale = study.scale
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
