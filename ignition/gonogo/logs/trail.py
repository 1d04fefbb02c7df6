"""A bench log's audit trail: what was taken back, voided, lost or fired off its level."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ignition.common.cautions import Caution
from ignition.common.tables.reading import Sheet
from ignition.common.tables.words import GO, NO_GO, squeezed
from ignition.gonogo.designs.requirement import ALL_FIRE, NO_FIRE
from ignition.gonogo.logs.entries import VOID, Entry, written_number

UNDONE = "# undone:"
_MOST_NAMED = 8  # runs of shot numbers in one sentence


@dataclass(frozen=True)
class Undone:
    """A shot that was taken back, as its # line has it. What cannot be told from the line is None."""

    shot: int | None
    level: float | None
    result: str | None
    text: str

    @classmethod
    def of(cls, text: str) -> "Undone":
        """Read the cells of a row, parted by spaces: the shot's number comes first, and its level before its result."""
        words = text.split()
        results = [index for index, word in enumerate(words) if index and word.lower() in ("go", "no-go", VOID)]
        shot = int(words[0]) if words and words[0].isdecimal() else None
        if not results:
            return cls(shot, None, None, text)
        return cls(shot, written_number(words[results[0] - 1]), words[results[0]].lower(), text)


@dataclass(frozen=True)
class Trail:
    """The `missing` shot numbers are runs, each with its first and its last. `has_checks` is false in an old log."""

    undone: tuple[Undone, ...]
    voided: tuple[Entry, ...]
    missing: tuple[tuple[int, int], ...]
    off_level: tuple[Entry, ...]
    has_checks: bool


def undone_in(table: Sheet) -> tuple[Undone, ...]:
    """The shots that a table's # lines say were taken back."""
    lines = (" ".join(row) for row in table.rows if row and "undone" in row[0].lower())
    found = (re.match(r"\W*# ?undone ?:(.*)", line, re.I) for line in lines)
    return tuple(Undone.of(one[1].strip()) for one in found if one)


def trail_of(table: Sheet, entries: Sequence[Entry], has_checks: bool) -> Trail:
    """The trail of a table with these entries."""
    numbers = [0, *(int(entry.shot) for entry in entries)]
    return Trail(
        undone=undone_in(table),
        voided=tuple(entry for entry in entries if entry.void),
        missing=tuple((before + 1, after - 1) for before, after in pairwise(numbers) if after > before + 1),
        off_level=tuple(entry for entry in entries if entry.is_off_level and not entry.void),
        has_checks=has_checks,
    )


def runs_of(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """Numbers as runs without a gap."""
    runs: list[tuple[int, int]] = []
    for number in sorted(set(numbers)):
        if runs and number == runs[-1][1] + 1:
            runs[-1] = (runs[-1][0], number)
        else:
            runs.append((number, number))
    return runs


def shots_named(runs: Sequence[tuple[int, int]]) -> str:
    """Runs of shot numbers in words, as in "shots 3, 7 to 9"."""
    words = [f"{first}" if first == last else f"{first} to {last}" for first, last in runs[:_MOST_NAMED]]
    is_one = len(runs) == 1 and runs[0][0] == runs[0][1]
    return f"{'shot' if is_one else 'shots'} {', '.join(words)}{' and more' if runs[_MOST_NAMED:] else ''}"


def _claim_against(result: str | None) -> str | None:
    """The requirement that a result speaks against. One that is not known may speak against either."""
    word = squeezed(result or "")
    return NO_FIRE if word in GO else ALL_FIRE if word in NO_GO else None


def trail_warnings(trail: Trail, entries: Sequence[Entry]) -> list[Caution]:
    """Warn of each result that the log once held, or may have, and that no longer counts."""
    standing = {(entry.shot, entry.result.lower()) for entry in entries}
    warnings = []
    for one in trail.undone:
        if one.result != VOID and (one.shot, one.result) not in standing:
            known = one.shot and one.result
            words = f"Shot {one.shot} was recorded as {one.result}, and undone." if known else f"Undone: {one.text}"
            warnings.append(Caution("shots-undone", words, _claim_against(one.result)))
    for entry in trail.voided:
        claim = _claim_against(entry.voided_result)
        if not entry.reason:
            warnings.append(Caution("shots-voided", f"Shot {entry.shot} is void, and no reason is given.", claim))
        elif entry.voided_result:
            words = f"Shot {entry.shot} was recorded as {entry.voided_result}, and voided later."
            warnings.append(Caution("shots-voided", words, claim))
    if trail.missing:
        words = f"The numbering has a gap: the log lacks {shots_named(trail.missing)}. Put back any deleted row."
        warnings.append(Caution("shots-missing", words))
    return warnings
