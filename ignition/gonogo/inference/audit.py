"""A bench log's trail in words: counted for an answer, and listed for a report."""

from collections.abc import Iterable

from ignition.gonogo.logs.log import Log
from ignition.gonogo.logs.trail import runs_of, shots_named
from ignition.report.blocks import Block, Text, counted
from ignition.report.numbers import level_words


def _counts(log: Log) -> list[str]:
    if (trail := log.trail) is None:
        return []
    parts = []
    if trail.undone:
        results = dict.fromkeys(f"shot {one.shot} as {one.result}" for one in trail.undone if one.shot and one.result)
        detail = f" ({', '.join(results)})" if 0 < len(results) <= 3 else ""
        parts.append(f"{counted(len(trail.undone), 'shot')} undone{detail}")
    if trail.voided:
        unexplained = sum(not entry.reason for entry in trail.voided)
        parts.append(f"{len(trail.voided)} voided" + (f" ({unexplained} with no reason given)" if unexplained else ""))
    if trail.missing:
        parts.append(f"{shots_named(trail.missing)} missing")
    if trail.off_level:
        numbers = shots_named(runs_of(entry.shot for entry in trail.off_level))
        parts.append(f"{len(trail.off_level)} fired off the recommended level ({numbers})")
    return parts


def trail_summary(logs: Iterable[Log]) -> list[Block]:
    """A line for each log that shows more than shots fired as they were asked for."""
    by_file = {log.path.name if log.path else log.name: _counts(log) for log in logs}
    return [
        Text(f"In {name if len(by_file) > 1 else 'the log'}: {'; '.join(parts)}.")
        for name, parts in by_file.items()
        if parts
    ]


def trail_items(log: Log) -> list[str]:
    """Each event of the trail, by the log's own shot numbers."""
    if (trail := log.trail) is None:
        return []
    items = []
    for one in trail.undone:
        if one.shot and one.result and one.level is not None:
            items.append(f"Shot {one.shot} was undone. It read {one.result} at {level_words(one.level, log.unit)}.")
        else:
            items.append(f"A shot was undone. It read: {one.text}")
    for entry in trail.voided:
        reason = f": {entry.note}" if entry.reason else f", and no reason is given. {entry.note}"
        items.append(f"Shot {entry.shot} was voided{reason}".strip())
    items += [f"The log lacks {shots_named([run])}." for run in trail.missing]
    for entry in trail.off_level:
        fired, wanted = (level_words(level or 0.0, log.unit) for level in (entry.fired_at, entry.recommended))
        items.append(f"Shot {entry.shot} was fired at {fired}, where {wanted} was recommended.")
    return items


def checks_words(log: Log) -> list[str]:
    """What the check values show, unless they show an edit, of which there is a warning."""
    if log.trail is None or "log-edited" in log.warning_codes:
        return []
    if log.trail.has_checks:
        return ["The log's check values hold: no level, result or requirement was edited by hand."]
    return ["This log is of an older format and has no check values, so an edit by hand would not show."]
