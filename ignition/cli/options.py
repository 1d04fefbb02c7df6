"""The flags that several commands share."""

import inspect
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, BadParameter, Option
from typer.core import TyperCommand, TyperOption

from ignition.errors import InputError, located
from ignition.files.typed import case_value

if TYPE_CHECKING:
    from ignition.files.cases.case import Case
    from ignition.units.measures import Measure


def text(help: str, metavar: str = "NAME") -> Any:
    """Declare a flag that takes text."""
    return Option(help=help, metavar=metavar, show_default=False)


def _number(typed: str) -> float:
    try:
        return float(typed)
    except ValueError:
        raise BadParameter(
            f'"{typed[:60]}" is not a plain number. Use a decimal point and no unit, and 0.001 for 0.1 %.'
        ) from None


def number(help: str, metavar: str = "X", *names: str) -> Any:
    """Declare a flag that takes a plain number."""
    return Option(*names, help=help, metavar=metavar, parser=_number)


Json = Annotated[bool, Option("--json", help="Print one JSON value, and nothing else, on standard output.")]
CaseFile = Annotated[Path, Argument(metavar="CASE", help="A case's TOML file; `ignition demo` writes examples.")]
Settings = Annotated[
    list[str] | None,
    Option("--set", metavar="KEY=VALUE", help='Change a value, as in "ambient.mean=60 degC". Repeatable.'),
]
Report = Annotated[Path | None, text("Also write a self-contained HTML report.", "FILE.html")]
Plot = Annotated[Path | None, text("Also write a plot: .png, .svg or .pdf.", "FILE")]
Seed = Annotated[int, Option(help="Seed of the random numbers.", metavar="N")]
Workers = Annotated[int | None, text("Threads to use; by default every core. The result is the same.", "N")]
Confidence = Annotated[float, number("Confidence of each one-sided limit.", "C")]
Points = Annotated[list[float] | None, number("A quantile, such as 0.999. Repeatable.", "P", "--p")]
Event = Annotated[str | None, text("runaway, misfire or inadvertent-fire.")]
Model = Annotated[
    str | None,
    text("fk-normal, fk-lognormal, normal, propagated, combined or fk-normal-untruncated; by default the worst."),
]
Go = Annotated[str | None, text("The word for an item that fired, or several parted by commas.", "WORD")]
NoGo = Annotated[str | None, text("The words for an item that did not fire, parted by commas.", "WORD")]
Sheet = Annotated[str | None, text("The workbook's sheet, if several hold such a table.")]
Encoding = Annotated[str | None, text("The text's encoding, such as shift-jis, if it is read wrongly.")]
Decimal = Annotated[str | None, text('The decimal mark, "." or ",", if the file leaves it in doubt.', "MARK")]
LabLog = Annotated[Path, Argument(metavar="LOG", help="Levels and outcomes, or levels and counts: CSV, text or .xlsx.")]
NeedConfidence = Annotated[float | None, number("With which the requirement must be shown; by default 0.95.", "C")]


@dataclass(frozen=True)
class Output:
    """The flags that choose how a result is printed."""

    details: Annotated[bool, Option("--details", help="Print the long form.")] = False
    as_json: Json = False


class StrictCommand(TyperCommand):
    """A command that refuses two values for a flag that takes one, where Typer would keep the last."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Parse the arguments, after a first pass in which every flag keeps all its values."""
        first_pass = copy(self)
        first_pass.params = list(map(copy, self.params))
        flags = [one for one in first_pass.params if isinstance(one, TyperOption) and not (one.is_flag or one.multiple)]
        for flag in flags:
            flag.multiple = True
        given = first_pass.make_parser(ctx).parse_args(list(args))[0]
        for flag in flags:
            if len(values := list(dict.fromkeys(given.get(flag.name or "", ())))) > 1:
                raise InputError(f'{flag.opts[0]} is given as "{values[0][:60]}" and as "{values[1][:60]}". Keep one.')
        return super().parse_args(ctx, args)


def in_si(flag: str, typed: str | None, measure: "Measure") -> float | None:
    """The value of a flag that takes a quantity with its unit, if it was given."""
    with located(flag):
        return None if typed is None else measure.read(typed)[0]


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of each dataclass parameter as flags of their own."""
    parameters = inspect.signature(command).parameters
    groups: dict[str, Any] = {name: one.annotation for name, one in parameters.items() if is_dataclass(one.annotation)}
    own = [one for name, one in parameters.items() if name not in groups]
    grouped = [list(inspect.signature(group).parameters.values()) for group in groups.values()]
    flags = [
        *grouped[0],
        *own,
        *(flag for group in grouped[1:] for flag in group),
    ]  # --help lists the first group first

    @wraps(command)
    def expanded(**values: Any) -> None:
        built = {
            name: group(**{one.name: values.pop(one.name) for one in fields(group)}) for name, group in groups.items()
        }
        command(**values, **built)

    expanded.__signature__ = inspect.Signature([flag.replace(kind=flag.KEYWORD_ONLY) for flag in flags])  # type: ignore[attr-defined]
    expanded.__annotations__ = {flag.name: flag.annotation for flag in flags}
    return expanded


def split_setting(flag: str, setting: str, example: str) -> tuple[str, str]:
    """Split a flag's KEY=VALUE in two."""
    key, equals, value = setting.partition("=")
    if not (equals and key.strip()):
        raise InputError(f'{flag} is "{setting[:80]}". Write it as in {flag} "{example}".')
    return key.strip(), value.strip()


def open_case(path: Path, settings: list[str] | None) -> "Case":
    """Load a case, with each --set over it."""
    from ignition.files.cases.case import load_case

    values = {}
    for setting in settings or ():
        key, value = split_setting("--set", setting, "ambient.mean=350 K")
        values[key] = case_value(key, value)
    return load_case(path, values)
