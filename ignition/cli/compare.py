"""`ignition compare`: whether lots differ."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from ignition.cli import options
from ignition.cli.flags import AimFlags, DesignFlags, Family, Output, ReaderFlags, StatedDesign, with_flag_groups
from ignition.cli.printing import check_outputs, print_result, save_report
from ignition.gonogo.logs.typed import stated_design, typed_specification


@with_flag_groups
def compare(
    logs: Annotated[list[Path], Argument(metavar="LOG...", help="A log for each lot, or one log with --by.")],
    output: Output,
    reader: ReaderFlags,
    flags: DesignFlags,
    aim: AimFlags,
    family: Family = None,
    confidence: options.Confidence = 0.95,
    report: options.Report = None,
    seed: options.Seed = 0,
    design: StatedDesign = None,
) -> None:
    """Whether lots differ in their curve or their spread, and how far their medians lie apart."""
    from ignition.gonogo.compare.compare import compare
    from ignition.gonogo.logs.log import as_log
    from ignition.gonogo.logs.several import listed

    check_outputs([report], logs)
    read = [as_log(log, reader) for log in listed(logs)]
    stated = stated_design(design, flags, read[0].unit, typed_specification(aim, read[0].unit))
    result = compare(
        read,
        by=reader.get("by"),
        family=family,
        design=stated,
        falling="falling" in flags,
        confidence=confidence,
        seed=seed,
    )
    save_report(result, report)
    print_result(result, output)
