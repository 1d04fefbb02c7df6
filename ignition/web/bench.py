"""The bench screen. Every request reads the log afresh."""

from pathlib import Path
from typing import Any

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.common.errors import IgnitionError, InputError
from ignition.gonogo.designs.catalogue import design_words
from ignition.gonogo.logs.bench import Bench, open_bench
from ignition.web import tables
from ignition.web.actions import ACTIONS
from ignition.web.chart import sketch
from ignition.web.forms import Form
from ignition.web.screens import report_link
from ignition.web.site import site
from ignition.web.words import in_page_words
from ignition.web.work import StillRunning

routes = Blueprint("bench", __name__)
_LARGE_DIGITS = 4


def _verdict(path: Path) -> dict[str, Any]:
    """Return what the screen shows of a finished test: its answer, or the work on it, or why there is none."""
    try:
        answer = tables.question(path, {}).answer()
    except StillRunning as running:
        return {"job": running.job}
    except IgnitionError as error:
        return {"no_answer": error}
    return {"answer": answer, "report": report_link(url_for("tables.show", name=path.name), {})}


def _digits(level: float) -> tuple[str, str]:
    """Split a level into the digits that are shown large, and a long tail of decimals that is shown smaller."""
    text = f"{level:.15g}"
    if "e" in text or "." not in text:
        return text, ""
    first_significant = len(text) - len(text.lstrip("-0."))
    point = text.index(".")
    end = first_significant + _LARGE_DIGITS + (point > first_significant)
    end = max(end, point + 2)  # never before the first decimal
    return (text[:end], text[end:]) if len(text) - end >= 2 else (text, "")


def _screen(path: Path, bench: Bench, **refusal: Any) -> str:
    due = bench.next_shot()
    finished = due.complete or due.level is None
    words, saved = site().last_changes.get(path.name, ("", bench.log))
    is_current = saved.checksum == bench.log.checksum
    return render_template(
        "bench.html",
        name=path.name,
        log=bench.log,
        design=in_page_words(design_words(bench.design)),
        due=due,
        has_empty_stage=bench.has_empty_stage,
        is_in_doubt=is_current and "log-changed" in saved.warning_codes,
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
    if action not in ACTIONS:
        abort(400, "The form asks for nothing that is known. Open the page afresh.")
    fingerprint = (name, *sorted(form.values.items()))
    try:
        if fingerprint in site().refused and form.text("checksum") != open_bench(path).log.checksum:
            raise InputError("This form was refused before, and the log has changed since. Nothing was recorded.")
        bench, words = ACTIONS[action](path, form)
    except IgnitionError as error:
        now = open_bench(path)
        has_changed = form.text("checksum") not in ("", now.log.checksum)
        is_stale = action == "record" and (has_changed or form.text("shot") != str(now.next_number))
        site().refused.add(fingerprint)
        if is_stale:  # what was typed must not fill in another shot's form
            return _screen(path, now, problem=error, stale=form.values), 409
        return _screen(path, now, problem=error, typed={action: form.values}), 400
    site().last_changes[name] = words, bench.log
    return redirect(url_for(".show", name=name), 303)
