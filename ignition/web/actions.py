"""What the bench's forms do to a log. A change is on disk before it is acknowledged."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ignition.common.errors import InputError
from ignition.gonogo.designs.catalogue import design_words
from ignition.gonogo.logs.bench import Bench, open_bench
from ignition.gonogo.logs.changes import add_shot, add_stage, undo_shot, undo_stage, void_shot
from ignition.gonogo.logs.prompt import read_result
from ignition.web.forms import Form
from ignition.web.words import in_page_words

Change = tuple[Bench, str]  # the log as it was saved, and the words that acknowledge it


def _shot_number(form: Form) -> int:
    if (shot := form.value("shot")) is None:
        raise InputError("No shot's number was given, so nothing was changed. Give the number.")
    return int(shot)


def _record(path: Path, form: Form) -> Change:
    now = open_bench(path).next_shot()
    unit, shot = now.unit, _shot_number(form)
    stage = int(form.text("stage")) if form.text("stage").isdecimal() else now.stage
    checksum = form.text("checksum") or now.checksum
    shown = replace(now, shot=shot, level=form.value("shown", unit), stage=stage, checksum=checksum)
    # The rig was set to the level on the screen, even if a void elsewhere has since changed the recommended one.
    level = form.value("level" if "level" in form else "shown", unit)
    go = read_result(form.text("outcome"))
    bench = add_shot(path, go, level, shot=shot, serial=form.text("serial"), note=form.text("note"), shown=shown)
    last = bench.log.entries[-1]
    used = f"{last.level} {unit}" if unit else last.level
    return bench, f"Recorded shot {last.shot}: {last.result} at {used}."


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
    design = form.design(before.log.unit, before.log.heading.need, rig_of=before.rig)
    bench = add_stage(path, design, form.value("planned"))
    words = in_page_words(design_words(bench.design))
    return bench, f"Stage {len(bench.log.stages)} begins at shot {bench.next_number}: {words}."


def _undo_stage(path: Path, form: Form) -> Change:
    _check_unchanged(path, form)
    bench = undo_stage(path)
    return bench, f"Took back stage {len(bench.log.stages) + 1}."


ACTIONS: dict[str, Callable[[Path, Form], Change]] = {
    "record": _record,
    "undo": _undo,
    "void": _void,
    "stage": _stage,
    "undo-stage": _undo_stage,
}
