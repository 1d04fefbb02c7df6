"""Any table of shots: its fit or, with a requirement, its verdict."""

from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.common.errors import AmbiguousInputError, IgnitionError, InputError
from ignition.common.messages import named
from ignition.common.numerics.progress import Progress
from ignition.gonogo.designs.requirement import CONFIDENCE
from ignition.gonogo.fit.fit import fit
from ignition.gonogo.logs.log import read_log
from ignition.gonogo.logs.typed import aim_of
from ignition.gonogo.qualify.qualify import qualify
from ignition.web.answers import Question, asked, report_link
from ignition.web.fields import READER
from ignition.web.folder import stamp
from ignition.web.forms import Form
from ignition.web.site import site

routes = Blueprint("tables", __name__)


def _result(path: Path, form: Form, progress: Progress) -> object:
    log = read_log(path, **form.among(READER))
    logged = log.heading.need or aim_of(log.design)
    need = (
        form.need(log.unit, logged) if logged or form.among(("all_fire", "no_fire", "stray", "reliability")) else None
    )
    stated: dict[str, Any] = {
        "design": form.design(log.unit, need) if "design" in form else None,
        "planned": form.value("planned"),
        "falling": "falling" in form,
        "progress": progress,
        **form.among(("family", "by")),
    }
    if need:
        return qualify(log, **vars(need), **form.among(("lot", "pulse")), **stated)
    if "lot" in form:
        raise InputError(f"{named('lot')} is for a verdict. Give a requirement, or fit each lot with {named('by')}.")
    confidence = form.value("confidence")
    return fit(log, confidence=CONFIDENCE if confidence is None else confidence, **stated)


def question(path: Path, values: dict[str, str]) -> Question:
    """Ask for the verdict on a table if it or the form states a requirement, and otherwise its fit."""
    key = ("table", path, stamp(path), *values.items())
    return Question(key, f"Finding the limits for {path.name}", partial(_result, path, Form(values)))


@routes.get("/table/<name>")
def show(name: str) -> ResponseReturnValue:
    """Tell the answer, or ask what the reader is in doubt about."""
    path = site().folder.file(name)
    values = asked()
    page = partial(render_template, "table.html", name=name, values=values)
    try:
        if "report" in request.args:
            return question(path, values).report(path)
        answer = question(path, values).answer()
    except AmbiguousInputError as doubt:
        options = dict.fromkeys([doubt.option, *doubt.question.options])
        return page(doubt=doubt, options=list(options))
    except IgnitionError as error:
        return page(problem=error), 400
    has_report = not isinstance(answer.result, list)
    report = report_link(url_for(".show", name=name), values) if has_report else None
    return page(answer=answer, report=report, advised=[key for one in answer.warnings for key in one.options])
