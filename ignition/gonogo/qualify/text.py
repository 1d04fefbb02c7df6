"""A qualification, in words: the verdicts first."""

from dataclasses import replace
from functools import partial

from ignition.gonogo.designs.requirement import ALL_FIRE
from ignition.gonogo.fit import text as fit
from ignition.gonogo.fitting.binomial import shots_without_failure
from ignition.gonogo.fitting.shots import by_level
from ignition.gonogo.inference import sections as lab
from ignition.gonogo.inference import wording
from ignition.gonogo.inference.audit import trail_summary
from ignition.gonogo.inference.commands import command, log_settings, specification_settings
from ignition.gonogo.inference.judgement import Judgement, verdict_word
from ignition.gonogo.inference.preparation import Test
from ignition.gonogo.inference.rule import EXACT
from ignition.gonogo.qualify.qualify import Qualification
from ignition.report.blocks import Answers, Block, Bullets, Chart, Table, Text, first_warnings, section
from ignition.report.numbers import NONE, level_words, number, percent, share_down, with_unit


def _shown_limit(result: Qualification, one: Judgement) -> float | None:
    upward = (one.kind == ALL_FIRE) != result.analysis.falling
    return wording.shown_limit(one.limit, result.analysis.log.shots.levels, result.unit, upward, one)


def verdict_row(result: Qualification, one: Judgement) -> list[str]:
    """A requirement, its verdict, and what was shown."""
    return wording.verdict_row(one, _shown_limit(result, one), result.unit, (result.family, result.heavier_family))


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
    groups = {
        part.analysis.name: (part.shots, [verdict_row(part, one) for one in part.requirements]) for part in result.parts
    }
    return wording.of_groups(result.verdict, groups, "shots", most)


def _condition(result: Qualification) -> str | None:
    return wording.condition_of((part.requirements, part.warnings) for part in result.parts or [result])


def _verdicts(result: Qualification, most: int | None = None) -> list[Block]:
    need, pooled = result.need, result.analysis.test.pooled
    return [
        wording.required_line(need.reliability, need.confidence, need.both_families),
        *([Text(f"{len(pooled)} groups are pooled, so the verdict is on no one of them alone.")] if pooled else []),
        *(_of_groups(result, most) if result.parts else _of_one(result)),
        *wording.closing_lines(result.groups, _condition(result)),
        *trail_summary(log for part in result.parts or [result] for log in part.analysis.test.logs),
    ]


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
    subject = "Some limits" if len(methods) > 1 else "The limits"
    return [rule, *(f"{subject} {lab.METHODS[method]}" for method in methods)]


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
    is_crowded = any(one.tested_pulse or one.tested_temperature for one in result.requirements)
    caption = f"{result.analysis.name}: {caption}" if result.group else caption
    return Chart([partial(plot_response, result)], caption, height=2.3 if is_crowded else 3.0)


def _evidence(result: Qualification) -> list[Block]:
    """How one group was fired, its shots, and its figures."""
    test, analysis = _as_judged(result), result.analysis
    curve = [*fit.details(analysis, result.band), *fit.detail_charts(analysis)] if _by_curve(result) else []
    if test.pooled:
        conduct = [block for one in test.pooled for block in lab.conduct(one)]
    else:
        conduct = [*lab.procedure(test, result.warnings), *lab.every_shot(test)]
    return [*conduct, *_figures(result), *curve]


def _command(result: Qualification, tests: list[Test]) -> str:
    """The command that reproduces a result. Logs that differ in their requirements each state their own."""
    logs = [log for test in tests for log in test.logs]
    needs = {part.need for part in result.parts or [result]}
    need = specification_settings(result.need, result.unit if logs[1:] else None) if len(needs) == 1 else {}
    settings = {**log_settings((tests[0].pooled or tests)[0]), **need, **result.asked}
    return command("qualify", *(path.name for path in result.provenance.inputs), settings=settings)


def report(result: Qualification) -> list[Block]:
    """Tell a qualification as a test report, whose first page stands alone."""
    tests = [_as_judged(part) for part in result.parts or [result]]
    groups = [one for test in tests for one in test.pooled or [test]]
    heavier = next(filter(None, (part.heavier_family for part in result.parts or [result])), None)
    title = wording.title_words(result.groups, (result.family, heavier), _condition(result))
    blocks: list[Block] = [
        Text(f"Qualification test report: {title}", "title"),
        lab.identity(groups),
        *_verdicts(result, most=wording.groups_on_a_page(result.requirements)),
        Text(" ".join(_rules(result)), "note"),
        *first_warnings(result.warnings),
        *([] if result.parts else [_chart(result)]),
        *lab.signatures(),
        *lab.in_full(groups),
        *section("Warnings", result.warnings),
        *([] if result.parts else _evidence(result)),
    ]
    for part in result.parts:
        blocks += [*answer(part)[:1], *_of_one(part), _chart(part), *_evidence(part)]
    return blocks + lab.closing(tests, result.provenance, _command(result, tests))


def main_table(result: Qualification) -> object:
    """The rows of its data frame."""
    return result.requirements
