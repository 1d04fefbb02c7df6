"""The fields of the forms. Those that the commands have too come from the declared options."""

import re
from dataclasses import replace

from ignition.common.messages import is_command, worded
from ignition.common.options import Kind, Option, options_of
from ignition.gonogo.designs import catalogue
from ignition.gonogo.designs.catalogue import DESIGN, DESIGNS, PLANNED, REQUIREMENT, SETTINGS, setting_names
from ignition.gonogo.fitting.families import FAMILY
from ignition.gonogo.logs.options import ALONG, AT_LEAST, AT_MOST, LOG_ALONG, MEASURED, ONE_LOT, POOL, LogOptions
from ignition.gonogo.logs.preamble import Heading
from ignition.gonogo.plan.options import PLAN_OPTIONS
from ignition.measurement.kinetics.curves.options import CURVE_FIT, CurveOptions
from ignition.measurement.ovens.options import OVEN_FIT, OvenOptions

READER = options_of(LogOptions)
CURVE_READER = options_of(CurveOptions)
OVEN_READER = options_of(OvenOptions)
AIM = [key for key in REQUIREMENT if key in SETTINGS]
RIG = [key for key, one in catalogue.RIG.items() if one.kind != Kind.SWITCH]
OWN_SETTINGS = {
    name: [key for key in setting_names(name) if key not in (*catalogue.RIG, *REQUIREMENT)] for name in DESIGNS
}
FIELDS = {
    **CURVE_READER,
    **CURVE_FIT,
    **OVEN_READER,
    **OVEN_FIT,
    **REQUIREMENT,
    **SETTINGS,
    **READER,
    **PLAN_OPTIONS,
    **options_of(Heading),
    "design": DESIGN,
    "planned": PLANNED,
    "family": FAMILY,
    "measured": MEASURED,
    "at_most": AT_MOST,
    "at_least": AT_LEAST,
    "pool": POOL,
    "along": ALONG,
    "log_along": LOG_ALONG,
    "and_by": Option("Second column of groups", "If it takes two to tell them apart."),
    "predict": replace(OVEN_FIT["predict"], meaning=f"{OVEN_FIT['predict'].meaning} Put ; between several."),
    "record": Option("Name of the record", "Such as batch-12. No file is ever replaced."),
    "name": Option("Name of the log", "Such as lot-7."),
    "level": Option("Level used", "Only if it was another.", Kind.LEVEL),
    "shown": Option("Level shown", kind=Kind.LEVEL),
    "shot": Option("Shot", kind=Kind.COUNT),
    "outcome": Option("Result"),
    "serial": Option("Serial number"),
    "reason": Option("Reason"),
    "find": Option("Answer", choices=("package SADT", "tank SADT")),
}
# On one screen these names mean something else than they do on the others.
OTHER_SENSE = {"lot": ONE_LOT, "confidence": OVEN_FIT["confidence"]}
CHOICE_WORDS = {".": "Point, as in 1.5", ",": "Comma, as in 1,5"}
_CONTROLS = {
    "ignition test void": "Void an earlier shot",
    "ignition test new": "Start a test",
    "ignition qualify": "Fit or verdict",
    "out": "Save the record",
}
_FOR_OTHER_FRONTS = {
    " From Python, give them in K.": " Check the unit.",
    ", in K from Python": "",
    "`ignition demo` writes complete examples": "the demo's cases are complete examples",
    "Use `ignition fit`, with a falling response,": "Open the table by itself, with “Falling response”,",
    "Run `ignition assess`": "Assess the case",
    "which `ignition assess` gives": "which the case's assessment gives",
}
_STATED_DESIGN = re.compile(rf"\b({'|'.join(DESIGNS)}) \(([^()]*)\)")
_SETTING = re.compile(rf"(^|, )({'|'.join(SETTINGS)})\b")


def as_field(option: str, value: str | None = None) -> str:
    """An option or a command as the page's user sees it."""
    if is_command(option) and option not in _CONTROLS:
        return f"`{option}`"
    name = FIELDS[option].label if option in FIELDS else _CONTROLS.get(option, option)
    return f"“{name}”" if value is None else f"“{name}” set to {value}"


def _with_labels(design: re.Match[str]) -> str:
    settings = _SETTING.sub(lambda found: found[1] + SETTINGS[found[2]].label.lower(), design[2])
    return f"{design[1]} ({settings})"


def in_page_words(message: object) -> str:
    """A message, or an error's, with the page's fields in its slots and their labels on a design's settings."""
    words = worded(getattr(message, "message", message), as_field)  # type: ignore[arg-type]
    for theirs, ours in _FOR_OTHER_FRONTS.items():
        words = words.replace(theirs, ours)
    return _STATED_DESIGN.sub(_with_labels, words)
