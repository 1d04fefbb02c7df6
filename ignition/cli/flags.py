"""The groups of flags that state a design, a requirement, and how to read a lab's table."""

import re
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from ignition.cli import options
from ignition.cli.options import number, text
from ignition.errors import InputError
from ignition.files.typed import numbers

if TYPE_CHECKING:
    from ignition.designs.base import Design
    from ignition.designs.requirement import Need
    from ignition.files.logs.log import Log

DESIGN_HELP = "aimed, neyer, 3pod, langlie, ostr, bruceton or fixed."
StatedDesign = Annotated[str | None, text(f"The design, if the log does not state it: {DESIGN_HELP}")]
Planned = Annotated[int | None, text("The number of shots that were planned.", "N")]
Family = Annotated[
    str | None, text("normal (the default; lognormal on a log scale), lognormal, logistic, loglogistic or weibull.")
]


@dataclass(frozen=True)
class ReaderFlags:
    """The flags that settle what a lab's table leaves in doubt."""

    go: options.Go = None
    no_go: options.NoGo = None
    sheet: options.Sheet = None
    decimal: options.Decimal = None
    encoding: options.Encoding = None
    level_column: Annotated[str | None, text("The column of levels, by heading or number.")] = None
    result_column: Annotated[str | None, text("The column of outcomes.")] = None
    shots_column: Annotated[str | None, text("Grouped data: the column that counts the shots.")] = None
    gos_column: Annotated[str | None, text("Grouped data: the column that counts the gos.")] = None
    no_gos_column: Annotated[str | None, text("Grouped data: the column that counts the no-gos.")] = None
    by: Annotated[str | None, text("The column that tells the lots apart.", "COLUMN")] = None

    def read(self, path: Path) -> "Log":
        """Read a log with these flags."""
        from ignition.files.logs.log import read_log

        return read_log(path, **vars(self))


@dataclass(frozen=True)
class NeedFlags:
    """The flags that state a requirement."""

    all_fire: Annotated[str | None, text('The level at which nearly all must fire: 1.2, or "1200 mA".', "LEVEL")] = None
    no_fire: Annotated[str | None, text("The level at which nearly none may fire.", "LEVEL")] = None
    reliability: Annotated[float | None, number("What nearly all means; by default 0.999.", "R")] = None

    def need(self, unit: str | None, confidence: float | None = None, base: "Need | None" = None) -> "Need | None":
        """The requirement, with its levels in `unit`, over that of a log; or None if there is none."""
        if base is None and confidence is None and all(value is None for value in vars(self).values()):
            return None
        from ignition.inference.needs import need_of

        return need_of(self.all_fire, self.no_fire, self.reliability, confidence, unit=unit, base=base)

    @property
    def unit(self) -> str | None:
        """The unit that a level was typed with, if any."""
        from ignition.inference.needs import unit_of

        return unit_of(self.all_fire, self.no_fire)


@dataclass(frozen=True)
class DesignFlags:
    """The settings of every design, as flags."""

    start: Annotated[float | None, number("bruceton, ostr: the first level.")] = None
    step: Annotated[float | None, number("bruceton: the step.")] = None
    lower: Annotated[float | None, number("langlie, ostr: a level at which none fire.")] = None
    upper: Annotated[float | None, number("langlie, ostr: a level at which all fire.")] = None
    target: Annotated[float | None, number("ostr, 3pod: the probability to aim at.", "P")] = None
    mu_min: Annotated[float | None, number("aimed, neyer, 3pod: the lowest likely mean.")] = None
    mu_max: Annotated[float | None, number("aimed, neyer, 3pod: the highest likely mean.")] = None
    sigma_guess: Annotated[float | None, number("aimed, neyer, 3pod: a guess at the standard deviation.")] = None
    search_shots: Annotated[int | None, text("3pod: the shots in phases I and II.", "N")] = None
    levels: Annotated[str | None, text("fixed: the levels.", "X,X,...")] = None
    per_level: Annotated[int | None, text("fixed: the shots at each.", "N")] = None
    resolution: Annotated[float | None, number("Round levels to a multiple of this.")] = None
    min_level: Annotated[float | None, number("The rig's lowest level.")] = None
    max_level: Annotated[float | None, number("The rig's highest level.")] = None
    rig_levels: Annotated[str | None, text("The only levels that the rig can set.", "X,X,...")] = None
    log_scale: Annotated[
        bool, Option("--log-scale", help="Work on ln(level). Then --step and --sigma-guess are differences of ln.")
    ] = False
    falling: Annotated[bool, Option("--falling", help="A higher level gives fewer gos, as a wider gap does.")] = False

    def designs(self, names: list[str], need: "Need | None" = None, rig_of: "Design | None" = None) -> list["Design"]:
        """Each takes the settings that it knows, the `need` if it aims, and the rig of an earlier design.

        A setting that none knows is an error.
        """
        from ignition.designs.catalogue import LISTS, make_design, rig_settings, setting_names

        given = {key: value for key, value in vars(self).items() if value is not None and value is not False}
        if not names and (stray := next((key for key in given if key != "falling"), None)):
            raise InputError(f"{_flag(stray)} is a design's setting. Add --design: {DESIGN_HELP}")
        given |= {key: numbers(_flag(key), given[key]) for key in LISTS if key in given}
        known = {name.lower(): setting_names(name.lower()) for name in names}
        strays = given.keys() - {key for keys in known.values() for key in keys}
        offered = {**(rig_settings(rig_of) if rig_of else {}), **(vars(need) if need else {}), **given}
        try:
            return [
                make_design(name, {key: value for key, value in offered.items() if key in (*keys, *strays)})
                for name, keys in known.items()
            ]
        except InputError as error:
            raise InputError(_with_flags(str(error))) from None

    def design(self, name: str | None, need: "Need | None" = None) -> "Design | None":
        """The one design that is named, if any is."""
        return next(iter(self.designs([name] if name else [], need)), None)


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def _with_flags(message: str) -> str:
    """A design's message, with its settings named as the user types them."""
    keys = "|".join(field.name for field in fields(DesignFlags))
    before = r"^|(?<=[:,] )|(?<=needs )|(?<=and )|(?<=setting )|(?<=Make )|(?<=out )|\b(?=\w+_)"
    return re.sub(rf"(?:{before})({keys})\b(?! run| rounds)", lambda key: _flag(key[1]), message)
