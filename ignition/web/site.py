"""What one server keeps between requests. Shots are not among it: they are only ever in their logs."""

import secrets

from flask import current_app

from ignition.gonogo.logs.log import Log
from ignition.web.folder import Folder
from ignition.web.work import Worker


class Site:
    """The `folder`, the `worker`, the `token` that each form carries, and the `last_changes` made to bench logs."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.worker = Worker(folder.confining)
        self.token = secrets.token_urlsafe()
        self.last_changes: dict[str, tuple[str, Log]] = {}


def site() -> Site:
    """Return the site that the present request is for."""
    found: Site = current_app.extensions["site"]
    return found
