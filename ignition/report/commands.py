"""Commands that a reader can paste: to run a plan, or to reproduce a result."""

from collections.abc import Mapping
from dataclasses import asdict

from ignition.designs.base import Design
from ignition.designs.catalogue import settings_of
from ignition.designs.requirement import CONFIDENCE, RELIABILITY, Need
from ignition.inference.preparation import Test
from ignition.report.console import shell_line

_USUAL = {"reliability": RELIABILITY, "confidence": CONFIDENCE, "seed": 0}


def _word(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_word, value))
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def command(*words: str, settings: Mapping[str, object]) -> str:
    """A command with a flag for each setting that is not at its usual value. A list repeats its flag."""
    line = ["ignition", *words]
    for key, setting in settings.items():
        for value in setting if isinstance(setting, list) else [setting]:
            if value is not None and value is not False and value != _USUAL.get(key):
                line += [f"--{key.replace('_', '-')}", *([] if value is True else [_word(value)])]
    return shell_line(line)


def design_settings(design: Design) -> dict[str, object]:
    """The flags that state a design."""
    return {"design": design.name, **settings_of(design)}


def need_settings(need: Need) -> dict[str, object]:
    """The flags that state a requirement."""
    return asdict(need)


def log_settings(test: Test) -> dict[str, object]:
    """The flags that read a test's log, and state what the log does not."""
    stated = test.stated
    design = design_settings(stated.design) if stated.design else {}
    own = {"planned": stated.planned, "family": test.family.name, "falling": test.family.falling}
    return {**test.log.options, **design, **own, "confidence": test.rule.confidence, "seed": test.rule.seed}
