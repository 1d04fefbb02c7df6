"""The published figures beside ours, told."""

from collections import Counter

from ignition.report.blocks import Block, Table, Text
from ignition.validation.run import Validation


def answer(result: Validation) -> list[Block]:
    """Tell every check, source by source."""
    blocks: list[Block] = []
    for source in dict.fromkeys(check.source for check in result.checks):
        own = [check for check in result.checks if check.source == source]
        rows = [[one.figure, one.published, one.ours, f"{one.verdict}. {one.why}".strip(". ")] for one in own]
        blocks += [Text(source, "heading"), Table(["Figure", "Published", "Ours", "Verdict"], rows, labels=4)]
    counts = "; ".join(f"{verdict}: {count}" for verdict, count in Counter(c.verdict for c in result.checks).items())
    ending = (
        "Every difference is explained."
        if result.passed
        else "A difference is not explained. Do not rely on this copy."
    )
    return [*blocks, Text(f"{len(result.checks)} checks ({counts}). {ending}", "answer")]


def details(result: Validation) -> list[Block]:
    """Tell the rest."""
    return []
