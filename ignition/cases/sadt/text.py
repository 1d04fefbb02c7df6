"""An SADT, in words."""

from functools import partial

from ignition.cases import inputs
from ignition.cases.sadt.sadt import Sadt
from ignition.physics.package import COLDEST
from ignition.report.blocks import Answers, Block, Chart, Text, first_warnings, provenance, provisos, section
from ignition.report.numbers import celsius, celsius_down, percent

ESTIMATE = "This is a computed estimate, not a classification."
_SADT = "the self-accelerating decomposition temperature: the lowest ambient that fails the seven-day test"


def _temperatures(result: Sadt) -> list[Block]:
    rules = "a tank" if result.tank else "a package or bulk container"
    confidence = f"with {percent(result.confidence)} confidence"
    rows = [
        (
            "SADT",
            result.sadt,
            _SADT,
        ),
        ("Control", result.control, f"the warmest at which to ship {rules} that needs control"),
        ("Emergency", result.emergency, "where emergency steps must begin"),
        ("Critical", result.critical_temperature, "the highest lasting ambient, if the reaction stayed at its fastest"),
        ("TD24", result.td24, "from here, with no cooling, the reaction peaks in 24 h"),
    ]
    limits = {
        "SADT": result.lower_limit,
        "Control": result.control_lower_limit,
        "Emergency": result.emergency_lower_limit,
        "TD24": result.td24_lower_limit,
    }
    known = [[name, celsius(value), meaning] for name, value, meaning in rows if value]
    if any(limits.values()):
        known = [[name, value, _limit_words(limits.get(name)), meaning] for name, value, meaning in known]
    blocks: list[Block] = [Text(result.explanation, "answer")] if result.explanation else []
    proviso = provisos(result.warnings, subject="What follows")
    blocks += [*proviso, *([Answers(known)] if known else [])]
    if any(limits.values()):
        return [*blocks, Text(f"Decide on the limits, which hold {confidence}.", "answer"), Text(ESTIMATE)]
    if result.sadt and not result.variance_shares:
        return [*blocks, Text(f"{ESTIMATE} It takes the material's constants as exact.")]
    return [*blocks, Text(ESTIMATE)]


def _limit_words(limit: float | None) -> str:
    if limit is None:
        return ""
    return f"limit {celsius_down(limit)}" if limit > COLDEST else "no useful limit"


def answer(result: Sadt) -> list[Block]:
    """Tell the SADT and the temperatures that go with it."""
    body = Text(f"A {inputs.body_words(result.case)}.")
    return [Text(result.name, "title"), body, *_temperatures(result), *inputs.caveats(result.case)]


def details(result: Sadt) -> list[Block]:
    """Tell the checks and the assumptions."""
    found = []
    if result.sadt:
        found.append(
            f"The SADT is {result.sadt:.2f} K. A coarser solution differs by {max(result.error, 0.002):.3f} K or less."
        )
    if result.variance_shares:
        found.append(f"Shares of its variance, largest first: {inputs.share_words(result.variance_shares)}.")
    return [*section("Accuracy", found), *section("Assumptions", result.assumptions)]


def report(result: Sadt) -> list[Block]:
    """Tell an SADT as a report, whose first page stands alone."""
    from ignition.cases.sadt.figure import plot_sadt

    caption = "The centre of the package in the simulated test, half a kelvin either side of the SADT."
    return [
        Text("Self-accelerating decomposition temperature", "title"),
        inputs.identity(result.case),
        *_temperatures(result),
        *first_warnings(result.warnings),
        *([Chart([partial(plot_sadt, result)], caption, height=3.3)] if result.traces else []),
        *inputs.signatures(),
        *section("Warnings", result.warnings),
        *details(result),
        *inputs.inputs(result.case, ("body", "material")),
        *provenance(result.provenance),
    ]
