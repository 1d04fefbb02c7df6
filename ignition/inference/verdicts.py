"""The verdict on one requirement under one family: is the best curve that only just fails it ruled out?"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, ndtr

from ignition.designs.requirement import Requirement
from ignition.fitting.families import Family
from ignition.fitting.likelihood import fit_batch
from ignition.fitting.limits import normal_target
from ignition.fitting.paths import candidate_at, quantile_path
from ignition.fitting.shots import Shots, as_batch
from ignition.inference.rule import Rule

MET, NOT_SHOWN, FAILED = "met", "not-shown", "failed"


@dataclass(frozen=True)
class Finding:
    """A `verdict`, the confidence that the requirement is met, and the limit on its level, if that was asked for."""

    verdict: str
    confidence_reached: float
    limit: float | None = None


def by_counts(shots: Shots, requirement: Requirement, falling: bool, confidence: float) -> Finding:
    """Judge shots at one level by the binomial. They meet it from a level no easier, and fail it from none harder."""
    tested = float(shots.levels[0])
    passes = float(shots.counts[shots.outcomes == (requirement.side > 0)].sum())
    failures = len(shots) - passes
    easier = requirement.side * (tested - requirement.level) * (-1 if falling else 1)
    if math.isclose(tested, requirement.level, rel_tol=1e-9):
        easier, tested = 0, requirement.level
    shown = float(betainc(failures + 1, passes, 1 - requirement.reliability)) if passes else 0.0
    refuted = float(betainc(passes + 1, failures, requirement.reliability)) if failures else 0.0
    reached = shown if easier <= 0 else 0.0
    verdict = MET if reached >= confidence else FAILED if easier >= 0 and refuted >= confidence else NOT_SHOWN
    return Finding(verdict, reached, limit=tested if shown >= confidence else None)


def by_curve(shots: Shots, requirement: Requirement, family: Family, rule: Rule, with_limit: bool) -> Finding:
    """Judge shots by the family's curve. The search for the limit starts from the verdict, so the two agree."""
    fits, side = fit_batch(family.law, as_batch(shots, family)), requirement.side
    z, level = float(family.law.ppf(requirement.p)), float(family.axis(requirement.level))
    candidate, target = candidate_at(fits, level, z), normal_target(rule.confidence)
    score = rule.score(family, candidate, side)
    verdict = MET if score >= target else NOT_SHOWN
    if side * candidate.root < 0 and rule.score(family, candidate, -side) >= target:
        verdict = FAILED
    if not with_limit:
        return Finding(verdict, float(ndtr(score)))
    limit = rule.limit(family, quantile_path(fits, z, side), known=(side * candidate.root, score)).value
    beyond = side * (limit - level) > 0
    if beyond == (verdict == MET):  # they differ only by rounding, or where the root jumps at this very level
        limit = level if verdict == MET else float(np.nextafter(level, side * math.inf))
    shown = requirement.level if limit == level else float(family.level(limit))
    return Finding(verdict, float(ndtr(score)), limit=shown if math.isfinite(limit) else None)
