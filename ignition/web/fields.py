"""The fields of the forms. One that stands for a flag has that flag's name."""

import re
from dataclasses import dataclass

from ignition.designs.catalogue import DESIGNS, setting_names
from ignition.fitting.families import FAMILIES


@dataclass(frozen=True)
class Field:
    """A field's `label`, a `hint` below it, and its `choices` if it is a list."""

    label: str
    hint: str = ""
    choices: tuple[str, ...] = ()


FIELDS = {
    "all_fire": Field("All-fire level", "Nearly all must fire here"),
    "no_fire": Field("No-fire level", "Nearly none may fire here"),
    "unit": Field("Unit", "Of every level, such as mA"),
    "reliability": Field("Reliability", "0.999 if empty"),
    "confidence": Field("Confidence", "0.95 if empty"),
    "mu": Field("Expected median", "The level at which half fire; its ln on a log scale"),
    "sigma": Field("Expected spread", "The standard deviation; of ln(level) on a log scale"),
    "chance": Field("Chance of passing", "That you want; 0.9 if empty"),
    "shots": Field("Items on hand", "If given, the plan finds the chance with so many"),
    "design": Field("Design", "The rule for the next level", tuple(DESIGNS)),
    "planned": Field("Planned shots", "Voided ones do not count"),
    "mu_min": Field("Lowest likely median"),
    "mu_max": Field("Highest likely median"),
    "sigma_guess": Field("Guess at the spread", "Of ln(level) on a log scale"),
    "start": Field("First level"),
    "step": Field("Step", "Of ln(level) on a log scale"),
    "lower": Field("Lower level", "None fire here"),
    "upper": Field("Upper level", "All fire here"),
    "target": Field("Target", "The chance of a go to aim at"),
    "search_shots": Field("Search shots", "In phases I and II"),
    "levels": Field("Levels", "Such as 1, 1.5, 2"),
    "per_level": Field("Shots at each level"),
    "resolution": Field("Resolution", "The rig's step, such as 0.01"),
    "min_level": Field("Rig's lowest level"),
    "max_level": Field("Rig's highest level"),
    "rig_levels": Field("Rig's only levels", "Such as 1, 1.5, 2"),
    "log_scale": Field("Log scale", "Work on ln(level)"),
    "falling": Field("Falling response", "A higher level gives fewer gos"),
    "name": Field("Name of the log", "Such as lot-7"),
    "item": Field("Item", "What is tested"),
    "lot": Field("Lot"),
    "operator": Field("Operator"),
    "note": Field("Note"),
    "level": Field("Level used", "Only if it was another"),
    "shown": Field("Level shown"),
    "shot": Field("Shot"),
    "outcome": Field("Result"),
    "serial": Field("Serial number"),
    "reason": Field("Reason"),
    "family": Field("Family", "The shape of the curve", tuple(FAMILIES)),
    "find": Field("Answer", choices=("package SADT", "tank SADT")),
    "level_column": Field("Column of levels", "By heading or number"),
    "result_column": Field("Column of results"),
    "shots_column": Field("Count of shots", "Its column, if grouped"),
    "gos_column": Field("Count of gos", "Its column, if grouped"),
    "no_gos_column": Field("Count of no-gos", "Its column, if grouped"),
    "by": Field("Column of lots"),
    "go": Field("Word for a go", "Or several, with commas"),
    "no_go": Field("Word for a no-go", "Or several, with commas"),
    "sheet": Field("Sheet"),
    "decimal": Field("Decimal mark", "A point or a comma"),
    "encoding": Field("Encoding", "Such as shift-jis"),
}
READER = (*(key for key in FIELDS if key.endswith("_column")), "by", "go", "no_go", "sheet", "decimal", "encoding")
RIG = ("resolution", "min_level", "max_level", "rig_levels")
_NOT_OWN = (*RIG, "log_scale", "falling", "all_fire", "no_fire", "reliability")
OWN_SETTINGS = {name: [key for key in setting_names(name) if key not in _NOT_OWN] for name in DESIGNS}
_FLAG = re.compile(r"(?<![\w\"-])--([a-z]+(?:-[a-z]+)*)(?: LEVEL| N\b)?")
_COMMANDS = {"`ignition test void`": "“Void an earlier shot”", "`ignition test new`": "“Start a test”"}


def quoted(key: str) -> str:
    """Name a field as a message does."""
    return f"“{FIELDS[key].label}”"


def fields_named_in(message: str) -> list[str]:
    """List the fields whose flags a message names."""
    keys = (flag.replace("-", "_") for flag in _FLAG.findall(message))
    return [key for key in keys if key in FIELDS]


def in_page_words(message: object) -> str:
    """Reword a message to name the page's fields and controls in place of flags and commands."""

    def named(flag: re.Match[str]) -> str:
        key = flag[1].replace("-", "_")
        return quoted(key) if key in FIELDS else flag[0]

    words = str(message)
    for command, control in _COMMANDS.items():
        words = words.replace(command, control)
    return _FLAG.sub(named, words)
