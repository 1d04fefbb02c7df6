"""Any result as text, as JSON or as a page."""

import io
import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from importlib import import_module
from typing import Any

import numpy as np

from ignition.designs.base import Design
from ignition.designs.catalogue import settings_of
from ignition.errors import InputError
from ignition.files.disk import PathLike, write_whole
from ignition.report.blocks import Block, section

_BRIEF = {  # by the result's class. Only the module that is needed is loaded, so that the commands start quickly.
    "Assessment": "case_text.brief",
    "Analysis": "fit_text.brief",
    "Study": "study_text.brief",
    "list[Study]": "study_text.brief",
    "Sweep": "whatif_text.sweep",
    "Solution": "whatif_text.solution",
    "Sensitivity": "whatif_text.sensitivity",
    "OvenFit": "whatif_text.oven",
    "Record": "whatif_text.record",
    "list[Record]": "whatif_text.records",
    "Validation": "validation_text.brief",
}
_FULL = {"Assessment": "case_text.full", "Analysis": "fit_text.full"}


def _told(result: object, tellers: Mapping[str, str]) -> list[Block]:
    kind = f"list[{type(result[0]).__name__}]" if isinstance(result, list) and result else type(result).__name__
    if kind not in tellers:
        raise InputError(f"This takes one of {', '.join(tellers)}, not a {kind}.")
    module, function = tellers[kind].split(".")
    blocks: list[Block] = getattr(import_module(f"ignition.report.{module}"), function)(result)
    return blocks


def brief(result: object) -> list[Block]:
    return _told(result, _BRIEF)


class Summary(str):
    """Text that a notebook shows as it is."""

    def __repr__(self) -> str:
        return str(self)


def summary(result: object) -> str:
    """What the command would print for a result, or for a list of studies, with its warnings."""
    from rich.console import Console

    from ignition.report.terminal import show

    console = Console(
        file=(text := io.StringIO()), width=100, force_terminal=True, force_jupyter=False, color_system=None
    )
    show([*brief(result), *section("Warnings", getattr(result, "warnings", ()))], console)
    return Summary("\n".join(line.rstrip() for line in text.getvalue().splitlines()))


def _plain(value: Any) -> Any:
    if isinstance(value, Design):
        return {"name": value.name, **settings_of(value)}
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value) if field.repr}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(result: object) -> str:
    """A result as `--json` prints it: strict JSON, with null for what is unbounded or has no value."""
    return json.dumps(_plain(result), indent=2, allow_nan=False)


def write_report(result: Any, path: PathLike) -> None:
    """Write the result of `assess` or `fit` as one HTML file that needs no network. It never replaces an input."""
    from ignition.files.stored import check_result_path
    from ignition.report.page import html

    blocks = _told(result, _FULL)
    check_result_path(path, result._paths)
    write_whole(path, html(blocks).encode())
