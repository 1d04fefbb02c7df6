"""A result's main table, as a data frame."""

from collections.abc import Mapping
from typing import Any

from ignition.common.errors import InputError
from ignition.report.jobs import module_of
from ignition.report.json import as_plain


def frame_of(result: object) -> Any:
    """What `main_table` in a result's text gives: columns, or rows whose nested names are joined by dots.

    Without that, the result is one row, of all that is not a list.
    """
    try:
        import pandas
    except ImportError:
        raise InputError("A data frame needs pandas. Install it with: pip install pandas") from None
    text = module_of(result, "text", "answer")
    table = text.main_table(result) if hasattr(text, "main_table") else None
    if isinstance(table, Mapping):
        return pandas.DataFrame(table)
    if table is None:
        table = [{key: value for key, value in as_plain(result).items() if not isinstance(value, list)}]
    return pandas.json_normalize(as_plain(table))
