"""`ignition fit`: a log's curve and its limits."""

from typing import Annotated

from typer import Option

from ignition.cli import options
from ignition.cli.flags import DesignFlags, NeedFlags, Planned, ReaderFlags, StatedDesign
from ignition.cli.options import LabLog, Output, number, text, with_flag_groups
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report
from ignition.errors import InputError


@with_flag_groups
def fit(
    log: LabLog,
    output: Output,
    reader: ReaderFlags,
    flags: DesignFlags,
    aim: NeedFlags,
    family: Annotated[
        str | None,
        text("normal (the default; lognormal on a log scale), lognormal, logistic, loglogistic, weibull or all."),
    ] = None,
    p: options.Points = None,
    at: Annotated[list[float] | None, number("Give the chance of a go at this level. Repeatable.", "LEVEL")] = None,
    confidence: options.Confidence = 0.95,
    report: options.Report = None,
    calibrate: Annotated[
        bool, Option(help="Find the limits to rely on, by replays. Without them the limits are too narrow.")
    ] = True,
    seed: options.Seed = 0,
    workers: options.Workers = None,
    planned: Planned = None,
    design: StatedDesign = None,
) -> None:
    """No-fire and all-fire levels, with their limits, from any lab's go/no-go log."""
    from ignition.inference.fit import DEFAULT_POINTS, fit
    from ignition.report.text import fit as teller

    check_outputs([report], [log])
    if report and reader.by:
        raise InputError(
            "A report is of one fit. For the lots side by side, use `ignition compare --by` with --report."
        )
    shots = reader.read(log)
    if (need := aim.need(shots.unit)) and design != "aimed":
        raise InputError("Here a requirement only states --design aimed. For a verdict on it, use `ignition qualify`.")
    with progress_bar("Finding limits") as progress:
        result = fit(
            shots,
            family=family,
            p=p or DEFAULT_POINTS,
            at=at or (),
            confidence=confidence,
            design=flags.design(design, need),
            planned=planned,
            falling=flags.falling,
            by=reader.by,
            calibrate=calibrate,
            seed=seed,
            workers=workers,
            progress=progress,
        )
    save_report(result, report)
    print_result(result, teller, output)
