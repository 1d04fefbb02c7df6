"""Prints docs/validation.md."""

from ignition.report.blocks import Table
from ignition.validation.run import validate
from ignition.validation.text import details

print(
    "# Validation\n\n"
    "`ignition validate` computes each published figure afresh, checks each capability against a closed form, and\n"
    "exits with 1 on any difference that is not explained. `--details` prints these tables.\n"
    "`--full` replays all 64 rows of the Neyer study, 20,000 tests each: every mean and RMSE lies\n"
    "within 0.035 of the published one. `benchmarks/validation_table.py` prints this page."
)
for block in details(validate()):
    if isinstance(block, Table):
        rows = [block.headings, ["---"] * len(block.headings), *block.rows]
        print("", *(f"| {' | '.join(row)} |" for row in rows), sep="\n")
    else:
        print(f"\n{'## ' * (block.kind == 'heading')}{block.text}")
