"""A job's folder holds its result, and beside it `text.py` and `figure.py`. So no table need list the results."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from ignition.common.errors import InputError


def module_of(result: object, name: str, needed: str) -> Any:
    """The "text" or the "figure" module of a result's job, refused unless it has the function that is `needed`."""
    folder = type(result).__module__.rpartition(".")[0]
    module = None
    if folder.startswith("ignition.") and find_spec(f"{folder}.{name}") and hasattr(result, "provenance"):
        module = import_module(f"{folder}.{name}")
    if not hasattr(module, needed):
        raise InputError(f"This {type(result).__name__} has no {needed.replace('_', ' ')}. Give a result that has one.")
    return module
