"""Recognises a user's stored work, which no output may replace."""

import os
import re
from collections.abc import Callable, Iterable
from contextlib import suppress

from ignition.common.disk import PathLike, check_output
from ignition.common.errors import InputError

_PICTURES = (b"\x89PNG", b"%PDF", b"<?xml", b"<svg", b"<!DOCTYPE html")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OWN_TITLE = b"# ignition "


def _kind_of(path: PathLike) -> str | None:
    from ignition.common.documents import read_document

    with suppress(OSError):
        with open(path, "rb") as file:
            start = file.read(20_000)
        if start.startswith(_WORKBOOKS):
            return "a workbook"
        if start.startswith(_PICTURES):
            return None
        text = start.replace(b"\0", b"")  # without its zeros, UTF-16 reads as ASCII
        if _OWN_TITLE in text:
            return "a log"
        with suppress(InputError):
            return "a case or a record" if read_document(path)[0] else None
        if any(re.search(rb"\d\s*[,;\t| ]\s*\S|[,;\t| ]\s*[-+]?\d", line) for line in text.splitlines()[1:]):
            return "a table of data"
    return None


def check_result_path(
    path: PathLike, inputs: Iterable[PathLike], is_own: Callable[[PathLike], bool] | None = None
) -> None:
    """Refuse a place for a result that cannot be written, or that holds an input, stored work or anyone's data.

    `is_own` says whether a file is only what the same job wrote before, which it may write again.
    """
    check_output(path, inputs)
    if os.path.isfile(path) and (kind := _kind_of(path)) and not (is_own and is_own(path)):
        raise InputError(f"{path}: this is {kind}, and would be lost. Name another file.")
