"""TOML documents checked by Pydantic, with errors that name the key, the value and the remedy."""

import copy
import hashlib
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, create_model, model_validator
from pydantic_core import ErrorDetails

from ignition.common.disk import PathLike, read_bytes
from ignition.common.errors import InputError, located, suggest
from ignition.common.messages import slotted
from ignition.common.options import Kind, options_of
from ignition.common.tables.encodings import BYTE_ORDER_MARK, decode
from ignition.common.units.measures import Measure
from ignition.version import __version__

FORMAT = 1  # of cases and material records

Document = dict[str, Any]
Word = Annotated[str | None, BeforeValidator(lambda it: str(it) if type(it) is int else it)]  # 1 may be left unquoted
_KEY_TYPES: dict[Kind, Any] = {Kind.TEXTS: Word | list[str], Kind.COUNT: int | None, Kind.SWITCH: bool | None}


class Section(BaseModel):
    """A TOML table that takes only its own keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", strict=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, table: Any) -> Any:
        known = cls.model_fields
        if not isinstance(table, dict):
            keys = [name for name, field in known.items() if field.is_required()] or list(known)[:2]
            shape = ", ".join(f"{key} = …" for key in keys)
            raise InputError(f"{_shown(table)} is not a table. Write it as {{ {shape} }}.")
        if cls.model_config.get("extra") == "forbid":
            for key in table:
                if key not in known:
                    raise InputError(f'the key "{str(key)[:60]}" is not known here. {suggest(str(key), known)}')
        return table


AnySection = TypeVar("AnySection", bound=Section)


def _shown(value: object) -> str:
    return f'"{value[:60]}"' if isinstance(value, str) else str(value)[:60]


def _key(problem: ErrorDetails) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in problem["loc"]).lstrip(".")


def _message(problem: ErrorDetails, *others: ErrorDetails) -> str:
    key = _key(problem)
    if problem["type"] == "missing":
        too = ", ".join(_key(one) for one in others[:8] if one["type"] == "missing")
        also = f" Also missing: {too}." if too else ""
        return f"{key} is missing. Add it; `ignition demo` writes complete examples.{also}"
    if problem["type"] == "list_type" and key.endswith("layers"):
        return f'{key} is not a list. Write it as [{{ thickness = "10 mm", conductivity = "0.05 W/(m K)" }}].'
    if problem["type"] == "list_type" and key == "tests":
        return "tests is a single table. Head each test with double brackets: [[tests]]."
    if problem["type"] == "too_long":
        sizes = problem["ctx"]
        return f"{key} has {sizes['actual_length']:,} entries, past the limit of {sizes['max_length']:,}. Merge some."
    cause = problem.get("ctx", {}).get("error")
    detail = cause or f"{_shown(problem['input'])} cannot be used. {problem['msg'].replace('Input', 'It')}."
    detail = detail.message if isinstance(detail, InputError) else str(detail)
    return f"{key}: {slotted(detail)}" if key else detail


def checked(section: type[AnySection], document: Document, context: object = None) -> AnySection:
    """Check a document against a section's keys, and name the first fault."""
    try:
        return section.model_validate(document, context=context)
    except ValidationError as error:
        raise InputError(_message(*error.errors())) from None


def _parse(text: str) -> Document:
    text = re.sub(r"\r\n?", "\n", text.removeprefix(BYTE_ORDER_MARK))
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:  # a word processor's quotes and spaces
        return tomllib.loads(re.sub("[“”„＂]", '"', re.sub("[\u00a0\u202f\u3000]", " ", text)))


def read_document(path: PathLike) -> tuple[Document, str]:
    """A TOML file of a format that this version knows, and its SHA-256."""
    data = read_bytes(path, megabytes=1)
    text = decode(data, path)[0]
    try:
        document = _parse(text)
    except (ValueError, RecursionError) as error:
        number = re.search(r"line (\d+)", str(error))
        lines = text.splitlines()[int(number[1]) - 1 :] if number else text.splitlines()[-1:]
        raise InputError(
            f"{path}: this is not valid TOML: {str(error)[:200]}: `{''.join(lines[:1])[:100]}`. Correct that line. "
            'Text and quantities go in quotes, as in size = "1 m"; a path takes / and not \\.'
        ) from None
    with located(path):
        return without_format(document), hashlib.sha256(data).hexdigest()


def without_format(document: Mapping[str, Any]) -> Document:
    """A document's keys other than `format`, which must be one that this version knows."""
    rest = dict(document)
    if str(version := rest.pop("format", FORMAT)) != str(FORMAT):
        raise InputError(
            f"format is {_shown(version)}, but Ignition {__version__} reads format {FORMAT}. Upgrade Ignition."
        )
    return rest


def quantities(section: Section, prefix: str = "") -> Iterator[tuple[str, Measure, float | None]]:
    """Each quantity that a section and its tables can hold: its dotted key, its kind, and its value if given."""
    for name, field in type(section).model_fields.items():
        if isinstance(value := getattr(section, name), Section):
            yield from quantities(value, f"{prefix}{name}.")
        for number, entry in enumerate(value if name == "layers" else (), 1):
            yield from quantities(entry, f"{prefix}{name}[{number}].")
        for measure in field.metadata:
            if isinstance(measure, Measure):
                yield prefix + name, measure, value


def with_numbers(section: AnySection, values: Iterable[tuple[str, float]]) -> AnySection:
    """A copy with these quantities set in SI, by the keys that `quantities` gives. They are not checked again."""
    for key, value in values:
        new: Any = value
        if entry := re.fullmatch(r"(\w+)\[(\d+)\]\.(.+)", key):
            key, index = entry[1], int(entry[2]) - 1
            new = list(getattr(section, key))
            new[index] = with_numbers(new[index], [(entry[3], value)])
        section = section.model_copy(update={key: new})
    return section


def holder(document: Document, key: str) -> tuple[Document, str]:
    """The table that holds a dotted key, made if need be and copied on the way down, and the key's last part."""
    *parents, last = re.sub(r"\[(\d+)\]", r".\1", key.strip()).split(".")
    table: Any = document
    place: int | str
    for part in parents:
        if isinstance(table, list):
            if not (part.isdecimal() and len(part) < 6 and 1 <= int(part) <= len(table)):
                raise InputError(f'"{key}" names no entry. Count the entries from 1, as in tests[1].unit.')
            place = int(part) - 1
            inner = table[place]
        else:
            place = part
            inner = table.get(part, {})
        if part == "material" and isinstance(inner, str):
            inner = {"base": inner}
        if not isinstance(inner, dict | list):
            raise InputError(f'"{key}" cannot be set, since {part} is not a table. Set {part} itself.')
        table[place] = copy.copy(inner)
        table = table[place]
    if isinstance(table, list):
        raise InputError(f'"{key}" names no entry. Count the entries from 1, as in tests[1].unit.')
    return table, last


def beside(folder: Path, name: str) -> Path:
    """A file named in a document. A backslash is a folder's separator on every system."""
    return folder / name.replace("\\", "/")


def section_of(group: Any) -> Any:
    """A table whose keys are the options that a dataclass declares, for a case to build on."""
    keys: dict[str, Any] = {name: (_KEY_TYPES.get(one.kind, Word), None) for name, one in options_of(group).items()}
    return create_model(group.__name__, __base__=Section, **keys)
