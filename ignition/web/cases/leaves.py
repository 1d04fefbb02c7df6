"""A case's document as its leaves: each single value, under its dotted key. No leaf lies inside another."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ignition.cases.keys import is_under, parts_of
from ignition.cases.typed import case_value
from ignition.common.documents import Document
from ignition.common.errors import InputError

Leaves = dict[str, Any]
_KEY = re.compile(r"[\w-]+(\.[\w-]+|\[[0-9]+\])*")
_LONGEST_KEY = 200


def _flattened(value: object, key: str) -> Iterator[tuple[str, object]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _flattened(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and all(isinstance(inner, dict) for inner in value):
        for number, inner in enumerate(value, 1):
            yield from _flattened(inner, f"{key}[{number}]")
    elif isinstance(value, str) and key in ("material", "wire.material"):
        yield f"{key}.base", value
    else:
        yield key, value


def leaves_of(value: object, key: str = "") -> Leaves:
    """Return the leaves of a document, or of the value under one of its keys."""
    return dict(_flattened(value, key))


def _with_lists(table: object) -> Any:
    if not isinstance(table, dict):
        return table
    if table and all(name.isdecimal() for name in table):
        return [_with_lists(table[number]) for number in sorted(table, key=int)]
    return {name: _with_lists(inner) for name, inner in table.items()}


def document_of(leaves: Leaves) -> Document:
    """Return the document that has these leaves. A gap in a list is closed."""
    document: Document = {}
    for key, value in leaves.items():
        *parents, last = parts_of(key)
        table = document
        for name in parents:
            table = table.setdefault(name, {})
            if not isinstance(table, dict):
                raise InputError(f'"{key}" cannot be set, since {name} is not a table. Set {name} itself.')
        table[last] = value
    return {name: _with_lists(inner) for name, inner in document.items()}


def as_text(value: object) -> str:
    """Write a value as it would be typed, on one line."""
    if isinstance(value, str):
        return " ".join(value.strip().splitlines())
    return json.dumps(value, ensure_ascii=False, default=str)


def texts_of(leaves: Leaves) -> dict[str, str]:
    """Write each leaf as it would be typed."""
    return {key: as_text(value) for key, value in leaves.items()}


def with_typed(leaves: Leaves, typed: Mapping[str, str]) -> Leaves:
    """Set each typed value in turn, in place of all that lay under its key. An empty one takes its key out."""
    for key, text in typed.items():
        if len(key) > _LONGEST_KEY or not _KEY.fullmatch(key):
            raise InputError(f'"{key[:60]}" is not a key. Write it as in body.layers[1].thickness.')
        new = leaves_of(case_value(key, text), key) if text else {}
        leaves = {old: value for old, value in leaves.items() if old in new or not is_under(old, [key])} | new
    return leaves_of(document_of(leaves))
