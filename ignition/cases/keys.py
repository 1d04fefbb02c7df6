"""A case's dotted keys: which hold quantities, and how values are set over its document."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from numbers import Real
from typing import Any, get_args

from ignition.cases.schema import AMOUNTS, LENGTHS, BodyTable
from ignition.common.documents import Document, Section, checked, holder
from ignition.common.errors import InputError
from ignition.common.units.measures import Measure, Si
from ignition.physics.shapes import ASPECTS, SIZE_SHARES


def parts_of(key: str) -> tuple[str, ...]:
    """A key's names and numbers, in whichever way its entries are written."""
    return tuple(re.sub(r"\[(\d+)\]", r".\1", key.strip()).split("."))


def is_under(key: str, others: Iterable[str]) -> bool:
    """Whether a key is one of `others`, or lies in a table or a list that is."""
    parts = parts_of(key)
    return any(parts[: len(other)] == other for other in map(parts_of, others))


def _section_in(annotation: Any) -> type[Section] | None:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)


def _is_quantity(section: type[Section] | None, key: str) -> bool:
    notes = []
    for name in (part for part in parts_of(key) if not part.isdecimal()):
        if section is None or name not in section.model_fields:
            return False
        notes = section.model_fields[name].metadata
        section = _section_in(section.model_fields[name].annotation)
    return any(isinstance(note, Measure) for note in notes)


def in_si(section: type[Section], key: str, value: object) -> object:
    """A key's value, in which each plain number that stands for a quantity is marked as being in SI."""
    if isinstance(value, dict):
        return {name: in_si(section, f"{key}.{name}", inner) for name, inner in value.items()}
    if isinstance(value, list):
        return [in_si(section, key, inner) for inner in value]
    if isinstance(value, Real) and not isinstance(value, bool) and _is_quantity(section, key):
        return Si(float(value))
    return value


def _proportions(body: Document) -> Document:
    """The aspect that a drum's or a box's lengths give it, if they give one."""
    with suppress(InputError):
        lengths = {key: value for key, value in body.items() if key in ("shape", *LENGTHS)}
        if aspect := checked(BodyTable, lengths).body().aspect:
            return {"aspect": list(aspect) if aspect[1:] else aspect[0]}
    return {}


def _make_way(body: Document, name: str, together: set[str]) -> None:
    """Take out what says the body's size in another way than `name`. Keys that are set `together` all stay."""
    others: set[str] = set()
    if name in LENGTHS:
        others = {*AMOUNTS, "aspect"} - together
    if name in SIZE_SHARES:  # they are ways to say one thing
        others |= set(SIZE_SHARES)
    if name in AMOUNTS and name not in body:
        body |= _proportions(body) | body
        others = {*LENGTHS, *AMOUNTS, "scale"} - together
    for other in others:
        body.pop(other, None)


def updated(document: Document, values: Mapping[str, Any]) -> Document:
    """A copy of a document with values set over it. A drum or a box that is given a volume keeps its proportions."""
    document = dict(document)
    together = {key.strip().removeprefix("body.") for key in values}
    for key in sorted(values, key=lambda key: key not in ("body", "body.shape")):
        table, last = holder(document, key)
        if parts_of(key) == ("body", last):
            _make_way(table, last, together)
        if key == "body.shape" and values[key] != table.get("shape") and str(values[key]) not in ASPECTS:
            table.pop("aspect", None)
        table[last] = values[key]
    return document
