"""A qualification, in words: the verdicts first."""

from dataclasses import replace
from functools import partial

from ignition.common.cautions import conditions
from ignition.common.units.conversion import decibels, is_decibels
from ignition.gonogo.designs.requirement import ALL_FIRE, Specification
from ignition.gonogo.fit import text as fit
from ignition.gonogo.fitting.binomial import shots_without_failure
from ignition.gonogo.fitting.shots import by_level
from ignition.gonogo.inference import sections as lab
from ignition.gonogo.inference.audit import trail_summary
from ignition.gonogo.inference.commands import command, log_settings, specification_settings
from ignition.gonogo.inference.preparation import Test
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.qualify.qualify import Judgement, Qualification
from ignition.gonogo.qualify.verdicts import FAILED, MET, NOT_SHOWN
from ignition.report.blocks import Answers, Block, Bullets, Chart, Table, Text, first_warnings, section
from ignition.report.numbers import NONE, level_words, number, outward, percent, rounded, share_down, with_unit


def verdict_word(verdict: str) -> str:
    """A verdict as it is printed."""
    return verdict.replace("-", " ").upper()


def _shown_limit(result: Qualification, one: Judgement) -> float | None:
    """The limit, rounded to its safe side. None if there is none of any use."""
    if one.limit is None or (one.level > 0 and not fit.is_useful(result.analysis, one.limit)):
        return None
    upward = (one.kind == ALL_FIRE) != result.analysis.falling
    return outward(
        one.limit, result.analysis.log.shots.levels, upward, within=one.level if one.verdict == MET else None
    )


def _margin_words(limit: float, required: float, unit: str | None) -> str:
    """The margin is that of the limit as it is printed, so that the two agree, and it is never rounded up."""
    if limit == required:
        return "No margin is shown."
    if is_decibels(unit or ""):
        return f"Margin {rounded(abs(required - limit), 3, upward=False):g} dB."
    words = f"Margin {level_words(rounded(abs(required - limit), 3, upward=False), unit)}"
    if (gain := decibels(required, limit, unit)) is not None:
        words += f" ({rounded(abs(gain), 2, upward=False):g} dB)"
    return f"{words}."


def verdict_row(result: Qualification, one: Judgement) -> list[str]:
    """A requirement, its verdict, and the lines that say what was shown, or what else decided."""
    required, share = level_words(one.level, result.unit), percent(round(one.p, 14))
    claim, denial = ("at least", "Fewer than") if one.kind == ALL_FIRE else ("at most", "More than")
    limit = _shown_limit(result, one)
    shown = "" if limit is None else f"{share} fire at {level_words(limit, result.unit)}"
    instead = f"Shown only: {claim} {shown}." if shown else f"No useful {one.kind} level is shown."
    if one.verdict == MET and limit is not None:
        lines = [f"{claim.capitalize()} {shown}.", _margin_words(limit, one.level, result.unit)]
    elif one.verdict == FAILED:
        lines = [f"{denial} {share} fire at {required}.", *([] if one.reason else [instead])]
    else:
        lines = [] if one.reason else [f"The confidence reached is {share_down(one.confidence_reached)}.", instead]
    if one.verdict == MET and one.heavier_verdict not in (None, MET):
        heavier = verdict_word(one.heavier_verdict or "")
        lines[0] += f" Only as {result.family}: as {result.heavier_family} it is {heavier}."
    if one.reason:
        lines.append(one.reason)
    return [f"{one.kind.capitalize()} {required}", verdict_word(one.verdict), "\n".join(lines)]


def _differing(result: Qualification) -> list[Judgement]:
    """The requirements whose verdict is another under the heavier-tailed family."""
    return [one for one in result.requirements if one.heavier_verdict not in (None, one.verdict)]


def _by_curve(result: Qualification) -> bool:
    return any(one.method != EXACT for one in result.requirements)


