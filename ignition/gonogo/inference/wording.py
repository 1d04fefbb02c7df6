"""A verdict in words, the same for shots and for measured values."""

from collections.abc import Iterable, Mapping, Sequence

from ignition.common.cautions import Caution, conditions
from ignition.common.numerics.arrays import Floats
from ignition.common.tables.cells import temperature_unit_in
from ignition.common.units.conversion import decibels, is_decibels, is_logarithmic
from ignition.common.units.measures import TEMPERATURE
from ignition.gonogo.designs.requirement import ALL_FIRE, AT_LEAST, AT_MOST, NO_FIRE
from ignition.gonogo.inference.judgement import CLOSE_CALLS, GroupVerdict, Judgement, verdict_word
from ignition.gonogo.inference.verdicts import FAILED, MET, NOT_SHOWN
from ignition.report.blocks import Answers, Block, Text
from ignition.report.numbers import level_words, outward, percent, rounded, share_down

_NO_MARGIN = "No margin is shown."
_ROOM_FOR_A_NAME = 24  # characters, with the count
_PHRASES = {  # what is claimed of the share, what denies it, and what the share does
    ALL_FIRE: ("at least", "Fewer than", "fire at"),
    NO_FIRE: ("at most", "More than", "fire at"),
    AT_MOST: ("at least", "Fewer than", "are at most"),
    AT_LEAST: ("at most", "More than", "are under"),
}


def is_useful(level: float, levels: Floats, unit: str | None) -> bool:
    """Whether a level means anything, beside the `levels` tested. A negative current does not, nor −170 °C."""
    if name := temperature_unit_in(f"({unit})"):
        kelvins = TEMPERATURE.unit(name).to_si([level, levels.min()])
        return bool(kelvins[0] > min(TEMPERATURE.usual[0], kelvins[1] / 2))
    return bool(level > 0 or levels.min() < 0 or is_logarithmic(unit or ""))


def shown_limit(
    limit: float | None, levels: Floats, unit: str | None, upward: bool, judged: Judgement | None = None
) -> float | None:
    """A limit rounded to its safe side, though never past a requirement that it meets. None if it is of no use."""
    is_asked_for = judged is not None and judged.level <= 0
    if limit is None or not (is_asked_for or is_useful(limit, levels, unit)):
        return None
    return outward(limit, levels, upward, within=judged.level if judged and judged.verdict == MET else None)


def _margin_words(limit: float, required: float, unit: str | None) -> str:
    """The margin is that of the limit as it is printed, so that the two agree, and it is never rounded up."""
    if limit == required:
        return _NO_MARGIN
    if is_decibels(unit or ""):
        return f"Margin {rounded(abs(required - limit), 3, upward=False):g} dB."
    words = f"Margin {level_words(rounded(abs(required - limit), 3, upward=False), unit)}"
    if (gain := decibels(required, limit, unit)) is not None:
        words += f" ({rounded(abs(gain), 2, upward=False):g} dB)"
    return f"{words}."


def requirement_words(one: Judgement, unit: str | None) -> str:
    """A requirement, as it heads its verdict."""
    name = one.kind.capitalize() if one.kind in (ALL_FIRE, NO_FIRE) else one.kind.capitalize().replace("-", " ")
    pulse = f" {'within' if one.kind == ALL_FIRE else 'for'} {one.pulse}" if one.pulse else ""
    return f"{name} {level_words(one.level, unit)}{pulse}"


def _tested_words(one: Judgement) -> list[str]:
    parts = [
        one.tested_pulse and f"with a pulse of {one.tested_pulse}",
        one.tested_temperature and f"at {one.tested_temperature}",
    ]
    return [f"Tested {' '.join(filter(None, parts))}."] if any(parts) else []


def _stray_words(one: Judgement, limit: float | None, unit: str | None) -> list[str]:
    if one.stray_margin_db is None or limit is None or one.limit is None:
        return []
    gain = one.stray_margin_db + (decibels(limit, one.limit, unit) or 0)  # of the limit as it is printed
    return [f"The margin shown over the stray level is {rounded(gain, 3, upward=False):g} dB."]


