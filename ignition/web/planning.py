"""Plan a test, and start its log."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.designs.base import Design
from ignition.designs.catalogue import settings_of
from ignition.designs.requirement import Need
from ignition.errors import IgnitionError, InputError
from ignition.files.logs.bench import start_log
from ignition.files.logs.preamble import Heading, StatedStage
from ignition.fitting.families import default_family, family_named
from ignition.inference.plan import Option, Plan, plan, usual_designs
from ignition.numerics.arrays import finite, positive
from ignition.numerics.progress import Progress
from ignition.report.blocks import Chart
from ignition.report.commands import design_settings, need_settings
from ignition.report.figures.plan import plot_plan
from ignition.web.answers import Question, asked
from ignition.web.fields import RIG, quoted
from ignition.web.forms import Form, as_typed
from ignition.web.site import site

routes = Blueprint("planning", __name__)


def _designs(form: Form, need: Need, mu: float, sigma: float) -> list[Design]:
    """Make the design that is chosen, or else the usual four, on the rig. An empty setting follows from the guesses."""
    family = family_named(default_family("log_scale" in form), "falling" in form)
    need.check_axis(family.log, family.falling)
    usual = usual_designs(family, mu, sigma, need)
    settings = {key: value for design in usual for key, value in settings_of(design).items()}
    if "design" in form:
        return [form.design(form.text("design"), form.unit(), need, settings)]
    rig = Form({key: form.text(key) for key in RIG})
    return [rig.design(design.name, form.unit(), need, settings) for design in usual]


def _guesses(form: Form) -> tuple[float, float]:
    mu = form.spread("mu", None) if "log_scale" in form else form.level("mu", form.unit())
    sigma = form.spread("sigma", form.unit())
    if mu is None or sigma is None:
        raise InputError(f"{quoted('mu' if mu is None else 'sigma')} is empty. Give your guess.")
    return float(finite(quoted("mu"), mu)), float(positive(quoted("sigma"), sigma))


def _plan(form: Form, progress: Progress) -> Plan:
    unit = form.unit()
    need = form.need(unit)
    mu, sigma = _guesses(form)
    wishes: dict[str, Any] = {"chance": form.number("chance"), "shots": form.count("shots")}
    return plan(
        **vars(need),
        **{key: value for key, value in wishes.items() if value is not None},
        mu=mu,
        sigma=sigma,
        design=_designs(form, need, mu, sigma),
        unit=unit,
        progress=progress,
    )


def _figures(result: Plan) -> list[Chart]:
    chart = Chart([partial(plot_plan, result)], "The chance of a verdict of met, by the number of items.")
    return [chart] if result.chance and result.tried else []


def _start_link(result: Plan, option: Option) -> str:
    settings = {**design_settings(option.settings), **need_settings(result.need)}
    return f"{url_for('.new')}?{urlencode(as_typed({**settings, 'planned': option.shots, 'unit': result.unit}))}"


@routes.get("/plan")
def show() -> ResponseReturnValue:
    """Ask for the requirement and the guesses, and tell how many items they need."""
    values = asked()
    if not request.args:
        return render_template("plan.html", values=values)
    question = Question(("plan", *values.items()), "Planning", partial(_plan, Form(values)), _figures)
    try:
        answer = question.answer()
    except IgnitionError as error:
        return render_template("plan.html", values=values, problem=error), 400
    starts = [(one, _start_link(answer.result, one)) for one in answer.result.designs if one.shots]
    return render_template("plan.html", values=values, answer=answer, starts=starts)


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
    need = form.need(unit) if form.states_need or "confidence" in form else None
    words = {key: form.text(key) for key in ("item", "lot", "operator", "note")}
    design = form.design(form.text("design"), unit, need)
    start_log(path, Heading(**words, unit=unit or "", need=need), StatedStage(design, form.count("planned")))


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
