"""Home: the folder's files by kind, each with its state and what can be done with it."""

from collections.abc import Sequence
from pathlib import Path

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import FileStorage

from ignition.common.errors import InputError
from ignition.common.examples import EXAMPLES
from ignition.web.folder import SUFFIXES
from ignition.web.kinds import ADIABATIC, CURVE, HISTORY, KINDS, UNREAD, glance, identify
from ignition.web.limits import MOST_FILES, TOO_MANY
from ignition.web.offers import fit_of_curves, offers
from ignition.web.site import site
from ignition.web.words import in_page_words

routes = Blueprint("home", __name__)
_FITTED_TOGETHER = (CURVE, ADIABATIC)


def _home(problem: str | None = None, added: Sequence[str] = ()) -> str:
    folder = site().folder
    known = {path.name: glance(path) for path in folder.files()}
    groups = {kind: {name: one for name, one in known.items() if one.kind == kind} for kind in KINDS}
    return render_template(
        "home.html",
        folder=folder.root.resolve().name,
        groups={kind: group for kind, group in groups.items() if group},
        offers=offers,
        fit_of_curves=fit_of_curves,
        fitted_together=_FITTED_TOGETHER,
        is_empty=all(one.kind == UNREAD for one in known.values()),
        added=[name for name in added if name in known],
        suffixes=SUFFIXES,
        problem=problem,
    )


def _first_job(path: Path) -> str:
    return next(iter(offers(path.name, identify(path).kind).values()), url_for(".show"))


def _opening(paths: list[Path]) -> str:
    """Return the address of the screen for these files: their own if they have one, or else home."""
    names = [path.name for path in paths]
    kind, *other_kinds = {identify(path).kind for path in paths}
    if kind in _FITTED_TOGETHER and not other_kinds:
        return fit_of_curves(names, kind)
    if names[1:] or kind == HISTORY:
        return url_for(".show", added=names)
    return _first_job(paths[0])


def _keep(file: FileStorage) -> Path:
    """Keep a file in the folder, unless nothing reads it."""
    folder = site().folder
    before = folder.files()
    path = folder.add(file.filename or "", file.read())
    known = identify(path)
    if known.kind == UNREAD:
        if path not in before:
            path.unlink(missing_ok=True)
        reason = known.state.replace(", or name its “Encoding”", "")  # no screen is left on which to name it
        raise InputError(f"{reason} It was not added.")
    return path


@routes.get("/")
def show() -> str:
    """List the folder."""
    return _home(added=request.args.getlist("added"))


@routes.get("/open/<name>")
def open_file(name: str) -> ResponseReturnValue:
    """Find out what a file is, and go to its screen."""
    return redirect(_first_job(site().folder.file(name)), 303)


@routes.post("/demo")
def demo() -> ResponseReturnValue:
    """Copy every bundled example into the folder."""
    for example in sorted(EXAMPLES.iterdir()):
        site().folder.add(example.name, example.read_bytes())
    return redirect(url_for(".show"), 303)


@routes.post("/upload")
def upload() -> ResponseReturnValue:
    """Keep the dropped files in the folder, and open them."""
    chosen = [file for file in request.files.getlist("table") if file.filename]
    if not chosen:
        return _home("No file was chosen. Choose one, or drop it on the box."), 400
    if len(chosen) > MOST_FILES:
        return _home(TOO_MANY), 400
    kept, refusals = [], []
    for file in chosen:
        try:
            kept.append(_keep(file))
        except InputError as error:
            refusals.append(in_page_words(error))
    if refusals:
        return _home(" ".join(refusals), [path.name for path in kept]), 400
    return redirect(_opening(kept), 303)
