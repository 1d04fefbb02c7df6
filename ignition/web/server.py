"""The page under Waitress, on this computer's loopback address only."""

import errno
import os
import socket
import webbrowser
from pathlib import Path
from threading import Thread
from typing import Any

from waitress import create_server

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.web.app import create_app
from ignition.web.guards import LARGEST_REQUEST

LOOPBACK = "127.0.0.1"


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
    server = create_server(
        create_app(Path()),
        sockets=[listener],
        threads=8,
        max_request_body_size=4 * LARGEST_REQUEST,  # below this, the page itself explains the refusal
    )
    return server, f"http://{LOOPBACK}:{listener.getsockname()[1]}/"


def open_browser(address: str) -> None:
    """Show the page, without waiting: some browsers return only when they are closed."""
    Thread(target=webbrowser.open, args=(address,), daemon=True).start()
