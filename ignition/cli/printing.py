"""Results to standard output; warnings and progress to standard error."""

import errno
import io
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from typer import Exit

from ignition.common.errors import IgnitionError, InputError
from ignition.common.messages import slotted, worded
from ignition.report.console import SPELL_OUT, as_flag, printable

if TYPE_CHECKING:
    from ignition.report.blocks import Block

_WINDOWS = os.name == "nt"


def _nowhere() -> TextIO:
    return open(os.devnull, "w", encoding="utf-8")


def prepare_streams() -> None:
    """Make the output spell out any character that its encoding lacks, and take ASCII input as UTF-8."""
    if sys.stderr is None:
        sys.stderr = _nowhere()
    if isinstance(sys.stdin, io.TextIOWrapper) and sys.stdin.encoding == "ascii":
        sys.stdin.reconfigure(encoding="utf-8", errors="replace")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)


def flush_output() -> None:
    """Send on all that has been said. An output that was closed from the start counts as a closed pipe."""
    if sys.stdout is None:
        raise BrokenPipeError(errno.EPIPE, "The output is closed")
    sys.stdout.flush()


def is_closed_pipe(error: OSError) -> bool:
    """Whether an error says that the output's reader has gone. Windows calls that an invalid argument."""
    return isinstance(error, BrokenPipeError) or (_WINDOWS and error.errno == errno.EINVAL and error.filename is None)


def drop_broken_streams() -> None:
    """Give up any output that cannot be written, so that it does not fail again on the way out."""
    if sys.stdout is None:
        sys.stdout = _nowhere()
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _reason(error: BaseException) -> str:
    if isinstance(error, IgnitionError):
        return slotted(error.message)
    if isinstance(error, OSError):
        return "The output is closed." if is_closed_pipe(error) else f"{error.strerror or error}."
    return "It was interrupted." if isinstance(error, KeyboardInterrupt) else f"Ignition itself failed ({error!r})."


@contextmanager
def already_saved(done: str) -> Iterator[None]:
    """If what follows a saved change fails, say what was `done` and exit with 0: an error would invite a repeat."""
    try:
        yield
        flush_output()
    except Exit:
        raise
    except (Exception, KeyboardInterrupt) as error:
        with suppress(OSError):
            complain(done)
            complain(f"Warning: What comes next could not be shown. {_reason(error)}")
        drop_broken_streams()
        raise Exit from None


def say(text: str) -> None:
    """Print a line on standard output."""
    print(printable(text), flush=True)


def complain(text: str) -> None:
    """Print a line on standard error, with flags for the options that it names."""
    print(printable(worded(text, as_flag)), file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    """Print warnings on standard error, after all that has been said."""
    flush_output()
    for warning in warnings:
        complain(f"Warning: {slotted(warning)}")


def print_blocks(blocks: Sequence["Block"]) -> None:
    """Print text and tables on standard output."""
    from rich.console import Console

    from ignition.report.terminal import show

    known_width = sys.stdout.isatty() or "COLUMNS" in os.environ
    show(blocks, Console(width=None if known_width else 120, highlight=False), wrap=known_width)


def print_json(result: object) -> None:
    """Print a result as JSON."""
    from ignition.report.json import to_json

    print(to_json(result))


def print_result(result: object, output: Mapping[str, bool]) -> None:
    """Print a result in words, or as JSON, and then its warnings."""
    from ignition.report.output import blocks_of, warnings_of

    if "json" in output:
        print_json(result)
    else:
        print_blocks(blocks_of(result, "details" in output))
    warn(warnings_of(result))


def check_outputs(
    outputs: Iterable[Path | None], inputs: Iterable[Path], plot: Path | None = None, is_own: Any = None
) -> None:
    """Refuse, before any long work, an output that is an input, stored work or another output."""
    from ignition.common.outputs import check_result_path

    paths = [path for path in (*outputs, plot) if path]
    inputs = list(inputs)
    for path in paths:
        check_result_path(path, inputs, is_own)
    if len({path.resolve() for path in paths}) < len(paths):
        raise InputError(f"{paths[0]}: two outputs have this name. Give each its own.")
    if plot:
        from ignition.report.drawing import image_format

        image_format(plot)


def save_plot(path: Path | None, panels: Sequence[Callable[..., Any]]) -> None:
    """Draw panels side by side into a file, if one is named."""
    if path:
        from ignition.report.blocks import Chart
        from ignition.report.drawing import chart_bytes, image_format

        save(path, chart_bytes(Chart(panels, "", 4.6, [7.0] * len(panels)), image_format(path)))


def save(path: Path, data: bytes) -> None:
    """Write a file whole, and say so."""
    from ignition.common.disk import write_whole

    write_whole(path, data)
    complain(f"Wrote {path}")


def save_report(result: object, path: Path | None) -> None:
    """Write a result's report, if a file is named, and say so."""
    if path:
        from ignition.report.output import write_report

        write_report(result, path)
        complain(f"Wrote {path}")


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal; elsewhere a line every few seconds. Quick work shows nothing."""
    due = time.monotonic() + (0.5 if sys.stderr.isatty() else 3)
    bars = list[Any]()

    def update(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() < due:
            return
        due = time.monotonic() + (0.1 if sys.stderr.isatty() else 3)
        if not sys.stderr.isatty():
            complain(f"{title}: {done:,} of {total:,}")
            return
        if not bars:
            from rich.console import Console
            from rich.progress import Progress

            bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
            bars.extend([bar, bar.add_task(title)])
        bars[0].update(bars[1], completed=done, total=total)

    with ExitStack() as stack:
        yield update
