"""A new case's file: from nothing, or from another case and its changes."""

from functools import partial

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.cases.schema import KINDS
from ignition.common.errors import IgnitionError, check_choice
from ignition.web.cases.draft import asked_draft
from ignition.web.cases.edits import edited
from ignition.web.cases.form import CaseForm
from ignition.web.cases.writing import leaves_to_keep, write_case

routes = Blueprint("new_cases", __name__)


@routes.route("/case/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    """Start a case from nothing, or from the material or the history in the address."""
    kind = check_choice("kind", request.args.get("kind", "thermal"), KINDS)
    start = {"kind": kind}
    if kind == "thermal":
        start["body.shape"] = "finite-cylinder"
    if material := request.args.get("material", "").strip():
        start["material.base"] = material
    if history := request.args.get("history", "").strip():
        start["transient.history"] = history
    page = partial(render_template, "case_new.html")
    if request.method != "POST":
        return page(form=CaseForm(start, start))
    try:
        path = write_case(request.form.get("file", "").strip(), edited(start, request.form))
    except IgnitionError as error:
        return page(form=CaseForm(start, start, problem=error), problem=error, sent=request.form), 400
    return redirect(url_for("cases.show", name=path.name), 303)


@routes.route("/case/<name>/save", methods=["GET", "POST"])
def save(name: str) -> ResponseReturnValue:
    """Keep a case with its changes, under another name."""
    draft = asked_draft(name)
    page = partial(render_template, "case_save.html", name=name, draft=draft, sent=request.form)
    if request.method != "POST":
        return page()
    try:
        leaves = leaves_to_keep(draft)
        leaves.pop("name", None)
        if title := request.form.get("title", "").strip():
            leaves["name"] = title
        path = write_case(request.form.get("file", "").strip(), leaves)
    except IgnitionError as error:
        return page(problem=error), 400
    return redirect(url_for("cases.show", name=path.name), 303)
