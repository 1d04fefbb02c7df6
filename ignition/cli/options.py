"""The flags that several commands share."""

from copy import copy
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, BadParameter, Option
from typer.core import TyperCommand, TyperOption

from ignition.cases.typed import case_value
from ignition.common.errors import InputError, located

if TYPE_CHECKING:
    from ignition.cases.case import Case
    from ignition.common.units.measures import Measure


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
LabLog = Annotated[Path, Argument(metavar="LOG", help="Levels and outcomes, or levels and counts: CSV, text or .xlsx.")]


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


def split_setting(flag: str, setting: str, example: str) -> tuple[str, str]:
    """Split a flag's KEY=VALUE in two."""
    key, equals, value = setting.partition("=")
    if not (equals and key.strip()):
        raise InputError(f'{flag} is "{setting[:80]}". Write it as in {flag} "{example}".')
    return key.strip(), value.strip()


def open_case(path: Path, settings: list[str] | None) -> "Case":
    """Load a case, with each --set over it."""
    from ignition.cases.case import load_case

    values = {}
    for setting in settings or ():
        key, value = split_setting("--set", setting, "ambient.mean=350 K")
        values[key] = case_value(key, value)
    return load_case(path, values)


def numbers(flag: str, listed: str) -> tuple[float, ...]:
    """Read the value of a flag that lists plain numbers."""
    try:
        return tuple(map(float, listed.replace(",", " ").split()))
    except ValueError:
        raise InputError(
            f'{flag} is "{listed[:60]}". Give numbers with commas between them, such as 1,1.5,2.'
        ) from None
