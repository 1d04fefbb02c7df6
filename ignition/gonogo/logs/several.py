"""Several logs that are judged together: in one unit, each under a name of its own, and parted into groups."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ignition.common.errors import InputError, check_choice
from ignition.common.messages import named
from ignition.common.tables.cells import split_heading, temperature_unit_in
from ignition.common.tables.words import mentions
from ignition.common.units.conversion import Unit, unit_in
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.rig import in_other_unit
from ignition.gonogo.fitting.shots import at_levels
from ignition.gonogo.logs.conditions import MOST_GROUPS
from ignition.gonogo.logs.log import Log, Source
from ignition.gonogo.logs.roles import LOTS


def listed(sources: Source | Sequence[Source]) -> list[Source]:
    """One source, or several, as a list."""
    if not isinstance(sources, list | tuple):
        return [sources]  # type: ignore[list-item]
    if not sources:
        raise InputError("The list of logs is empty. Give one or more.")
    if len(sources) > MOST_GROUPS:
        raise InputError(f"There are {len(sources):,} logs, past the limit of {MOST_GROUPS}. Give fewer at a time.")
    return list(sources)


def _in_unit(log: Log, first: Log) -> Log:
    if log.unit == first.unit:
        return log
    unit = unit_in(log.unit, first.unit) if log.unit and first.unit else None
    if unit is None or (unit.offset and log.stages):
        units = [f"{one.name} is in {one.unit or 'no unit'}" for one in (first, log)]
        raise InputError(f"{units[0]}, and {units[1]}. Put one unit in the heading of both, or judge each alone.")
    return _converted(log, replace(unit, name=first.unit or ""))


def _converted(log: Log, unit: Unit) -> Log:
    """A log, with its designs and its requirement, in another unit. Its entries keep the text that was written."""

    def level(value: float | None) -> float | None:
        return None if value is None else float(f"{unit.to_si(value):.12g}")

    def design(own: Design) -> Design:
        return in_other_unit(own, unit.scale) or own

    heading = log.heading
    if need := heading.need:
        need = replace(need, all_fire=level(need.all_fire), no_fire=level(need.no_fire), stray=level(need.stray))
    return replace(
        log,
        shots=at_levels(log.shots, [level(one) or 0 for one in log.shots.levels]),
        unit=unit.name,
        design=design(log.design) if log.design else None,
        heading=replace(heading, need=need),
        stages=tuple(replace(stage, design=design(stage.design)) for stage in log.stages),
        entries=tuple(
            replace(one, fired_at=level(one.fired_at), recommended=level(one.recommended)) for one in log.entries
        ),
    )


def side_by_side(logs: Sequence[Log]) -> list[Log]:
    """The logs in the first one's unit, with distinct names. The same shots are never counted twice."""
    seen: dict[tuple[str, str], Log] = {}
    for log in (log for log in logs if log.checksum):
        if (other := seen.setdefault((log.checksum, log.options.sheet or ""), log)) is not log:
            raise InputError(f"{log.path} is the same log as {other.path}. Give each log once.")
    counts = Counter(log.name for log in logs)
    names = [log.name if counts[log.name] == 1 else f"{log.name} #{number}" for number, log in enumerate(logs, 1)]
    return [_in_unit(replace(log, name=name), logs[0]) for name, log in zip(names, logs, strict=True)]


def lots_named(log: Log) -> list[str]:
    """The lots that a log's heading and its columns name."""
    columns = (labels for name, labels in log.shots.conditions.items() if mentions(name, LOTS))
    return [log.heading.lot, *(str(label) for labels in columns for label in dict.fromkeys(labels))]


def _lot_columns(log: Log) -> tuple[str, ...]:
    if not (columns := log.group_columns or tuple(log.shots.conditions)[:1]):
        raise InputError(f"{log.name}: no column tells lots apart. Name one with {named('by')}.")
    return columns


def lots_of(log: Log) -> list[Log]:
    """A log of each group or, with none, of each set in the first column that has some."""
    return log.split(_lot_columns(log))


def _label_words(column: str, label: str) -> str:
    """A label that stands alone, as "ambient" and "2 ms" do. Any other is given its column's unit, or else its name."""
    words, unit = split_heading(f"column {column}" if column.isdecimal() else column)
    if re.match(r"[^\W\d_]{3}|[-+.\d]+ \D+$", label):
        return label
    if unit and label[-1:].isdecimal():
        return f"{label} {temperature_unit_in(f'({unit})') or unit}"
    return f"{words} {label}"


def _names(groups: Sequence[Log], columns: Sequence[str]) -> Sequence[str | None]:
    """Each group's name for a reader; or their bare labels, if two would read alike, as "A" and "Lot A" do."""
    names = [", ".join(_label_words(name, str(one.shots.conditions[name][0])) for name in columns) for one in groups]
    return names if len(set(names)) == len(names) else [one.group for one in groups]


def _check_group_count(logs: Sequence[Log]) -> None:
    columns = ([log.shots.conditions[name] for name in log.group_columns] for log in logs)
    count = sum(len(set(zip(*labels, strict=True))) or 1 for labels in columns)
    if count > MOST_GROUPS:
        raise InputError(f"There are {count:,} groups in all, past the limit of {MOST_GROUPS}. Give fewer at a time.")


def groups_of(logs: Sequence[Log], lot: str | None) -> list[Log]:
    """Each group of each log. `lot` keeps those that are this group, or have this label in one column.

    Its `group` has the bare labels, and its `name` is for a reader.
    """
    _check_group_count(logs)
    groups = []
    for log in logs:
        is_parted = log.group_columns or (lot is not None and not logs[1:] and not log.heading.lot)
        columns = _lot_columns(log) if is_parted else ()
        file = log.name if logs[1:] else None
        parts = log.split(columns) if columns else [log]
        for one, words in zip(parts, _names(parts, columns), strict=True):
            group = ": ".join(filter(None, [file, one.group])) or None
            name = ": ".join(filter(None, [file, words])) or one.name
            labels = {str(one.shots.conditions[column][0]) for column in log.group_columns}
            groups.append((replace(one, name=name, group=group), {group, one.group, log.heading.lot, *labels}))
    if lot is None:
        return [one for one, _ in groups]
    known = {name.casefold(): name for _, names in groups for name in sorted(filter(None, names))}
    known |= {one.name.casefold(): one.group for one, _ in groups if one.group and one.name.casefold() not in known}
    chosen = check_choice("lot", known.get(str(lot).casefold(), str(lot)), dict.fromkeys(known.values()))
    return [one for one, names in groups if chosen in names]
