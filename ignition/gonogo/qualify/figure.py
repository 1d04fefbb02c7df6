"""What the figure of shots shows of a qualification."""

from dataclasses import replace

import numpy as np

from ignition.gonogo.fit import figure
from ignition.gonogo.fit.figure import Claim, ShotView, claim_of
from ignition.gonogo.fitting.binomial import lower_limit, upper_limit
from ignition.gonogo.fitting.shots import by_level
from ignition.gonogo.inference.judgement import Judgement
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.inference.verdicts import FAILED
from ignition.gonogo.qualify.qualify import Qualification
from ignition.report.drawing import chosen


def _required(result: Qualification, one: Judgement) -> Claim:
    """A requirement, with the limit that decided it."""
    if one.method == EXACT:
        levels, total, gos = by_level(result.analysis.log.shots)
        nearest = np.abs(levels - one.level).argmin()
        from_below = (one.p > 0.5) != (one.verdict == FAILED)
        chance = (lower_limit if from_below else upper_limit)(gos[nearest], total[nearest], result.confidence)
        if 0 < chance < 1:
            return Claim(one.p, float(levels[nearest]), one.level, chance)
    return claim_of(one.p, one.limit, result.analysis.falling, one.level)


def shot_view(result: Qualification, test: str | None = None) -> ShotView:
    """The shots and the curve of the worst group, or of the one named, with each requirement."""
    if test is not None or result.parts:
        groups = {one.name: one for one in result.parts or [result]}
        result = groups[chosen("group", test, groups)]
    claims = [_required(result, one) for one in result.requirements]
    return replace(figure.shot_view(result.analysis), claims=claims, band=lambda: result.band)
