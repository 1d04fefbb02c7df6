"""`ignition qualify`: the verdict on a lot."""

from typing import Annotated

from typer import Exit, Option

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
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report
from ignition.gonogo.logs.options import POOL

NOT_MET = 3  # the exit code of --check


@with_flag_groups
def qualify(
    log: LabLogs,
    asked: RequirementFlags,
    tested: TestedFlags,
    output: Output,
    reader: ReaderFlags,
    flags: DesignFlags,
    pool: Annotated[bool, Option("--pool", help=POOL.meaning)] = False,
    check: Annotated[bool, Option("--check", help="Exit with 3 unless the verdict is MET.")] = False,
    report: options.Report = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    planned: Planned = None,
    design: StatedDesign = None,
) -> None:
    """Whether a lot meets an all-fire or a no-fire requirement: met, not shown or failed."""
    from ignition.gonogo.logs.log import read_log
    from ignition.gonogo.qualify.qualify import qualify

    check_outputs([report], log)
    with progress_bar("Judging") as progress:
        result = qualify(
            log,
            **asked,
            **tested,
            **reader,
            design=design_for(design, flags, asked, lambda: read_log(log[0], **reader)),
            planned=planned,
            falling="falling" in flags,
            pool=pool,
            seed=seed,
            workers=workers,
            progress=progress,
        )
    save_report(result, report)
    print_result(result, output)
    if check and result.verdict != "met":
        raise Exit(NOT_MET)
