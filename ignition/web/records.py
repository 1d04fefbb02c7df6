"""A material record: saved from a fit, and shown."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.common.errors import IgnitionError, InputError
from ignition.common.messages import named
from ignition.measurement.materials.record import load_record
from ignition.report.blocks import Table, Text
from ignition.report.html import fragment
from ignition.report.output import blocks_of
from ignition.web.answers import Question
from ignition.web.folder import CASE
from ignition.web.forms import Form
from ignition.web.screens import Page, answered
from ignition.web.site import site
from ignition.web.words import blocks_in_page_words

routes = Blueprint("records", __name__)
_PATIENCE = 30  # seconds, for a fit that has to be made again


def _write(question: Question, text_of: Callable[[Any, str], str]) -> Path:
    form = Form(request.form)
    if form.text("fingerprint") != question.fingerprint:
        raise InputError("A file has changed since that fit was shown, so nothing was saved. Check the fit again.")
    form.require("record")
    name = form.text("record").removesuffix(CASE)
    text = text_of(question.answer(_PATIENCE).result, name)
    return site().folder.add(name + CASE, text.encode(errors="replace"))


def save(page: Page, question: Question, source: Path, text_of: Callable[[Any, str], str]) -> ResponseReturnValue:
    """Keep the record of the very fit that was shown, and go to it. `text_of` takes the fit and the name."""
    try:
        path = _write(question, text_of)
    except IgnitionError as error:
        refusal = {"problem": error}
        return answered(lambda **shown: page(**refusal | shown), lambda: question, source)
    return redirect(url_for("records.show", name=path.name, saved=1), 303)


def _in_words(table: Table) -> Table:
    """Write each property's key as words."""
    rows = [[key.replace("uncertainty.", "uncertainty: ").replace("_", " "), value] for key, value in table.rows]
    return Table(["Property", "Value"], rows, labels=2)


@routes.get("/material/<name>")
def show(name: str) -> str:
    """Show a record's values, source and caveats."""
    record = load_record(site().folder.file(name))
    blocks = blocks_in_page_words(blocks_of(record, wording=named))
    untitled = [block for block in blocks if not (isinstance(block, Text) and block.kind == "title")]
    return render_template(
        "record.html",
        name=name,
        record=record,
        body=fragment([_in_words(block) if isinstance(block, Table) else block for block in untitled]),
        new_case=url_for("new_cases.new", material=name),
    )
