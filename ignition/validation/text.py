"""The published figures beside ours, in words."""

from collections import Counter

from ignition.common.messages import named
from ignition.report.blocks import Block, Table, Text, section
from ignition.validation.checks import AGREES, UNEXPLAINED, Check
from ignition.validation.run import Validation


def _table(checks: list[Check]) -> Table:
    rows = [[one.figure, one.published, one.ours, f"{one.verdict}. {one.why}".strip(". ")] for one in checks]
    return Table(["Figure", "Published", "Ours", "Verdict"], rows, labels=4)


def answer(result: Validation) -> list[Block]:
    """Tell how many checks agree, and any difference that is not explained."""
    counts = Counter(check.verdict for check in result.checks)
    tally = f"{len(result.checks)} checks ({'; '.join(f'{verdict}: {count}' for verdict, count in counts.items())})."
    if not result.passed:
        unexplained = [check for check in result.checks if check.verdict == UNEXPLAINED]
        return [
            Text(f"{tally} A difference is not explained. Do not rely on this copy.", "answer"),
            _table(unexplained),
        ]
    differing = dict.fromkeys(check.source for check in result.checks if check.verdict != AGREES)
    return [
        Text(f"{tally} Every difference is explained.", "answer"),
        *section("Sources with a figure that differs, or cannot be reproduced", list(differing)),
        Text(
            f"{named('details')} gives each published figure beside ours, with the reason for any difference.", "note"
        ),
    ]


def details(result: Validation) -> list[Block]:
    """Tell every check, source by source."""
    blocks: list[Block] = []
    for source in dict.fromkeys(check.source for check in result.checks):
        blocks += [Text(source, "heading"), _table([check for check in result.checks if check.source == source])]
    return blocks


def main_table(result: Validation) -> object:
    """The rows of its data frame."""
    return result.checks
