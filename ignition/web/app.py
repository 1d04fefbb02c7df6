"""The Flask application: its screens, its guards, and what it shows when a request fails."""

from pathlib import Path
from typing import Any

from flask import Flask, current_app, render_template, request
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException

from ignition.common.errors import IgnitionError
from ignition.report.html import styles
from ignition.web import (
    bench,
    curves,
    fields,
    guards,
    home,
    limits,
    ovens,
    planning,
    records,
    tables,
    waiting,
)
from ignition.web.cases import assessing, new, whatifs
from ignition.web.folder import Folder
from ignition.web.site import Site
from ignition.web.words import in_page_words
from ignition.web.work import StillRunning


def _working(running: StillRunning) -> tuple[str, int]:
    return render_template("working.html", job=running.job), 202


def _failed(error: Exception) -> tuple[str, int]:
    if isinstance(error, HTTPException):
        words, status = error.description, error.code or 500
    elif isinstance(error, IgnitionError):
        words, status = in_page_words(error), 400
    else:
        current_app.logger.error("%s failed", request.path, exc_info=error)
        words, status = f"Ignition itself failed ({error!r}). Please report this, with the input.", 500
    sent = {} if status == 413 else request.form
    return render_template("failed.html", problem=words, sent=sent), status


def create_app(folder: Path) -> Flask:
    """Make the page over the logs and cases in a folder."""
    app = Flask(__name__)
    site = Site(Folder(folder))
    app.extensions["site"] = site
    app.config["MAX_CONTENT_LENGTH"] = limits.LARGEST_REQUEST
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(token=site.token, report_styles=styles())
    app.jinja_env.globals.update(fields=fields, limits=limits)
    app.add_template_filter(in_page_words)
    app.before_request(guards.check_request)
    app.after_request(guards.add_headers)
    app.register_error_handler(StillRunning, _working)
    app.register_error_handler(Exception, _failed)
    for screen in (home, planning, bench, tables, curves, ovens, records, waiting, assessing, new, whatifs):
        app.register_blueprint(screen.routes)
    respond = app.wsgi_app

    def confined(*arguments: Any) -> Any:
        with site.folder.confining():
            return respond(*arguments)

    app.wsgi_app = confined  # type: ignore[method-assign, assignment]
    return app
