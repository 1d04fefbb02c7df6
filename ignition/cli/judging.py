"""What `qualify` and `trend` share: their logs, and the flags that say what was tested."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from ignition.cli.flags import Given
from ignition.common.options import options_of
from ignition.gonogo.designs.base import Design
from ignition.gonogo.fitting.families import FAMILY
from ignition.gonogo.logs.options import AT_LEAST, AT_MOST, MEASURED, ONE_LOT
from ignition.gonogo.logs.preamble import Heading
from ignition.gonogo.logs.typed import stated_design, typed_specification

if TYPE_CHECKING:
    from ignition.gonogo.logs.log import Log

LabLogs = Annotated[
    list[Path], Argument(metavar="LOG...", help="Levels and outcomes, counts, or measured values: CSV, text or .xlsx.")
]
TestedFlags = Annotated[
    Given,
    {
        "lot": ONE_LOT,
        "pulse": options_of(Heading)["pulse"],
        "family": FAMILY,
        "measured": MEASURED,
        "at_most": AT_MOST,
        "at_least": AT_LEAST,
    },
]


def design_for(name: str | None, flags: Given, asked: Given, first_log: Callable[[], "Log"]) -> Design | None:
    """The design that the flags state, in the unit of the first log."""
    if name is None:
        return stated_design(None, flags, None, None)
    log = first_log()
    return stated_design(name, flags, log.unit, typed_specification(asked, log.unit, log.heading.need))
