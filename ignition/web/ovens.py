"""Oven tests: their kinetics, the critical temperature of a larger body, and a record."""

from functools import partial
from pathlib import Path

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.numerics.progress import Progress
from ignition.common.units.measures import ACTIVATION_ENERGY, CONDUCTIVITY, DENSITY, HEAT_TRANSFER, TEMPERATURE_SPREAD
from ignition.measurement.ovens.fit import OvenFit, fit_oven, oven_record
from ignition.measurement.ovens.reader import read_oven_tests
from ignition.web import records
from ignition.web.answers import Question
from ignition.web.fields import OVEN_READER
from ignition.web.folder import stamp
from ignition.web.forms import Form
from ignition.web.kinds import headings
from ignition.web.screens import answered, asked
from ignition.web.site import site

routes = Blueprint("ovens", __name__)
_MEASURES = {
    "activation_energy": ACTIVATION_ENERGY,
    "heat_transfer": HEAT_TRANSFER,
    "conductivity": CONDUCTIVITY,
    "density": DENSITY,
    "scatter": TEMPERATURE_SPREAD,
}


def _aspect(form: Form) -> tuple[float, ...]:
    try:
        return tuple(map(float, form.text("aspect").replace(",", " ").split()))
    except ValueError:
        raise InputError(f"{named('aspect')} takes plain numbers with commas between them, such as 1.5, 2.") from None


def _fit(path: Path, form: Form, progress: Progress) -> OvenFit:
    given = {key: form.value(key) for key in form.among(["confidence"])}
    given |= {key: form.quantity(key, measure) for key, measure in _MEASURES.items()}
    sizes = [size.strip() for size in form.text("predict").split(";") if size.strip()]
    tests = read_oven_tests(path, **form.among(OVEN_READER))
    with located(path):
        return fit_oven(tests, form.text("shape") or None, predict=sizes, aspect=_aspect(form), **given)


@routes.route("/oven/<name>", methods=["GET", "POST"])
def show(name: str) -> ResponseReturnValue:
    """Fit the tests. A form that is sent here saves the record."""
    path = site().folder.file(name)
    values = asked()
    page = partial(render_template, "oven.html", name=name, values=values, headings=headings(path))
    key = ("oven", path, stamp(path), *values.items())
    question = Question(key, f"Fitting {name}", partial(_fit, path, Form(values)))
    if request.method == "POST":
        return records.save(page, question, path, partial(oven_record, file=name))
    return answered(page, lambda: question, path)
