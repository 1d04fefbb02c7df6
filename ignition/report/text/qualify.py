"""A qualification, told: the verdicts first."""

from dataclasses import replace
from functools import partial

from ignition.designs.requirement import ALL_FIRE, Need
from ignition.fitting.binomial import shots_without_failure
from ignition.fitting.shots import by_level
from ignition.inference.preparation import Test
from ignition.inference.qualify import Judgement, Qualification
from ignition.inference.rule import EXACT
from ignition.inference.verdicts import FAILED, MET
from ignition.report.blocks import Block, Bullets, Chart, Grid, Table, Text, first_warnings, section
from ignition.report.commands import command, log_settings, need_settings
from ignition.report.numbers import NONE, level_words, number, outward, percent, rounded, share_down, with_unit
from ignition.report.text import fit, lab
from ignition.units.conversion import decibels


def verdict_word(verdict: str) -> str:
    """A verdict as it is printed."""
    return verdict.replace("-", " ").upper()


def _shown_limit(result: Qualification, one: Judgement, limit: float) -> float:
    upward = (one.kind == ALL_FIRE) != result.analysis.falling
    return outward(limit, result.analysis.log.shots.levels, upward, within=one.level if one.verdict == MET else None)


def _margin_words(limit: float, required: float, unit: str | None) -> str:
    """The margin is that of the limit as it is printed, so that the two agree, and it is never rounded up."""
    if limit == required:
        return "No margin is shown."
    words = f"Margin {level_words(rounded(abs(required - limit), 3, upward=False), unit)}"
    if (gain := decibels(required, limit, unit)) is not None:
        words += f" ({rounded(abs(gain), 2, upward=False):g} dB)"
    return f"{words}."


def verdict_row(result: Qualification, one: Judgement) -> list[str]:
    """A requirement, its verdict, and two lines that say what was shown."""
    required, share = level_words(one.level, result.unit), percent(round(one.p, 14))
    claim, denial = ("at least", "Fewer than") if one.kind == ALL_FIRE else ("at most", "More than")
    limit = None if one.limit is None else _shown_limit(result, one, one.limit)
    shown = "" if limit is None else f"{share} fire at {level_words(limit, result.unit)}"
    instead = f"Shown only: {claim} {shown}." if shown else f"No level is shown to be {one.kind}."
    if one.verdict == MET and limit is not None:
        lines = [f"{claim.capitalize()} {shown}.", _margin_words(limit, one.level, result.unit)]
    elif one.verdict == FAILED:
        lines = [f"{denial} {share} fire at {required}.", instead]
    else:
        lines = [f"The confidence reached is {share_down(one.confidence_reached)}.", instead]
    return [f"{one.kind.capitalize()} {required}", verdict_word(one.verdict), "\n".join(lines)]


def _differing(result: Qualification) -> list[Judgement]:
    """The requirements whose verdict is another under the heavier-tailed family."""
    return [one for one in result.requirements if one.heavier_verdict not in (None, one.verdict)]


def _by_curve(result: Qualification) -> bool:
    return any(one.method != EXACT for one in result.requirements)


def _as_judged(result: Qualification) -> Test:
    """The test, under the exact rule if pass counts decided every verdict, since then no family is assumed."""
    test = result.analysis.test
    return test if _by_curve(result) else replace(test, rule=replace(test.rule, method=EXACT))


def _counts(result: Qualification) -> list[Block]:
    """What a plain pass count was, and how long one must be."""
    if _by_curve(result):
        return []
    counts = zip(*by_level(result.analysis.log.shots), strict=True)
    fired = ", and ".join(f"{gos:,.0f} of {total:,.0f} at {level_words(x, result.unit)}" for x, total, gos in counts)
    fewest = shots_without_failure(result.requirements[0].reliability, result.confidence)
    return [Text(f"Fired: {fired}. A pass count needs {fewest:,} shots with no failure.")]


