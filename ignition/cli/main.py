"""The `ignition` command. Each command imports what it needs only when it runs, so that the others start quickly."""

import atexit
import gc
import os
import sys
from collections.abc import Callable
from copy import copy
from itertools import chain
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from ignition.cli import (
    assess,
    bench,
    compare,
    demo,
    fit,
    kinetics,
    materials,
    oven,
    plan,
    qualify,
    sadt,
    sensitivity,
    serve,
    simulate,
    solve,
    sweep,
    trend,
    validate,
)
from ignition.cli.options import StrictCommand
from ignition.cli.printing import complain, drop_broken_streams, flush_output, is_closed_pipe, prepare_streams
from ignition.common.errors import AmbiguousInputError, IgnitionError, InputError
from ignition.common.messages import slotted
from ignition.report.console import flag_of, shell_line
from ignition.version import __version__

_SUBJECTS: dict[str, tuple[Callable[..., None], ...]] = {
    "Start here": (demo.demo, serve.serve),
    "Safety degree, firing reliability and storage": (assess.assess, sadt.sadt),
    "What-ifs": (solve.solve, sweep.sweep, sensitivity.sensitivity),
    "Go/no-go tests": (plan.plan, qualify.qualify, fit.fit, compare.compare, trend.trend, simulate.simulate),
    "Materials": (kinetics.kinetics, oven.oven, materials.materials),
    "Evidence": (validate.validate,),
}


class _BySubject(TyperGroup):
    """Lists the commands under their subjects."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for subject, functions in _SUBJECTS.items():
            names = [function.__name__ for function in functions]
            if "plan" in names:
                names.insert(1, "test")  # it has commands of its own, and so is no function
            rows = [(name.ljust(11), self.commands[name].help or "") for name in names if name in self.commands]
            with formatter.section(subject):
                formatter.write_dl(rows)


app = typer.Typer(
    cls=_BySubject, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False, no_args_is_help=True
)
for command in chain.from_iterable(_SUBJECTS.values()):
    app.command(short_help=command.__doc__)(command)
app.add_typer(bench.app, name="test")
for registered in (*app.registered_commands, *bench.app.registered_commands):
    registered.cls = StrictCommand


def _version(asked: bool) -> None:
    if asked:
        print(f"ignition {__version__}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
def _root(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    """Thermal and electrical ignition safety and reliability. Start with: ignition demo"""


def _app_for(arguments: list[str]) -> typer.Typer:
    """At the bench, the app without its other commands, whose flags take long to build."""
    if arguments[:1] != ["test"]:
        return app
    at_the_bench = copy(app)
    at_the_bench.registered_commands = []
    return at_the_bench


def _settled(arguments: list[str], doubt: AmbiguousInputError, choice: str) -> str:
    """The command as it was typed, with the flag that settles a doubt."""
    flag = ["--set", f"{doubt.option}={choice}"] if "." in doubt.option else [flag_of(doubt.option), choice]
    return shell_line(["ignition", *arguments, *flag])


def _restart_in_utf8() -> None:
    """Start again in Python's UTF-8 mode if an ASCII locale has garbled an argument, be it text or a file's name."""
    garbled = sys.getfilesystemencoding() == "ascii" and not "".join(sys.argv[1:]).isascii()
    if garbled and os.environ.get("PYTHONUTF8") != "1":
        os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], os.environ | {"PYTHONUTF8": "1"})


def main(arguments: list[str] | None = None) -> None:
    """Exit with 0; with 2 for bad input; with 1 if a computation fails or `validate` finds a mismatch."""
    if arguments is None:
        _restart_in_utf8()
    atexit.register(gc.freeze)  # there is no need to collect garbage on the way out
    prepare_streams()
    try:
        try:
            _app_for(sys.argv[1:] if arguments is None else arguments)(arguments, prog_name="ignition")
        finally:
            flush_output()
    except AmbiguousInputError as doubt:
        complain(f"Error: {slotted(doubt.question)} Run the one that is right:")
        for choice in doubt.choices[:6]:
            complain(f"  {_settled(sys.argv[1:] if arguments is None else arguments, doubt, choice)}")
        sys.exit(2)
    except IgnitionError as error:
        complain(f"Error: {slotted(error.message)}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    except UnicodeEncodeError as error:
        complain(f"Error: Some text is not valid {error.encoding}. Set the terminal and its locale to UTF-8.")
        sys.exit(2)
    except OSError as error:  # the output has gone, as with `| head`, or is full
        drop_broken_streams()
        if not is_closed_pipe(error):
            complain(f"Error: {error}. Check the disk and the folder.")
        sys.exit(1)
    except Exception as error:
        complain(
            f"Error: Ignition itself failed, so there is no result ({error!r}). Please report this, with the input."
        )
        sys.exit(1)
