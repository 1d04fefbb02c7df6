"""A comparison of lots, in words."""

from functools import partial

from ignition.gonogo.compare.compare import Comparison
from ignition.gonogo.inference import sections as lab
from ignition.gonogo.inference.commands import command, log_settings
from ignition.report.blocks import Block, Chart, Table, Text, first_warnings, section
from ignition.report.numbers import digits_for, number, p_words, percent, rounded

_MOST_ON_FIRST_PAGE = 3  # lots in a table


def _p(value: float, result: Comparison) -> str:
    return "p < 0.001" if result.method == "replays" and value < 0.001 else p_words(value)


def _shift(result: Comparison) -> list[Block]:
    if (shift := result.shift) is None:
        return []
    first, second = (group.name for group in result.groups)
    unit = f" {result.unit}" if result.unit and not shift.ratio else ""
    bounds = " and ".join(
        f"at {'most' if up else 'least'} {number(rounded(end, 3, up))}{unit}"
        for up, end in ((False, shift.lower), (True, shift.upper))
        if end is not None
    )
    how = "divided by" if shift.ratio else "minus"
    words = (
        f"If their spreads are equal, the median of {second} {how} that of {first} is {number(shift.estimate, 3)}{unit}"
    )
    return [Text(words + (f": {bounds}, each with {percent(result.confidence)} confidence" if bounds else "") + ".")]


def _lots(result: Comparison) -> Table:
    rows = [
        [
            one.name,
            f"{one.shots:,}",
            number(one.mu, digits_for([one.mu], one.sigma), "no estimate"),
            number(one.sigma, 3),
        ]
        for one in result.groups
    ]
    of = " of ln(level)" if result.tests[0].family.log else f" ({result.unit})" if result.unit else ""
    return Table(["Lot", "Shots", f"Centre μ{of}", f"Spread σ{of}"], rows)


def _findings(result: Comparison) -> list[Block]:
    risk = 1 - result.confidence
    curve, spread = _p(result.p_same_curve, result), _p(result.p_same_spread, result)
    spreads_differ = result.p_same_spread < risk
    if result.p_same_curve < risk:
        words = f"The lots differ ({curve}). Do not pool them."
    elif spreads_differ:
        words = f"The lots differ in spread, though the test of the whole curve does not show it ({curve})."
    else:
        words = f"The shots do not show that the lots differ ({curve}). That does not prove them alike."
    spreads = "Their spreads differ" if spreads_differ else "Their spreads are not shown to differ"
    return [Text(words, "answer"), Text(f"{spreads} ({spread})."), *_shift(result)]


def answer(result: Comparison) -> list[Block]:
    """Tell whether the lots differ, and by how much."""
    readings = dict.fromkeys(test.log.reading for test in result.tests if test.log.reading)
    title = Text(f"{len(result.groups)} lots compared, {result.family} family", "title")
    return [title, *_findings(result), _lots(result), *(Text(reading, "note") for reading in readings)]


def details(result: Comparison) -> list[Block]:
    """Tell how the tests were made."""
    source = "simulating each lot's own test" if result.method == "replays" else "the χ² distribution"
    words = (
        "p is the chance that lots which are alike would look so different. They differ if it is below "
        f"{1 - result.confidence:.3g}. The tests are likelihood-ratio ones, and p comes from {source}."
    )
    return [Text(words, "note")]


def report(result: Comparison) -> list[Block]:
    """Tell a comparison as a test report, whose first page stands alone."""
    from ignition.gonogo.compare.figure import MOST_NAMED, plot_lots

    files = result.checksums
    again = command("compare", *files, settings=log_settings(result.tests[0]))
    few = len(result.groups) <= _MOST_ON_FIRST_PAGE
    caption = "Each lot's fitted curve, with its shots."
    if len(result.groups) > MOST_NAMED:
        caption += " The lots are too many to name here: see the next page."
    blocks: list[Block] = [
        Text("Test report: lots compared", "title"),
        lab.identity(result.tests),
        *_findings(result),
        *([_lots(result)] if few else []),
        *details(result),
        *first_warnings(result.warnings),
        Chart([partial(plot_lots, result)], caption, height=2.9),
        *lab.signatures(),
        *lab.in_full(result.tests),
        *section("Warnings", result.warnings),
    ]
    if not few:
        blocks += [Text("The lots", "heading"), _lots(result)]
    for test in result.tests:
        blocks += lab.conduct(test)
    return blocks + lab.closing(result.tests, result.provenance, again)


def main_table(result: Comparison) -> object:
    """The rows of its data frame."""
    return result.groups
