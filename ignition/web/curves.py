"""Ramps, holds or adiabatic runs: their kinetics, and a record of them."""

from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.numerics.progress import Progress
from ignition.common.units.measures import REACTION_HEAT, SAMPLE_MASS, SPECIFIC_HEAT, TEMPERATURE, Measure
from ignition.measurement.kinetics.fit import fit_kinetics
from ignition.measurement.kinetics.result import Kinetics
from ignition.web import records
from ignition.web.answers import Question
from ignition.web.fields import CURVE_READER
from ignition.web.folder import stamp
from ignition.web.forms import Form
from ignition.web.kinds import ADIABATIC, CURVE
from ignition.web.listing import choices, ticked
from ignition.web.screens import answered, asked

routes = Blueprint("curves", __name__)
_REPORT = Path("kinetics")
_OF_EACH_FILE = {"from_": TEMPERATURE, "to": TEMPERATURE, "mass": SAMPLE_MASS}


def _for_each(paths: list[Path], form: Form, key: str, measure: Measure) -> list[float] | None:
    """Read a quantity for each file: its own, or else the one for all."""
    typed = {path: form.text(f"{key}:{path.name}") or form.text(key) for path in paths}
    if not any(typed.values()):
        return None
    values = []
    for path, text in typed.items():
        if not text:
            raise InputError(f"{named(key)} is empty for {path.name}. Give it for every ticked file, or for none.")
        with located(f"{named(key)} of {path.name}"):
            values.append(measure.read(text)[0])
    return values


def _fit(paths: list[Path], form: Form, progress: Progress) -> Kinetics:
    if not paths:
        raise InputError("No file is ticked. Tick the curves of one material.")
    of_each_file: dict[str, Any] = {key: _for_each(paths, form, key, measure) for key, measure in _OF_EACH_FILE.items()}
    return fit_kinetics(
        paths,
        heat=form.quantity("heat", REACTION_HEAT),
        law=form.text("law") or None,
        adiabatic="adiabatic" in form,
        phi=form.value("phi"),
        specific_heat=form.quantity("specific_heat", SPECIFIC_HEAT),
        **of_each_file,
        **{key: form.value(key) for key in form.among(CURVE_READER)},
    )


@routes.route("/curves", methods=["GET", "POST"])
def show() -> ResponseReturnValue:
    """Fit the curves that are ticked. A form that is sent here saves the record."""
    values = asked()
    paths = ticked(values)
    curves, others = choices(values, (CURVE, ADIABATIC))
    page = partial(
        render_template,
        "curves.html",
        values=values,
        curves=curves,
        others=others,
        ticked=[path.name for path in paths],
        each=_OF_EACH_FILE,
        has_own=any(f"{key}:{path.name}" in values for key in _OF_EACH_FILE for path in paths),
    )
    key = ("curves", *map(stamp, paths), *values.items())
    question = Question(key, "Fitting the curves", partial(_fit, paths, Form(values)))
    if request.method == "POST":
        return records.save(page, question, _REPORT, Kinetics.record)
    return answered(page, lambda: question, _REPORT) if request.args else page()
