"""What one server keeps between requests. Shots are not among it: they are only ever in their logs."""

import secrets

from flask import current_app

from ignition.gonogo.logs.log import Log
from ignition.web.folder import Folder
from ignition.web.work import Worker


class Site:
    """The `folder`, the `worker`, the `token` that each form carries, and the `last_changes` made to bench logs.

    It keeps the shots' forms that it has `refused`, so that a reload cannot record one later.
    """

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.worker = Worker(folder.confining)
        self.token = secrets.token_urlsafe()
        self.last_changes: dict[str, tuple[str, Log]] = {}
        self.refused: set[tuple[object, ...]] = set()


def site() -> Site:
    """Return the site that the present request is for."""
    found: Site = current_app.extensions["site"]
    return found
