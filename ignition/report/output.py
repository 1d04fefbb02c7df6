"""Any result as blocks, as text or as a report."""

import io
from typing import Any

from ignition.common.cautions import Caution, Warned
from ignition.common.disk import PathLike
from ignition.common.messages import Wording, as_keyword
from ignition.report.blocks import Block, in_words, section
from ignition.report.console import as_flag
from ignition.report.jobs import module_of


def _blocks(result: object, details: bool) -> list[Block]:
    if not isinstance(result, list | tuple) or not result:
        text = module_of(result, "text", "answer")
        return [*text.answer(result), *(text.details(result) if details else ())]
    are_alike = len({type(one) for one in result}) == 1
    listing = getattr(module_of(result[0], "text", "answer"), "listing", None) if are_alike else None
    each = [block for one in result for block in _blocks(one, details)] if details or not listing else []
    return [*(listing(result) if listing else ()), *each]


def blocks_of(result: object, details: bool = False, wording: Wording = as_flag) -> list[Block]:
    """What a command prints for a result, or for a list of results."""
    return in_words(_blocks(result, details), wording)


def warnings_of(result: object) -> list[Caution]:
    """A result's warnings or, for a list, each one's under its name."""
    if isinstance(result, list | tuple):
        return [
            warning.about(getattr(one, "name", type(one).__name__)) for one in result for warning in warnings_of(one)
        ]
    return list(result.warnings) if isinstance(result, Warned) else []


class PlainText(str):
    """Text that a notebook shows as it is."""

    def __repr__(self) -> str:
        return str(self)


def summary(result: object, *, details: bool = False) -> str:
    """Give what the command would print for a result, with its warnings.

    Parameters
    ----------
    result : result or list of results
        What any job returns. The results of a list need not be of one kind.
    details : bool, default False
        Whether to give the long form too.

    Returns
    -------
    str
        Plain text, at most 100 characters wide.

    Examples
    --------
    >>> import ignition as ig
    >>> print(ig.summary(ig.qualify(ig.Shots([1.2], [1], counts=[2995]), all_fire=1.2)).splitlines()[3])
      All-fire 1.2  MET  At least 99.9 % fire at 1.2.
    """
    from rich.console import Console

    from ignition.report.terminal import show

    text = io.StringIO()
    console = Console(file=text, width=100, force_terminal=True, force_jupyter=False, color_system=None)
    show([*blocks_of(result, details, as_keyword), *section("Warnings", warnings_of(result))], console)
    return PlainText("\n".join(line.rstrip() for line in text.getvalue().splitlines()))


def report_blocks(result: object) -> list[Block]:
    """What a result's report holds."""
    return in_words(module_of(result, "text", "report").report(result), as_flag)


def write_report(result: Any, path: PathLike) -> None:
    """Write a result's report, as one HTML file that needs no network.

    Parameters
    ----------
    result : result
        What `qualify`, `fit`, `compare`, `trend`, `assess`, `sadt`, a what-if, `fit_kinetics` or `fit_oven` returns.
    path : str or Path
        The file to write. It never replaces an input, or anyone's data.

    Examples
    --------
    >>> import tempfile
    >>> import ignition as ig
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ig.write_report(ig.qualify(ig.Shots([1.2], [1], counts=[2995]), all_fire=1.2), f"{folder}/lot.html")
    """
    from ignition.report.html import write_page

    write_page(report_blocks(result), path, result.provenance.inputs)
