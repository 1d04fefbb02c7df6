"""The page under Waitress, on this computer's loopback address only."""

import errno
import os
import socket
import webbrowser
from pathlib import Path
from threading import Thread
from typing import Any

from waitress import create_server
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from waitress.utilities import RequestEntityTooLarge

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.web.app import create_app
from ignition.web.limits import LARGEST_REQUEST, TOO_LARGE

LOOPBACK = "127.0.0.1"


class _TooLarge(RequestEntityTooLarge):  # type: ignore[misc]
    """The page's own words, for an upload so large that Waitress refuses it unread."""

    def to_response(self, ident: str | None = None) -> Any:
        page = f'<!DOCTYPE html><title>Ignition</title><p>{TOO_LARGE}</p><p><a href="/">Back to the files</a></p>'
        return "413 Content Too Large", [("Content-Type", "text/html; charset=utf-8")], page.encode()


class _Refusal(ErrorTask):  # type: ignore[misc]
    def execute(self) -> None:
        request: Any = self.request
        if isinstance(request.error, RequestEntityTooLarge):
            request.error = _TooLarge(TOO_LARGE)
        super().execute()


class _Channel(HTTPChannel):  # type: ignore[misc]
    error_task_class = _Refusal


def _bound(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        in_use = error.errno == errno.EADDRINUSE
        reason = "is in use, perhaps by another `ignition serve`" if in_use else f"cannot be used ({error.strerror})"
        raise InputError(
            f"Port {port} {reason}. Choose another with {named('port')}, or any free one with {named('port', 0)}."
        ) from None


def listen(folder: Path, port: int) -> tuple[Any, str]:
    """Return a server that is ready to `run`, and its address. The process moves into `folder`."""
    try:
        os.chdir(folder)  # so that messages and reports name files without this computer's folders
    except OSError as error:
        raise InputError(f"{folder}: it cannot be served ({error.strerror}). Name a folder that exists.") from None
    listener = _bound(port)
    server: Any = create_server(
        create_app(Path()),
        sockets=[listener],
        threads=8,
        max_request_body_size=4 * LARGEST_REQUEST,  # below this, the page itself explains the refusal
    )
    server.channel_class = _Channel
    return server, f"http://{LOOPBACK}:{listener.getsockname()[1]}/"


def open_browser(address: str) -> None:
    """Show the page, without waiting: some browsers return only when they are closed."""
    Thread(target=webbrowser.open, args=(address,), daemon=True).start()
