"""The verdict on one requirement. A curve extrapolates, and may never overrule what was seen."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import betainc, ndtr

from ignition.common.cautions import Caution, why_undone
from ignition.gonogo.designs.requirement import ALL_FIRE, Requirement
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.likelihood import fit_batch, pooled_likelihood
from ignition.gonogo.fitting.limits import normal_target
from ignition.gonogo.fitting.paths import candidate_at, quantile_path
from ignition.gonogo.fitting.shots import Shots, as_batch
from ignition.gonogo.inference.preparation import Test
from ignition.gonogo.inference.rule import EXACT, Rule
from ignition.report.numbers import p_words

MET, NOT_SHOWN, FAILED = "met", "not-shown", "failed"
WORST_FIRST = (FAILED, NOT_SHOWN, MET)


@dataclass(frozen=True)
class Finding:
    """A `verdict`, the confidence that the requirement is met, and the limit on its level, if that was asked for.

    `reason` says what decided, if that was not the limit.
    """

    verdict: str
    confidence_reached: float
    method: str
    limit: float | None = None
    reason: str | None = None
    is_close: bool = False


def not_shown(method: str, reason: str) -> Finding:
    """A finding with no pass and no limit."""
    return Finding(NOT_SHOWN, 0.0, method, reason=reason)


def undone_by(warnings: Iterable[Caution], requirement: Requirement, method: str) -> Finding | None:
    """NOT SHOWN, if a warning leaves no pass possible."""
    why = why_undone(warnings, requirement.kind)
    return not_shown(method, f"No pass is possible, because {why}.") if why else None


@dataclass(frozen=True)
class Count:
    """Shots that went the way a requirement asks, and shots that did not."""

    passes: float
    failures: float

    @classmethod
    def of(cls, shots: Shots, requirement: Requirement) -> "Count":
        """Count all these shots."""
        passes = float(shots.counts[shots.outcomes == (requirement.kind == ALL_FIRE)].sum())
        return cls(passes, len(shots) - passes)

    def confidence_met(self, reliability: float) -> float:
        """The confidence with which the count shows a reliability."""
        return float(betainc(self.failures + 1, self.passes, 1 - reliability)) if self.passes else 0.0

    def exceeds(self, reliability: float) -> bool:
        """Whether the failures are a larger share than a reliability allows."""
        return self.failures > (1 - reliability) * (self.passes + self.failures) * (1 + 1e-9)

    def p_value(self, reliability: float) -> float:
        """The chance of so many failures or more, in a lot that has just this reliability."""
        return float(betainc(self.failures, self.passes + 1, 1 - reliability)) if self.failures else 1.0

    def failure(self, reliability: float, confidence: float, words: str) -> Finding | None:
        """FAILED, if the failures rule out a reliability. The `words` state the count."""
        if (p := self.p_value(reliability)) > 1 - confidence:
            return None
        return Finding(FAILED, self.confidence_met(reliability), EXACT, reason=f"{words} ({p_words(p, digits=3)}).")

    def excess(self, reliability: float, method: str, words: str) -> Finding | None:
        """NOT SHOWN, if the failures are a larger share than a reliability allows."""
        return not_shown(method, f"{words}: a larger share than is allowed.") if self.exceeds(reliability) else None


def _easier_by(levels: np.ndarray, requirement: Requirement, falling: bool) -> np.ndarray:
    """How far each level lies beyond the required one, on the side where the requirement is easier to meet."""
    distance = requirement.side * (levels - requirement.level) * (-1 if falling else 1)
    return np.where(np.isclose(levels, requirement.level, rtol=1e-9, atol=0), 0, distance)


def by_counts(shots: Shots, requirement: Requirement, falling: bool, confidence: float) -> Finding:
    """Judge shots at one level by the binomial. They meet it from a level no easier, and fail it from none harder."""
    count = Count.of(shots, requirement)
    easier = float(_easier_by(shots.levels[:1], requirement, falling)[0])
    tested = float(shots.levels[0]) if easier else requirement.level
    shown = count.confidence_met(requirement.reliability)
    reached = shown if easier <= 0 else 0.0
    is_refuted = easier >= 0 and count.p_value(requirement.reliability) <= 1 - confidence
    verdict = MET if reached >= confidence else FAILED if is_refuted else NOT_SHOWN
    return Finding(verdict, reached, EXACT, limit=tested if shown >= confidence else None)


def by_curve(shots: Shots, requirement: Requirement, family: Family, rule: Rule, with_limit: bool) -> Finding:
    """Judge shots by the family's curve. The search for the limit starts from the verdict, so the two agree."""
    fits, side = fit_batch(family.law, as_batch(shots, family)), requirement.side
    z, level = float(family.law.ppf(requirement.p)), float(family.axis(requirement.level))
    candidate, target = candidate_at(fits, level, z), normal_target(rule.confidence)
    score, is_close = rule.settled_score(family, candidate, side)
    verdict = MET if score >= target else NOT_SHOWN
    if side * candidate.root < 0:
        against, is_close = rule.settled_score(family, candidate, -side)
        verdict = FAILED if against >= target else verdict
    found = Finding(verdict, float(ndtr(score)), rule.method, is_close=is_close)
    if not with_limit:
        return found
    limit = rule.limit(family, quantile_path(fits, z, side), known=(side * candidate.root, score)).value
    beyond = side * (limit - level) > 0
    if beyond == (verdict == MET):  # they differ only by rounding, or where the root jumps at this very level
        limit = level if verdict == MET else float(np.nextafter(level, side * math.inf))
    shown = requirement.level if limit == level else float(family.level(limit))
    return replace(found, limit=shown if math.isfinite(limit) else None)


