"""What a trend shows at each condition that was tested."""

from dataclasses import dataclass

from ignition.common.cautions import Caution, why_undone
from ignition.gonogo.designs.requirement import Specification
from ignition.gonogo.inference.judgement import Judgement, judgement_of
from ignition.gonogo.trend.judging import Claim
from ignition.gonogo.trend.study import Study


@dataclass(frozen=True)
class FarQuantile:
    """The level that fires the share `p`, and its limit on the side away from the median, if one is shown."""

    p: float
    estimate: float
    limit: float | None


@dataclass(frozen=True)
class TrendPoint:
    """What the line shows at one `condition` that was tested, with so many `items`."""

    condition: float
    items: int
    median: float
    quantiles: tuple[FarQuantile, ...]
    requirements: tuple[Judgement, ...]


def point_at(
    study: Study, condition: float, claims: list[Claim], need: Specification | None, warnings: list[Caution]
) -> TrendPoint:
    """The limits at one condition and, if there is a `need`, the verdicts."""
    family, curve, c = study.family, study.sample.curve, float(study.scale.c(condition))
    groups = [one for one in study.groups if one.condition == condition]

    def level(p: float) -> float:
        return float(family.level(curve.quantile(float(family.law.ppf(p)), c)))

    quantiles, judgements = [], []
    for claim in claims:
        requirement = claim.requirement
        if need:
            found = claim.finding(c, groups, warnings)
            judgements.append(judgement_of(groups[0].log, family, requirement, found, None, need.stray))
            limit = found.limit
        else:
            limit = None if why_undone(warnings, requirement.kind) else claim.limit(c)
        quantiles.append(FarQuantile(requirement.p, level(requirement.p), limit))
    items = sum(len(one.log.shots) for one in groups)
    return TrendPoint(condition, items, level(0.5), tuple(quantiles), tuple(judgements))
