"""Measured values, in words: the verdicts or the limits first."""

from functools import partial

import numpy as np

from ignition.common.cautions import why_undone
from ignition.gonogo.inference import wording
from ignition.gonogo.inference.commands import command
from ignition.gonogo.inference.duds import POOR_FIT
from ignition.gonogo.inference.estimates import Quantile
from ignition.gonogo.inference.judgement import Judgement
from ignition.gonogo.inference.rule import CALIBRATED, RATIO
from ignition.gonogo.inference.sections import FAR_TAILS, signatures
from ignition.gonogo.logs import values as reader
from ignition.gonogo.measured.measured import Measured, MeasuredFit
from ignition.gonogo.measured.tolerance import TOLERANCE
from ignition.report.blocks import (
    Answers,
    Block,
    Chart,
    Fields,
    Table,
    Text,
    counted,
    first_warnings,
    provenance,
    section,
)
from ignition.report.numbers import digits_for, number, p_words, percent, with_unit

_METHODS = {
    TOLERANCE: "Each limit lies k spreads from the centre. The tolerance factor k allows for the number of values: it "
    "is exact for the normal families, and otherwise simulated.",
    CALIBRATED: "The limits are calibrated: they come from simulating this test, with its values cut off in the same "
    "way, on lots that lie just at the limit.",
    RATIO: "The limits are the textbook likelihood-ratio ones, for which there are enough values.",
}
_ASSUMPTIONS = (
    "The items are a random sample of the lot, and their number was fixed beforehand.",
    FAR_TAILS,
    "A threshold holds for the ramp or pulse that measured it. A slow ramp can change an item before it fires.",
)
_MOST_ROWS = 1000
_FITS_ON_A_PAGE = 3


def _row(result: Measured, fit: MeasuredFit, one: Judgement) -> list[str]:
    limit = wording.shown_limit(one.limit, fit.log.shots.levels, result.unit, (one.p > 0.5) != result.axis.falling, one)
    return wording.verdict_row(one, limit, result.unit, (result.family, result.heavier_family))


def _condition(result: Measured) -> str | None:
    return wording.condition_of((fit.requirements, fit.warnings) for fit in result.fits)


def _verdicts(result: Measured, most: int | None) -> list[Block]:
    blocks: list[Block] = [Answers([_row(result, result.fits[0], one) for one in result.fits[0].requirements])]
    if result.fits[1:]:
        groups = {
            fit.log.name: (fit.values, [_row(result, fit, one) for one in fit.requirements]) for fit in result.fits
        }
        blocks = wording.of_groups(result.groups[0].verdict, groups, "values", most)
    both_families = bool(result.settings.get("both_families"))
    return [
        wording.required_line(result.requirements[0].reliability, result.confidence, both_families),
        *(Text(one) for one in result.warnings if one.code == "lots-pooled"),
        *blocks,
        *wording.closing_lines(result.groups, _condition(result)),
    ]


def _quantile_row(fit: MeasuredFit, one: Quantile, digits: int) -> list[str]:
    limits = one.limits[one.method]
    ends = [
        number(wording.shown_limit(end, fit.log.shots.levels, fit.log.unit, upward), 12, "none")
        for end, upward in ((limits.lower, False), (limits.upper, True))
    ]
    return [percent(one.p), number(one.estimate, digits), *(["not shown"] * 2 if why_undone(fit.warnings) else ends)]


def _quantiles(result: Measured, fit: MeasuredFit) -> list[Block]:
    digits = digits_for([one.estimate for one in fit.quantiles], float(np.ptp(fit.log.shots.levels)))
    level = percent(result.confidence)
    share = "Share above" if result.axis.falling else "Share below"
    headings = [share, with_unit("Value", result.unit), f"Lower {level}", f"Upper {level}"]
    table = Table(headings, [_quantile_row(fit, one, digits) for one in fit.quantiles])
    reason = why_undone(fit.warnings)
    return [
        _curve(result, fit),
        table,
        *([Text(f"The limits are NOT SHOWN, because {reason}.", "answer")] if reason else []),
    ]


