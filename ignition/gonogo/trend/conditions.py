"""The column that a trend runs along: its values, their scale, and the groups that they part the items into."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats, floats
from ignition.common.tables.words import mentions
from ignition.common.units.conversion import unit_in
from ignition.common.units.measures import number_and_unit
from ignition.gonogo.fitting.shots import with_readings
from ignition.gonogo.logs.conditions import KELVINS_APART, RESPONSES, SHARE_APART
from ignition.gonogo.logs.log import Log
from ignition.gonogo.logs.readings import ALONG, MEASURES, PULSES
from ignition.gonogo.logs.roles import LOTS, TEMPERATURE

_MOST_GROUPS = 300
_NO_ONE_LINE = "One line cannot hold for all the items, since {} varies too."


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


def scale_of(conditions: list[float], along: str, log: bool) -> Scale:
    """The scale of some conditions, which must differ."""
    if min(conditions) == max(conditions):
        raise InputError(
            f'"{along}" is {conditions[0]:g} throughout, so it can show no trend. Add a test at another value.'
        )
    if log and min(conditions) <= 0:
        raise InputError(
            f'"{along}" is {min(conditions):g} in places, which has no logarithm. Leave {named("log_along")} out.'
        )
    return Scale(min(conditions), max(conditions), log)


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
            if not len(log.shots):
                raise InputError("the log has no shots yet. Record some, or leave it out.")
            values, own = _stated_values(log, along)
            unit = found[0].along_unit if found else own
            if (conversion := unit_in(own, unit)) is None:
                raise InputError(f'"{along}" is in "{own}", and in the first log in "{unit}". Give both in one unit.')
        shots = with_readings(log.shots, {ALONG: floats([f"{value:.12g}" for value in conversion.to_si(values)])})
        columns = tuple(name for name in log.group_columns if name.casefold() != along.casefold())
        found.append(replace(log, shots=shots, along_unit=unit, group_columns=columns))
    return found


def at_each_condition(lots: Sequence[Log]) -> list[tuple[float, Log]]:
    """A log of each lot at each of its conditions, the lowest condition first."""
    distinct = [np.unique(log.shots.readings[ALONG]).tolist() for log in lots]
    if (count := sum(map(len, distinct))) > _MOST_GROUPS:
        raise InputError(
            f"The trend has {count:,} groups, one for each lot at each condition. That is past the limit of "
            f"{_MOST_GROUPS}. Round the conditions, so that items share them."
        )
    parts = []
    for log, conditions in zip(lots, distinct, strict=True):
        for condition in conditions:
            name = ", ".join(filter(None, [log.group and log.name, f"{condition:g} {log.along_unit}".strip()]))
            shots = log.shots.take(log.shots.readings[ALONG] == condition)
            parts.append((condition, replace(log.part(shots), name=name)))
    return sorted(parts, key=lambda part: part[0])


def _passes_for_drift(name: str, along: str) -> bool:
    """Whether a column is of a pulse or a temperature that was set, and that the trend does not run along."""
    is_other = any(mentions(name, words) and not mentions(along, words) for words in (PULSES, TEMPERATURE))
    return is_other and not mentions(name, RESPONSES)


def _mixed(labels: Iterable[tuple[float, object]], must_stay: bool) -> set[object] | None:
    """Labels that differ at one condition or, if they `must_stay`, anywhere."""
    at: dict[float, set[object]] = {}
    for condition, label in labels:
        at.setdefault(0 if must_stay else condition, set()).add(label)
    return next((own for own in at.values() if len(own) > 1), None)


def check_one_line(parts: Sequence[tuple[float, Log]], group_columns: set[str], along: str) -> None:
    """Lots may share a line, which is then tested. Items that were tested under other conditions may not.

    A column may move with the one `along`, as a date does with an age. A pulse or a temperature would pass for drift.
    """
    columns = {name for name in group_columns if not mentions(name, LOTS)}
    columns |= {name for _, log in parts for name in log.shots.conditions if _passes_for_drift(name, along)}
    for name in sorted(columns):
        labels = ((c, label) for c, log in parts for label in log.shots.conditions.get(name, [None]))
        if mixed := _mixed(labels, _passes_for_drift(name, along)):
            choice = named("lot", min(map(str, mixed)))
            remedy = f"Choose one, as with {choice}." if name in group_columns else "Give the items of one."
            raise InputError(f"{_NO_ONE_LINE.format(name)} {remedy}")


def check_one_setting(lots: Sequence[Log], along: str) -> None:
    """Refuse logs that each keep to one pulse or temperature, but not to the same. A bench log may not leave it out."""
    for name in MEASURES:
        stated = [float(np.median(log.shots.readings[name])) for log in lots if name in log.shots.readings]
        if not stated or not _passes_for_drift(name, along):
            continue
        step = KELVINS_APART if name == "temperature" else SHARE_APART * min(stated)
        is_left_out = any(log.stages and name not in log.shots.readings for log in lots)
        if is_left_out or np.ptp(stated) >= step:
            raise InputError(f"{_NO_ONE_LINE.format(f'the {name}')} Give the logs of one.")
