"""The file of a material record, as a fit writes it."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from ignition.common.disk import PathLike, read_bytes
from ignition.common.documents import FORMAT, Document, read_document
from ignition.common.errors import InputError
from ignition.measurement.materials.record import UNITS, load_record
from ignition.physics.material import PROPERTIES, Material


def _lines(document: Document) -> str:
    return "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in document.items())


def _with_units(values: dict[str, Any], prefix: str = "") -> Document:
    units = {key: UNITS.get(prefix + key) for key, value in values.items() if value is not None}
    return {key: f"{values[key]!r} {unit}" if unit else values[key] for key, unit in units.items()}


def record_text(material: Material, **words: str | list[str]) -> str:
    """A record's file. `words` are its name, description, source, caveats and doubts."""
    words = {key: value for key, value in words.items() if value}
    text = _lines({"format": FORMAT, **words, **_with_units({key: getattr(material, key) for key in PROPERTIES})})
    if material.uncertainty:
        text += "\n[uncertainty]  # one standard deviation each\n"
        text += _lines(_with_units(vars(material.uncertainty), "uncertainty."))
    if table := material.kinetics:
        text += "\n[kinetics]\n" + _lines({"coolest": f"{table.coolest:.1f} K"} if table.coolest else {})
        text += "rows = [  # the share reacted, E in J/mol, and ln(A f) with A in 1/s\n"
        text += "".join(f"  {json.dumps(row)},\n" for row in table.rows) + "]\n"
    return text


def is_as_fitted(path: PathLike) -> bool:
    """Whether a file is, to the letter, a record as a fit writes one. Then to write it again loses nothing."""
    with suppress(InputError):
        document = read_document(path)[0]
        words = {key: document[key] for key in ("name", "source", "caveats", "doubts") if key in document}
        written = record_text(load_record(Path(path).resolve()).properties, **words)
        return "caveats" in words and written.encode() == read_bytes(path, megabytes=1)
    return False
