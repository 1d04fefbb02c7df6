"""A trend, in words: the range over which the requirement is shown, and then the drift."""

import math
from functools import partial

import numpy as np

from ignition.common.cautions import why_undone
from ignition.gonogo.inference import sections as lab
from ignition.gonogo.inference import wording
from ignition.gonogo.inference.audit import trail_summary
from ignition.gonogo.inference.commands import command
from ignition.gonogo.inference.judgement import Judgement, verdict_word
from ignition.gonogo.inference.pulses import tested_pulse, tested_temperature
from ignition.gonogo.trend.points import FarQuantile, TrendPoint
from ignition.gonogo.trend.trend import Trend
from ignition.report.blocks import (
    Block,
    Chart,
    Fields,
    Table,
    Text,
    counted,
    first_warnings,
    provenance,
    provisos,
    section,
)
from ignition.report.numbers import digits_for, level_words, number, p_words, percent, rounded, with_unit

_ROWS = 8  # of the table in a short answer
_MOST_IN_FULL = 20  # groups, whose shots a report lists
_ASSUMPTIONS = (
    "The items of each group are a random sample, and their number was fixed beforehand.",
    "The thresholds drift along a straight line, and keep their spread. Each limit holds at one condition at a time.",
    lab.FAR_TAILS,
    "Nothing is shown outside the conditions that were tested.",
)


def _range_words(result: Trend) -> str:
    """The met range, rounded inwards."""
    assert result.met_range
    scale, tested = result.study.scale, [point.condition for point in result.points]

    def inward(end: float, rounding: np.ufunc) -> float:
        size = end if result.log_along else scale.highest - scale.lowest
        step = 10.0 ** (math.floor(math.log10(size)) - 2)
        return end if end in tested else float(f"{rounding(end / step) * step:.12g}")

    lower, upper = inward(result.met_range.lower, np.ceil), inward(result.met_range.upper, np.floor)
    if lower >= upper:
        inside = upper if upper >= result.met_range.lower else result.met_range.upper
        return f"at {level_words(inside, result.along_unit)}"
    return f"from {number(lower, 12)} to {level_words(upper, result.along_unit)}"


def _headline(result: Trend) -> str:
    scale = result.study.scale
    if result.met_range is None:
        return "NOT SHOWN over any range"
    is_whole = (result.met_range.lower, result.met_range.upper) == (scale.lowest, scale.highest)
    return f"MET {'' if is_whole else 'only '}{_range_words(result)}"


def _verdict(result: Trend) -> list[Block]:
    if not (judgements := result.points[0].requirements):
        return provisos(result.warnings, subject="Each limit")
    required = " and ".join(wording.requirement_words(one, result.unit) for one in judgements)
    both_families = len(result.claims[0].bands) > 1
    if result.met_range:
        curves = "under both families" if both_families else f"for a {result.family} curve"
        rest = f", {curves}. Nothing is shown outside that range."
    else:
        rest = f", because {reason}." if (reason := why_undone(result.warnings)) else "."
    blocks: list[Block] = [
        wording.required_line(judgements[0].reliability, result.confidence, both_families),
        Text(f"{required}: {_headline(result)}{rest}", "answer"),
    ]
    if result.met_range and (condition := _condition(result)):
        blocks.append(Text(f"That holds only if {condition}.", "answer"))
    if result.estimated_crossing is not None:
        where = level_words(float(f"{result.estimated_crossing:.2g}"), result.along_unit)
        blocks.append(
            Text(f"The fitted line would miss it at about {where}. That is only an estimate, beyond the data.")
        )
    return blocks


def _condition(result: Trend) -> str | None:
    return wording.condition_of((point.requirements, result.warnings) for point in result.points)


def _slope_words(result: Trend) -> str:
    slope = result.slope
    of = "in the level's natural log" if result.study.family.log else result.unit or ""
    each = f"ln({result.along})" if result.log_along else result.along_words
    drift = f"{number(slope.estimate, 3)} {of}".strip()
    lower, upper = (
        "unbounded" if end is None else number(rounded(end, 3, upward), 3)
        for end, upward in ((slope.lower, False), (slope.upper, True))
    )
    return f"The drift is {drift} per unit of {each}, with {percent(result.confidence)} limits of {lower} and {upper}."


def _drift(result: Trend) -> Text:
    could = "would seldom" if result.p_no_trend < 1 - result.confidence else "could"
    words = [_slope_words(result), f"Chance alone {could} give so large a drift ({p_words(result.p_no_trend)})."]
    if result.p_line is not None:
        fit = "do not lie on" if "line-fails" in result.warning_codes else "are consistent with"
        words.append(f"The groups {fit} a straight line ({p_words(result.p_line)}).")
    return Text(" ".join(words))


def _limit(result: Trend, quantile: FarQuantile, one: Judgement | None) -> str:
    family = result.study.family
    levels, upward = family.level(result.study.sample.batch.x[:, 0]), (quantile.p > 0.5) != family.falling
    return number(wording.shown_limit(quantile.limit, levels, result.unit, upward, one), 12, "none")


