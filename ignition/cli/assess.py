"""`ignition assess`: a case's probabilities."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument

from ignition.cli.flags import Output, with_flag_groups
from ignition.cli.options import Report, Seed, Settings, open_case
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report
from ignition.common.errors import InputError
from ignition.common.messages import named

CaseFiles = Annotated[
    list[Path],
    Argument(metavar="CASE...", help="A case's TOML file, or several to compare; `ignition demo` writes examples."),
]


@with_flag_groups
def assess(case: CaseFiles, output: Output, settings: Settings = None, report: Report = None, seed: Seed = 0) -> None:
    """A case's critical temperature, and its probability of runaway, misfire or inadvertent fire."""
    from ignition.cases.assess.assess import assess

    if report and case[1:]:
        raise InputError(
            f"A report is signed for one case, but {len(case)} are given. Give {named('report')} with each alone."
        )
    cases = [open_case(path, settings) for path in case]
    check_outputs([report], cases[0].paths)
    with progress_bar("Assessing") as progress:
        results = [assess(one, seed=seed, progress=progress) for one in cases]
    save_report(results[0], report)
    if len({one.name for one in results}) < len(results):  # a copied file keeps its name
        results = [replace(one, name=one.case.label) for one in results]
    print_result(results if results[1:] else results[0], output)
