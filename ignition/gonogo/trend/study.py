"""The groups of a trend, made ready: their conditions, their sample, how they are replayed, and what is in doubt."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ignition.common.cautions import Caution
from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats, Ints, floats
from ignition.common.tables.words import mentions
from ignition.common.units.conversion import unit_in
from ignition.common.units.measures import number_and_unit
from ignition.gonogo.designs.procedure import Procedure, Schedule
from ignition.gonogo.designs.requirement import Requirement
from ignition.gonogo.fitting.batch import stacked
from ignition.gonogo.fitting.drift import Sample
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.shots import as_batch, together, with_readings
from ignition.gonogo.inference.duds import poor_fit
from ignition.gonogo.inference.preparation import Stated, Test, prepare
from ignition.gonogo.inference.pulses import tested_pulse, tested_temperature
from ignition.gonogo.inference.values import by_count, check_no_design, sets_warnings
from ignition.gonogo.inference.verdicts import Finding, contradicted, risk_factor
from ignition.gonogo.logs.log import Log
from ignition.gonogo.logs.readings import ALONG, PULSES
from ignition.gonogo.logs.roles import LOTS, TEMPERATURE
from ignition.gonogo.logs.values import values_batch
from ignition.gonogo.simulation.calibration import why_not_calibrated
from ignition.gonogo.simulation.drift import Firings, Ramps

_TOO_FEW_FOR_A_DESIGN = 4  # shots in a group, whose levels are then taken as set beforehand
_MOST_GROUPS = 300
_FEWEST_AT_AN_END = 3  # items


@dataclass(frozen=True)
class Scale:
    """The `lowest` and `highest` condition that was tested. The model works on c, which runs from −1 to 1 over them."""

    lowest: float
    highest: float
    log: bool

    def _axis(self, condition: Floats | float) -> Floats:
        return floats(np.log(condition) if self.log else condition)

    @property
    def middle(self) -> float:
        """The condition, or its log, at which c is 0."""
        return float(self._axis(self.lowest) + self._axis(self.highest)) / 2

    @property
    def half(self) -> float:
        """The change in the condition, or in its log, over which c grows by 1."""
        return float(self._axis(self.highest) - self._axis(self.lowest)) / 2

    def c(self, condition: Floats | float) -> Floats:
        """Conditions as the model has them."""
        return (self._axis(condition) - self.middle) / self.half

    def condition(self, c: float) -> float:
        """The reverse."""
        place = self.middle + self.half * c
        return math.exp(min(place, 700)) if self.log else place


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


def _stated_values(log: Log, along: str) -> tuple[Floats, str]:
    """Each row's condition and their unit: from the table's column, from `Shots`, or from a bench log's heading."""
    if ALONG in log.shots.readings:
        return log.shots.readings[ALONG], log.along_unit
    columns = {name.casefold(): labels for name, labels in log.shots.conditions.items()}
    labels = columns.get(along.casefold(), [getattr(log.heading, along.lower(), "")] * len(log.shots.levels))
    try:
        numbers, units = zip(*(number_and_unit(str(label)) for label in labels), strict=True)
    except ValueError:
        raise InputError(f'there are no numbers for "{along}". Give a table or `Shots` with such a column.') from None
    if len(set(units)) > 1:
        raise InputError(f'"{along}" has several units. Give it in one.')
    return floats(numbers), units[0]


def with_conditions(logs: Sequence[Log], along: str) -> list[Log]:
    """The logs, each with its rows' conditions in the first one's unit."""
    found: list[Log] = []
    for log in logs:
        with located(log.name):
            values, own = _stated_values(log, along)
            unit = found[0].along_unit if found else own
            if (conversion := unit_in(own, unit)) is None:
                raise InputError(f'"{along}" is in "{own}", and in the first log in "{unit}". Give both in one unit.')
        shots = with_readings(log.shots, {ALONG: floats([f"{value:.12g}" for value in conversion.to_si(values)])})
        columns = tuple(name for name in log.group_columns if name.casefold() != along.casefold())
        found.append(replace(log, shots=shots, along_unit=unit, group_columns=columns))
    return found


def _check_one_condition(lots: Sequence[Log], columns: set[str], along: str) -> None:
    """Lots may share a line, which is then tested. Items that were tested under other conditions may not.

    A column may move with the one `along`, as a date does with an age. A pulse or a temperature would pass for drift.
    """
    stated = {"the pulse": tested_pulse, "the temperature": tested_temperature}
    for name in [*sorted(column for column in columns if not mentions(column, LOTS)), *stated]:
        labels: dict[float, set[object]] = {}
        must_stay = any(mentions(name, words) and not mentions(along, words) for words in (PULSES, TEMPERATURE))
        for condition, log in _at_each_condition(lots):
            own = log.shots.conditions.get(name, [None])[0]
            label = stated[name](log) if name in stated and log.stages else own
            labels.setdefault(0 if must_stay else condition, set()).add(label)
        if mixed := next((own for own in labels.values() if len(own) > 1), None):
            remedy = (
                "Give the logs of one."
                if name in stated
                else f"Choose one, as with {named('lot', min(map(str, mixed)))}."
            )
            raise InputError(f"One line cannot hold for all the items, since {name} varies too. {remedy}")


