"""What-ifs on a case with its changes: solve, sweep, rank, and beside another case."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from io import BytesIO
from typing import Any

from flask import Blueprint, Response, render_template, request, send_file
from flask.typing import ResponseReturnValue

from ignition.cases.assess.together import compared, report_on_cases
from ignition.cases.whatif.sensitivity.sensitivity import sensitivity
from ignition.cases.whatif.solve.solve import solve
from ignition.cases.whatif.sweep.columns import sweep_csv
from ignition.cases.whatif.sweep.sweep import sweep
from ignition.cases.whatif.sweep.thermal import MOST_FOLLOWED
from ignition.common.errors import IgnitionError
from ignition.common.numerics.progress import Progress
from ignition.web.answers import Question, first_figures
from ignition.web.cases.assessing import FINDS, result_of, usual_find
from ignition.web.cases.draft import Draft, asked_draft
from ignition.web.cases.whatif_fields import OF_A_SWEEP, OF_A_WATCH, Asked, choices, ranges, ranking, solving, watched
from ignition.web.kinds import CASE
from ignition.web.listing import names_of
from ignition.web.screens import answered, asked
from ignition.web.site import site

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
        lists = choices(draft.case) | {"other": {file: file for file in names_of(CASE)}, "find": FINDS}
    except IgnitionError as error:
        return page(problem=error), 400
    page = partial(page, choices=lists, MOST_FOLLOWED=MOST_FOLLOWED)
    if own[0] not in values:
        return page()
    if request.args.get("report") == "points" and job == "sweep":
        return _points(draft, ask(draft, values))
    return answered(page, partial(ask, draft, values), draft.path.with_stem(f"{draft.path.stem}-{job}"))


def _solved(draft: Draft, values: Asked) -> Question:
    case, arguments = draft.case, solving(values)
    key = ("solve", draft.key, *values.items())
    return Question(key, f"Solving {draft.path.name}", lambda _: solve(case, **arguments))


def _swept(draft: Draft, values: Asked) -> Question:
    work = partial(sweep, draft.case, ranges(draft.case, values), **watched(values))
    key = ("sweep", draft.key, *values.items())
    return Question(key, f"Sweeping {draft.path.name}", lambda progress: work(progress=progress), _figures)


def _ranked(draft: Draft, values: Asked) -> Question:
    work = partial(sensitivity, draft.case, **ranking(values))
    key = ("rank", draft.key, *values.items())
    return Question(key, f"Ranking the inputs of {draft.path.name}", lambda _: work(), _figures)


def _both(draft: Draft, values: Asked) -> Question:
    other = Draft(site().folder.file(values["other"]), {})
    find = values.get("find") or usual_find(draft.case, other.case)

    def work(progress: Progress) -> list[Any]:
        return [replace(result_of(one.case, find, progress), name=one.label) for one in (draft, other)]

    key = ("beside", draft.key, other.key, find)
    return Question(key, "Assessing both cases", work, short_form=compared, report_form=report_on_cases)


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
    return _screen("rank", name, (*OF_A_WATCH, "change"), _ranked)


@routes.get("/case/<name>/beside")
def beside(name: str) -> ResponseReturnValue:
    """Set the case beside another."""
    return _screen("beside", name, ("other", "find"), _both)
