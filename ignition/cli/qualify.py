"""`ignition qualify`: the verdict on a lot."""

from typing import Annotated

from ignition.cli import options
from ignition.cli.flags import DesignFlags, Family, NeedFlags, Planned, ReaderFlags, StatedDesign
from ignition.cli.options import LabLog, Output, text, with_flag_groups
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report


@with_flag_groups
def qualify(
    log: LabLog,
    asked: NeedFlags,
    output: Output,
    reader: ReaderFlags,
    flags: DesignFlags,
    confidence: options.NeedConfidence = None,
    family: Family = None,
    lot: Annotated[str | None, text("The lot to judge, if the log holds several.")] = None,
    report: options.Report = None,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    planned: Planned = None,
    design: StatedDesign = None,
) -> None:
    """Whether a lot meets an all-fire or a no-fire requirement: met, not shown or failed."""
    from ignition.inference.qualify import qualify
    from ignition.report.text import qualify as teller

    check_outputs([report], [log])
    shots = reader.read(log)
    aim = asked.need(shots.unit, base=shots.heading.need) if design else None
    with progress_bar("Judging") as progress:
        result = qualify(
            shots,
            **vars(asked),
            confidence=confidence,
            design=flags.design(design, aim),
            planned=planned,
            family=family,
            falling=flags.falling,
            lot=lot,
            by=reader.by,
            seed=seed,
            workers=workers,
            progress=progress,
        )
    save_report(result, report)
    print_result(result, teller, output)
