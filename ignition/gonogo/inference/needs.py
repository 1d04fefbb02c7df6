"""The requirement that a log is judged against, from what is typed and what the log states."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import between
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.catalogue import REQUIREMENT
from ignition.gonogo.designs.requirement import ALL_FIRE, AT_LEAST, AT_MOST, NO_FIRE, Requirement, Specification
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.shots import LARGEST_LEVEL, Shots
from ignition.gonogo.logs.log import Log
from ignition.gonogo.logs.typed import aim_of, given_of, specification_of, typed_value, unit_of_need


@dataclass(frozen=True)
class Asked:
    """Which `lot` to judge, whether to `pool` the groups, and the `pulse` of logs that state none."""

    lot: str | None = None
    pool: bool = False
    pulse: str | None = None


def check_not_measured(typed: Mapping[str, Any]) -> None:
    """Refuse a requirement on measured values, where there are only shots."""
    for key in ("at_most", "at_least"):
        if typed.get(key) is not None:
            raise InputError(f"{named(key)} is for measured values. Name their column with {named('measured')}.")


def check_in_range(requirements: Sequence[Requirement], shots: Shots, unit: str | None, converted: bool) -> None:
    """Refuse a level so far from all those fired that a unit must be wrong. It may have been `converted`."""
    fired = shots.levels[shots.levels != 0]
    if not len(fired) or fired.min() < 0:
        return
    farthest = 300 if converted else 1000
    for one in requirements:
        if one.level > 0 and not fired.min() / farthest < one.level < fired.max() * farthest:
            raise InputError(
                f"the {one.kind} level is {one.level:g}{f' {unit}' if unit else ''}, but the levels fired run from "
                f"{fired.min():g} to {fired.max():g}. So far off, a unit is mistaken. Check the "
                "requirement's, and the log's."
            )


def need_for(log: Log, typed: Mapping[str, Any], design: Design | None) -> Specification:
    """What is typed, over the log's own requirement or its design's aim."""
    with located(log.name):
        need = specification_of(typed, log.unit, base=log.heading.need or aim_of(design or log.design))
        check_in_range(need.requirements, log.shots, log.unit, converted=unit_of_need(typed) is not None)
    return need


def need_of_values(log: Log, typed: Mapping[str, Any], family: Family) -> tuple[Specification, tuple[Requirement, ...]]:
    """The requirements on measured values: on thresholds, or else that they are at most or at least some value."""
    bounds = {key: typed.get(key) for key in ("at_most", "at_least")}
    rest = {key: value for key, value in typed.items() if key not in bounds}
    if not given_of(bounds):
        need = need_for(log, rest, design=None)
        need.check_axis(family.log, family.falling)
        return need, need.requirements
    if clash := [key for key in given_of(rest) if key not in ("reliability", "confidence", "both_families")]:
        raise InputError(
            f"{named(clash[0])} is for thresholds, and {named(next(iter(given_of(bounds))))} for other values. "
            "Keep one."
        )
    if family.falling:
        raise InputError(f"At most and at least have their own direction. Leave {named('falling')} out.")
    levels = {
        key: typed_value(key, REQUIREMENT["all_fire"], value, log.unit) for key, value in given_of(bounds).items()
    }
    if levels.get("at_least", -math.inf) >= levels.get("at_most", math.inf):
        raise InputError(f"{named('at_least')} is not below {named('at_most')}. Swap them.")
    for key, level in levels.items():
        between(
            named(key), level, 0 if family.log else -LARGEST_LEVEL, LARGEST_LEVEL, "a value that the family can have"
        )
    need = specification_of(rest | {"all_fire": levels.get("at_most"), "no_fire": levels.get("at_least")}, log.unit)
    kinds = {ALL_FIRE: AT_MOST, NO_FIRE: AT_LEAST}
    requirements = tuple(replace(one, kind=kinds[one.kind]) for one in need.requirements)
    check_in_range(requirements, log.shots, log.unit, converted=False)
    return need, requirements


def check_alike(needs: Sequence[Specification], wholly: bool) -> None:
    """Refuse logs whose own requirements cannot stand in one report. Unless `wholly`, their levels may differ."""
    names = vars(needs[0]) if wholly else ("reliability", "confidence", "both_families")
    for name in names:
        if len({getattr(need, name) for need in needs}) > 1:
            raise InputError(f"The logs state different requirements. Give {named(name)} for all of them.")
