"""Any result as text or as a page, told by its type."""

import io
from collections.abc import Mapping
from typing import Any

from ignition.assessment.assess import Assessment
from ignition.assessment.sadt import Sadt
from ignition.assessment.whatif.sensitivity import Sensitivity
from ignition.assessment.whatif.shipping import SadtSolution, SadtSweep
from ignition.assessment.whatif.solve import Solution
from ignition.assessment.whatif.sweep import Sweep
from ignition.disk import PathLike
from ignition.errors import InputError
from ignition.files.materials import Record
from ignition.inference.compare import Comparison
from ignition.inference.fit import Analysis
from ignition.inference.plan import Plan
from ignition.inference.qualify import Qualification
from ignition.measurement.kinetics.result import Kinetics
from ignition.measurement.ovens.fit import OvenFit
from ignition.physics.transient import Transient
from ignition.report.blocks import Block, section
from ignition.report.telling import Teller, told, warnings_of
from ignition.report.text import (
    case,
    compare,
    fit,
    kinetics,
    material,
    oven,
    plan,
    qualify,
    sadt,
    sadt_solve,
    sadt_sweep,
    sensitivity,
    solve,
    study,
    sweep,
    transient,
    validation,
)
from ignition.simulation.performance import Study
from ignition.validation.run import Validation

_TELLERS: Mapping[type, Teller] = {
    Assessment: case,
    Analysis: fit,
    Qualification: qualify,
    Plan: plan,
    Comparison: compare,
    Sadt: sadt,
    SadtSolution: sadt_solve,
    SadtSweep: sadt_sweep,
    Transient: transient,
    Study: study,
    Sweep: sweep,
    Solution: solve,
    Sensitivity: sensitivity,
    Kinetics: kinetics,
    OvenFit: oven,
    Record: material,
    Validation: validation,
}


def teller_of(result: object, able_to: str = "answer") -> Any:
    """The module that words a result, refused unless it has the function `able_to`."""
    tellers = {kind: teller for kind, teller in _TELLERS.items() if hasattr(teller, able_to)}
    for kind, teller in tellers.items():
        if isinstance(result, kind):
            return teller
    raise InputError(
        f"This takes one of {', '.join(kind.__name__ for kind in tellers)}, not a {type(result).__name__}."
    )


def blocks_of(result: object, details: bool = False) -> list[Block]:
    """What a command prints for a result, or for a list of like results."""
    return told(result, teller_of(result[0] if isinstance(result, list) and result else result), details)


class Summary(str):
    """Text that a notebook shows as it is."""

    def __repr__(self) -> str:
        return str(self)


def summary(result: object, *, details: bool = False) -> str:
    """What the command would print for a result, or for a list of like results, with its warnings."""
    from rich.console import Console

    from ignition.report.terminal import show

    console = Console(
        file=(text := io.StringIO()), width=100, force_terminal=True, force_jupyter=False, color_system=None
    )
    show([*blocks_of(result, details), *section("Warnings", warnings_of(result))], console)
    return Summary("\n".join(line.rstrip() for line in text.getvalue().splitlines()))


def report_blocks(result: object) -> list[Block]:
    """What a result's report holds."""
    blocks: list[Block] = teller_of(result, "report").report(result)
    return blocks


def write_report(result: Any, path: PathLike) -> None:
    """Write a result that has a report as one HTML file that needs no network. It never replaces an input."""
    from ignition.report.page import write_page

    write_page(report_blocks(result), path, result.paths)
