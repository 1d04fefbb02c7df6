"""The report that every what-if shares."""

from collections.abc import Sequence
from typing import Protocol

from ignition.cases import inputs
from ignition.cases.case import Case
from ignition.cases.caveats import assumptions
from ignition.common.cautions import Caution
from ignition.common.provenance import Provenance
from ignition.report.blocks import Block, Chart, Text, first_warnings, provenance, section


class Reported(Protocol):
    """A what-if's result."""

    @property
    def warnings(self) -> tuple[Caution, ...]: ...
    @property
    def provenance(self) -> Provenance: ...


def whatif_report(
    title: str, case: Case, result: Reported, answer: Sequence[Block], charts: Sequence[Chart], details: Sequence[Block]
) -> list[Block]:
    """The answer and its first figure on a page that stands alone, and then the inputs."""
    return [
        Text(f"{title}: {case.name}", "title"),
        inputs.identity(case),
        *(block for block in answer if block != Text(case.name, "title")),
        *first_warnings(result.warnings),
        *charts[:1],
        *inputs.signatures(),
        *section("Warnings", result.warnings),
        *charts[1:],
        *details,
        *inputs.inputs(case),
        *section("Assumptions", assumptions(case)),
        *provenance(result.provenance),
    ]
