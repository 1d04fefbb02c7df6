"""The bench screen. Every request reads the log afresh, and a change is on disk before it is acknowledged."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.designs.catalogue import design_words, rig_settings
from ignition.errors import IgnitionError, InputError
from ignition.files.logs.bench import Bench, add_shot, add_stage, open_bench, undo_shot, void_shot
from ignition.files.logs.prompt import read_result
from ignition.web import tables
from ignition.web.answers import report_link
from ignition.web.chart import sketch
from ignition.web.forms import Form
from ignition.web.site import site
from ignition.web.work import StillRunning

routes = Blueprint("bench", __name__)
Change = tuple[Bench, str]  # the log as it was saved, and the words that acknowledge it


def _shot_number(form: Form) -> int:
    if (shot := form.count("shot")) is None:
        raise InputError("No shot's number was given, so nothing was changed. Give the number.")
    return shot


def _record(path: Path, form: Form) -> Change:
    unit = open_bench(path).log.unit
    # The rig was set to the level on the screen, even if a void elsewhere has since changed the recommended one.
    level = form.level("level", unit) if "level" in form else form.number("shown")
    go = read_result(form.text("outcome"))
    bench = add_shot(path, go, level, shot=_shot_number(form), serial=form.text("serial"), note=form.text("note"))
    last = bench.log.entries[-1]
    return bench, f"Recorded shot {last.shot}: {last.result} at {last.level} {unit or ''}".strip() + "."


def _check_unchanged(path: Path, form: Form) -> None:
    """After an undo, a number names another shot. So a correction needs the very log that the screen showed."""
    if form.text("checksum") != open_bench(path).log.checksum:
        raise InputError("The log has changed since that screen was shown, so nothing more was done. Check it below.")


def _undo(path: Path, form: Form) -> Change:
    _check_unchanged(path, form)
    shot = _shot_number(form)
    return undo_shot(path, shot), f"Took back shot {shot}."


def _void(path: Path, form: Form) -> Change:
    _check_unchanged(path, form)
    shot = _shot_number(form)
    if "reason" not in form:
        raise InputError(f"A shot is voided only with a reason, so shot {shot} was not. Give the reason.")
    return void_shot(path, shot, form.text("reason")), f"Voided shot {shot}."


def _stage(path: Path, form: Form) -> Change:
    _check_unchanged(path, form)
    before = open_bench(path)
    design = form.design(form.text("design"), before.log.unit, before.log.heading.need, rig_settings(before.design))
    bench = add_stage(path, design, form.count("planned"))
    return bench, f"Stage {len(bench.log.stages)} begins at shot {bench.next_number}: {design_words(design)}."


_ACTIONS: dict[str, Callable[[Path, Form], Change]] = {"record": _record, "undo": _undo, "void": _void, "stage": _stage}


def _verdict(path: Path) -> dict[str, Any]:
    """What the screen shows of a finished test: its answer, or the work on it, or why there is none."""
    try:
        answer = tables.question(path, {}).answer()
    except StillRunning as running:
        return {"job": running.job}
    except IgnitionError as error:
        return {"no_answer": error}
    return {"answer": answer, "report": report_link(url_for("tables.show", name=path.name), {})}


def _digits(level: float) -> tuple[str, str]:
    """A level in full, split after its whole part and four significant digits. The rest is shown smaller."""
    text = f"{level:.15g}"
    leading = re.match(r"-?(0\.0*\d{4}|[1-9]\.\d{3}|\d\d\.\d\d|\d{3,}\.\d)(?=\d{2,}$)", text)
    return (leading[0], text[leading.end() :]) if leading else (text, "")


def _screen(path: Path, bench: Bench, **refusal: Any) -> str:
    due = bench.next_shot()
    finished = due.complete or due.level is None
    words, saved = site().last_changes.get(path.name, ("", bench.log))
    is_current = saved.checksum == bench.log.checksum
    return render_template(
        "bench.html",
        name=path.name,
        log=bench.log,
        design=design_words(bench.design),
        due=due,
        digits=_digits(due.level or 0),
        finished=finished,
        acknowledgement=words if is_current else "",
        warnings=list(dict.fromkeys([*due.warnings, *(saved.warnings if is_current else ())])),
        chart=sketch(bench.log, due),
        **(_verdict(path) if finished else {}),
        **refusal,
    )


@routes.get("/bench/<name>")
def show(name: str) -> str:
    """Show the next level or, when the plan is complete, the verdict."""
    path = site().folder.file(name)
    return _screen(path, open_bench(path))


@routes.post("/bench/<name>")
def change(name: str) -> ResponseReturnValue:
    """Record, undo or void a shot, or begin a stage. Then send the browser on, so that a reload repeats nothing."""
    path = site().folder.file(name)
    form = Form(request.form)
    action = form.text("action") or "record"
    if action not in _ACTIONS:
        abort(400, "The form asks for nothing that is known. Open the page afresh.")
    try:
        bench, words = _ACTIONS[action](path, form)
    except IgnitionError as error:
        now = open_bench(path)
        if action == "record" and form.text("shot") != str(now.next_number):
            return _screen(path, now, problem=error, stale=form.values), 409  # it must not fill in another shot's form
        return _screen(path, now, problem=error, typed={action: form.values}), 400
    site().last_changes[name] = words, bench.log
    return redirect(url_for(".show", name=name), 303)
