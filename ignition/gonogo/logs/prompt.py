"""What an operator types for a shot. Every front that records one shares these rules."""

import re

from ignition.common.errors import InputError
from ignition.common.tables.words import GO, NO_GO, squeezed
from ignition.common.units.characters import plain
from ignition.gonogo.logs.entries import VOID


def read_outcome(word: str) -> bool:
    """Whether a word means a go. Letters that could mean something else, such as x for exit, are not taken."""
    if (typed := squeezed(word)) not in GO | NO_GO or typed in ("x", "e", "f", "o"):
        raise InputError(f'"{word[:40]}" is neither a go nor a no-go, so nothing was recorded. Type go or no-go.')
    return typed in GO


def read_result(word: str) -> bool | None:
    """Whether a word means a go, or None if it voids the shot."""
    return None if squeezed(word) == VOID else read_outcome(word)


def read_entry(line: str, unit: str | None) -> tuple[bool | None, float | None]:
    """Any outcome and level in a typed line. A lone 1 or 0 is an outcome; `at 1` is a level."""
    typed = re.sub(r"(?<=\d),(?=\d+\b)(?!\d{3}\b)", ".", plain(line))
    typed = re.sub(rf"(?<=\d)\s*{re.escape(plain(unit or ''))}(?!\S)", "", typed).lower()
    if typed in ("0", "1"):
        return read_outcome(typed), None
    found = re.fullmatch(r"(\D*?)(?:\bat|@)?\s*((?:(?<!\w)[-+])?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(\D*)", typed)
    if found and found[1].strip() and found[3].strip():
        raise InputError(
            f"A level is in {unit or 'plain numbers'} here, so nothing was recorded. Type it as in: go 1.2"
        )
    words = (found[1] + found[3]).strip() if found else typed
    return read_outcome(words) if words else None, float(found[2]) if found else None
