"""`ignition assess`: a case's probabilities."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument

from ignition.cli.flags import Output, with_flag_groups
from ignition.cli.options import Report, Seed, Settings, open_case
from ignition.cli.printing import check_outputs, complain, print_result, progress_bar, save_report

if TYPE_CHECKING:
    from ignition.cases.assess.assess import Assessment

CaseFiles = Annotated[
    list[Path],
    Argument(metavar="CASE...", help="A case's TOML file, or several to compare; `ignition demo` writes examples."),
]


def _save_joint_report(results: list["Assessment"], path: Path) -> None:
    from ignition.cases.assess.together import report_on_cases
    from ignition.report.blocks import in_words
    from ignition.report.console import as_flag
    from ignition.report.html import write_page

    inputs = [source for one in results for source in one.provenance.inputs]
    write_page(in_words(report_on_cases(results), as_flag), path, inputs)
    complain(f"Wrote {path}")


@with_flag_groups
def assess(case: CaseFiles, output: Output, settings: Settings = None, report: Report = None, seed: Seed = 0) -> None:
    """A case's critical temperature, and its probability of runaway, misfire or inadvertent fire."""
    from ignition.cases.assess.assess import assess

    cases = [open_case(path, settings) for path in case]
    check_outputs([report], [path for one in cases for path in one.paths])
    with progress_bar("Assessing") as progress:
        results = [assess(one, seed=seed, progress=progress) for one in cases]
    if len(results) == 1:
        save_report(results[0], report)
        print_result(results[0], output)
        return
    if len({one.name for one in results}) < len(results):  # a copied file keeps its name
        results = [replace(one, name=one.case.label) for one in results]
    if report:
        _save_joint_report(results, report)
    print_result(results, output)
