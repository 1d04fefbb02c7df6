"""`ignition compare`: whether lots differ."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from ignition.cli import options
from ignition.cli.flags import DesignFlags, Family, NeedFlags, ReaderFlags, StatedDesign
from ignition.cli.options import Output, with_flag_groups
from ignition.cli.printing import check_outputs, print_result, save_report


@with_flag_groups
def compare(
    logs: Annotated[list[Path], Argument(metavar="LOG...", help="A log for each lot, or one log with --by.")],
    output: Output,
    reader: ReaderFlags,
    flags: DesignFlags,
    aim: NeedFlags,
    family: Family = None,
    confidence: options.Confidence = 0.95,
    report: options.Report = None,
    seed: options.Seed = 0,
    design: StatedDesign = None,
) -> None:
    """Whether lots differ in their curve or their spread, and how far their medians lie apart."""
    from ignition.inference.compare import compare
    from ignition.report.text import compare as teller

    check_outputs([report], logs)
    read = [reader.read(log) for log in logs]
    stated = flags.design(design, aim.need(read[0].unit))
    result = compare(
        read, by=reader.by, family=family, design=stated, falling=flags.falling, confidence=confidence, seed=seed
    )
    save_report(result, report)
    print_result(result, teller, output)
