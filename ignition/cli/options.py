"""The flags that several commands share."""

import inspect
import tomllib
from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, BadParameter, Option

from ignition.errors import InputError, located

if TYPE_CHECKING:
    from ignition.designs.base import Design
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
    str | None, text("fk-normal, fk-lognormal, normal or fk-normal-untruncated; by default the worst proper one.")
]
Go = Annotated[str | None, text("The word for an item that fired, if it is not a usual one.", "WORD")]
Sheet = Annotated[str | None, text("The workbook's sheet, if several hold such a table.")]
Decimal = Annotated[str | None, text('The decimal mark, "." or ",", if the file leaves it in doubt.', "MARK")]
DESIGN_HELP = "bruceton, langlie, ostr, neyer, 3pod or fixed."


@dataclass(frozen=True)
class DesignFlags:
    """The settings of every design, as flags."""

    start: Annotated[float | None, number("bruceton, ostr: the first level.")] = None
    step: Annotated[float | None, number("bruceton: the step.")] = None
    lower: Annotated[float | None, number("langlie, ostr: a level at which none fire.")] = None
    upper: Annotated[float | None, number("langlie, ostr: a level at which all fire.")] = None
    target: Annotated[float | None, number("ostr, 3pod: the probability to aim at.", "P")] = None
    mu_min: Annotated[float | None, number("neyer, 3pod: the lowest likely mean.")] = None
    mu_max: Annotated[float | None, number("neyer, 3pod: the highest likely mean.")] = None
    sigma_guess: Annotated[float | None, number("neyer, 3pod: a guess at the standard deviation.")] = None
    search_shots: Annotated[int | None, text("3pod: the shots in phases I and II.", "N")] = None
    levels: Annotated[str | None, text("fixed: the levels.", "X,X,...")] = None
    per_level: Annotated[int | None, text("fixed: the shots at each.", "N")] = None
    resolution: Annotated[float | None, number("Round levels to a multiple of this.")] = None
    min_level: Annotated[float | None, number("The rig's lowest level.")] = None
    max_level: Annotated[float | None, number("The rig's highest level.")] = None
    log_scale: Annotated[
        bool, Option("--log-scale", help="Work on ln(level). Then --step and --sigma-guess are differences of ln.")
    ] = False

    def designs(self, names: list[str]) -> list["Design"]:
        """Each takes the settings that it knows. A setting that none knows is an error."""
        from ignition.designs.catalogue import make_design, setting_names

        given = {key: value for key, value in vars(self).items() if value is not None and value is not False}
        if given and not names:
            raise InputError(f"{_flag(next(iter(given)))} is a design's setting. Add --design: {DESIGN_HELP}")
        if self.levels is not None:
            given["levels"] = numbers("--levels", self.levels)
        known = {name.lower(): setting_names(name.lower()) for name in names}
        strays = given.keys() - {key for keys in known.values() for key in keys}
        try:
            return [
                make_design(name, {k: v for k, v in given.items() if k in (*keys, *strays)})
                for name, keys in known.items()
            ]
        except InputError as error:
            raise InputError(_with_flags(str(error))) from None


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def _with_flags(message: str) -> str:
    """A design's message, with its settings named as the user types them."""
    import re

    keys = "|".join(field.name for field in fields(DesignFlags))
    return re.sub(
        rf"(?:^|(?<=[:,] )|(?<=needs )|(?<=and )|(?<=setting )|(?<=Make )|\b(?=\w+_))({keys})\b(?! run| rounds)",
        lambda key: _flag(key[1]),
        message,
    )


def numbers(flag: str, listed: str) -> tuple[float, ...]:
    """Read the value of a flag that lists numbers."""
    try:
        return tuple(map(float, listed.replace(",", " ").split()))
    except ValueError:
        raise InputError(
            f'{flag} is "{listed[:60]}". Give numbers with commas between them, such as 1,1.5,2.'
        ) from None


def in_si(flag: str, typed: str | None, measure: "Measure") -> float | None:
    """The value of a flag that takes a quantity with its unit, if it was given."""
    with located(flag):
        return None if typed is None else measure.read(typed)[0]


def with_flag_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of each dataclass parameter as flags of their own."""
    parameters = inspect.signature(command).parameters
    groups = {name: one.annotation for name, one in parameters.items() if is_dataclass(one.annotation)}
    flags = [one for name, one in parameters.items() if name not in groups]
    flags += [flag for group in groups.values() for flag in inspect.signature(group).parameters.values()]  # type: ignore[arg-type]

    @wraps(command)
    def expanded(**values: Any) -> None:
        built = {name: group(*(values.pop(field.name) for field in fields(group))) for name, group in groups.items()}  # type: ignore[operator]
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
    """A setting's value is TOML, or else plain text."""
    from ignition.files.cases.case import load_case

    values = {}
    for setting in settings or ():
        key, value = split_setting("--set", setting, "ambient.mean=350 K")
        try:
            values[key] = value if key.endswith("name") else tomllib.loads(f"value = {value}")["value"]
        except (ValueError, RecursionError):
            values[key] = value
    return load_case(path, values)
