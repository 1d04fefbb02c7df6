"""An option is declared once, as the annotation of a dataclass's field.

The flags, the page's fields, the keys of a case or a log, and the Python keywords all come from there.
"""

import inspect
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from enum import Enum, auto
from typing import Any, TypeVar, get_args

from ignition.common.errors import InputError, suggest
from ignition.common.messages import named

Function = TypeVar("Function", bound=Callable[..., Any])
Group = TypeVar("Group")


class Kind(Enum):
    """What an option's value is, which also gives its unit."""

    TEXT = auto()
    TEXTS = auto()  # one or several
    SWITCH = auto()
    COUNT = auto()
    NUMBER = auto()  # with no unit
    LEVEL = auto()  # in the unit of the test's levels
    LEVELS = auto()
    STEP = auto()  # a difference of levels
    SPREAD = auto()  # likewise, but of their natural logs on a log scale
    TIME = auto()  # these three are kept as text, with their unit
    TEMPERATURE = auto()
    DECIBELS = auto()


@dataclass(frozen=True)
class Option:
    """An option's `label` on the page, its `meaning` in a sentence, its `kind`, and its `choices` if it has some."""

    label: str
    meaning: str = ""
    kind: Kind = Kind.TEXT
    choices: tuple[str, ...] = ()


def options_of(group: Any) -> dict[str, Option]:
    """The options that a dataclass declares, by name."""
    return {one.name: note for one in fields(group) for note in get_args(one.type) if isinstance(note, Option)}


def filled_in(group: type[Group], given: Mapping[str, Any]) -> Group:
    """A dataclass of options with these values. A keyword that it lacks is refused, as any function refuses one."""
    known = options_of(group)
    for name in given:
        if name not in known:
            raise TypeError(f'There is no keyword "{name}". {suggest(name, known)}')
    return group(**given)


def taken_from(options: dict[str, Any], group: Any) -> dict[str, Any]:
    """Remove a dataclass's options from a function's `**options`, and return them."""
    return {name: options.pop(name) for name in options_of(group) if name in options}


def given_in(options: Any) -> dict[str, Any]:
    """The options of a dataclass that have been given."""
    return {name: value for name, value in vars(options).items() if value is not None and value is not False}


def check_unread(options: Any) -> None:
    """Refuse a reader's options where there is no file to read."""
    if given := given_in(options):
        raise InputError(
            f"{named(next(iter(given)))} says how to read a file, but the data are read already. Pass the file."
        )


def takes(*groups: Any, in_signature: bool = True) -> Callable[[Function], Function]:
    """Show a function's `**options` as the keywords that dataclasses declare, in its docstring and signature."""

    def spelt_out(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [one for one in signature.parameters.values() if one.kind != one.VAR_KEYWORD]
        declared = {name: one for group in groups for name, one in options_of(group).items()}
        added = {name: one for name, one in declared.items() if name not in signature.parameters}
        more = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in added]
        if in_signature:
            function.__signature__ = signature.replace(parameters=[*own, *more])  # type: ignore[attr-defined]
        listed = "".join(_documented(name, one) for name, one in added.items())
        first, examples, rest = inspect.cleandoc(function.__doc__ or "").partition("\n\nExamples\n")
        function.__doc__ = f"{first}\n\nOther Parameters\n----------------{listed}{examples}{rest}"
        return function

    return spelt_out


def _documented(name: str, option: Option) -> str:
    usual = {
        Kind.COUNT: "int",
        Kind.SWITCH: "bool",
        Kind.NUMBER: "float",
        Kind.LEVEL: "float or str",
        Kind.TEXTS: "str or list of str",
    }.get(option.kind, "str")
    kind = "{" + ", ".join(f'"{one}"' for one in option.choices) + "}" if option.choices else usual
    return f"\n{name} : {kind}, optional\n{textwrap.indent(option.meaning, '    ')}"
