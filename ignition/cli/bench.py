"""`ignition test`: a go/no-go test at the bench."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Typer

from ignition.cli.flags import AimFlags, Design, DesignFlags, Given, Planned, RequirementFlags, with_flag_groups
from ignition.cli.options import Json, number, text
from ignition.cli.printing import already_saved, complain, print_json, say, warn
from ignition.common.disk import HeldFileError
from ignition.common.errors import InputError
from ignition.common.messages import slotted
from ignition.common.options import options_of
from ignition.gonogo.logs.preamble import Heading, StatedStage
from ignition.gonogo.logs.typed import typed_design, typed_specification, unit_of_need
from ignition.report.console import shell_line

if TYPE_CHECKING:
    from ignition.gonogo.logs.bench import Bench, NextShot

app = Typer(help="Run a go/no-go test at the bench, one shot at a time.", no_args_is_help=True, rich_markup_mode=None)
LogFile = Annotated[Path, Argument(metavar="LOG", help="The test's log, a CSV file.")]
HeadingFlags = Annotated[Given, options_of(Heading)]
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


def _confirm(bench: "Bench", done: str, as_json: bool = False, estimate: bool = False) -> "NextShot":
    """Say what was saved, and show the next shot."""
    from ignition.gonogo.logs.running import estimate_so_far

    with already_saved(f"{done} That is saved, so do not enter it again."):
        if not as_json:
            say(done)
        if estimate:
            say(estimate_so_far(bench.log))
        return _show_next(bench, as_json)


def _recorded(bench: "Bench") -> str:
    last = bench.log.entries[-1]
    return f"Recorded shot {last.shot}: {last.result} at {last.level} {bench.log.unit or ''}".strip() + "."


@app.command()
@with_flag_groups
def new(
    log: LogFile,
    design: Design,
    flags: DesignFlags,
    asked: RequirementFlags,
    about: HeadingFlags,
    planned: Planned = None,
    as_json: Json = False,
) -> None:
    """Start a test in a new log. An existing file is never overwritten."""
    from ignition.gonogo.designs.catalogue import design_words
    from ignition.gonogo.logs.changes import start_log

    unit = about.pop("unit", None) or unit_of_need(asked)
    need = typed_specification(asked, unit)
    first = StatedStage(typed_design(design, flags, unit, need), planned)
    bench = start_log(log, Heading(**about, unit=unit or "", need=need), first)
    _confirm(bench, f"Started {log}: {design_words(bench.design)}.", as_json)


@app.command()
@with_flag_groups
def stage(
    log: LogFile,
    design: Design,
    flags: DesignFlags,
    asked: AimFlags,
    planned: Planned = None,
    as_json: Json = False,
) -> None:
    """Go on with another design, such as confirmation shots at one level. It keeps the rig's settings."""
    from ignition.gonogo.designs.catalogue import design_words
    from ignition.gonogo.logs.bench import open_bench
    from ignition.gonogo.logs.changes import add_stage

    before = open_bench(log)
    need = typed_specification(asked, before.log.unit, before.log.heading.need)
    bench = add_stage(log, typed_design(design, flags, before.log.unit, need, rig_of=before.rig), planned)
    done = f"Stage {len(bench.log.stages)} begins at shot {bench.next_number}: {design_words(bench.design)}."
    _confirm(bench, done, as_json)


@app.command("next")
def next_shot(log: LogFile, as_json: Json = False) -> None:
    """Show the level to test next."""
    from ignition.gonogo.logs.bench import open_bench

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
    from ignition.gonogo.logs.changes import add_shot
    from ignition.gonogo.logs.prompt import read_result

    bench = add_shot(log, read_result(outcome), at, shot=shot, serial=serial, note=note)
    _confirm(bench, _recorded(bench), as_json)


@app.command()
def void(
    log: LogFile,
    shot: Annotated[int, text("The number of the shot.", "N")],
    note: Annotated[str, text("The reason.", "TEXT")],
    as_json: Json = False,
) -> None:
    """Void an earlier shot. The report lists it. If the design has used it, the limits become wider."""
    from ignition.gonogo.logs.changes import void_shot

    bench = void_shot(log, shot, note)
    _confirm(bench, f"Voided shot {shot}.", as_json)


@app.command()
def undo(log: LogFile, as_json: Json = False) -> None:
    """Take back the last shot, if it was mistyped, or a stage with no shots. The report lists each undone shot."""
    from ignition.gonogo.logs.bench import open_bench
    from ignition.gonogo.logs.changes import undo_shot, undo_stage

    if open_bench(log).has_empty_stage:
        bench = undo_stage(log)
        _confirm(bench, f"Took back stage {len(bench.log.stages) + 1}.", as_json)
    else:
        bench = undo_shot(log)
        _confirm(bench, f"Took back shot {bench.next_number}.", as_json)


def _obey(line: str, log: Path, unit: str | None, due: "NextShot") -> "NextShot":
    """Act on one typed line, and return the shot that is due after it."""
    from ignition.gonogo.logs.changes import add_shot, undo_shot
    from ignition.gonogo.logs.prompt import read_entry

    word, _, reason = line.partition(" ")
    if line.lower() in ("u", "undo"):
        bench = undo_shot(log, due.shot - 1)
        return _confirm(bench, f"Took back shot {bench.next_number}.")
    if word.lower() == "void":
        if not reason.strip():
            raise InputError("A shot is voided only with a reason. Type it after the word, as in: void lead broke")
        bench = add_shot(log, None, due.set_to, shot=due.shot, note=reason, shown=due)
        return _confirm(bench, _recorded(bench))
    go, used = read_entry(line, unit)
    if go is None:
        say(_KEYS if used is None else f"At {_level(used, unit)} instead: go or no-go?")
        return due if used is None else replace(due, set_to=used)
    bench = add_shot(log, go, due.set_to if used is None else used, shot=due.shot, shown=due)
    return _confirm(bench, _recorded(bench), estimate=True)


@app.command()
def run(log: LogFile) -> None:
    """The prompt for the bench. Each shot is saved at once, so stop at any time and run it again to go on."""
    from ignition.gonogo.logs.bench import open_bench

    bench = open_bench(log)
    say(_KEYS)
    due = _show_next(bench)
    with already_saved("The prompt has stopped. The shots shown as recorded are saved."):
        try:
            while (line := input("> ").strip()).lower() not in ("q", "quit", "exit"):
                try:
                    due = _obey(line, log, bench.log.unit, due)
                except HeldFileError as error:
                    complain(f"Error: {slotted(error.message)}")
                except InputError as error:
                    complain(f"Error: {slotted(error.message)}")
                    if (now := open_bench(log)).next_number != due.shot:  # someone else has recorded one
                        due = _show_next(now)
        except (EOFError, KeyboardInterrupt):
            say("")
        bench = open_bench(log)
        again = shell_line(["ignition", "test", "run", str(log)])
        say(f"{len(bench.log.shots)} shots are saved." + ("" if bench.next_shot().complete else f" To go on: {again}"))
