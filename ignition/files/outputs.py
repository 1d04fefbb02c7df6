"""Recognises a user's stored work, which no output may replace."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress

from ignition.disk import PathLike, check_output
from ignition.errors import InputError
from ignition.files.logs.preamble import TITLE

OVEN_SOURCE = "Oven tests"  # begins the source of a record that `ignition oven --out` wrote, and can write again
_FROM_AN_OVEN = {"format", "name", "source", "caveats", "activation_energy", "lumped_factor"}
_PICTURES = (b"\x89PNG", b"%PDF", b"<?xml", b"<svg", b"<!DOCTYPE html")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def _document_kind(path: PathLike) -> str | None:
    from ignition.files.documents import read_document
    from ignition.files.materials import PROPERTIES

    document = read_document(path)[0]
    if "kind" in document:
        return "a case"
    told_the_oven = {"conductivity"} if "conductivity" in str(document.get("source")) else set()
    written = str(document.get("source")).startswith(OVEN_SOURCE) and document.keys() <= _FROM_AN_OVEN | told_the_oven
    return "a material record" if document.keys() & {"base", *PROPERTIES} and not written else None


def _kind_of(path: PathLike) -> str | None:
    with suppress(OSError):
        with open(path, "rb") as file:
            start = file.read(20_000)
        if start.startswith(_WORKBOOKS):
            return "a workbook"
        if start.startswith(_PICTURES):
            return None
        text = start.replace(b"\0", b"")  # without its zeros, UTF-16 reads as ASCII
        if TITLE.encode() in text:
            return "a shot log"
        with suppress(InputError):
            return _document_kind(path)
        first, *rest = text.splitlines() or [b""]
        is_sweep = b",log10 P " in first
        if not is_sweep and any(re.search(rb"\d\s*[,;\t| ]\s*\S|[,;\t| ]\s*[-+]?\d", line) for line in rest):
            return "a table of data"
    return None


def check_result_path(path: PathLike, inputs: Iterable[PathLike]) -> None:
    """Refuse a place for a result that cannot be written, or that holds an input, stored work or anyone's data."""
    check_output(path, inputs)
    if os.path.isfile(path) and (kind := _kind_of(path)):
        raise InputError(f"{path}: this is {kind}, and would be lost. Name another file.")
