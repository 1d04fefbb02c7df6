"""A case's file with changes over it. The form and the answer both come from the one document that results."""

from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from flask import request, url_for

from ignition.cases.case import Case, load_case
from ignition.cases.keys import updated
from ignition.cases.schema import BridgewireTable, ThermalTable
from ignition.common.documents import Document, read_document
from ignition.common.errors import InputError
from ignition.web.cases.leaves import Leaves, document_of, leaves_of, texts_of, with_typed
from ignition.web.folder import stamp
from ignition.web.site import site

_TOP_KEYS = ThermalTable.model_fields | BridgewireTable.model_fields


def _settings(key: str, old: Any, new: Any) -> Iterator[tuple[str, Any]]:
    """The fewest values that turn `old` into `new`. A table that loses a key is set whole."""
    if isinstance(old, dict) and isinstance(new, dict) and old.keys() <= new.keys():
        for name, inner in new.items():
            yield from _settings(f"{key}.{name}", old.get(name), inner)
    elif repr(old) != repr(new):  # since 1 == True
        yield key, new


def _when_left_out(key: str) -> object:
    if key not in _TOP_KEYS:
        raise InputError(f'The key "{key}" is not known. Take it out of the file itself.')
    if _TOP_KEYS[key].is_required():
        raise InputError(f"{key} is empty, but a case needs it. Fill it in.")
    return _TOP_KEYS[key].default


class Draft:
    """The case at `path`, with what was `typed` over it."""

    def __init__(self, path: Path, typed: Mapping[str, str]) -> None:
        self.path = path
        self._written, self._checksum = read_document(path)
        self._filed = leaves_of(self._written)
        self.leaves = with_typed(self._filed, typed)
        self.filed = texts_of(self._filed)
        self.texts = texts_of(self.leaves)
        self.changes = self.changes_for(self.leaves)

    def changes_for(self, leaves: Leaves) -> dict[str, str]:
        """Return how these leaves differ from the file. One that is taken out is empty."""
        texts = texts_of(leaves)
        removed = {key: "" for key in self.filed if key not in texts}
        return removed | {key: text for key, text in texts.items() if text != self.filed.get(key)}

    def _values(self) -> Document:
        """The changes, as the commands' --set would give them."""
        old, new = document_of(self._filed), document_of(self.leaves)
        values = {key: _when_left_out(key) for key in old if key not in new}
        for key, value in new.items():
            settings = dict(_settings(key, old.get(key), value))
            drops_others = key == "body" and updated(old, settings).get(key) != value
            values |= {key: value} if drops_others else settings
        return values

    @cached_property
    def case(self) -> Case:
        """The case that holds just these leaves."""
        case = load_case(self.path, self._values())
        if case.files[self.path] != self._checksum:
            raise InputError(f"{self.path.name} changed while it was read. Reload the page.")
        return case

    @property
    def label(self) -> str:
        """The file's name, and whether there are changes."""
        return f"{self.path.name}, changed" if self.changes else self.path.name

    @property
    def key(self) -> Hashable:
        """All that an answer for the case depends on."""
        return self.path, repr(self.leaves), *self.case.files.values(), *map(stamp, self.case.paths)


def asked_draft(name: str, own: tuple[str, ...] = ()) -> Draft:
    """Return a case with the changes in the address, which also holds the screen's `own` fields."""
    typed = {key: text.strip() for key, text in request.args.items() if key not in (*own, "report")}
    return Draft(site().folder.file(name), typed)


def address(screen: str, name: str, values: Mapping[str, str]) -> str:
    """Return the address of one of a case's screens."""
    return f"{url_for(screen, name=name)}?{urlencode(values)}".removesuffix("?")
