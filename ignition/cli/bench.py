"""`ignition test`: a go/no-go test at the bench."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Typer

from ignition.cli.flags import DESIGN_HELP, DesignFlags, NeedFlags
from ignition.cli.options import Json, NeedConfidence, number, text, with_flag_groups
from ignition.cli.printing import complain, print_json, say, warn
from ignition.errors import InputError

if TYPE_CHECKING:
    from ignition.files.logs.bench import Bench, NextShot

app = Typer(help="Run a go/no-go test at the bench, one shot at a time.", no_args_is_help=True, rich_markup_mode=None)
LogFile = Annotated[Path, Argument(metavar="LOG", help="The test's log, a CSV file.")]
Planned = Annotated[int | None, text("The number of valid shots to fire, as from `ignition plan`.", "N")]
Note = Annotated[str, text("A note to keep in the log.", "TEXT")]
_KEYS = "Type go or no-go (g or n). If another level was used, add it: go 4.25. Also: void REASON, undo, quit."


def _level(level: float, unit: str | None) -> str:
    return f"{level:.15g} {unit or ''}".strip()


def _show_next(bench: "Bench", as_json: bool = False) -> "NextShot":
    due = bench.next_shot()
    if as_json:
        print_json(due)
    elif due.level is None or due.complete:
        judge = "qualify" if bench.log.heading.need else "fit"
        say(f"The plan is complete: all {due.planned} shots are fired. Now run `ignition {judge}` on this log.")
    else:
        place = f" ({due.fired + 1} of {due.planned} planned)" if due.planned else ""
        say(f"Shot {due.shot}: test at {_level(due.level, due.unit)}{place}")
    warn(due.warnings)
    return due


def _acknowledge(bench: "Bench") -> None:
    last = bench.log.entries[-1]
    say(f"Recorded shot {last.shot}: {last.result} at {last.level} {bench.log.unit or ''}".strip() + ".")


@app.command()
@with_flag_groups
def new(
    log: LogFile,
    design: Annotated[str, text(DESIGN_HELP)],
    flags: DesignFlags,
    asked: NeedFlags,
    confidence: NeedConfidence = None,
    planned: Planned = None,
    unit: Annotated[
        str | None, text("The unit of the levels, such as mA; by default the requirement's.", "UNIT")
    ] = None,
    item: Annotated[str, text("What is tested.", "TEXT")] = "",
    lot: Annotated[str, text("The lot.", "TEXT")] = "",
    operator: Annotated[str, text("Who fires the shots.", "TEXT")] = "",
    note: Note = "",
    as_json: Json = False,
) -> None:
    """Start a test in a new log. An existing file is never overwritten."""
    from ignition.designs.catalogue import design_words
    from ignition.files.logs.bench import start_log
    from ignition.files.logs.preamble import Heading, StatedStage

    unit = unit or asked.unit
    need = asked.need(unit, confidence)
    heading = Heading(item=item, lot=lot, operator=operator, note=note, unit=unit or "", need=need)
    bench = start_log(log, heading, StatedStage(flags.designs([design], need)[0], planned))
    if not as_json:
        say(f"Started {log}: {design_words(bench.design)}.")
    _show_next(bench, as_json)


@app.command()
@with_flag_groups
def stage(
    log: LogFile,
    design: Annotated[str, text(DESIGN_HELP)],
    flags: DesignFlags,
    asked: NeedFlags,
    planned: Planned = None,
    as_json: Json = False,
) -> None:
    """Go on with another design, such as confirmation shots at one level. It keeps the rig's settings."""
    from ignition.designs.catalogue import design_words
    from ignition.files.logs.bench import add_stage, open_bench

    before = open_bench(log)
    need = asked.need(before.log.unit, base=before.log.heading.need)
    bench = add_stage(log, flags.designs([design], need, rig_of=before.design)[0], planned)
    if not as_json:
        say(f"Stage {len(bench.log.stages)} begins at shot {bench.next_number}: {design_words(bench.design)}.")
    _show_next(bench, as_json)


@app.command("next")
def next_shot(log: LogFile, as_json: Json = False) -> None:
    """Show the level to test next."""
    from ignition.files.logs.bench import open_bench

    _show_next(open_bench(log), as_json)


