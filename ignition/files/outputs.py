"""Recognises a user's stored work, which no output may replace."""

import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from ignition.disk import PathLike, check_output
from ignition.errors import InputError
from ignition.files.logs.preamble import TITLE

OVEN_SOURCE, CURVES_SOURCE = "Oven tests", "Heating curves"  # begin the source of a record that a command wrote
_FITTED = {"format", "name", "source", "caveats", "doubts", "uncertainty"}
_FITTED_ERRORS = {
    "activation_energy", "log_frequency_factor", "log_lumped_factor", "correlation", "reaction_heat",
    "degrees_of_freedom",
}  # fmt: skip
_PICTURES = (b"\x89PNG", b"%PDF", b"<?xml", b"<svg", b"<!DOCTYPE html")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def _is_as_fitted(document: Mapping[str, Any]) -> bool:
    """Whether a record holds only what `oven` or `kinetics` wrote, so that writing it again loses nothing."""
    source, errors = str(document.get("source")), document.get("uncertainty", {})
    if not (isinstance(errors, dict) and errors.keys() <= _FITTED_ERRORS):
        return False
    if source.startswith(CURVES_SOURCE):
        return document.keys() <= _FITTED | {"kinetics", "reaction_heat"}
    told_the_oven = {name for name in ("conductivity", "density") if name in source}
    from_an_oven = _FITTED | {"activation_energy", "lumped_factor"} | told_the_oven
    return source.startswith(OVEN_SOURCE) and document.keys() <= from_an_oven


def _document_kind(path: PathLike) -> str | None:
    from ignition.files.documents import read_document
    from ignition.physics.material import PROPERTIES

    document = read_document(path)[0]
    if "kind" in document:
        return "a case"
    is_record = document.keys() & {"base", "kinetics", *PROPERTIES}
    return "a material record" if is_record and not _is_as_fitted(document) else None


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
        is_sweep = b",log10 P " in first or first.endswith(b",SADT (K),critical temperature (K)")
        if not is_sweep and any(re.search(rb"\d\s*[,;\t| ]\s*\S|[,;\t| ]\s*[-+]?\d", line) for line in rest):
            return "a table of data"
    return None


def check_result_path(path: PathLike, inputs: Iterable[PathLike]) -> None:
    """Refuse a place for a result that cannot be written, or that holds an input, stored work or anyone's data."""
    check_output(path, inputs)
    if os.path.isfile(path) and (kind := _kind_of(path)):
        raise InputError(f"{path}: this is {kind}, and would be lost. Name another file.")
