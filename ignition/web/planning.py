"""Plan a test, and start its log."""

from functools import partial
from pathlib import Path
from urllib.parse import urlencode

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.common.errors import IgnitionError
from ignition.common.numerics.progress import Progress
from ignition.gonogo.designs.catalogue import REQUIREMENT, RIG
from ignition.gonogo.inference.commands import design_settings, specification_settings
from ignition.gonogo.logs.changes import start_log
from ignition.gonogo.logs.preamble import Heading, StatedStage
from ignition.gonogo.plan.plan import Plan, PlannedDesign, plan
from ignition.web.answers import Question
from ignition.web.forms import Form, as_typed
from ignition.web.screens import asked, report_link
from ignition.web.site import site

routes = Blueprint("planning", __name__)


def _plan(form: Form, progress: Progress) -> Plan:
    settings = form.settings() if "design" in form else form.among(RIG)
    if "falling" in form:
        settings["falling"] = True
    return plan(
        **form.among([*REQUIREMENT, "mu", "sigma", "design", "unit"]),
        **settings,
        **{key: form.value(key) for key in ("chance", "shots") if key in form},
        progress=progress,
    )


def _start_link(result: Plan, option: PlannedDesign) -> str:
    settings = {**design_settings(option.settings), **specification_settings(result.need)}
    pulse = result.need.all_fire_pulse or result.need.no_fire_pulse
    settings |= {"planned": option.shots, "unit": result.unit, "pulse": pulse}
    return f"{url_for('.new')}?{urlencode(as_typed(settings))}"


@routes.get("/plan")
def show() -> ResponseReturnValue:
    """Ask for the requirement and the guesses, and tell how many items they need."""
    values = asked()
    if not request.args:
        return render_template("plan.html", values=values)
    question = Question(("plan", *values.items()), "Planning", partial(_plan, Form(values)))
    try:
        if "report" in request.args:
            return question.report(Path("plan"))
        answer = question.answer()
    except IgnitionError as error:
        return render_template("plan.html", values=values, problem=error), 400
    starts = [(one, _start_link(answer.result, one)) for one in answer.result.designs if one.shots]
    report = report_link(request.path, values)
    return render_template("plan.html", values=values, answer=answer, starts=starts, report=report)


@routes.get("/start")
def new() -> str:
    """Ask for all that a new log states. A plan fills in most of it."""
    return render_template("start.html", values=asked())


def _file_name(form: Form) -> str:
    name = form.text("name")
    return name if name.lower().endswith(".csv") else f"{name}.csv"


def _start(form: Form) -> None:
    form.require("name", "design")
    path = site().folder.place_for(_file_name(form))
    unit = form.unit()
    need = form.need(unit)
    words = {key: form.text(key) for key in ("item", "lot", "operator", "note", "pulse", "temperature")}
    design = form.design(unit, need)
    bench = start_log(path, Heading(**words, unit=unit or "", need=need), StatedStage(design, form.value("planned")))
    site().last_changes[path.name] = "", bench.log


@routes.post("/start")
def start() -> ResponseReturnValue:
    """Start the test, and go to its bench screen."""
    form = Form(request.form)
    name = _file_name(form)
    try:
        _start(form)
    except IgnitionError as error:
        existing = name if site().folder.holds(name) else None  # as after a double click
        return render_template("start.html", values=request.form, problem=error, existing=existing), 400
    return redirect(url_for("bench.show", name=name), 303)
