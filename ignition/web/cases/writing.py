"""A case written to a new file, once it is known to read back as the same case."""

import json
import re
import secrets
from math import isclose
from pathlib import Path

from ignition.cases.case import Case, load_case
from ignition.cases.inputs import listed_inputs
from ignition.common.disk import write_whole, writing
from ignition.common.documents import FORMAT, Document
from ignition.common.errors import InputError
from ignition.common.messages import slotted
from ignition.web.cases.draft import Draft
from ignition.web.cases.leaves import Leaves, document_of
from ignition.web.folder import CASE
from ignition.web.site import site

_LUMPED = "material.lumped_factor"


def _pair(key: str, value: object) -> str:
    name = key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _toml(key)
    return f"{name} = {_toml(value)}"


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_pair(key, inner) for key, inner in value.items())} }}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False, default=str)


def _text(document: Document) -> str:
    tables = {key: value for key, value in document.items() if isinstance(value, dict)}
    lines = [_pair(key, value) for key, value in {"format": FORMAT, **document}.items() if key not in tables]
    for name, table in tables.items():
        lines += ["", f"[{name}]", *(_pair(key, value) for key, value in table.items())]
    return "\n".join(lines) + "\n"


def _read_back(leaves: Leaves) -> Case:
    """Load the leaves from a hidden file in the folder, so that the files which they name are found."""
    path = site().folder.root / f".{secrets.token_hex(8)}{CASE}"
    try:
        with writing(path):
            write_whole(path, _text(document_of(leaves)).encode())
        return load_case(path)
    except InputError as error:
        raise InputError(slotted(error.message).replace(f"{path.name}: ", "")) from None
    finally:
        path.unlink(missing_ok=True)


def _values(case: Case) -> dict[str, object]:
    return {key: one.value for key, one in listed_inputs(case).items()}


def leaves_to_keep(draft: Draft) -> Leaves:
    """Return the leaves that give the draft's case without its file."""
    leaves = dict(draft.leaves)
    lumped = draft.case.inputs[_LUMPED].value
    if lumped and not isclose(lumped, _read_back(leaves).inputs[_LUMPED].value or 0, rel_tol=1e-13):
        leaves[_LUMPED] = f"{lumped!r} K/m^2"  # it has followed a change in Q, ρ or k
    if _values(_read_back(leaves)) != _values(draft.case):
        raise InputError("These changes would mean something else in a file of their own, so nothing was saved.")
    changed = [key.removeprefix("material.") for key in draft.changes if key.startswith("material.")]
    if changed and "material.source" in leaves and "source" not in changed:
        leaves["material.source"] += f"; changed since: {', '.join(changed)}"
    return leaves


def write_case(name: str, leaves: Leaves) -> Path:
    """Write a new case in the folder. A name that is taken is refused."""
    if not name:
        raise InputError("“File name” is empty. Give one, such as drum-50L.")
    name = name if name.lower().endswith(CASE) else name + CASE
    folder = site().folder
    if folder.place_for(name).exists():
        raise InputError(f"{name} is in the folder already, and is never overwritten. Give another name.")
    _read_back(leaves)
    return folder.add(name, _text(document_of(leaves)).encode())
