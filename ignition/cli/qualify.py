"""`ignition qualify`: the verdict on a lot."""

from typing import Annotated

from ignition.cli import options
from ignition.cli.flags import (
    DesignFlags,
    Family,
    Output,
    Planned,
    ReaderFlags,
    RequirementFlags,
    StatedDesign,
    with_flag_groups,
)
from ignition.cli.options import LabLog, text
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report
from ignition.gonogo.logs.typed import stated_design, typed_specification


@with_flag_groups
def qualify(
    log: LabLog,
    asked: RequirementFlags,
    output: Output,
    reader: ReaderFlags,
    flags: DesignFlags,
    family: Family = None,
    lot: Annotated[str | None, text("The lot to judge, if the log holds several.")] = None,
    report: options.Report = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    planned: Planned = None,
    design: StatedDesign = None,
) -> None:
    """Whether a lot meets an all-fire or a no-fire requirement: met, not shown or failed."""
    from ignition.gonogo.logs.log import read_log
    from ignition.gonogo.qualify.qualify import qualify

    check_outputs([report], [log])
    shots = read_log(log, **reader)
    aim = typed_specification(asked, shots.unit, shots.heading.need) if design else None
    with progress_bar("Judging") as progress:
        result = qualify(
            shots,
            **asked,
            design=stated_design(design, flags, shots.unit, aim),
            planned=planned,
            family=family,
            falling="falling" in flags,
            lot=lot,
            seed=seed,
            workers=workers,
            progress=progress,
        )
    save_report(result, report)
    print_result(result, output)
