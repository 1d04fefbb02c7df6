"""Any result as JSON."""

import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from ignition.common.cautions import Warned
from ignition.common.messages import Message, worded
from ignition.report.console import as_flag


def as_plain(value: Any) -> Any:
    """A result, or a part of one, as the dictionaries, lists and numbers of its JSON."""
    if isinstance(value, Message):
        return worded(value, as_flag)
    if hasattr(value, "as_json"):
        return as_plain(value.as_json())
    if is_dataclass(value):
        shown = {field.name: as_plain(getattr(value, field.name)) for field in fields(value) if field.repr}
        shown |= {name: as_plain(getattr(value, name)) for name in getattr(value, "cited", ())}
        return shown | {"warning_codes": value.warning_codes} if isinstance(value, Warned) else shown
    if isinstance(value, np.ndarray | np.generic):
        return as_plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): as_plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(result: object) -> str:
    """Give a result as `--json` prints it.

    Parameters
    ----------
    result : result or list of results
        What any job returns.

    Returns
    -------
    str
        Strict JSON, with null for what is unbounded or has no value.

    Examples
    --------
    >>> import ignition as ig
    >>> import json
    >>> json.loads(ig.to_json(ig.qualify(ig.Shots([1.2], [1], counts=[2995]), all_fire=1.2)))["verdict"]
    'met'
    """
    return json.dumps(as_plain(result), indent=2, allow_nan=False)
