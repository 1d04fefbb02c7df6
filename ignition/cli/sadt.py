"""`ignition sadt`: how warm a package may be shipped."""

from functools import partial
from typing import Annotated

from typer import Option

from ignition.cli.flags import Output, with_flag_groups
from ignition.cli.options import CaseFile, Plot, Report, Settings, open_case
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_plot, save_report


@with_flag_groups
def sadt(
    case: CaseFile,
    output: Output,
    settings: Settings = None,
    tank: Annotated[bool, Option("--tank", help="Use a tank's control and emergency temperatures.")] = False,
    report: Report = None,
    plot: Plot = None,
) -> None:
    """A package's self-accelerating decomposition temperature (SADT), and how warm it may be shipped."""
    from ignition.cases.sadt.sadt import sadt

    loaded = open_case(case, settings)
    check_outputs([report], loaded.paths, plot)
    with progress_bar("Finding the SADT") as progress:
        result = sadt(loaded, tank=tank, progress=progress)
    save_report(result, report)
    if plot and result.traces:
        from ignition.cases.sadt.figure import plot_sadt

        save_plot(plot, [partial(plot_sadt, result)])
    print_result(result, output)
