"""The check values of a bench log. They show an edit by hand, and cannot stop a forger.

The heading has one. Each row's covers its own values, its stage, and the check before it. The end check covers the last
row's, and what was undone or voided. They leave out what a spreadsheet rewrites: order, times, serials and notes.
"""

import re
from collections.abc import Sequence
from hashlib import sha256

from ignition.common.cautions import Caution
from ignition.common.messages import named
from ignition.common.options import given_in
from ignition.common.tables.words import squeezed
from ignition.gonogo.logs.entries import Entry
from ignition.gonogo.logs.preamble import Preamble, StatedStage
from ignition.gonogo.logs.trail import Trail, runs_of, shots_named


def _text(value: object) -> str:
    if isinstance(value, tuple | list):
        return f"({' '.join(map(_text, value))})"
    if isinstance(value, int | float):
        return f"{value + 0.0:.8g}"  # a spreadsheet may save no more digits
    return str(value)


def _check(*values: object) -> str:
    """It begins with a letter, so that no spreadsheet takes it for a number."""
    return "k" + sha256(_text(values).encode()).hexdigest()[:7]


def _stage_values(stage: StatedStage) -> list[object]:
    return [stage.design.name, sorted(stage.design.settings.items()), stage.planned]


def heading_check(preamble: Preamble) -> str:
    """The check of what is tested, of the requirement and of the first stage."""
    heading = preamble.heading
    names = [re.sub("[^A-Za-z0-9]", "", name) for name in (heading.item, heading.lot)]  # these outlast any encoding
    stated = {"unit": heading.unit, "pulse": heading.pulse, "temperature": heading.temperature}
    stated |= given_in(heading.need) if heading.need else {}
    values = [(key, re.sub("[^ -~]+", "?", _text(value))) for key, value in sorted(stated.items()) if value != ""]
    return _check(names, values, _stage_values(preamble.stages[0]))


def row_check(before: str, entry: Entry, stages: Sequence[StatedStage]) -> str:
    """The check of a row, with the result that it was first recorded with."""
    begun = [stage for stage in stages[1:] if stage.from_shot <= entry.shot]
    stage = _stage_values(begun[-1]) if begun else []
    result = squeezed(entry.voided_result or entry.result)
    return _check(before, entry.shot, entry.recommended, entry.fired_at, result, len(begun), stage)


def last_check(preamble: Preamble, entries: Sequence[Entry]) -> str:
    """The check that the next row is chained to."""
    return next((entry.check for entry in reversed(entries) if entry.check), preamble.checks[0])


def end_check(preamble: Preamble, entries: Sequence[Entry], trail: Trail) -> str:
    """The check that shows a row cut from the end, or a lost record of a correction."""
    undone = sorted(_text((one.shot, one.result)) for one in trail.undone)
    return _check(last_check(preamble, entries), undone, [entry.shot for entry in trail.voided if entry.check])


def _changed_rows(preamble: Preamble, entries: Sequence[Entry]) -> list[int]:
    before, changed = preamble.checks[0], []
    for entry in (entry for entry in entries if entry.check):
        if entry.check != row_check(before, entry, preamble.stages):
            changed.append(entry.shot)
        before = entry.check
    return changed


def edit_warnings(preamble: Preamble, entries: Sequence[Entry], trail: Trail) -> list[Caution]:
    """Say where a log was edited by hand. A row that was only added is worth as much as one in any other table."""
    changes = []
    if preamble.checks[0] != heading_check(preamble):
        changes.append("what is tested, the requirement or the design was changed in its heading")
    if changed := _changed_rows(preamble, entries):
        changes.append(f"at {shots_named(runs_of(changed))} a value was changed, or the row before was removed")
    if preamble.checks[1] != end_check(preamble, entries, trail):
        changes.append("its last row, or the record of an undone or voided shot, was removed or changed")
    added = [entry.shot for entry in entries if not entry.check]
    places = [*changes, *([f"there is no check value at {shots_named(runs_of(added))}"] if added else [])]
    warnings = [Caution("log-edited", f"The log was edited by hand: {'; '.join(places)}.")] if places else []
    if changes:
        words = f"No pass is given until it is put back. Correct a shot with {named('ignition test void')}."
        warnings.append(Caution("record-changed", words))
    return warnings
