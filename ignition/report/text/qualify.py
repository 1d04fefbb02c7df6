"""A qualification, told: the verdicts first."""

from functools import partial

from ignition.designs.requirement import ALL_FIRE, Need
from ignition.inference.qualify import Judgement, Qualification
from ignition.inference.rule import EXACT
from ignition.inference.verdicts import FAILED, MET
from ignition.report.blocks import Block, Bullets, Chart, Grid, Table, Text, first_warnings, section
from ignition.report.commands import command, log_settings, need_settings
from ignition.report.numbers import NONE, level_words, number, outward, percent, share_down
from ignition.report.text import fit, lab


def verdict_word(verdict: str) -> str:
    """A verdict as it is printed."""
    return verdict.replace("-", " ").upper()


def _limit_words(result: Qualification, one: Judgement) -> str:
    confidence = f"with {percent(result.confidence)} confidence"
    claim = f"at least {percent(one.p)} fire" if one.kind == ALL_FIRE else f"at most {percent(round(one.p, 14))} fire"
    if one.limit is None:
        return f"No level is shown at which {claim}, {confidence}."
    upward = (one.kind == ALL_FIRE) != result.analysis.falling
    shown = outward(
        one.limit, result.analysis.log.shots.levels, upward, within=one.level if one.verdict == MET else None
    )
    return f"{claim.capitalize()} at {level_words(shown, result.unit)}, {confidence}."


def _row(result: Qualification, one: Judgement) -> list[str]:
    words = _limit_words(result, one)
    if one.verdict == MET and one.margin:
        margin = level_words(float(f"{one.margin:.2g}"), result.unit)
        words += f" Margin {margin}" + (f" ({one.margin_db:.2g} dB)." if one.margin_db else ".")
    elif one.verdict == FAILED:
        words = f"The shots show that the lot misses it. {words}"
    elif one.verdict != MET:
        words += f" At {level_words(one.level, result.unit)} the confidence is {share_down(one.confidence_reached)}."
    return [f"{one.kind.capitalize()} {level_words(one.level, result.unit)}", verdict_word(one.verdict), words]


def _verdicts(result: Qualification) -> list[Block]:
    blocks: list[Block] = [Grid([_row(result, one) for one in result.requirements])]
    heavier = f"the heavier-tailed {result.heavier_family} family"
    if differing := [one for one in result.requirements if one.heavier_verdict not in (None, one.verdict)]:
        listed = ", and ".join(f"{one.kind} is {verdict_word(one.heavier_verdict or '')}" for one in differing)
        blocks.append(Text(f"Under {heavier}, {listed}.", "answer"))
    elif result.heavier_family:
        blocks.append(
            Text(f"The {'verdicts are' if result.requirements[1:] else 'verdict is'} the same under {heavier}.")
        )
    if any(one.verdict not in (MET, FAILED) for one in result.requirements):
        blocks.append(Text("Not shown is not a failure: these shots do not decide it."))
    return blocks


def answer(result: Qualification) -> list[Block]:
    """Tell the verdicts in a few lines."""
    heading = Text(lab.heading_line(result.analysis.test), "title")
    return [heading, *_verdicts(result), *[Text(result.reading, "note")] * bool(result.reading)]


def _rules(result: Qualification) -> list[str]:
    rule = (
        f"A requirement is met if the shots rule out, with {percent(result.confidence)} confidence, every lot that "
        "fails it. It is failed if they rule out every lot that meets it, and otherwise it is not shown."
    )
    return [rule, *(lab.METHODS[method] for method in dict.fromkeys(one.method for one in result.requirements))]


def details(result: Qualification) -> list[Block]:
    """Tell the confidence reached under each family, and the fit."""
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
    headings = ["Requirement", "Method", "Limit", "Confidence reached", f"Under {result.heavier_family or 'another'}"]
    exact = all(one.method == EXACT for one in result.requirements)
    curve = [] if exact else fit.details(result.analysis, result.band)
    return [
        Text("The verdicts in figures", "heading"),
        Table(headings, rows, labels=2),
        Bullets(_rules(result)),
        *curve,
    ]


def report(result: Qualification) -> list[Block]:
    """Tell a qualification as a test report, whose first page stands alone."""
    from ignition.report.figures.shots import plot_response

    test, first = result.analysis.test, result.requirements[0]
    levels = {one.kind.replace("-", "_"): one.level for one in result.requirements}
    need = Need(**levels, reliability=first.reliability, confidence=result.confidence)
    file = test.log.path.name if test.log.path else ""
    again = command("qualify", file, settings={**log_settings(test), **need_settings(need), "lot": result.group})
    caption = "The shots, the fitted curve, each requirement, and the limit that decided it."
    return [
        Text(f"Qualification test report: {verdict_word(result.verdict)}", "title"),
        lab.identity([test]),
        *_verdicts(result),
        Text(" ".join(_rules(result)), "note"),
        *first_warnings(result.warnings),
        Chart([partial(plot_response, result)], caption, height=3.3),
        *lab.signatures(),
        *section("Warnings", result.warnings),
        *lab.procedure(test, result.warnings),
        *lab.every_shot(test),
        *details(result),
        *fit.detail_charts(result.analysis),
        *lab.closing([test], result.version, again),
    ]
