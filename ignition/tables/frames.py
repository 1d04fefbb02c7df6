"""A pandas or Polars data frame as rows of text cells. Either is known by its interface, and neither is imported."""

import hashlib
from collections.abc import Iterable
from itertools import chain
from typing import Any, Protocol

from ignition.disk import PathLike
from ignition.tables.reading import MOST_ROWS, Table, cell_text, collected, too_many_rows

PLACE = "the data frame"


class Frame(Protocol):
    """What both kinds of data frame have."""

    @property
    def columns(self) -> Any:
        """The headings."""

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""


TableSource = PathLike | Frame


def is_frame(source: object) -> bool:
    """Whether this is a data frame."""
    return hasattr(source, "columns") and (hasattr(source, "iter_rows") or hasattr(source, "itertuples"))


def _rows(frame: Any) -> Iterable[Iterable[object]]:
    """The headings, and then the values. A pandas index that is more than row numbers is a column too."""
    if hasattr(frame, "iter_rows"):
        return chain([frame.columns], frame.iter_rows())
    names = list(frame.index.names)
    telling = any(names) or frame.index.dtype.kind in "Mmf"
    headings = [*(name or "" for name in names if telling), *frame.columns]
    values = (frame.reset_index(allow_duplicates=True) if telling else frame).itertuples(index=False, name=None)
    numbered = all(isinstance(name, int) for name in frame.columns)
    return values if numbered else chain([headings], values)


def frame_table(frame: Frame) -> Table:
    """The table that the frame would be if it were saved as a workbook."""
    if frame.shape[0] > MOST_ROWS:
        raise too_many_rows(PLACE)
    rows = collected(([cell_text(value) for value in row] for row in _rows(frame)), PLACE)
    return Table(None, PLACE, rows, hashlib.sha256(repr(rows).encode(errors="replace")).hexdigest())
