"""A case's values as a form holds them, and the changes that are typed over them."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from ignition.cases.case import Case, load_case
from ignition.cases.typed import case_value
from ignition.common.documents import read_document
from ignition.common.errors import IgnitionError, InputError
from ignition.physics.shapes import SIZE_SHARES
from ignition.report.numbers import quantity


def _flattened(value: object, key: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from _flattened(inner, f"{key}.{name}" if key else name)
    elif isinstance(value, list) and all(isinstance(inner, dict) for inner in value):
        for number, inner in enumerate(value, 1):
            yield from _flattened(inner, f"{key}[{number}]")
    elif isinstance(value, str):
        yield key, value.strip()
    else:
        yield key, json.dumps(value, ensure_ascii=False, default=str)


def written_values(path: Path) -> dict[str, str]:
    """Return each value in a case's file, as it would be typed, under its dotted key."""
    document, _ = read_document(path)
    return dict(_flattened(document))


def changes_in(typed: Mapping[str, str], written: Mapping[str, str]) -> dict[str, str]:
    """Return what was typed that differs from the file. The form's last pair of fields names any other key."""
    values = dict(typed)
    if "other_key" in values and "other_value" in values:
        key = values.pop("other_key")
        values[key] = values.pop("other_value")
    return {key: value for key, value in values.items() if value != written.get(key)}


def changed_case(path: Path, changes: Mapping[str, str]) -> Case:
    """Load a case with the changes set over it."""
    if "other_key" in changes or "other_value" in changes:
        raise InputError("“Any other key” and “Its value” go together. Fill in both, or neither.")
    sizes = [key for key in changes if key.removeprefix("body.") in SIZE_SHARES]
    if len(sizes) > 1:
        raise InputError(f"{' and '.join(sizes)} each give the body's size. Change only one of them.")
    return load_case(path, {key: case_value(key, value) for key, value in changes.items()})


def quantities(path: Path, changes: Mapping[str, str]) -> dict[str, str]:
    """Return every quantity that the case can hold, with its value if it has one. Bad changes are left out."""
    for tried in (changes, {}):
        with suppress(IgnitionError):
            inputs = changed_case(path, tried).inputs
            return {key: "" if one.value is None else quantity(one.value, one.unit, 6) for key, one in inputs.items()}
    return {}
