"""Home: the folder's logs and cases, each with its state."""

from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ignition.cases.case import load_case
from ignition.common.disk import MEGABYTE
from ignition.common.errors import AmbiguousInputError, IgnitionError, InputError
from ignition.gonogo.logs.bench import open_bench
from ignition.gonogo.logs.log import read_log
from ignition.web.folder import SUFFIXES, is_case
from ignition.web.site import site

routes = Blueprint("home", __name__)
_LARGEST_LISTED = MEGABYTE // 4  # a larger file is read only when it is opened


@dataclass(frozen=True)
class Listed:
    """A file in the list: the `screen` that opens it, what it is `about`, and its `state`."""

    name: str
    screen: str
    about: str
    state: str


def _table(path: Path) -> Listed:
    log = read_log(path)
    if not log.stages:
        return Listed(path.name, "tables.show", "A lab's table", f"{len(log.shots):,} shots")
    due = open_bench(path).next_shot()
    lot = f"lot {log.heading.lot}" if log.heading.lot else ""
    about = ", ".join(filter(None, [log.heading.item, lot, f"{log.stages[-1].design.name} design"]))
    fired = f"{due.fired} of {due.planned} shots" if due.planned else f"{due.fired} fired"
    state = "Complete" if due.complete else "In progress"
    return Listed(path.name, "bench.show", about, f"{state}: {fired}")


def _case(path: Path) -> Listed:
    case = load_case(path)
    return Listed(path.name, "cases.show", case.name, f"Ready: {case.kind}")


def _listed(path: Path) -> Listed:
    screen, read = ("cases.show", _case) if is_case(path) else ("tables.show", _table)
    try:
        if path.stat().st_size > _LARGEST_LISTED:
            return Listed(path.name, screen, "", "Large: open it to read it")
        return read(path)
    except AmbiguousInputError:
        return Listed(path.name, screen, "", "Needs a choice: open it")
    except (IgnitionError, OSError):
        wanted = "a case" if is_case(path) else "shots"
        return Listed(path.name, screen, "", f"Not read as {wanted}: open it to see why")


def _home(problem: IgnitionError | None = None) -> str:
    folder = site().folder
    listed = [_listed(path) for path in folder.files()]
    return render_template(
        "home.html",
        folder=folder.root.resolve().name,
        logs=[one for one in listed if one.screen != "cases.show"],
        cases=[one for one in listed if one.screen == "cases.show"],
        suffixes=SUFFIXES,
        problem=problem,
    )


@routes.get("/")
def show() -> str:
    """List the folder."""
    return _home()


@routes.post("/demo")
def demo() -> ResponseReturnValue:
    """Copy every bundled example into the folder."""
    for example in files("ignition").joinpath("examples").iterdir():
        if example.name.endswith(SUFFIXES):
            site().folder.add(example.name, example.read_bytes())
    return redirect(url_for(".show"), 303)


@routes.post("/upload")
def upload() -> ResponseReturnValue:
    """Keep a dropped file in the folder, and open it."""
    file = request.files.get("table")
    try:
        if file is None or not file.filename:
            raise InputError("No file was chosen. Choose a table, or drop one on the box.")
        path = site().folder.add(file.filename, file.read())
    except InputError as error:
        return _home(error), 400
    return redirect(url_for(_listed(path).screen, name=path.name), 303)