def _row(result: Trend, point: TrendPoint, digits: int) -> list[str]:
    cells = [number(point.condition, 6), f"{point.items:,}", number(point.median, digits)]
    for index, quantile in enumerate(point.quantiles):
        one = point.requirements[index] if point.requirements else None
        cells += [_limit(result, quantile, one), *([verdict_word(one.verdict)] if one else [])]
    return cells


def _limits_words(result: Trend) -> str:
    side = "above" if result.study.family.falling else "below"
    what = f"value {side} which that share lies" if result.study.is_measured else "level that fires that share"
    return f"Each limit bounds the {what}, with {percent(result.confidence)} confidence."


def _table(result: Trend, most: int | None) -> list[Block]:
    """A short one keeps the ends, and evenly spaced rows between them."""
    first, count = result.points[0], len(result.points)
    chosen = np.unique(np.linspace(0, count - 1, min(most or count, count)).round().astype(int))
    digits = digits_for([point.median for point in result.points], None)
    headings = [result.along_words, "Items", with_unit("Median", result.unit)]
    for quantile in first.quantiles:
        headings += [f"Limit on {percent(round(quantile.p, 14))}", *(["Verdict"] if first.requirements else [])]
    table = Table(headings, [_row(result, result.points[index], digits) for index in chosen], labels=0)
    reasons: dict[str, list[str]] = {}
    for point in result.points:
        for one in (one for one in point.requirements if one.reason):
            reasons.setdefault(f"{one.kind}: {one.reason}", []).append(number(point.condition, 6))
    notes = [Text(f"At {', '.join(at[:_ROWS])}, {reason}") for reason, at in list(reasons.items())[:most]]
    rest = f" {len(chosen)} of the {count} conditions are listed." if len(chosen) < count else ""
    return [table, Text(_limits_words(result) + rest, "note"), *notes]


def _tested(result: Trend) -> list[Block]:
    logs = [one.log for one in result.study.groups]
    pulses, temperatures = ({of(log) for log in logs} for of in (tested_pulse, tested_temperature))
    parts = [
        f"{how} {own}"
        for how, values in (("with a pulse of", pulses), ("at", temperatures))
        if len(values) == 1
        for own in values
        if own
    ]
    return [Text(f"Tested {' '.join(parts)}.")] if parts else []


def _findings(result: Trend) -> list[Block]:
    trail = trail_summary(one.log for one in result.study.groups)
    return [*_verdict(result), _drift(result), *_table(result, _ROWS), *_tested(result), *trail]


def _items(result: Trend) -> str:
    return f"{counted(sum(point.items for point in result.points), 'item')} in {len(result.study.groups)} groups"


def answer(result: Trend) -> list[Block]:
    """Tell the range over which the requirement is shown, the drift, and the limit at each condition."""
    title = f"{result.name}: {_items(result)}, {result.family} family"
    return [Text(title, "title"), *_findings(result), *([Text(result.reading, "note")] if result.reading else [])]


def details(result: Trend) -> list[Block]:
    """Tell the model, and every condition."""
    c = f"ln({result.along})" if result.log_along else result.along
    x = "ln(level)" if result.study.family.log else "the level"
    line = f"{result.mu:.6g} {result.slope.estimate:+.6g} × {c}"
    words = f"In terms of {x}, the centre is μ = {line}, and the spread σ = {result.sigma:.6g}."
    every = _table(result, None) if len(result.points) > _ROWS else []
    return [Text("The line", "heading"), Text(f"{words} The limits {lab.METHODS[result.method]}"), *every]


def report(result: Trend) -> list[Block]:
    """Tell a trend as a report, whose first page stands alone."""
    from ignition.gonogo.trend.figure import plot_trend

    files = [path.name for path in result.provenance.inputs]
    headings = [one.log.heading for one in result.study.groups]
    item, lot = (
        "; ".join(filter(None, dict.fromkeys(getattr(one, name) for one in headings)))[:60] for name in ("item", "lot")
    )
    proviso = ", on a condition" if result.met_range and _condition(result) else ""
    title = _headline(result) + proviso if result.points[0].requirements else f"along {result.along}"
    blocks: list[Block] = [
        Text(f"Trend report: {title}", "title"),
        Fields(
            [("Item", item), ("Lot", lot), ("Logs", ", ".join(files)[:60] or result.name), ("Tested", _items(result))]
        ),
        *_findings(result),
        *first_warnings(result.warnings),
        Chart([partial(plot_trend, result)], "The fitted median, and each limit against its requirement.", 2.8),
        *lab.signatures(),
        *section("Warnings", result.warnings),
        *details(result),
    ]
    tests = [one.test for one in result.study.groups if one.test]
    for test in tests if len(tests) <= _MOST_IN_FULL else ():
        blocks += lab.conduct(test)
    again = command("trend", *files, settings=result.settings)
    return [*blocks, *section("Assumptions", _ASSUMPTIONS), *provenance(result.provenance, again)]


def main_table(result: Trend) -> object:
    """The rows of its data frame."""
    return result.points
