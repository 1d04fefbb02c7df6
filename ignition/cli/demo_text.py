"""The demo's results, each told in a few lines so that all fit on one screen."""

from ignition.cases.assess import text as case
from ignition.cases.assess.assess import Assessment
from ignition.cases.sadt.sadt import Sadt
from ignition.cases.sadt.text import ESTIMATE
from ignition.common.cautions import Warned
from ignition.gonogo.qualify import text as qualify
from ignition.gonogo.qualify.qualify import Qualification
from ignition.report.blocks import Answers, Block, Table, Text, counted, provisos
from ignition.report.numbers import NONE, celsius, chance, percent


def _title(words: str, result: Warned) -> Text:
    count = len(result.warnings)
    return Text(words + (f" ({counted(count, 'warning')} in the report)" if count else ""), "title")


def _assessment(result: Assessment) -> list[Block]:
    rows = []
    for event, worst in result.headline.items():
        alone = [case.alone(result, test, event) for test in result.tests]
        rows.append([f"P({event})", chance(worst), *(estimate for estimate, _ in alone)])
        rows += [[f"  {percent(result.confidence)} limit", NONE, *(limit for _, limit in alone)]] if alone else []
    names = [test.name.removesuffix(" (simulated)") for test in result.tests]
    tests = ", beside simulated tests" if any(test.simulated for test in result.tests) else ""
    return [_title(result.name + tests, result), *provisos(result.warnings), Table(["", "physics", *names], rows)]


def _qualification(result: Qualification) -> list[Block]:
    rows = [qualify.verdict_row(result, one) for one in result.requirements]
    title = f"{result.name}: {result.shots} shots, judged with {percent(result.confidence)} confidence"
    return [_title(title, result), Answers([[*cells, sentences.partition("\n")[0]] for *cells, sentences in rows])]


def _sadt(result: Sadt) -> list[Block]:
    answer = result.explanation or f"The self-accelerating decomposition temperature (SADT) is {celsius(result.sadt)}."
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
