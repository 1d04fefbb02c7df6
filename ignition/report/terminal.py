"""Blocks in a terminal."""

from collections.abc import Sequence

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text as RichText

from ignition.report.blocks import Answers, Block, Bullets, Table, Text
from ignition.report.console import printable

_STYLES = {
    "title": "bold underline",
    "answer": "bold",
    "heading": "bold",
    "plain": "",
    "note": "dim",
    "warning": "",
    "command": "",
    "chart": "",
}


def show(blocks: Sequence[Block], console: Console, wrap: bool = True) -> None:
    """Print blocks on a console, leaving out the charts. Without `wrap`, a paragraph stays on one line."""

    def text(words: str, style: str = "") -> RichText:
        return RichText(printable(words, console.encoding), style)  # never read as markup

    spaced = True
    for block in blocks:
        if isinstance(block, Text):
            if block.kind in ("title", "heading") and not spaced:
                console.print()
            console.print(
                text(block.text, _STYLES[block.kind]), soft_wrap=not wrap or block.kind in ("command", "chart")
            )
            spaced = False
        elif isinstance(block, Bullets):
            grid = RichTable.grid(padding=(0, 1))
            for item in block.items:
                grid.add_row(text("•"), text(item))
            console.print(grid)
            spaced = False
        elif isinstance(block, Answers):
            grid = RichTable.grid(padding=(0, 0, 0, 2), pad_edge=True)
            for _ in block.rows[0][:-1]:
                grid.add_column(no_wrap=True, style="bold")
            for row in block.rows:
                grid.add_row(*map(text, row))
            console.print(*([""] if not spaced else []), grid, "", sep="\n")
            spaced = True
        elif isinstance(block, Table):
            table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
            for index, heading in enumerate(block.headings):
                table.add_column(text(heading), justify="left" if index < block.labels else "right", overflow="fold")
            indent = "  " if any(len(row) == 1 for row in block.rows) else ""
            for first, *rest in block.rows:
                table.add_row(text(indent + first) if rest else text(first, "bold"), *map(text, rest))
            console.print(*([""] if not spaced else []), table, "", sep="\n")
            spaced = True
