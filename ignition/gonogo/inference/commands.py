"""Commands that a reader can paste: to run a plan, or to reproduce a result."""

from collections.abc import Mapping
from dataclasses import asdict

from ignition.common.options import given_in
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.requirement import CONFIDENCE, RELIABILITY, Specification
from ignition.gonogo.inference.preparation import Test
from ignition.report import console

_USUAL = {"reliability": RELIABILITY, "confidence": CONFIDENCE, "seed": 0}


def command(*words: str, settings: Mapping[str, object]) -> str:
    """A command with a flag for each setting that is not at its usual value."""
    return console.command(*words, settings={key: value for key, value in settings.items() if value != _USUAL.get(key)})


def design_settings(design: Design) -> dict[str, object]:
    """The flags that state a design."""
    return {"design": design.name, **design.settings}


def specification_settings(need: Specification, unit: str | None = None) -> dict[str, object]:
    """The flags that state a requirement, with the `unit` on its levels if one is given."""
    levels = {key: getattr(need, key) for key in ("all_fire", "no_fire", "stray")} if unit else {}
    return asdict(need) | {key: f"{level:.12g} {unit}" for key, level in levels.items() if level is not None}


def log_settings(test: Test) -> dict[str, object]:
    """The flags that read a test's log, and state what the log does not."""
    stated = test.stated
    design = design_settings(stated.design) if stated.design else {}
    own = {"planned": stated.planned, "family": test.family.name, "falling": test.family.falling}
    return {**given_in(test.log.options), **design, **own, "confidence": test.rule.confidence, "seed": test.rule.seed}
