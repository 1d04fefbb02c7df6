"""What a result has to say, in a form that both the terminal and the page can show. All text is plain text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Literal

from ignition.common.cautions import Caution, conditions, why_undone
from ignition.common.messages import Wording, slotted, worded
from ignition.common.provenance import Provenance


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
class Answers:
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


Block = Text | Bullets | Table | Answers | Fields | Chart | PageBreak


def section(heading: str, items: Sequence[str]) -> list[Block]:
    """A heading over a list, or nothing if the list is empty."""
    return [Text(heading, "heading"), Bullets(items)] if items else []


def lines_to_sign(author: str) -> list[Block]:
    """The lines that end a report's first page. `author` heads the first, as in "Tested by"."""
    return [Fields([(role, "") for role in (author, "Date", "Approved by", "Date")], to_sign=True), PageBreak()]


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
    blocks: list[Block] = [Text(f"Warning: {slotted(words)}", "warning") for words in shown]
    if rest := len(warnings) - len(shown):
        which = counted(rest, "other warning" if shown else "warning")
        blocks.append(Text(f"Read the {which} on the next page before you sign.", "warning"))
    return blocks


def counted(count: int, noun: str) -> str:
    """A count with its noun, in the plural unless it is one."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def provenance(source: Provenance, command: str = "") -> list[Block]:
    """The section that lets a reader reproduce a result."""
    seeded = "" if source.seed is None else f", seed {source.seed}"
    blocks: list[Block] = [Text("Provenance", "heading"), Text(f"Ignition {source.version}{seeded}.")]
    if source.checksums:
        blocks += [Text(command, "command")] if command else []
        blocks.append(Table(["File", "SHA-256"], list(source.checksums.items()), labels=2))
    return blocks


def in_words(blocks: Sequence[Block], wording: Wording) -> list[Block]:
    """Blocks with the options that they name worded for one front."""

    def filled(block: Block) -> Block:
        if isinstance(block, Text):
            return Text(worded(block.text, wording), block.kind)
        return Bullets([worded(item, wording) for item in block.items]) if isinstance(block, Bullets) else block

    return list(map(filled, blocks))
