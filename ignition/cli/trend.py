"""`ignition trend`: drift with age or over lots."""

from functools import partial
from typing import Annotated

from typer import Option

from ignition.cli import options
from ignition.cli.flags import (
    DesignFlags,
    Output,
    Planned,
    ReaderFlags,
    RequirementFlags,
    StatedDesign,
    with_flag_groups,
)
from ignition.cli.judging import LabLogs, TestedFlags, design_for
from ignition.cli.options import text
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_plot, save_report
from ignition.gonogo.logs.options import ALONG, LOG_ALONG


@with_flag_groups
def trend(
    logs: LabLogs,
    asked: RequirementFlags,
    along: Annotated[str, text(ALONG.meaning, "COLUMN")],
    tested: TestedFlags,
    output: Output,
    reader: ReaderFlags,
    flags: DesignFlags,
    log_along: Annotated[bool, Option("--log-along", help=LOG_ALONG.meaning)] = False,
    report: options.Report = None,
    plot: options.Plot = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    planned: Planned = None,
    design: StatedDesign = None,
) -> None:
    """Whether a lot drifts with age or from lot to lot, and for how long a requirement is still shown."""
    from ignition.gonogo.logs.log import as_log
    from ignition.gonogo.trend.trend import trend

    check_outputs([report], logs, plot)
    with progress_bar("Finding limits") as progress:
        result = trend(
            logs,
            along=along,
            log_along=log_along,
            **asked,
            **tested,
            **reader,
            design=design_for(design, flags, asked, lambda: as_log(logs[0], reader, along)),
            planned=planned,
            falling="falling" in flags,
            seed=seed,
            workers=workers,
            progress=progress,
        )
    if plot:
        from ignition.gonogo.trend.figure import plot_trend

        save_plot(plot, [partial(plot_trend, result)])
    save_report(result, report)
    print_result(result, output)