def count_beyond(test: Test, requirement: Requirement) -> Count:
    """The shots at the required level or at an easier one, controls included."""
    shots = test.every_shot
    return Count.of(shots.take(_easier_by(shots.levels, requirement, test.family.falling) >= 0), requirement)


def count_words(test: Test, requirement: Requirement, count: Count, beyond: bool = True) -> str:
    """The failures among the shots at the required level or, with `beyond`, at an easier one too."""
    way = "above" if (requirement.kind == ALL_FIRE) != test.family.falling else "below"
    level = f"{requirement.level:.12g} {test.log.unit or ''}".strip()
    outcome = "did not fire" if requirement.kind == ALL_FIRE else "fired"
    where = f"at or {way} {level}" if beyond else f"at {level}"
    return f"{count.failures:,.0f} of the {count.passes + count.failures:,.0f} shots {where} {outcome}"


def failed_by_count(test: Test, requirement: Requirement) -> Finding | None:
    """FAILED, if too many shots went the wrong way at the required level or beyond, whatever any curve says.

    Those at the level itself are counted alone too, since successes far beyond it must not dilute them.
    """
    shots = test.every_shot
    at_the_level = Count.of(shots.take(_easier_by(shots.levels, requirement, test.family.falling) == 0), requirement)
    for count, beyond in ((count_beyond(test, requirement), True), (at_the_level, False)):
        words = count_words(test, requirement, count, beyond)
        if failure := count.failure(requirement.reliability, test.rule.confidence, words):
            return failure
    return None


def _exceeded(test: Test, requirement: Requirement) -> Finding | None:
    count = count_beyond(test, requirement)
    return count.excess(requirement.reliability, test.rule.method, count_words(test, requirement, count))


def contradicted(test: Test, requirement: Requirement) -> Finding | None:
    """FAILED or NOT SHOWN, if the shots at the required level or beyond go wrong more often than is allowed."""
    return failed_by_count(test, requirement) or _exceeded(test, requirement)


def risk_factor(off_plan: float, second_chances: int = 0) -> float:
    """What the risk of a false pass is multiplied by, in a test that could have stopped as soon as it looked good."""
    return min(1 + 12 * off_plan + second_chances, 5)


def _rests_on_a_flat_curve(test: Test, requirement: Requirement) -> bool:
    """Whether the shots show no rise with the level, and their count alone does not show the requirement either."""
    fits = fit_batch(test.family.law, as_batch(test.log.shots, test.family))
    gain = fits.log_likelihood - pooled_likelihood(fits.summary.gos, fits.summary.misses)
    if math.sqrt(2 * max(float(gain[0]), 0)) > normal_target(test.rule.confidence):
        return False
    shots = test.log.shots
    easier = _easier_by(shots.levels, requirement, test.family.falling)
    harder = Count.of(shots.take(easier < 0), requirement)
    passes = Count.of(shots.take(easier <= 0), requirement).passes
    failures = harder.failures + count_beyond(test, requirement).failures
    return Count(passes, failures).confidence_met(requirement.reliability) < test.rule.confidence


def _veto(found: Finding, test: Test, requirement: Requirement) -> Finding | None:
    """What keeps a finding from a pass: the shots themselves, or a warning."""
    is_by_curve = found.method != EXACT
    if is_by_curve and (excess := _exceeded(test, requirement)):
        return excess
    if undone := undone_by(test.warnings, requirement, found.method):
        return undone
    if is_by_curve and found.verdict == MET and _rests_on_a_flat_curve(test, requirement):
        return not_shown(
            found.method, "The shots show no change with the level, so no curve can carry them to this one."
        )
    return None


def _allowing_for_the_stop(found: Finding, test: Test, requirement: Requirement) -> Finding:
    """A pass must be surer if the test did not end as planned."""
    # A count with no failure would have passed at its earliest, too, so stopping cannot have helped it.
    is_flawless = found.method == EXACT and not Count.of(test.log.shots, requirement).failures
    factor = risk_factor(test.reconstruction.off_plan, test.reconstruction.second_chances)
    if found.verdict != MET or is_flawless or factor == 1:
        return found
    reached = max(1 - factor * (1 - found.confidence_reached), 0)
    if reached >= test.rule.confidence:
        return replace(found, confidence_reached=reached)
    reason = "The test did not end as it was planned to, and the pass is too narrow to allow for that."
    return Finding(NOT_SHOWN, reached, found.method, reason=reason)


def earned(found: Finding, test: Test, requirement: Requirement) -> Finding:
    """A finding, less any pass and any limit that the shots themselves, or a warning, contradict."""
    if veto := _veto(found, test, requirement):
        return replace(found, limit=None) if found.verdict == FAILED else veto
    return _allowing_for_the_stop(found, test, requirement)