def verdict_row(one: Judgement, limit: float | None, unit: str | None, families: Sequence[str | None]) -> list[str]:
    """A requirement, its verdict, and what was shown or what else decided. `limit` is as it is to be printed."""
    required, share = level_words(one.level, unit), percent(round(one.p, 14))
    claim, denial, verb = _PHRASES[one.kind]
    shown = "" if limit is None else f"{share} {verb} {level_words(limit, unit)}"
    instead = f"Shown only: {claim} {shown}." if shown else f"No useful {one.kind} level is shown."
    by_limit = one.reason in (None, *CLOSE_CALLS)
    if one.verdict == MET and limit is not None:
        lines = [f"{claim.capitalize()} {shown}.", _margin_words(limit, one.level, unit)]
    elif one.verdict == FAILED:
        lines = [f"{denial} {share} {verb} {required}.", *([instead] if by_limit else [])]
    else:
        lines = [f"The confidence reached is {share_down(one.confidence_reached)}.", instead] if by_limit else []
    if one.verdict == MET and one.heavier_verdict not in (None, MET):
        lines[0] += f" Only for a {families[0]} curve, not a {families[1]} one."
    lines += [one.reason] if one.reason else []
    if stray := _stray_words(one, limit if one.verdict == MET or by_limit else None, unit):
        lines = [*(line for line in lines if line != _NO_MARGIN), *stray]
    return [requirement_words(one, unit), verdict_word(one.verdict), "\n".join([*lines, *_tested_words(one)])]


def required_line(reliability: float, confidence: float, both_families: bool) -> Text:
    """How surely each requirement must be shown."""
    both = ", under both families" if both_families else ""
    return Text(f"Required: {percent(reliability)} reliability, with {percent(confidence)} confidence{both}.")


def of_groups(
    verdict: str, groups: Mapping[str, tuple[int, list[list[str]]]], counted: str, most: int | None
) -> list[Block]:
    """The verdicts of the first `most` groups. Each has its count and its rows, and the worst is first.

    They make one table, unless a name would leave the verdicts no room. Then each stands above its own, and fewer fit.
    """
    which = "every group meets it" if verdict == MET else f"the worst group is {next(iter(groups))}"
    blocks: list[Block] = [
        Text(f"{verdict_word(verdict)}: {which}. Each is judged alone, on the {counted} in brackets.", "answer")
    ]
    shown = [(f"{name} ({count:,})", rows) for name, (count, rows) in groups.items()][:most]
    if max(len(name) for name, _ in shown) <= _ROOM_FOR_A_NAME:
        blocks.append(
            Answers([["" if index else name, *row] for name, rows in shown for index, row in enumerate(rows)])
        )
    else:
        shown = shown[: most and 2 * most // 3]
        blocks += [block for name, rows in shown for block in (Text(f"{name}:"), Answers(rows))]
    if rest := len(groups) - len(shown):
        blocks.append(Text(f"The {rest} others, none worse, follow." if rest > 1 else "One other, no worse, follows."))
    return blocks


def condition_of(groups: Iterable[tuple[Sequence[Judgement], Sequence[Caution]]]) -> str | None:
    """What the passes depend on, from each group's warnings, but for what the verdicts' own lines say."""
    bearing = [
        warning
        for judgements, warnings in groups
        for one in judgements
        for warning in warnings
        if one.verdict == MET and warning.claim in (None, one.kind)
    ]
    return conditions(one for one in bearing if one.code not in ("family-decides", "close-call"))


def closing_lines(groups: Sequence[GroupVerdict], condition: str | None) -> list[Block]:
    """The condition of a pass, and what NOT SHOWN means."""
    subject = "The pass" if all(group.verdict == MET for group in groups) else "Each MET above"
    blocks: list[Block] = [Text(f"{subject} holds only if {condition}.", "answer")] if condition else []
    if any(one.verdict == NOT_SHOWN for group in groups for one in group.requirements):
        blocks.append(Text("NOT SHOWN is neither a pass nor a failure: these shots do not decide it."))
    return blocks


def title_words(groups: Sequence[GroupVerdict], families: Sequence[str | None], condition: str | None) -> str:
    """The verdict as it heads a report, with all that a pass depends on."""
    if groups[0].verdict != MET:
        return verdict_word(groups[0].verdict)
    differs = any(one.heavier_verdict not in (None, MET) for group in groups for one in group.requirements)
    proviso = f" for a {families[0]} curve, but not for a {families[1]} one" if differs else ""
    return verdict_word(MET) + proviso + (", on a condition" if condition else "")


def groups_on_a_page(requirements: Sequence[Judgement]) -> int:
    """How many groups' verdicts fit on a report's first page."""
    return 6 // len(requirements)
