"""Flags made from declared options. A command takes a whole group of them as one parameter."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import wraps
from typing import Annotated, Any, get_args

import typer

from ignition.common.options import Kind, Option, options_of
from ignition.gonogo.designs.catalogue import DESIGN, DESIGNS, PLANNED, REQUIREMENT, RIG, SETTINGS, setting_names
from ignition.gonogo.fitting.families import FAMILY
from ignition.gonogo.logs.options import LogOptions
from ignition.report.console import flag_of

Given = dict[str, Any]  # those flags of a group that were given, by their options' names

_TYPES: dict[Kind, Any] = {Kind.SWITCH: bool, Kind.COUNT: int | None, Kind.TEXTS: list[str] | None}
_METAVARS = {Kind.TEXT: "TEXT", Kind.TEXTS: "TEXT", Kind.COUNT: "N", Kind.LEVEL: "LEVEL", Kind.LEVELS: "X,X,..."}
_METAVARS |= {Kind.TIME: "TIME", Kind.TEMPERATURE: "TEMP", Kind.DECIBELS: "DB"}


def flag(name: str, option: Option) -> Any:
    """Typer's declaration of an option."""
    choices = (
        " or ".join(f'"{one}"' for one in option.choices) if len(option.choices) == 2 else ", ".join(option.choices)
    )
    words = option.meaning + (f" One of: {choices}." if choices else "")
    words += " Repeatable." if option.kind == Kind.TEXTS else ""
    metavar = None if option.kind == Kind.SWITCH else _METAVARS.get(option.kind, "X")
    return typer.Option(flag_of(name), help=words, metavar=metavar, show_default=False)


def _parameter(name: str, option: Option) -> inspect.Parameter:
    annotation = Annotated[_TYPES.get(option.kind, str | None), flag(name, option)]  # type: ignore[valid-type]
    default = False if option.kind == Kind.SWITCH else None
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each option of a group as a flag of its own. --help lists the first group first."""
    parameters = inspect.signature(command).parameters
    notes = {name: get_args(one.annotation)[-1:] for name, one in parameters.items()}
    groups = {name: note[0] for name, note in notes.items() if note and isinstance(note[0], Mapping)}
    own = [one.replace(kind=one.KEYWORD_ONLY) for name, one in parameters.items() if name not in groups]
    first, *rest = ([_parameter(*pair) for pair in group.items()] for group in groups.values())
    flags = [*first, *own, *(one for group in rest for one in group)]

    @wraps(command)
    def expanded(**values: Any) -> None:
        for name, group in groups.items():
            popped = {key: values.pop(key) for key in group}
            values[name] = {key: value for key, value in popped.items() if value is not None and value is not False}
        command(**values)

    expanded.__signature__ = inspect.Signature(flags)  # type: ignore[attr-defined]
    expanded.__annotations__ = {one.name: one.annotation for one in flags}
    return expanded


def _with_its_designs(key: str, option: Option) -> Option:
    takers = ", ".join(name for name in DESIGNS if key in setting_names(name))
    return option if key in RIG else replace(option, meaning=f"{takers}: {option.meaning}")


_OUTPUT = {
    "details": Option("Details", "Print the long form.", Kind.SWITCH),
    "json": Option("JSON", "Print one JSON value, and nothing else, on standard output.", Kind.SWITCH),
}
_SETTINGS = {key: _with_its_designs(key, one) for key, one in SETTINGS.items() if key not in REQUIREMENT}

_LIMIT = Option("Limit", "Allow for the material's stated errors: what to decide on.", Kind.SWITCH)
_WATCHED = {
    "critical": Option("Critical", "Watch the critical temperature, and not the probabilities.", Kind.SWITCH),
    "sadt": Option("SADT", "Watch the self-accelerating decomposition temperature.", Kind.SWITCH),
    "no_runaway": Option("No runaway", "Watch whether the body survives the case's transient.", Kind.SWITCH),
    "limit": _LIMIT,
}

WatchFlags = Annotated[Given, _WATCHED]
SurvivalFlags = Annotated[Given, {name: _WATCHED[name] for name in ("no_runaway", "limit")}]
Output = Annotated[Given, _OUTPUT]
ReaderFlags = Annotated[Given, options_of(LogOptions)]
DesignFlags = Annotated[Given, _SETTINGS]
RequirementFlags = Annotated[Given, REQUIREMENT]
AimFlags = Annotated[Given, {key: one for key, one in REQUIREMENT.items() if key in SETTINGS}]
Design = Annotated[str, flag("design", DESIGN)]
Designs = Annotated[list[str] | None, flag("design", replace(DESIGN, kind=Kind.TEXTS))]
StatedDesign = Annotated[
    str | None, flag("design", replace(DESIGN, meaning="The design, if the log does not state it."))
]
Planned = Annotated[int | None, flag("planned", PLANNED)]
Family = Annotated[str | None, flag("family", FAMILY)]
