"""A case with any of its values changed. The changes live in the address, and the file is only ever read."""

import json
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.assessment.assess import Assessment, assess
from ignition.errors import Doubt, IgnitionError, InputError
from ignition.files.cases.case import Case, load_case
from ignition.files.documents import read_document
from ignition.files.typed import case_value
from ignition.physics.shapes import SIZE_SHARES
from ignition.report.blocks import Chart, Text
from ignition.report.numbers import quantity
from ignition.report.output import blocks_of
from ignition.web.answers import Question, asked, first_figures, report_link
from ignition.web.folder import stamp
from ignition.web.site import site
from ignition.web.work import StillRunning

routes = Blueprint("cases", __name__)


def _written(value: object, key: str = "") -> Iterator[tuple[str, str]]:
    """Each value in a document, as it would be typed, under its dotted key."""
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _written(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and all(isinstance(inner, dict) for inner in value):
        for number, inner in enumerate(value, 1):
            yield from _written(inner, f"{key}[{number}]")
    else:
        yield key, value.strip() if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)


def _changes(written: dict[str, str]) -> dict[str, str]:
    """What was typed that differs from the file. The form's last pair of fields names any other key."""
    typed = asked()
    if "other_key" in typed and "other_value" in typed:
        key = typed.pop("other_key")
        typed[key] = typed.pop("other_value")
    return {key: value for key, value in typed.items() if value != written.get(key)}


def _load(path: Path, changes: dict[str, str]) -> Case:
    if "other_key" in changes or "other_value" in changes:
        raise InputError("“Any other key” and “Its value” go together. Fill in both, or neither.")
    if len(sizes := [key for key in changes if key.removeprefix("body.") in SIZE_SHARES]) > 1:
        raise InputError(f"{' and '.join(sizes)} each give the body's size. Change only one of them.")
    return load_case(path, {key: case_value(key, value) for key, value in changes.items()})


def _unwritten(path: Path, changes: dict[str, str]) -> dict[str, str]:
    """Every quantity that the case can hold, with the value that it has, if any."""
    for tried in (changes, {}):
        with suppress(IgnitionError):
            inputs = _load(path, tried).inputs
            return {key: "" if one.value is None else quantity(one.value, one.unit, 6) for key, one in inputs.items()}
    return {}


def _figures(result: Assessment) -> list[Chart]:
    return first_figures(result, len(result.headline) + bool(result.transient))


def _question(path: Path, changes: dict[str, str]) -> Question:
    case = _load(path, changes)
    key = ("case", path, *map(stamp, case.paths), *sorted(changes.items()))
    return Question(key, f"Assessing {path.name}", lambda progress: assess(case, progress=progress), _figures)


def _as_filed(path: Path) -> list[str]:
    """The answers for the file as it is, if they are at hand."""
    try:
        blocks = blocks_of(_question(path, {}).answer(patience=0).result)
    except (IgnitionError, StillRunning):
        return []
    return [block.text for block in blocks if isinstance(block, Text) and block.kind == "answer"]


@routes.get("/case/<name>")
def show(name: str) -> ResponseReturnValue:
    """Assess the case with the changes, beside the form that makes them."""
    path = site().folder.file(name)
    written = dict(_written(read_document(path)[0]))
    changes = _changes(written)
    unwritten = {key: value for key, value in _unwritten(path, changes).items() if key not in written}
    page = partial(render_template, "case.html", name=name, written=written, unwritten=unwritten, changes=changes)
    try:
        question = _question(path, changes)
        if "report" in request.args:
            return question.report(path)
        answer = question.answer()
    except Doubt as doubt:
        return page(doubt=doubt, options=[".".join(filter(None, [doubt.scope, doubt.option]))])
    except IgnitionError as error:
        return page(problem=error), 400
    report = report_link(url_for(".show", name=name), changes)
    return page(answer=answer, report=report, as_filed=_as_filed(path) if changes else [])