def _at_each_condition(lots: Sequence[Log]) -> list[tuple[float, Log]]:
    parts = []
    for log in lots:
        conditions = log.shots.readings[ALONG]
        distinct = np.unique(conditions).tolist()
        whole = replace(log, design=None, stages=(), entries=()) if distinct[1:] else log
        for condition in distinct:
            name = ", ".join(filter(None, [log.group, f"{condition:g} {log.along_unit}".strip()]))
            parts.append((condition, replace(whole, name=name, shots=log.shots.take(conditions == condition))))
    if len(parts) > _MOST_GROUPS:
        raise InputError(f"There are {len(parts):,} groups, past the limit of {_MOST_GROUPS}. Round the conditions.")
    return sorted(parts, key=lambda part: part[0])


def _scale(conditions: list[float], along: str, log: bool) -> Scale:
    if min(conditions) == max(conditions):
        raise InputError(
            f'"{along}" is {conditions[0]:g} throughout, so it can show no trend. Add a test at another value.'
        )
    if log and min(conditions) <= 0:
        raise InputError(
            f'"{along}" is {min(conditions):g} in places, which has no logarithm. Leave {named("log_along")} out.'
        )
    return Scale(min(conditions), max(conditions), log)


def _procedure(test: Test) -> Procedure | None:
    shots = test.log.shots
    is_set = len(shots) <= _TOO_FEW_FOR_A_DESIGN or np.ptp(shots.levels) == 0
    return test.reconstruction.procedure or ((Schedule.of(shots),) if is_set else None)


def _firings(groups: list[Group], scale: Scale, family: Family, confidence: float, is_adaptive: bool) -> Firings | None:
    procedures = [(float(scale.c(one.condition)), _procedure(one.test)) for one in groups if one.test]
    known = [(c, procedure) for c, procedure in procedures if procedure]
    if is_adaptive or len(known) < len(groups) or why_not_calibrated(sum((own for _, own in known), ()), confidence):
        return None
    return Firings(family, known)


def _group_warnings(groups: list[Group], of: Callable[[Group], Sequence[Caution]]) -> tuple[Caution, ...]:
    """Each group's warnings under its name. One that several have, as their file's are, is given once."""
    names: dict[Caution, list[str]] = {}
    for group in groups:
        for warning in of(group):
            names.setdefault(warning, []).append(group.log.name)
    kept = {
        warning: own
        for warning, own in names.items()
        if warning.code not in ("design-unknown", "too-long-to-calibrate")
    }
    return tuple(warning if own[1:] else warning.about(own[0]) for warning, own in kept.items())


def study_of(
    logs: Sequence[Log],
    lots: Sequence[Log],
    along: str,
    log_along: bool,
    stated: Stated,
    confidence: float,
    measured: bool,
) -> Study:
    """Part the `lots` of some logs by their condition, and make them ready."""
    if empty := next((log for log in logs if not len(log.shots)), None):
        raise InputError(f"{empty.name}: the log has no shots yet. Record some, or leave it out.")
    _check_one_condition(lots, {name for log in logs for name in log.group_columns}, along)
    parts = _at_each_condition(lots)
    scale = _scale([condition for condition, _ in parts], along, log_along)
    family = stated.family_for(logs[0])
    if measured:
        check_no_design(stated)
        groups = [Group(condition, log, None) for condition, log in parts]
        batch = values_batch(together(log.shots for _, log in parts), family)
        group = np.repeat(np.arange(len(groups)), [len(log.shots) for _, log in parts])
    else:
        alike = replace(stated, family=family.name, falling=family.falling)
        tests = [prepare(log, alike, confidence) for _, log in parts]
        groups = [Group(condition, test.log, test) for (condition, _), test in zip(parts, tests, strict=True)]
        batches = [as_batch(one.log.shots, family) for one in groups]
        batch, group = stacked(batches), np.repeat(np.arange(len(groups)), [len(one.x) for one in batches])
    sample = Sample(family.law, batch, scale.c(floats([one.condition for one in groups]))[group])
    is_adaptive = any(lot.stages and np.ptp(lot.shots.readings[ALONG]) for lot in lots)  # one design across conditions
    off_plan = max((one.test.reconstruction.off_plan for one in groups if one.test), default=0)

    def doubts(one: Group) -> list[Caution]:
        if one.test:
            return [*one.test.warnings, *poor_fit(one.log.shots, family)]
        return [*sets_warnings(one.log), *one.log.warnings]

    return Study(
        family=family,
        groups=groups,
        scale=scale,
        sample=sample,
        group=group,
        made=Ramps.of(sample) if measured else _firings(groups, scale, family, confidence, is_adaptive),
        risk_factor=risk_factor(off_plan, second_chances=sum(len(log.stages[1:]) for log in logs if log.heading.need)),
        warnings=_group_warnings(groups, doubts),
    )
