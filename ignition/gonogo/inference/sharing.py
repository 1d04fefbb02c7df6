"""Which requirements each group is judged on, where groups were fired with different pulses."""

from collections.abc import Callable, Sequence

from ignition.common.cautions import Caution
from ignition.common.tables.words import mentions
from ignition.gonogo.designs.requirement import Requirement
from ignition.gonogo.inference.pulses import refutation, tested_pulse, tested_temperature, why_unsupported
from ignition.gonogo.inference.verdicts import Finding
from ignition.gonogo.logs.log import Log
from ignition.gonogo.logs.readings import PULSES
from ignition.gonogo.logs.several import lots_named


def _setting_of(log: Log) -> tuple[str | None, ...]:
    """A group's lot, and all that it was tested under but the pulse."""
    conditions = {name: set(own) for name, own in log.shots.conditions.items()}
    kept = [own for name, own in conditions.items() if len(own) == 1 and not mentions(name, f"{PULSES}|duration|width")]
    return (log.heading.lot, tested_temperature(log), *(str(*own) for own in kept))


def _left_to_others(
    log: Log, requirements: Sequence[Requirement], groups: Sequence[Log], falling: bool
) -> list[Requirement]:
    """The requirements that a group's pulse cannot support, and that of another group of its lot can.

    There are none if nothing would then be judged at its setting: a lot that was fired cold must pass cold.
    """

    def supports(logs: Sequence[Log], requirement: Requirement) -> bool:
        return any(not why_unsupported(one, requirement, falling) for one in logs)

    unsupported = [one for one in requirements if not supports([log], one)]
    if not (unsupported and tested_pulse(log)):
        return []
    lot, setting = lots_named(log), _setting_of(log)
    same_lot = [one for one in groups if lots_named(one) == lot]
    same_setting = [one for one in same_lot if _setting_of(one) == setting]
    if not any(supports(same_setting, one) for one in requirements):
        return []
    return [one for one in unsupported if supports(same_lot, one)]


def own_requirements(
    log: Log,
    requirements: Sequence[Requirement],
    groups: Sequence[Log],
    falling: bool,
    counted: Callable[[Requirement], Finding | None],
) -> list[Requirement]:
    """Those that a group is judged on. One that is `counted` against is never left to the others."""
    left = _left_to_others(log, requirements, groups, falling)
    return [one for one in requirements if one not in left or refutation(counted(one), log, one, falling)]


def not_judged(log: Log) -> Caution:
    """Say that all of a group's requirements are left to others."""
    return Caution("group-not-judged", f"{log.name}: its pulse supports no requirement, so it is not judged.")
