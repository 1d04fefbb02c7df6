"""A fitted test, in words."""

from dataclasses import replace
from functools import partial

from ignition.gonogo.fit import ladder, tables
from ignition.gonogo.fit.findings import findings
from ignition.gonogo.fit.fit import Analysis
from ignition.gonogo.fit.views import Band
from ignition.gonogo.inference import sections as lab
from ignition.gonogo.inference.audit import trail_summary
from ignition.gonogo.inference.commands import command, log_settings
from ignition.report.blocks import Block, Chart, Text, first_warnings, section

_SHAPES_CAPTION = (
    "Left: the share that fire if no family is assumed, and only that the response never turns back (isotonic). "
    "Right: the values of μ and σ that the shots allow. A region that meets the frame goes on beyond it."
)


def answer(result: Analysis) -> list[Block]:
    """Tell a fit's limits in a few lines."""
    heading = lab.heading_line(replace(result.test, family=result.estimator.family))
    reading = [Text(result.reading, "note")] if result.reading else []
    return [Text(heading, "title"), *findings(result), *trail_summary([result.log]), *reading]


def details(result: Analysis, band: Band | None = None) -> list[Block]:
    """Tell every family asked for with all its limits, a table of quantiles, and any classical sheet."""
    blocks = [block for fit in result.fits for block in tables.of_family(result, fit)]
    blocks += [*tables.of_the_band(result, band or result.band), *tables.of_the_families(result)]
    return blocks + (ladder.sheet(result.dixon_mood, result.log.shots, result.unit) if result.dixon_mood else [])


def detail_charts(result: Analysis) -> list[Block]:
    """The figures that go with the details."""
    from ignition.gonogo.fit.diagnostics import plot_isotonic, plot_region, plot_running
    from ignition.gonogo.fit.figure import plot_sequence

    if not result.estimator.ok:
        return [Chart([partial(plot_sequence, result)], "The shots.", height=2.8)]
    in_order = [partial(plot_sequence, result), *([partial(plot_running, result)] if not result.log.grouped else [])]
    caption = "The valid shots in order, and the running estimate." if in_order[1:] else "The shots at each level."
    shapes = [partial(plot_isotonic, result), partial(plot_region, result)]
    return [
        Chart(in_order, caption, height=2.8, widths=[8.4 / len(in_order)] * len(in_order)),
        Chart(shapes, _SHAPES_CAPTION, height=2.8, widths=(4.2, 4.2)),
    ]


def report(result: Analysis) -> list[Block]:
    """Tell a fit as a test report, whose first page stands alone."""
    from ignition.gonogo.fit.figure import plot_response

    test, fit = result.test, result.leading
    settings = log_settings(test) | {
        "family": "all" if result.fits[1:] else fit.family,
        "p": [one.p for one in fit.quantiles],
        "at": [one.level for one in fit.probabilities],
        "no_calibrate": "not-calibrated" in result.warning_codes,
    }
    again = command("fit", test.log.path.name if test.log.path else "", settings=settings)
    caption = "The shots, any fitted curve, and the limits relied on."
    return [
        Text(f"Test report: {result.name}", "title"),
        lab.identity([test]),
        *findings(result),
        Text(f"A fit gives no verdict on a requirement. The limits {lab.METHODS[test.rule.method]}", "note"),
        *first_warnings(result.warnings),
        Chart([partial(plot_response, result)], caption, height=3.1),
        *lab.signatures(),
        *lab.in_full([test]),
        *section("Warnings", result.warnings),
        *lab.procedure(test),
        *lab.every_shot(test),
        *details(result),
        *detail_charts(result),
        *lab.closing([test], result.provenance, again),
    ]


def main_table(result: Analysis) -> object:
    """The rows of its data frame: each quantile, with the limits to rely on."""
    return [
        {"family": fit.family, "p": one.p, "estimate": one.estimate, "method": one.method}
        | {end: getattr(one.limits[one.method], end) for end in ("lower", "upper")}
        for fit in result.fits
        for one in fit.quantiles
    ]
