"""A verdict as a result holds it, and how the verdicts of families and of groups are combined."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ignition.common.cautions import Caution
from ignition.common.units.conversion import decibels
from ignition.gonogo.designs.requirement import NO_FIRE, Requirement
from ignition.gonogo.fitting.families import Family, heavier_tailed, second_family
from ignition.gonogo.inference.pulses import tested_pulse, tested_temperature
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.inference.verdicts import MET, NOT_SHOWN, WORST_FIRST, Finding
from ignition.gonogo.logs.log import Log

CLOSE_CALLS = tuple(  # near a failure, and near a pass
    f"This is a close call between {other} and NOT SHOWN: other random numbers in the simulation may tip it."
    for other in ("FAILED", "MET")
)


@dataclass(frozen=True)
class Judgement:
    """The `verdict` on one requirement, with the `limit` on its level that the test supports, or None.

    The `margin` from the limit to the requirement is positive on the good side. `heavier_verdict` is that under the
    heavier-tailed family; an exact verdict assumes no family, and has none. `reason` says what decided, if that was not
    the limit. `pulse` is the required one, and `stray_margin_db` runs from the stray level to the limit.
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
    pulse: str | None = None
    tested_pulse: str | None = None
    tested_temperature: str | None = None
    stray_margin_db: float | None = None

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


def verdict_word(verdict: str) -> str:
    """A verdict as it is printed."""
    return verdict.replace("-", " ").upper()


def worst(verdicts: Iterable[str]) -> str:
    """The worst of some verdicts."""
    return min(verdicts, key=WORST_FIRST.index)


def severity(judgements: Sequence[Judgement]) -> tuple[int, float]:
    """What groups are sorted by, to put the worst first."""
    return WORST_FIRST.index(worst(one.verdict for one in judgements)), min(
        one.confidence_reached for one in judgements
    )


def leading_requirements(groups: Sequence[GroupVerdict]) -> tuple[Judgement, ...]:
    """The first group's judgements, with the worst of any kind that it was not judged on."""
    kinds: dict[str, Judgement] = {one.kind: one for one in groups[0].requirements}
    for one in sorted((one for group in groups for one in group.requirements), key=lambda one: severity([one])):
        kinds.setdefault(one.kind, one)
    return tuple(sorted(kinds.values(), key=lambda one: -one.p))


def warnings_of_groups(by_group: dict[str, Sequence[Caution]]) -> tuple[Caution, ...]:
    """Each group's warnings under its name. One that all of them have is given once."""
    shared = [one for one in next(iter(by_group.values())) if all(one in own for own in by_group.values())]
    own = [one.about(name).only_on(name) for name, all_own in by_group.items() for one in all_own if one not in shared]
    return (*own, *shared)


def under_both(found: Finding, second: Finding, requirement: Requirement, other: Family) -> Finding:
    """A finding that must hold under the `other` family too: the worse limit, and the lower confidence."""
    limits = [one.limit for one in (found, second) if one.limit is not None]
    worse = max if (requirement.side > 0) != other.falling else min
    limit = worse(limits) if len(limits) == 2 else None
    reached = min(found.confidence_reached, second.confidence_reached)
    both = replace(found, limit=limit, confidence_reached=reached, is_close=found.is_close or second.is_close)
    if found.verdict != MET or second.verdict == MET:
        return both
    reason = second.reason or f"Both families are required, and as {other.name} it is {verdict_word(second.verdict)}."
    return replace(both, verdict=NOT_SHOWN, reason=reason)


def with_second_family(
    found: Finding, family: Family, requirement: Requirement, both_families: bool, under: Callable[[Family], Finding]
) -> tuple[Finding, Finding | None]:
    """A finding, under both families if that is required; and that under the heavier-tailed one, if a curve decides."""
    heavier = heavier_tailed(family)
    other = second_family(family) if both_families else heavier
    if found.reason or found.method == EXACT or other is None:
        return found, None
    second = under(other)
    return under_both(found, second, requirement, other) if both_families else found, second if heavier else None


def judgement_of(
    log: Log, family: Family, requirement: Requirement, found: Finding, heavier: Finding | None, stray: float | None
) -> Judgement:
    """A finding with its margins, and with the conditions that it holds for."""
    margin = margin_db = above_stray = None
    if found.limit is not None:
        good_way = requirement.side * (-1 if family.falling else 1)
        margin = good_way * (requirement.level - found.limit) + 0.0
        if (gain := decibels(requirement.level, found.limit, log.unit)) is not None:
            margin_db = good_way * gain + 0.0
        if stray is not None and requirement.kind == NO_FIRE:
            above_stray = decibels(found.limit, stray, log.unit)
    close_call = CLOSE_CALLS[found.confidence_reached > 0.5] if found.is_close else None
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
        reason=found.reason or close_call,
        pulse=requirement.pulse,
        tested_pulse=tested_pulse(log),
        tested_temperature=tested_temperature(log),
        stray_margin_db=above_stray,
    )


def verdict_warnings(family: Family, one: Judgement, is_close: bool) -> list[Caution]:
    """Warn if the family, or the seed, decides a verdict."""
    warnings = []
    if one.heavier_verdict and one.heavier_verdict != one.verdict:
        words = (
            f"The {one.kind} verdict rests on the {family.name} family. If extreme items are commoner (a heavier "
            f"tail), it is {one.heavier_verdict.replace('-', ' ')}. So few items cannot tell the two apart."
        )
        warnings.append(Caution("family-decides", words, one.kind))
    if is_close:
        words = f"The {one.kind} verdict is a close call, even with 16 times the usual number of simulated tests."
        warnings.append(Caution("close-call", words, one.kind))
    return warnings