@app.command()
def record(
    log: LogFile,
    outcome: Annotated[
        str, Argument(metavar="go|no-go|void", help="Whether the item fired; or void, with the reason in --note.")
    ],
    at: Annotated[float | None, number("The level actually used, if it was not the recommended one.", "LEVEL")] = None,
    shot: Annotated[
        int | None, text("Record only if this is the next shot, so that none is recorded twice.", "N")
    ] = None,
    serial: Annotated[str, text("The item's serial number.", "TEXT")] = "",
    note: Note = "",
    as_json: Json = False,
) -> None:
    """Record one shot, and show the next level."""
    from ignition.files.logs.bench import add_shot
    from ignition.files.logs.prompt import read_result

    bench = add_shot(log, read_result(outcome), at, shot=shot, serial=serial, note=note)
    if not as_json:
        _acknowledge(bench)
    _show_next(bench, as_json)


@app.command()
def void(
    log: LogFile,
    shot: Annotated[int, text("The number of the shot.", "N")],
    note: Annotated[str, text("The reason.", "TEXT")],
    as_json: Json = False,
) -> None:
    """Void an earlier shot. It stays in the log and in the report, with the reason."""
    from ignition.files.logs.bench import void_shot

    bench = void_shot(log, shot, note)
    if not as_json:
        say(f"Voided shot {shot}.")
    _show_next(bench, as_json)


@app.command()
def undo(log: LogFile, as_json: Json = False) -> None:
    """Take back the last shot, if it was mistyped. It stays in the log as a comment."""
    from ignition.files.logs.bench import undo_shot

    bench = undo_shot(log)
    if not as_json:
        say(f"Took back shot {bench.next_number}.")
    _show_next(bench, as_json)


def _fit_so_far(bench: "Bench") -> str:
    """The running estimate. It shows no limit, so that nobody is tempted to stop on one."""
    from ignition.fitting.batch import OK, STATUSES
    from ignition.fitting.families import default_family, family_named
    from ignition.fitting.likelihood import fit_batch
    from ignition.fitting.shots import as_batch

    family = family_named(
        default_family(bench.design.log_scale and bench.log.shots.levels.min() > 0), bench.design.falling
    )
    fits = fit_batch(family.law, as_batch(bench.log.shots, family))
    if fits.status[0] != OK:
        return f"So far: no estimate yet ({STATUSES[fits.status[0]]})."
    median = _level(float(f"{family.level(fits.mu[0]):.6g}"), bench.log.unit)
    return f"So far: median {median}, σ {fits.sigma[0]:.3g}{' in ln(level)' * family.log}."


def _obey(line: str, log: Path, unit: str | None, due: "NextShot") -> "NextShot":
    """Act on one typed line, and return the shot that is due after it."""
    from ignition.files.logs.bench import add_shot, undo_shot
    from ignition.files.logs.prompt import read_entry

    word, _, reason = line.partition(" ")
    if line.lower() in ("u", "undo"):
        bench = undo_shot(log, due.shot - 1)
        say(f"Took back shot {bench.next_number}.")
    elif word.lower() == "void":
        if not reason.strip():
            raise InputError("A shot is voided only with a reason. Type it after the word, as in: void lead broke")
        _acknowledge(bench := add_shot(log, None, due.level, shot=due.shot, note=reason))
    else:
        go, used = read_entry(line, unit)
        if go is None:
            say(_KEYS if used is None else f"At {_level(used, unit)} instead: go or no-go?")
            return due if used is None else replace(due, level=used)
        _acknowledge(bench := add_shot(log, go, due.level if used is None else used, shot=due.shot))
        say(_fit_so_far(bench))
    return _show_next(bench)


@app.command()
def run(log: LogFile) -> None:
    """The prompt for the bench. Each shot is saved at once, so stop at any time and run it again to go on."""
    from ignition.files.logs.bench import open_bench

    bench = open_bench(log)
    say(_KEYS)
    due = _show_next(bench)
    try:
        while (line := input("> ").strip()).lower() not in ("q", "quit", "exit"):
            try:
                due = _obey(line, log, bench.log.unit, due)
            except InputError as error:
                complain(f"Error: {error}")
                if (now := open_bench(log)).next_number != due.shot:  # someone else has recorded one
                    due = _show_next(now)
    except (EOFError, KeyboardInterrupt):
        say("")
    say(f"{len(open_bench(log).log.shots)} shots are saved. Go on with `ignition test run`.")
