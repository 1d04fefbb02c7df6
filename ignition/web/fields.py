"""The fields of the forms. Those that the commands have too come from the declared options."""

from ignition.common.messages import is_command, worded
from ignition.common.options import Kind, Option, options_of
from ignition.gonogo.designs import catalogue
from ignition.gonogo.designs.catalogue import DESIGN, DESIGNS, PLANNED, REQUIREMENT, SETTINGS, setting_names
from ignition.gonogo.fitting.families import FAMILY
from ignition.gonogo.logs.options import LogOptions
from ignition.gonogo.logs.preamble import Heading
from ignition.gonogo.plan.options import PLAN_OPTIONS

READER = options_of(LogOptions)
RIG = [key for key, one in catalogue.RIG.items() if one.kind != Kind.SWITCH]
OWN_SETTINGS = {
    name: [key for key in setting_names(name) if key not in (*catalogue.RIG, *REQUIREMENT)] for name in DESIGNS
}
FIELDS = {
    **REQUIREMENT,
    **SETTINGS,
    **READER,
    **PLAN_OPTIONS,
    **options_of(Heading),
    "design": DESIGN,
    "planned": PLANNED,
    "family": FAMILY,
    "name": Option("Name of the log", "Such as lot-7."),
    "level": Option("Level used", "Only if it was another.", Kind.LEVEL),
    "shown": Option("Level shown", kind=Kind.LEVEL),
    "shot": Option("Shot", kind=Kind.COUNT),
    "outcome": Option("Result"),
    "serial": Option("Serial number"),
    "reason": Option("Reason"),
    "find": Option("Answer", choices=("package SADT", "tank SADT")),
}
_CONTROLS = {"ignition test void": "Void an earlier shot", "ignition test new": "Start a test"}


def as_field(option: str, value: str | None = None) -> str:
    """An option or a command as the page's user sees it."""
    if is_command(option) and option not in _CONTROLS:
        return f"`{option}`"
    name = FIELDS[option].label if option in FIELDS else _CONTROLS.get(option, option)
    return f"“{name}”" if value is None else f"“{name}” set to {value}"


def in_page_words(message: object) -> str:
    """A message, or an error's, with the page's fields in its slots."""
    return worded(getattr(message, "message", message), as_field)  # type: ignore[arg-type]
