"""What a result has to say, in a form that both the terminal and the page can show. All text is plain text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Literal

from ignition.cautions import Caution, conditions, why_undone


@dataclass(frozen=True)
class Text:
    """A paragraph or a heading. A command, and a chart made of characters, keep their lines as they are."""

    text: str
    kind: Literal["title", "answer", "heading", "plain", "note", "warning", "command", "chart"] = "plain"


@dataclass(frozen=True)
class Bullets:
    """A list of paragraphs."""

    items: Sequence[str]


@dataclass(frozen=True)
class Table:
    """The first `labels` columns are words and the rest are figures. A row of one cell heads the rows below it."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1


@dataclass(frozen=True)
class Chart:
    """Panels side by side, each drawn by a function that takes `ax`. The terminal leaves charts out."""

    panels: Sequence[Callable[..., Any]]
    caption: str
    height: float = 3.4  # inches
    widths: Sequence[float] = (8.4,)


@dataclass(frozen=True)
class Grid:
    """Answers side by side with no headings. The last cell of a row is a sentence, and the others are short."""

    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Fields:
    """Named values. An empty one is a blank to fill in, with room for a signature if they are `to_sign`."""

    pairs: Sequence[tuple[str, str]]
    to_sign: bool = False


@dataclass(frozen=True)
class PageBreak:
    """The end of a printed page."""


Block = Text | Bullets | Table | Grid | Fields | Chart | PageBreak


def section(heading: str, items: Sequence[str]) -> list[Block]:
    """A heading over a list, or nothing if the list is empty."""
    return [Text(heading, "heading"), Bullets(items)] if items else []


def provisos(warnings: Sequence[Caution], claim: str | None = None, subject: str = "This") -> list[Block]:
    """What stands in a headline because of its warnings: that it is not shown, or the conditions on which it holds."""
    if reason := why_undone(warnings, claim):
        return [Text(f"{subject} is NOT SHOWN, because {reason}.", "answer")]
    if condition := conditions(warnings, claim):
        return [Text(f"{subject} holds only if {condition}.", "answer")]
    return []


def first_warnings(warnings: Sequence[str]) -> list[Block]:
    """The warnings that fit on a report's first page, and the count of any others."""
    shown = [words for words, length in zip(warnings, accumulate(map(len, warnings)), strict=True) if length < 520]
    rest = len(warnings) - len(shown)
    blocks: list[Block] = [Text(f"Warning: {words}", "warning") for words in shown]
    more = f"Read the {f'{rest} other ' * bool(shown)}warning{'s' * (rest > 1)} on the next page before you sign."
    return blocks + [Text(more, "warning")] * bool(rest)


def provenance(version: str, seed: int | None, checksums: dict[str, str], command: str = "") -> list[Block]:
    """The section that lets a reader reproduce a result."""
    seeded = "" if seed is None else f", seed {seed}"
    blocks: list[Block] = [Text("Provenance", "heading"), Text(f"Ignition {version}{seeded}.")]
    blocks += [Text(command, "command")] * bool(command)
    return blocks + [Table(["File", "SHA-256"], list(checksums.items()), labels=2)] * bool(checksums)
