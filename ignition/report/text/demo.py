"""The demo's results, each told in a few lines so that all fit on one screen."""

from ignition.assessment.assess import Assessment
from ignition.assessment.sadt import Sadt
from ignition.cautions import Warned
from ignition.inference.qualify import Qualification
from ignition.report.blocks import Block, Grid, Table, Text, provisos
from ignition.report.numbers import NONE, celsius, chance, percent
from ignition.report.text import case, qualify
from ignition.report.text.sadt import ESTIMATE


def _title(words: str, result: Warned) -> Text:
    count = len(result.warnings)
    return Text(words + f" ({count} warning{'s' * (count > 1)} in the report)" * bool(count), "title")


def _assessment(result: Assessment) -> list[Block]:
    rows = []
    for event, worst in result.headline.items():
        alone = [case.alone(result, test, event) for test in result.tests]
        rows.append([f"P({event})", chance(worst), *(estimate for estimate, _ in alone)])
        rows += [[f"  {percent(result.confidence)} limit", NONE, *(limit for _, limit in alone)]] * bool(alone)
    names = [test.name.removesuffix(" (simulated)") for test in result.tests]
    tests = ", beside simulated tests" * any(test.simulated for test in result.tests)
    return [_title(result.name + tests, result), *provisos(result.warnings), Table(["", "physics", *names], rows)]


def _qualification(result: Qualification) -> list[Block]:
    rows = [qualify.verdict_row(result, one) for one in result.requirements]
    title = f"{result.name}: {result.shots} shots, judged with {percent(result.confidence)} confidence"
    return [_title(title, result), Grid([[*cells, sentences.partition("\n")[0]] for *cells, sentences in rows])]


def _sadt(result: Sadt) -> list[Block]:
    words = f"The SADT is {celsius(result.sadt)}, the control temperature {celsius(result.control)}"
    answer = result.explanation or f"{words} and TD24 {celsius(result.td24)}."
    return [_title(result.name, result), Text(answer), *provisos(result.warnings), Text(ESTIMATE, "note")]


def in_brief(result: object) -> list[Block]:
    """Tell an assessment, a qualification or an SADT. Any other result is left to its report."""
    match result:
        case Assessment():
            return _assessment(result)
        case Qualification():
            return _qualification(result)
        case Sadt():
            return _sadt(result)
    return []
