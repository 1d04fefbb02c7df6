"""`ignition test`: a go/no-go test at the bench."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Typer

from ignition.cli.options import DESIGN_HELP, DesignFlags, Json, number, text, with_flag_groups
from ignition.cli.printing import complain, print_json, say, warn
from ignition.errors import InputError

if TYPE_CHECKING:
    from ignition.files.logs.bench import Bench

app = Typer(help="Run a go/no-go test at the bench, one shot at a time.", no_args_is_help=True, rich_markup_mode=None)
LogFile = Annotated[Path, Argument(metavar="LOG", help="The test's log, a CSV file.")]
_KEYS = "Type go or no-go (g or n). If another level was used, add it: go 4.25. Also: undo, quit."


def _level(level: float, unit: str | None) -> str:
    return f"{level:.15g} {unit or ''}".strip()


def _show_next(bench: "Bench", as_json: bool = False) -> float | None:
    due = bench.next_shot()
    if as_json:
        print_json(due)
    else:
        done = f"All {due.shot - 1} shots are fired. Fit them with `ignition fit`."
        say(done if due.level is None else f"Shot {due.shot}: test at {_level(due.level, due.unit)}")
    warn(due.warnings)
    return due.level


def _acknowledge(bench: "Bench") -> None:
    shots = bench.log.shots
    outcome = "go" if shots.outcomes[-1] else "no-go"
    say(f"Recorded shot {len(shots)}: {outcome} at {_level(float(shots.levels[-1]), bench.log.unit)}.")


@app.command()
@with_flag_groups
def new(
    log: LogFile,
    design: Annotated[str, text(DESIGN_HELP)],
    flags: DesignFlags,
    unit: Annotated[str | None, text("The unit of the levels, such as mA.", "UNIT")] = None,
    as_json: Json = False,
) -> None:
    """Start a test in a new log. An existing file is never overwritten."""
    from ignition.designs.catalogue import design_words
    from ignition.files.logs.bench import start_log

    bench = start_log(log, flags.designs([design])[0], unit)
    if not as_json:
        say(f"Started {log}: {design_words(bench.design)}.")
    _show_next(bench, as_json)


@app.command("next")
def next_shot(log: LogFile, as_json: Json = False) -> None:
    """Show the level to test next."""
    from ignition.files.logs.bench import open_bench

    _show_next(open_bench(log), as_json)


@app.command()
def record(
    log: LogFile,
    outcome: Annotated[str, Argument(metavar="go|no-go", help="Whether the item fired.")],
    at: Annotated[float | None, number("The level actually used, if it was not the recommended one.", "LEVEL")] = None,
    as_json: Json = False,
) -> None:
    """Record one shot, and show the next level."""
    from ignition.files.logs.bench import add_shot
    from ignition.files.logs.entry import read_outcome

    bench = add_shot(log, read_outcome(outcome), at)
    if not as_json:
        _acknowledge(bench)
    _show_next(bench, as_json)


@app.command()
def undo(log: LogFile, as_json: Json = False) -> None:
    """Take back the last shot. It stays in the log as a comment."""
    from ignition.files.logs.bench import undo_shot

    bench = undo_shot(log)
    if not as_json:
        say(f"Took back shot {len(bench.log.shots) + 1}.")
    _show_next(bench, as_json)


def _fit_so_far(bench: "Bench") -> str:
    from ignition.inference.fit import fit

    found = fit(bench.log, p=[0.5], calibrate=False).fits[0]
    if (median := found.quantiles[0].estimate) is None:
        return f"So far: no estimate yet ({found.status})."
    scale = "" if found.family == "normal" else " in ln(level)"
    return f"So far: median {_level(float(f'{median:.6g}'), bench.log.unit)}, σ {found.sigma:.3g}{scale}."


@app.command()
def run(log: LogFile) -> None:
    """The prompt for the bench. Each shot is saved at once, so stop at any time and run it again to go on."""
    from ignition.files.logs.bench import add_shot, open_bench, undo_shot
    from ignition.files.logs.entry import read_entry

    bench = open_bench(log)
    say(_KEYS)
    level = _show_next(bench)
    try:
        while (line := input("> ").strip()).lower() not in ("q", "quit", "exit"):
            try:
                if line.lower() in ("u", "undo"):
                    bench = undo_shot(log)
                    say(f"Took back shot {len(bench.log.shots) + 1}.")
                else:
                    go, used = read_entry(line, bench.log.unit)
                    level = level if used is None else used
                    if go is None:
                        say(_KEYS if used is None else f"At {_level(used, bench.log.unit)} instead: go or no-go?")
                        continue
                    _acknowledge(bench := add_shot(log, go, level))
                    say(_fit_so_far(bench))
                level = _show_next(bench)
            except InputError as error:
                complain(f"Error: {error}")
    except (EOFError, KeyboardInterrupt):
        say("")
    say(f"{len(open_bench(log).log.shots)} shots are saved. Go on with `ignition test run`, or use `ignition fit`.")
