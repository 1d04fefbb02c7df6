"""The groups of a trend, made ready: their sample, how they are replayed, and what is in doubt."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats, Ints, floats
from ignition.gonogo.designs.procedure import Procedure, Schedule
from ignition.gonogo.designs.requirement import Requirement
from ignition.gonogo.fitting.batch import stacked
from ignition.gonogo.fitting.drift import Sample
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.shots import as_batch, together
from ignition.gonogo.inference.preparation import Test
from ignition.gonogo.inference.reconstruction import in_turn
from ignition.gonogo.inference.rule import OF_ITS_OWN_LIMITS
from ignition.gonogo.inference.values import by_count, sets_warnings
from ignition.gonogo.inference.verdicts import Finding, contradicted, risk_factor
from ignition.gonogo.logs.log import Log
from ignition.gonogo.logs.values import MOST_VALUES, values_batch
from ignition.gonogo.simulation.calibration import why_not_calibrated
from ignition.gonogo.simulation.drift import Firings, Ramps
from ignition.gonogo.trend.conditions import Scale

_TOO_FEW_FOR_A_DESIGN = 4  # shots in a group, whose levels are then taken as set beforehand
_FEWEST_AT_AN_END = 3  # items


@dataclass(frozen=True)
class Group:
    """The items of one lot at one `condition`. Shots have a `test`, and measured values none."""

    condition: float
    log: Log
    test: Test | None

    def contradiction(self, requirement: Requirement, falling: bool, confidence: float) -> Finding | None:
        """What its own count says against a requirement."""
        if self.test:
            return contradicted(self.test, requirement)
        return by_count(self.log, requirement, falling, confidence)

    @property
    def warnings(self) -> Sequence[Caution]:
        """What is in doubt about it alone."""
        return self.test.warnings if self.test else [*sets_warnings(self.log), *self.log.warnings]


@dataclass(frozen=True)
class Study:
    """All the groups as one `sample`, whose entries each have the number of their `group`.

    It is replayed as it was `made`, if that is known. Departures from a plan multiply the risk by `risk_factor`.
    """

    family: Family
    groups: list[Group]
    scale: Scale
    sample: Sample
    group: Ints
    made: Firings | Ramps | None
    risk_factor: float
    warnings: tuple[Caution, ...]

    @property
    def is_measured(self) -> bool:
        """Whether its items are measured values, and not shots."""
        return self.groups[0].test is None

    def is_well_inside(self, condition: float) -> bool:
        """Whether a few items lie at or beyond a condition, on each side. One stray shot must not stretch a range."""
        counts = np.array([len(one.log.shots) for one in self.groups])
        sides = np.sign([one.condition - condition for one in self.groups])
        fewest = min(_FEWEST_AT_AN_END, counts.sum() / 6)
        return bool(min(counts[sides <= 0].sum(), counts[sides >= 0].sum()) >= fewest)

    def under(self, family: Family) -> "Study":
        """The same study, under another family on the same axis."""
        made = self.made
        if made:
            made = replace(made, family=family) if isinstance(made, Firings) else replace(made, law=family.law)
        return replace(self, family=family, sample=replace(self.sample, law=family.law), made=made)


def _procedure(test: Test) -> Procedure | None:
    shots = test.log.shots
    is_set = len(shots) <= _TOO_FEW_FOR_A_DESIGN or np.ptp(shots.levels) == 0
    return test.reconstruction.procedure or ((Schedule.of(shots),) if is_set else None)


def _firings(tests: Sequence[Test], places: Floats, confidence: float) -> Firings | None:
    """The groups' procedures, at their `places` on the scale, if all of them can be replayed."""
    known = [(c, procedure) for c, test in zip(places.tolist(), tests, strict=True) if (procedure := _procedure(test))]
    if len(known) < len(tests) or why_not_calibrated(sum((own for _, own in known), ()), confidence):
        return None
    return Firings(tests[0].family, known)


def _group_warnings(groups: list[Group]) -> tuple[Caution, ...]:
    """Each group's warnings under its name. One that several have, as their file's are, is given once."""
    names: dict[Caution, list[str]] = {}
    for group in groups:
        for warning in group.warnings:
            if warning.code not in OF_ITS_OWN_LIMITS:
                names.setdefault(warning, []).append(group.log.name)
    return tuple(warning if own[1:] else warning.about(own[0]) for warning, own in names.items())


def of_values(parts: Sequence[tuple[float, Log]], scale: Scale, family: Family) -> Study:
    """The study of measured values, in `parts` that each have one condition."""
    groups = [Group(condition, log, None) for condition, log in parts]
    batch = values_batch(together(one.log.shots for one in groups), family)
    group = np.repeat(np.arange(len(groups)), [len(one.log.shots) for one in groups])
    sample = Sample(family.law, batch, scale.c(floats([one.condition for one in groups]))[group])
    return Study(family, groups, scale, sample, group, Ramps.of(sample), 1, _group_warnings(groups))


def of_shots(tests: Sequence[tuple[float, Test]], scale: Scale, is_adaptive: bool) -> Study:
    """The study of `tests` that each have one condition. If it `is_adaptive`, one design ran across conditions."""
    groups = [Group(condition, test.log, test) for condition, test in tests]
    every = [test for _, test in tests]
    family, confidence = every[0].family, every[0].rule.confidence
    if any(test.family != family for test in every):
        raise InputError("The response rises in some logs and falls in others. Give logs of one kind.")
    batches = [as_batch(one.log.shots, family) for one in groups]
    if (count := sum(len(one.x) for one in batches)) > MOST_VALUES:
        raise InputError(
            f"The trend has {count:,} shots that differ in their group, level or result, past the limit of "
            f"{MOST_VALUES:,}. Round the levels, so that shots share them."
        )
    group = np.repeat(np.arange(len(groups)), [len(one.x) for one in batches])
    places = scale.c(floats([one.condition for one in groups]))
    conduct = in_turn([test.reconstruction for test in every])
    return Study(
        family=family,
        groups=groups,
        scale=scale,
        sample=Sample(family.law, stacked(batches), places[group]),
        group=group,
        made=None if is_adaptive else _firings(every, places, confidence),
        risk_factor=risk_factor(conduct.off_plan, conduct.second_chances),
        warnings=_group_warnings(groups),
    )
