"""`ignition fit`: a log's curve and its limits."""

from dataclasses import replace
from typing import Annotated

from typer import Option

from ignition.cli import options
from ignition.cli.flags import AimFlags, DesignFlags, Output, Planned, ReaderFlags, StatedDesign, flag, with_flag_groups
from ignition.cli.options import LabLog, number
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report
from ignition.common.errors import InputError
from ignition.gonogo.fitting.families import FAMILY
from ignition.gonogo.logs.options import MEASURED
from ignition.gonogo.logs.typed import stated_design, typed_specification


@with_flag_groups
def fit(
    log: LabLog,
    output: Output,
    reader: ReaderFlags,
    flags: DesignFlags,
    aim: AimFlags,
    family: Annotated[str | None, flag("family", replace(FAMILY, choices=(*FAMILY.choices, "all")))] = None,
    p: options.Points = None,
    at: Annotated[list[float] | None, number("Give the chance of a go at this level. Repeatable.", "LEVEL")] = None,
    confidence: options.Confidence = 0.95,
    measured: Annotated[str | None, flag("measured", MEASURED)] = None,
    report: options.Report = None,
    calibrate: Annotated[
        bool, Option(help="Find the limits to rely on, by simulating the test. Otherwise they are too narrow.")
    ] = True,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    planned: Planned = None,
    design: StatedDesign = None,
) -> None:
    """No-fire and all-fire levels, with their limits, from any lab's go/no-go log."""
    from ignition.gonogo.fit.fit import DEFAULT_POINTS, fit
    from ignition.gonogo.logs.log import read_log

    check_outputs([report], [log])
    if report and "by" in reader and not measured:
        raise InputError(
            "A report is of one fit. For the lots side by side, use `ignition compare --by` with --report."
        )
    shots = None if measured else read_log(log, **reader)
    unit = shots.unit if shots else None
    if (need := typed_specification(aim, unit)) and design != "aimed":
        raise InputError("Here a requirement only states --design aimed. For a verdict on it, use `ignition qualify`.")
    with progress_bar("Finding limits") as progress:
        result = fit(
            shots or log,
            family=family,
            p=p or DEFAULT_POINTS,
            at=at or (),
            confidence=confidence,
            design=stated_design(design, flags, unit, need),
            planned=planned,
            falling="falling" in flags,
            **({"measured": measured, **reader} if measured else {"by": reader.get("by")}),
            calibrate=calibrate,
            seed=seed,
            workers=workers,
            progress=progress,
        )
    save_report(result, report)
    print_result(result, output)
