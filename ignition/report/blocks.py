"""What a result has to say, in a form that both the terminal and the page can show. All text is plain text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Text:
    """A paragraph or a heading."""

    text: str
    kind: Literal["title", "answer", "heading", "plain", "note"] = "plain"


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


Block = Text | Bullets | Table | Chart


def section(heading: str, items: Sequence[str]) -> list[Block]:
    """A heading over a list, or nothing if the list is empty."""
    return [Text(heading, "heading"), Bullets(items)] if items else []


def provenance(version: str, seed: int, checksums: dict[str, str]) -> list[Block]:
    """The section that lets a reader reproduce a result."""
    blocks: list[Block] = [Text("Provenance", "heading"), Text(f"Ignition {version}, seed {seed}.")]
    return blocks + [Table(["File", "SHA-256"], list(checksums.items()), labels=2)] * bool(checksums)
