"""Any result as text or as a page, told by its type."""

import io
from collections.abc import Callable, Mapping
from typing import Any

from ignition.assessment.assess import Assessment
from ignition.assessment.whatif.sensitivity import Sensitivity
from ignition.assessment.whatif.solve import Solution
from ignition.assessment.whatif.sweep import Sweep
from ignition.disk import PathLike
from ignition.errors import InputError
from ignition.files.materials import Record
from ignition.inference.fit import Analysis
from ignition.measurement.oven import OvenFit
from ignition.report.blocks import Block, section
from ignition.report.text import case, fit, material, oven, study, validation, whatif
from ignition.simulation.performance import Study
from ignition.validation.run import Validation

_Tellers = Mapping[type, Callable[[Any], list[Block]]]
_BRIEF: _Tellers = {
    Assessment: case.brief,
    Analysis: fit.brief,
    Study: study.brief,
    Sweep: whatif.sweep,
    Solution: whatif.solution,
    Sensitivity: whatif.sensitivity,
    OvenFit: oven.brief,
    Record: material.brief,
    Validation: validation.brief,
}
_BRIEF_OF_LIST: _Tellers = {Study: study.brief, Record: material.listing}
_FULL: _Tellers = {Assessment: case.full, Analysis: fit.full}


def _told(result: object, tellers: _Tellers, example: object) -> list[Block]:
    for kind, tell in tellers.items():
        if isinstance(example, kind):
            return tell(result)
    kinds = ", ".join(kind.__name__ for kind in tellers)
    raise InputError(f"This takes one of {kinds}, not a {type(example).__name__}.")


def brief(result: object) -> list[Block]:
    """What a command prints for a result, or for a list of like results."""
    if isinstance(result, list) and result:
        return _told(result, _BRIEF_OF_LIST, result[0])
    return _told(result, _BRIEF, result)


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


def write_report(result: Any, path: PathLike) -> None:
    """Write the result of `assess` or `fit` as one HTML file that needs no network. It never replaces an input."""
    from ignition.report.page import write_page

    write_page(_told(result, _FULL, result), path, result.paths)
