"""The fields of the forms. Those that the commands have too come from the declared options."""

from dataclasses import replace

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
    "limit": Option("At the confidence limit", "Allows for the material's errors.", Kind.SWITCH),
    "event": Option("Event"),
    "model": Option("Model"),
    "change": Option("Step", "The share by which each input moves; 1 % by default."),
}
# On one screen these names mean something else than they do on the others.
OTHER_SENSE = {"lot": ONE_LOT, "confidence": OVEN_FIT["confidence"]}
WATCHES = {
    "probability": "Probability",
    "critical": "Critical temperature",
    "sadt": "SADT",
    "no_runaway": "Runaway in time",
}
CHOICE_WORDS = {".": "Point, as in 1.5", ",": "Comma, as in 1,5"}
