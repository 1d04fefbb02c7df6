"""A case with any of its values changed. The changes live in the address, and the file is only ever read."""

from functools import partial
from pathlib import Path

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.cases.assess.assess import Assessment, assess
from ignition.cases.case import Case
from ignition.cases.sadt.sadt import Sadt, sadt
from ignition.cases.schema import ThermalTable
from ignition.common.errors import AmbiguousInputError, IgnitionError, check_choice
from ignition.common.numerics.progress import Progress
from ignition.report.blocks import Answers, Chart, Text
from ignition.report.output import blocks_of
from ignition.web.answers import Question, asked, first_figures, report_link
from ignition.web.changes import changed_case, changes_in, quantities, written_values
from ignition.web.fields import FIELDS
from ignition.web.folder import stamp
from ignition.web.site import site
from ignition.web.work import StillRunning

routes = Blueprint("cases", __name__)


def _is_only_a_package(case: Case) -> bool:
    """Tell whether a case has nothing to assess, so that its SADT is all that it can give."""
    table = case.table
    return isinstance(table, ThermalTable) and not (table.ambient or table.transient or table.tests)


def _result(case: Case, find: str, progress: Progress) -> Assessment | Sadt:
    if find:
        check_choice("answer", find, FIELDS["find"].choices)
    if find or _is_only_a_package(case):
        return sadt(case, tank=find == "tank SADT", progress=progress)
    return assess(case, progress=progress)


def _figures(result: Assessment | Sadt) -> list[Chart]:
    if isinstance(result, Sadt):
        return first_figures(result)
    return first_figures(result, len(result.headline) + bool(result.transient))


def _question(path: Path, changes: dict[str, str], find: str) -> Question:
    case = changed_case(path, changes)
    key = ("case", path, find, *map(stamp, case.paths), *sorted(changes.items()))
    return Question(key, f"Assessing {path.name}", partial(_result, case, find), _figures)


def _as_filed(path: Path, find: str) -> list[str]:
    """Return the answers for the file as it is, if they are at hand."""
    try:
        result = _question(path, {}, find).answer(patience=0).result
    except (IgnitionError, StillRunning):
        return []
    answers = []
    for block in blocks_of(result):
        if isinstance(block, Text) and block.kind == "answer":
            answers.append(block.text)
        elif isinstance(block, Answers):
            name, value, *_ = block.rows[0]
            answers.append(f"{name} {value}.")
    return answers


@routes.get("/case/<name>")
def show(name: str) -> ResponseReturnValue:
    """Answer the case with the changes, beside the form that makes them."""
    path = site().folder.file(name)
    typed = asked()
    find = typed.pop("find", "")
    written = written_values(path)
    changes = changes_in(typed, written)
    values = {**changes, "find": find}
    page = partial(
        render_template,
        "case.html",
        name=name,
        written=written,
        of_tests=[key for key in written if key.startswith("tests[")],
        unwritten={key: value for key, value in quantities(path, changes).items() if key not in written},
        changes=changes,
        values=values,
    )
    try:
        question = _question(path, changes, find)
        if "report" in request.args:
            return question.report(path)
        answer = question.answer()
    except AmbiguousInputError as doubt:
        return page(doubt=doubt, options=[doubt.option])
    except IgnitionError as error:
        return page(problem=error), 400
    report = report_link(url_for(".show", name=name), values)
    return page(answer=answer, report=report, as_filed=_as_filed(path, find) if changes else [])
