"""A case's values as a user types them, after a flag or into a form."""

import tomllib

from ignition.cases.histories.options import HistoryOptions
from ignition.common.options import options_of
from ignition.gonogo.logs.options import LogOptions

_WORDS = ("name", *(f".{key}" for key in options_of(LogOptions) | options_of(HistoryOptions)))  # never read as TOML


def case_value(key: str, typed: str) -> object:
    """The value typed for a case's key: TOML, or else plain text."""
    try:
        return typed if key.endswith(_WORDS) else tomllib.loads(f"value = {typed}")["value"]
    except (ValueError, RecursionError):
        return typed