def _verdicts(result: Qualification) -> list[Block]:
    reliability, confidence = percent(result.requirements[0].reliability), percent(result.confidence)
    blocks: list[Block] = [
        Text(f"Required: {reliability} reliability, with {confidence} confidence."),
        Grid([verdict_row(result, one) for one in result.requirements]),
        *_counts(result),
    ]
    heavier = f"the heavier-tailed {result.heavier_family} family"
    if differing := _differing(result):
        listed = ", and ".join(f"{one.kind} is {verdict_word(one.heavier_verdict or '')}" for one in differing)
        blocks.append(Text(f"Under {heavier}, {listed}.", "answer"))
    elif result.heavier_family:
        blocks.append(
            Text(f"The {'verdicts are' if result.requirements[1:] else 'verdict is'} the same under {heavier}.")
        )
    if any(one.verdict not in (MET, FAILED) for one in result.requirements):
        blocks.append(Text("NOT SHOWN is neither a pass nor a failure: these shots do not decide it."))
    return blocks


def answer(result: Qualification) -> list[Block]:
    """Tell the verdicts in a few lines."""
    heading = Text(lab.heading_line(_as_judged(result)), "title")
    return [heading, *_verdicts(result), *[Text(result.reading, "note")] * bool(result.reading)]


def _rules(result: Qualification) -> list[str]:
    rule = (
        f"A requirement is MET if the shots rule out, with {percent(result.confidence)} confidence, that the lot "
        "misses it. It is FAILED if they rule out that the lot meets it, and otherwise it is NOT SHOWN."
    )
    return [rule, *(lab.METHODS[method] for method in dict.fromkeys(one.method for one in result.requirements))]


def _figures(result: Qualification) -> list[Block]:
    rows = [
        [
            one.kind,
            one.method,
            number(one.limit, 6, "none"),
            share_down(one.confidence_reached),
            NONE if one.heavier_confidence_reached is None else share_down(one.heavier_confidence_reached),
        ]
        for one in result.requirements
    ]
    headings = ["Requirement", "Method", with_unit("Limit", result.unit), "Confidence reached"]
    headings += [f"Under {result.heavier_family}"] * bool(result.heavier_family)
    table = Table(headings, [row[: len(headings)] for row in rows], labels=2)
    return [Text("The verdicts in figures", "heading"), table]


def details(result: Qualification) -> list[Block]:
    """Tell the confidence reached under each family, the rule, and the fit."""
    curve = fit.details(result.analysis, result.band) if _by_curve(result) else []
    return [*_figures(result), Bullets(_rules(result)), *curve]


def report(result: Qualification) -> list[Block]:
    """Tell a qualification as a test report, whose first page stands alone."""
    from ignition.report.figures.shots import plot_response

    test, first = _as_judged(result), result.requirements[0]
    analysis = result.analysis
    levels = {one.kind.replace("-", "_"): one.level for one in result.requirements}
    need = Need(**levels, reliability=first.reliability, confidence=result.confidence)
    file = test.log.path.name if test.log.path else ""
    again = command("qualify", file, settings={**log_settings(test), **need_settings(need), "lot": result.group})
    caption = "The shots, each requirement, and the limits that decided it."
    if _by_curve(result) and analysis.leading.status == "no-overlap":
        caption += " The gos and no-gos do not overlap, so no one curve fits best. The limits allow for that."
    proviso = f" as {result.family}, but not as {result.heavier_family}"
    title = verdict_word(result.verdict) + proviso * bool(result.verdict == MET and _differing(result))
    return [
        Text(f"Qualification test report: {title}", "title"),
        lab.identity([test]),
        *_verdicts(result),
        Text(" ".join(_rules(result)), "note"),
        *first_warnings(result.warnings),
        Chart([partial(plot_response, result)], caption, height=3.0),
        *lab.signatures(),
        *lab.in_full([test]),
        *section("Warnings", result.warnings),
        *lab.procedure(test, result.warnings),
        *lab.every_shot(test),
        *_figures(result),
        *([*fit.details(analysis, result.band), *fit.detail_charts(analysis)] if _by_curve(result) else []),
        *lab.closing([test], result.version, again),
    ]
