"""What-ifs on a case with its changes: solve, sweep, rank, and beside another case."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from io import BytesIO
from urllib.parse import quote

from flask import Blueprint, Response, render_template, request, send_file
from flask.typing import ResponseReturnValue

from ignition.cases.assess.assess import assess
from ignition.cases.whatif.sensitivity.sensitivity import sensitivity
from ignition.cases.whatif.solve.solve import solve
from ignition.cases.whatif.sweep.columns import sweep_csv
from ignition.cases.whatif.sweep.sweep import sweep
from ignition.common.errors import IgnitionError
from ignition.web.answers import Question, asked, first_figures, report_link
from ignition.web.case_form import documents_in_folder
from ignition.web.case_words import problem_words
from ignition.web.changes import Draft, asked_draft
from ignition.web.fields import as_field
from ignition.web.site import site
from ignition.web.whatif_fields import OF_A_SWEEP, OF_A_WATCH, Asked, choices, ranges, solving, watched

routes = Blueprint("whatifs", __name__)
_figures = partial(first_figures, count=2)  # one for each of an igniter's events


def _points(draft: Draft, question: Question) -> Response:
    result = question.answer().result
    table = sweep_csv(result, {key: draft.case.input(key).measure.si for key in result.values})
    return send_file(BytesIO(table), "text/csv", as_attachment=True, download_name=f"{draft.path.stem}-sweep.csv")


def _screen(job: str, name: str, own: tuple[str, ...], ask: Callable[[Draft, Asked], Question]) -> ResponseReturnValue:
    """Show a job's form, and its answer once the first of its `own` fields is sent."""
    draft = asked_draft(name, own)
    values = {key: text for key, text in asked().items() if key in own}
    page = partial(render_template, "case_whatif.html", tab=job, name=name, draft=draft, values=values)
    try:
        cases = {file: file for file in documents_in_folder(cases=True)}
        page = partial(page, choices=choices(draft.case), cases=cases)
        if own[0] not in values:
            return page()
        question = ask(draft, values)
        if request.args.get("report") == "points" and job == "sweep":
            return _points(draft, question)
        if "report" in request.args and job != "beside":
            return question.report(draft.path.with_stem(f"{draft.path.stem}-{job}"))
        answer = question.answer()
    except IgnitionError as error:
        return page(problem=problem_words(error)), 400
    report = None if job == "beside" else report_link(quote(request.path), draft.changes | values)
    lead = answer.lead.replace(as_field("out"), "“Download every point”")
    return page(answer=replace(answer, lead=lead), report=report)


def _solved(draft: Draft, values: Asked) -> Question:
    case, arguments = draft.case, solving(values)
    key = ("solve", draft.key, *values.items())
    return Question(key, f"Solving {draft.path.name}", lambda _: solve(case, **arguments))


def _swept(draft: Draft, values: Asked) -> Question:
    work = partial(sweep, draft.case, ranges(draft.case, values), **watched(values))
    key = ("sweep", draft.key, *values.items())
    return Question(key, f"Sweeping {draft.path.name}", lambda progress: work(progress=progress), _figures)


def _ranked(draft: Draft, values: Asked) -> Question:
    work = partial(sensitivity, draft.case, **watched(values))
    key = ("rank", draft.key, *values.items())
    return Question(key, f"Ranking the inputs of {draft.path.name}", lambda _: work(), _figures)


def _both(draft: Draft, values: Asked) -> Question:
    other = Draft(site().folder.file(values["other"]), {})
    cases = (draft.case, other.case)
    key = ("beside", draft.key, other.key)
    return Question(key, "Assessing both cases", lambda progress: [assess(one, progress=progress) for one in cases])


@routes.get("/case/<name>/solve")
def solve_for(name: str) -> ResponseReturnValue:
    """Find the value of one input that meets a target."""
    return _screen("solve", name, (*OF_A_WATCH, "key", "target"), _solved)


@routes.get("/case/<name>/sweep")
def sweep_over(name: str) -> ResponseReturnValue:
    """Vary one input or two."""
    return _screen("sweep", name, (*OF_A_WATCH, *OF_A_SWEEP), _swept)


@routes.get("/case/<name>/rank")
def rank(name: str) -> ResponseReturnValue:
    """Rank the inputs by their effect."""
    return _screen("rank", name, OF_A_WATCH, _ranked)


@routes.get("/case/<name>/beside")
def beside(name: str) -> ResponseReturnValue:
    """Set the case beside another."""
    return _screen("beside", name, ("other",), _both)
