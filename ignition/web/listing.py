"""The files that a form offers, and those that it has ticked. Each box is named after its file."""

from collections.abc import Collection, Mapping
from pathlib import Path

from flask import abort

from ignition.web.folder import is_case
from ignition.web.kinds import LARGE, FileKind, glance
from ignition.web.limits import MOST_FILES, TOO_MANY
from ignition.web.site import site

_PREFIX = "with:"


def names_of(*kinds: FileKind) -> list[str]:
    """Name the folder's files of these kinds."""
    return [path.name for path in site().folder.files() if glance(path).kind in kinds]


def tick(name: str) -> str:
    """Return the name of a file's box."""
    return _PREFIX + name


def ticked(values: Mapping[str, str]) -> list[Path]:
    """Return the files that are ticked. One that has left the folder refuses the request."""
    names = [key.removeprefix(_PREFIX) for key in values if key.startswith(_PREFIX)]
    if len(names) > MOST_FILES:
        abort(400, TOO_MANY)
    return list(map(site().folder.file, names))


def choices(values: Mapping[str, str], kinds: Collection[FileKind]) -> tuple[list[str], list[str]]:
    """Name the tables that are ticked or may be of these kinds, and then the rest."""
    tables = [path for path in site().folder.files() if not is_case(path)]
    likely = [path.name for path in tables if tick(path.name) in values or glance(path).kind in (*kinds, LARGE)]
    return likely, [path.name for path in tables if path.name not in likely]