def _curve(result: Measured, fit: MeasuredFit) -> Text:
    of = " of the natural log" if result.axis.log else f" {result.unit}" if result.unit else ""
    shape = "do not follow" if fit.p_family < POOR_FIT else "are consistent with"
    words = (
        f"Centre μ = {fit.mu:.6g} and spread σ = {fit.sigma:.4g}{of}. The values {shape} the {fit.family} family "
        f"({p_words(fit.p_family)})."
    )
    return Text(f"{fit.log.name}: {words}" if fit.group else words)


def _counts(result: Measured) -> str:
    censored = sum(fit.censored for fit in result.fits)
    return counted(sum(fit.values for fit in result.fits), "value") + (
        f" ({censored:,} known only as a bound)" if censored else ""
    )


def _findings(result: Measured, most: int | None = None) -> list[Block]:
    if result.verdict:
        return _verdicts(result, most)
    rest = [Text("The other groups follow.")] if len(result.fits[:most]) < len(result.fits) else []
    return [*(block for fit in result.fits[:most] for block in _quantiles(result, fit)), *rest]


def _of_one(result: Measured, fit: MeasuredFit) -> list[Block]:
    """One group's findings, which the first page may have had no room for."""
    if not result.verdict:
        return _quantiles(result, fit)
    return [Answers([_row(result, fit, one) for one in fit.requirements]), _curve(result, fit)]


def answer(result: Measured) -> list[Block]:
    """Tell the verdicts or, for a fit, the quantiles."""
    title = f"{result.name}: {_counts(result)}, {result.family} family"
    return [Text(title, "title"), *_findings(result), Text(result.reading, "note")]


def _methods(result: Measured) -> Text:
    return Text(" ".join(dict.fromkeys(_METHODS[fit.tolerance.method] for fit in result.fits)), "note")


def details(result: Measured) -> list[Block]:
    """Tell each group's curve, and the method."""
    return [*(_curve(result, fit) for fit in result.fits if result.verdict), _methods(result)]


def _chart(result: Measured, fit: MeasuredFit) -> Chart:
    from ignition.gonogo.measured.figure import plot_measured

    caption = "Probability plot: the values follow the family if they lie along the line."
    return Chart(
        [partial(plot_measured, result, fit.group)], f"{fit.log.name}: {caption}" if fit.group else caption, 3.0
    )


def _every_value(result: Measured, fit: MeasuredFit) -> Text:
    values = fit.log.shots
    marks = np.where(values.readings[reader.EXACT] == 1, "", np.where(values.outcomes, "<", ">"))
    listed = ", ".join(f"{mark}{value:.12g}" for mark, value in zip(marks[:_MOST_ROWS], values.levels, strict=False))
    return Text(f"{with_unit('Values', result.unit)}: {listed}{', and more' if len(marks) > _MOST_ROWS else ''}.")


def report(result: Measured) -> list[Block]:
    """Tell measured values as a test report, whose first page stands alone."""
    families = (result.family, result.heavier_family)
    verdict = wording.title_words(result.groups, families, _condition(result)) if result.verdict else "measured values"
    files = [path.name for path in result.provenance.inputs]
    identity = [
        ("Item", ""),
        ("Lot", ""),
        ("Table", ", ".join(files) or result.name),
        ("Measured", str(result.settings["measured"])),
    ]
    blocks: list[Block] = [
        Text(f"{'Qualification test' if result.verdict else 'Test'} report: {verdict}", "title"),
        Fields([*identity, ("Items", _counts(result)), ("Family", result.family)]),
        *_findings(result, wording.groups_on_a_page(result.requirements) if result.verdict else _FITS_ON_A_PAGE),
        _methods(result),
        *first_warnings(result.warnings),
        *([] if result.fits[1:] else [_chart(result, result.fits[0])]),
        *signatures(),
        *section("Warnings", result.warnings),
    ]
    for fit in result.fits:
        own = [*_of_one(result, fit), _chart(result, fit)] if result.fits[1:] else [_curve(result, fit)]
        blocks += [Text(fit.log.name if fit.group else "The values", "heading"), *own, _every_value(result, fit)]
    again = command("qualify" if result.verdict else "fit", *files, settings=result.settings)
    return [*blocks, *section("Assumptions", _ASSUMPTIONS), *provenance(result.provenance, again)]


def main_table(result: Measured) -> object:
    """The rows of its data frame."""
    return result.requirements or result.fits[0].quantiles
