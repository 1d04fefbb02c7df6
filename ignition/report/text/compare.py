"""A comparison of lots, told."""

from functools import partial

from ignition.inference.compare import Comparison
from ignition.report.blocks import Block, Bullets, Chart, Table, Text, first_warnings, section
from ignition.report.commands import command, log_settings
from ignition.report.numbers import digits_for, number, percent
from ignition.report.text import lab


def _p(value: float, result: Comparison) -> str:
    return "p < 0.001" if result.method == "replays" and value < 0.001 else f"p = {number(value, 2)}"


def _shift(result: Comparison) -> list[Block]:
    if (shift := result.shift) is None:
        return []
    first, second = (group.name for group in result.groups)
    unit = f" {result.unit}" if result.unit and not shift.ratio else ""
    sides = {"at least": shift.lower, "at most": shift.upper}
    bounds = " and ".join(f"{words} {number(end, 3)}{unit}" for words, end in sides.items() if end is not None)
    how = "over" if shift.ratio else "less"
    words = f"The median of {second}, {how} that of {first}, is {number(shift.estimate, 3)}{unit}."
    return [Text(words + f" With {percent(result.confidence)} confidence each, it is {bounds}." * bool(bounds))]


def _findings(result: Comparison) -> list[Block]:
    risk = 1 - result.confidence
    curve, spread = _p(result.p_same_curve, result), _p(result.p_same_spread, result)
    if result.p_same_curve < risk:
        words = f"The lots differ ({curve}). Do not pool them."
    else:
        words = f"The shots do not show that the lots differ ({curve}). That does not prove them alike."
    spreads = "Their spreads differ" if result.p_same_spread < risk else "Their spreads are not shown to differ"
    rows = [
        [one.name, f"{one.shots:,}", number(one.mu, digits_for([one.mu], one.sigma), one.status), number(one.sigma)]
        for one in result.groups
    ]
    of = " of ln(level)" if result.tests[0].family.log else f" ({result.unit})" if result.unit else ""
    table = Table(["Lot", "Shots", f"μ{of}", f"σ{of}"], rows)
    return [Text(words, "answer"), *_shift(result), Text(f"{spreads} ({spread})."), table]


def answer(result: Comparison) -> list[Block]:
    """Tell whether the lots differ, and by how much."""
    readings = dict.fromkeys(test.log.reading for test in result.tests if test.log.reading)
    title = Text(f"{len(result.groups)} lots compared, {result.family} family", "title")
    return [title, *_findings(result), *(Text(reading, "note") for reading in readings)]


def details(result: Comparison) -> list[Block]:
    """Tell how the tests were made."""
    source = "replays of each lot's own procedure" if result.method == "replays" else "the χ² distribution"
    words = [
        f"The p-values are of likelihood-ratio tests of one curve, and of one σ, and come from {source}.",
        "The shift of the median assumes one σ. Each of its limits is one-sided.",
    ]
    return [Bullets(words)]


def report(result: Comparison) -> list[Block]:
    """Tell a comparison as a test report, whose first page stands alone."""
    from ignition.report.figures.lots import plot_lots

    files = dict.fromkeys(path.name for path in result.paths)
    again = command("compare", *files, settings=log_settings(result.tests[0]))
    blocks: list[Block] = [
        Text("Test report: lots compared", "title"),
        lab.identity(result.tests),
        *_findings(result),
        *details(result),
        *first_warnings(result.warnings),
        Chart([partial(plot_lots, result)], "Each lot's fitted curve, with its shots.", height=2.9),
        *lab.signatures(),
        *section("Warnings", result.warnings),
    ]
    for test in result.tests:
        blocks += lab.procedure(test, title=f"Procedure: {test.log.name}")
        blocks += lab.every_shot(test, title=f"Shots: {test.log.name}")
    return blocks + lab.closing(result.tests, result.version, again)