def _is_a_pass_count(result: Qualification) -> bool:
    return not _by_curve(result) and len(set(result.analysis.log.shots.levels.tolist())) <= 2


def _as_judged(result: Qualification) -> Test:
    """The test, under the exact rule if pass counts decided every verdict, since then no family is assumed."""
    test = result.analysis.test
    return test if _by_curve(result) else replace(test, rule=replace(test.rule, method=EXACT))


def _counts(result: Qualification) -> list[Block]:
    """What a plain pass count was, and how long one must be."""
    if not _is_a_pass_count(result):
        return []
    counts = zip(*by_level(result.analysis.log.shots), strict=True)
    fired = ", and ".join(f"{gos:,.0f} of {total:,.0f} at {level_words(x, result.unit)}" for x, total, gos in counts)
    fewest = shots_without_failure(result.requirements[0].reliability, result.confidence)
    return [Text(f"Fired: {fired}. A pass count needs {fewest:,} shots with no failure.")]


def _of_one(result: Qualification) -> list[Block]:
    blocks: list[Block] = [Answers([verdict_row(result, one) for one in result.requirements]), *_counts(result)]
    heavier = f"the heavier-tailed {result.heavier_family} family"
    if differing := _differing(result):
        listed = ", and ".join(f"{one.kind} is {verdict_word(one.heavier_verdict or '')}" for one in differing)
        blocks.append(Text(f"Under {heavier}, {listed}.", "answer"))
    elif result.heavier_family:
        subject = "verdicts are" if result.requirements[1:] else "verdict is"
        blocks.append(Text(f"The {subject} the same under {heavier}."))
    return blocks


def _of_groups(result: Qualification, most: int | None) -> list[Block]:
    """Every group's verdicts in one table, the worst on top."""
    rows = [
        [f"{part.name} ({part.shots:,})" if one is part.requirements[0] else "", *verdict_row(part, one)]
        for part in result.parts[:most]
        for one in part.requirements
    ]
    worst = "every group meets it" if result.verdict == MET else f"the worst group is {result.group}"
    words = f"{verdict_word(result.verdict)}: {worst}. Each is judged alone, on the shots in brackets."
    rest = len(result.parts) - len(result.parts[:most])
    return [Text(words, "answer"), Answers(rows), *([Text(f"The {rest} others, none worse, follow.")] if rest else [])]


def _condition(result: Qualification) -> str | None:
    """What the passes depend on, but for what their own lines say."""
    bearing = [
        warning
        for part in result.parts or [result]
        for one in part.requirements
        for warning in part.warnings
        if one.verdict == MET and warning.claim in (None, one.kind)
    ]
    return conditions(one for one in bearing if one.code not in ("family-decides", "close-call"))


def _verdicts(result: Qualification, most: int | None = None) -> list[Block]:
    reliability, confidence = percent(result.requirements[0].reliability), percent(result.confidence)
    blocks: list[Block] = [Text(f"Required: {reliability} reliability, with {confidence} confidence.")]
    blocks += _of_groups(result, most) if result.parts else _of_one(result)
    if condition := _condition(result):
        blocks.append(Text(f"The pass holds only if {condition}.", "answer"))
    blocks += trail_summary(part.analysis.log for part in result.parts or [result])
    if any(one.verdict == NOT_SHOWN for group in result.groups for one in group.requirements):
        blocks.append(Text("NOT SHOWN is neither a pass nor a failure: these shots do not decide it."))
    return blocks


def answer(result: Qualification) -> list[Block]:
    """Tell the verdicts in a few lines."""
    in_groups = f"{result.name}: {result.shots:,} shots in {len(result.parts)} groups"
    heading = Text(in_groups if result.parts else lab.heading_line(_as_judged(result)), "title")
    return [heading, *_verdicts(result), *([Text(result.reading, "note")] if result.reading else [])]


