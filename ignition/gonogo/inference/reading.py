"""The logs that a requirement is judged on: read, held to the limits of size, and put in one unit."""

from collections.abc import Mapping, Sequence
from typing import Any

from ignition.common.errors import AmbiguousInputError, InputError
from ignition.common.messages import named
from ignition.common.tables.cells import split_heading
from ignition.common.tables.reading import MOST_ROWS
from ignition.common.units.conversion import unit_in
from ignition.gonogo.inference.pulses import with_pulse
from ignition.gonogo.logs.log import Log, Source, as_log
from ignition.gonogo.logs.several import listed, side_by_side
from ignition.gonogo.logs.typed import unit_of, unit_of_need
from ignition.gonogo.logs.values import MOST_VALUES, read_values


def _only_one_in(unit: str, headings: Sequence[str]) -> str | None:
    """The one heading whose unit is of this kind, if each of the others has a unit of another."""
    units = {heading: split_heading(heading)[1] for heading in headings}
    alike = [heading for heading, own in units.items() if unit_in(own, unit)]
    return alike[0] if len(alike) == 1 and all(units.values()) else None


def _shots(source: Source, options: Mapping[str, Any], along: str | None, unit: str | None) -> Log:
    """A log of shots. Where two columns could hold the levels, the `unit` of the requirement may tell which does."""
    try:
        return as_log(source, options, along)
    except AmbiguousInputError as doubt:
        if not (doubt.option == "level_column" and unit and (column := _only_one_in(unit, doubt.choices))):
            raise
    return as_log(source, {**options, "level_column": column}, along)


def _check_plain_levels(logs: Sequence[Log], typed: Mapping[str, Any]) -> None:
    """Refuse a level with no unit, where the logs have several."""
    units = list(dict.fromkeys(log.unit for log in logs if log.unit))
    for key in ("all_fire", "no_fire", "stray", "at_most", "at_least"):
        if units[1:] and typed.get(key) is not None and not unit_of(typed[key]):
            raise InputError(f"The logs are in {' and '.join(units)}, so {named(key)} needs its unit. Add it.")


def read_together(
    sources: Source | Sequence[Source],
    typed: Mapping[str, Any],
    options: Mapping[str, Any],
    *,
    pulse: str | None,
    measured: str | None = None,
    along: str | None = None,
) -> list[Log]:
    """The logs of shots, or of the values in the column `measured`, for the requirement that is `typed`."""
    logs: list[Log] = []
    rows, most = 0, MOST_ROWS if measured is None else MOST_VALUES
    for source in listed(sources):
        if measured is None:
            log = _shots(source, options, along, unit_of_need(typed))
        else:
            log = read_values(source, measured, options, along)
        rows += len(log.shots.levels)
        if logs and rows > most:
            raise InputError(f"With {log.name}, the logs are past the limit of {most:,} rows in all. Give fewer.")
        logs.append(with_pulse(log, pulse))
    _check_plain_levels(logs, typed)
    return side_by_side(logs)
