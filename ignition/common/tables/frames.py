"""A pandas or Polars data frame as rows of text cells. Either is known by its interface, and neither is imported."""

import hashlib
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, Protocol

import numpy as np

from ignition.common.disk import PathLike
from ignition.common.tables.reading import MOST_ROWS, Sheet, cell_text, collected, too_many_rows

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
    return (hasattr(source, "iter_rows") or hasattr(source, "itertuples")) and hasattr(source, "columns")


def _as_typed(rows: Iterable[Sequence[Any]], dtypes: Iterable[object]) -> Iterable[Iterable[object]]:
    """Both libraries widen a 32-bit 1.2 to 1.2000000477, which is not the level that was meant."""
    are_narrow = [str(dtype).lower() == "float32" for dtype in dtypes]
    if not any(are_narrow):
        return rows

    def typed(value: object, is_narrow: bool) -> object:
        return float(str(np.float32(value))) if is_narrow and isinstance(value, float | np.floating) else value

    return (map(typed, row, are_narrow) for row in rows)


def _rows(frame: Any) -> Iterable[Iterable[object]]:
    """The headings, and then the values. A pandas index that is more than row numbers is a column too."""
    if hasattr(frame, "iter_rows"):
        return chain([frame.columns], _as_typed(frame.iter_rows(), frame.dtypes))
    names = list(frame.index.names)
    has_index = any(names) or frame.index.dtype.kind not in "iu"
    headings = [*(name or "" for name in names if has_index), *frame.columns]
    whole = frame.reset_index(allow_duplicates=True) if has_index else frame
    values = _as_typed(whole.itertuples(index=False, name=None), whole.dtypes)
    numbered = all(isinstance(name, int) for name in frame.columns)
    return values if numbered else chain([headings], values)


def frame_table(frame: Frame) -> Sheet:
    """The table that the frame would be if it were saved as a workbook."""
    if frame.shape[0] > MOST_ROWS:
        raise too_many_rows(PLACE)
    rows = collected(([cell_text(value) for value in row] for row in _rows(frame)), PLACE)
    return Sheet(None, PLACE, rows, hashlib.sha256(repr(rows).encode(errors="replace")).hexdigest())
