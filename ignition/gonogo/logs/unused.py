"""Warnings of what a shot log says in the columns that were not read, where that could change the answer."""

from collections.abc import Callable

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import GO, NO_GO, mentions, squeezed
from ignition.gonogo.logs.layout import Layout
from ignition.gonogo.logs.unnamed import whole_numbers

_SPOILT = r"invalid|not valid|void(ed)?|no ?test|exclude[d]?|discard(ed)?|ungültig|无效|作废|無効"
_REPEATS = r"^(number|reps|rep(eat|etit|lic)\w*)$"


def _marks_spoilt(column: Column) -> Callable[[str], bool]:
    """The test of whether a cell in this column says that its shot should not count."""
    if mentions(column.words, _SPOILT):
        return lambda cell: squeezed(cell) in GO
    if mentions(column.words, r"valid\w*|fair|include[d]?|gültig|有效|有効"):
        return lambda cell: squeezed(cell) in NO_GO or mentions(cell, _SPOILT)
    return lambda cell: cell[:1].isalpha() and mentions(cell, _SPOILT)


def _numbers_repeats(counts: Floats) -> bool:
    """Whether a column counts 1, 2, 3…, perhaps starting afresh at each level."""
    return bool(counts[0] == 1 and np.all((np.diff(counts) == 1) | (counts[1:] == 1)))


def note_unused(grid: Grid, layout: Layout, rows: list[int], unused: list[Column]) -> None:
    """Warn of shots that are marked as spoilt, and of a column that may count more shots."""
    for column in unused:
        cells = grid.cells(rows, column)
        marks = set(filter(_marks_spoilt(column), set(cells)))
        marked = [row for row, cell in zip(rows, cells, strict=True) if cell in marks]
        doubt = f"were counted, though {column} suggests that they are not valid (NA as its result leaves a shot out)"
        grid.note("shots-in-doubt", doubt, marked)
        may_count = layout.result and not layout.shots and mentions(column.words, _REPEATS)
        counts = whole_numbers(column) if may_count else None
        if counts is not None and counts.max() > 1 and not _numbers_repeats(counts):
            words = (
                f"Each row was taken as one shot. If {column} counts like shots, say so with {named('shots_column')}; "
                "if not, take it out."
            )
            grid.notes.append(Caution("counts-unused", words))
        if layout.gos and not layout.shots and mentions(column.words, r"partial\w*|low order|other"):
            words = f"The shots that {column} counts were left out. Add them to the gos or to the no-gos."
            grid.notes.append(Caution("counts-unused", words))
