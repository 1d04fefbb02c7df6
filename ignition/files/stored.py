"""Recognises a user's stored work, which no output may replace."""

import os
from collections.abc import Iterable
from contextlib import suppress

from ignition.errors import InputError
from ignition.files.disk import PathLike, check_output
from ignition.files.preamble import TITLE

_FROM_AN_OVEN = {"activation_energy", "lumped_factor"}  # all that `ignition oven --out` writes, and can write again


def _kind_of(path: PathLike) -> str | None:
    from ignition.files.documents import read_document
    from ignition.files.materials import PROPERTIES

    with suppress(InputError, OSError):
        with open(path, "rb") as file:
            if TITLE.encode() in file.read(4000).replace(b"\0", b""):  # without its zeros, UTF-16 reads as ASCII
                return "a shot log"
        keys = read_document(path)[0].keys()
        if "kind" in keys:
            return "a case"
        if keys & {"base", *PROPERTIES} not in (set(), _FROM_AN_OVEN):
            return "a material record"
    return None


def check_result_path(path: PathLike, inputs: Iterable[PathLike]) -> None:
    """Refuse a place for a result that cannot be written, or that holds an input or stored work."""
    check_output(path, inputs)
    if os.path.isfile(path) and (kind := _kind_of(path)):
        raise InputError(f"{path}: this is {kind}, and would be lost. Name another file.")