def _rules(result: Qualification) -> list[str]:
    rule = (
        f"A requirement is MET if the shots rule out, with {percent(result.confidence)} confidence, that the lot "
        "misses it. It is FAILED if they rule out that the lot meets it, and otherwise it is NOT SHOWN."
    )
    methods = dict.fromkeys(one.method for group in result.groups for one in group.requirements)
    return [rule, *(lab.METHODS[method] for method in methods)]


def _figures(result: Qualification) -> list[Block]:
    rows = [
        [
            one.kind,
            one.method,
            number(_shown_limit(result, one), 12, "none"),
            share_down(one.confidence_reached),
            NONE if one.heavier_confidence_reached is None else share_down(one.heavier_confidence_reached),
        ]
        for one in result.requirements
    ]
    headings = ["Requirement", "Method", with_unit("Limit", result.unit), "Confidence reached"]
    headings += [f"Under {result.heavier_family}"] if result.heavier_family else []
    table = Table(headings, [row[: len(headings)] for row in rows], labels=2)
    return [Text("The verdicts in figures", "heading"), table]


def details(result: Qualification) -> list[Block]:
    """Tell the confidence reached under each family, the rule, and the fit."""
    if result.parts:
        return [block for part in result.parts for block in (*answer(part)[:1], *details(part))]
    curve = fit.details(result.analysis, result.band) if _by_curve(result) else []
    return [*_figures(result), Bullets(_rules(result)), *curve]


def _chart(result: Qualification) -> Chart:
    from ignition.gonogo.fit.figure import plot_response

    caption = "The shots, each requirement, and the limits that decided it."
    if _by_curve(result) and result.analysis.leading.status == "no-overlap":
        caption += " The gos and no-gos do not overlap, so no one curve fits best. The limits allow for that."
    return Chart(
        [partial(plot_response, result)], f"{result.group}: {caption}" if result.group else caption, height=3.0
    )


def _evidence(result: Qualification) -> list[Block]:
    """How one group was fired, its shots, and its figures."""
    test, analysis = _as_judged(result), result.analysis
    curve = [*fit.details(analysis, result.band), *fit.detail_charts(analysis)] if _by_curve(result) else []
    return [*lab.procedure(test, result.warnings), *lab.every_shot(test), *_figures(result), *curve]


def _title(result: Qualification) -> str:
    differing = [part for part in result.parts or [result] if _differing(part)]
    proviso = f" as {result.family}, but not as {differing[0].heavier_family}" if differing else ""
    proviso += ", on a condition" if _condition(result) else ""
    return verdict_word(result.verdict) + (proviso if result.verdict == MET else "")


def report(result: Qualification) -> list[Block]:
    """Tell a qualification as a test report, whose first page stands alone."""
    tests = [_as_judged(part) for part in result.parts or [result]]
    levels = {one.kind.replace("-", "_"): one.level for one in result.requirements}
    need = Specification(**levels, reliability=result.requirements[0].reliability, confidence=result.confidence)
    file = tests[0].log.path.name if tests[0].log.path else ""
    settings = {**log_settings(tests[0]), **specification_settings(need), "lot": result.lot}
    blocks: list[Block] = [
        Text(f"Qualification test report: {_title(result)}", "title"),
        lab.identity(tests),
        *_verdicts(result, most=6 // len(result.requirements)),
        Text(" ".join(_rules(result)), "note"),
        *first_warnings(result.warnings),
        *([] if result.parts else [_chart(result)]),
        *lab.signatures(),
        *lab.in_full(tests),
        *section("Warnings", result.warnings),
        *([] if result.parts else _evidence(result)),
    ]
    for part in result.parts:
        blocks += [*answer(part)[:1], *_of_one(part), _chart(part), *_evidence(part)]
    return blocks + lab.closing(tests, result.provenance, command("qualify", file, settings=settings))


def main_table(result: Qualification) -> object:
    """The rows of its data frame."""
    return result.requirements
