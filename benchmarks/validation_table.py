"""Prints docs/validation.md: its opening as it stands, and fresh tables. Write to another file, then replace it."""

from pathlib import Path

from ignition.report.blocks import Table
from ignition.validation.run import validate
from ignition.validation.text import details

page = (Path(__file__).parents[1] / "docs/validation.md").read_text(encoding="utf-8")
print(page.partition("\n\n## ")[0])
for block in details(validate()):
    if isinstance(block, Table):
        rows = [block.headings, ["---"] * len(block.headings), *block.rows]
        print("", *(f"| {' | '.join(row)} |" for row in rows), sep="\n")
    else:
        print(f"\n{'## ' * (block.kind == 'heading')}{block.text}")
