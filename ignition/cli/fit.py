"""`ignition fit`: a log's curve and its limits."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ignition.cli import options
from ignition.cli.options import DESIGN_HELP, DesignFlags, number, text, with_flag_groups
from ignition.cli.printing import check_outputs, print_result, progress_bar, save_report


@dataclass(frozen=True)
class ReaderFlags:
    """The flags that settle what a lab's table leaves in doubt."""

    go: options.Go = None
    sheet: options.Sheet = None
    decimal: options.Decimal = None
    level_column: Annotated[str | None, text("The column of levels, by heading or number.")] = None
    result_column: Annotated[str | None, text("The column of outcomes.")] = None
    shots_column: Annotated[str | None, text("Grouped data: the column that counts the shots.")] = None
    gos_column: Annotated[str | None, text("Grouped data: the column that counts the gos.")] = None


@with_flag_groups
def fit(
    log: Annotated[
        Path, Argument(metavar="LOG", help="Levels and outcomes, or levels and counts: CSV, text or .xlsx.")
    ],
    reader: ReaderFlags,
    flags: DesignFlags,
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
    as_json: options.Json = False,
    planned: Annotated[
        int | None, text("The number of shots that were planned, if the log does not state it.", "N")
    ] = None,
    design: Annotated[str | None, text(f"The design, if the log does not state it: {DESIGN_HELP}")] = None,
) -> None:
    """No-fire and all-fire levels, with their limits, from any lab's go/no-go log."""
    from ignition.files.logs.log import read_log
    from ignition.inference.fit import DEFAULT_POINTS, fit
    from ignition.report.text import fit as told

    named = next(iter(flags.designs([design] if design else [])), None)
    check_outputs([report], [log])
    shots = read_log(log, **vars(reader))
    with progress_bar("Calibrating limits") as progress:
        result = fit(
            shots, family=family, p=p or DEFAULT_POINTS, at=at or (), confidence=confidence, design=named,
            planned=planned, calibrate=calibrate, seed=seed, workers=workers, progress=progress,
        )  # fmt: skip
    save_report(result, report)
    print_result(result, told.brief, as_json)
