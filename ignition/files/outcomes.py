"""A column of outcomes, read as gos and no-gos."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ignition.errors import InputError
from ignition.files.grids import Column, Grid
from ignition.files.words import GO, NO_GO, OUTCOMES, TWO_FACED, squeezed
from ignition.numerics.arrays import Bools

_CROSSES, _TICKS, _CIRCLES = frozenset("x×✗✘"), frozenset("√✓✔"), frozenset("o0○〇◯")
_FLAG = "--go (in a case, go = …)"


def is_outcome(cell: str) -> bool:
    return squeezed(cell) in OUTCOMES


def _meanings(words: Counter[str], go: str | None) -> dict[str, bool]:
    """What each word means, as far as that is certain."""
    usual = {word: word in GO for word in words if word in GO | NO_GO}
    if words.keys() & _CROSSES and words.keys() & _CIRCLES and not words.keys() & _TICKS:
        usual |= dict.fromkeys(words.keys() & _CROSSES, True)
    if words.keys() & _TICKS:
        usual.pop("x", None)
    if words.keys() & {"p", "s"}:
        usual.pop("f", None)  # then it is a fail
    if "-" in usual and not all(usual[word] for word in usual.keys() - {"-"}):
        del usual["-"]  # beside another word for a no-go, a dash marks a gap
    if go is None:
        return usual
    chosen = squeezed(go)
    if usual.get(chosen, True) and any(usual.get(word) is False for word in words):
        return usual | {chosen: True}
    if chosen not in words and len(words) > 1:
        return {}
    return {chosen: True} | {word: False for word, _ in (words - Counter({chosen: words[chosen]})).most_common(1)}


def read_outcomes(grid: Grid, rows: Sequence[int], column: Column, go: str | None) -> tuple[Bools, str]:
    """Whether each row is a go, and the word that says so in the file."""
    cells = [grid.cell(row, column) for row in rows]
    spelt = {squeezed(cell): cell for cell in reversed(dict.fromkeys(cells))}
    words = Counter(map(squeezed, cells))
    meanings = _meanings(words, go)
    listed = " and ".join(f'"{spelt[word][:30]}"' for word, _ in words.most_common(2))
    if go is not None and squeezed(go) not in words and (len(words) > 1 or squeezed(go) not in OUTCOMES):
        raise InputError(f'{grid.table.place}: no result is "{go}"; they are {listed}. Correct {_FLAG}.')
    if unknown := [word for word in words if word not in meanings]:
        if (
            go is None
            and len(set(meanings.values())) < 2
            and len(words) <= 2
            and (not meanings or unknown[0] in TWO_FACED | _CROSSES)
        ):
            why = "A pass is a go in a function test and a no-go in a safety test. " if words.keys() & TWO_FACED else ""
            raise InputError(
                f"{grid.table.place}: the results are {listed}, which do not say which is the go. {why}"
                f"Name the word for an item that fired with {_FLAG}."
            )
        others = " and ".join(f'"{spelt[word]}"' for word, _ in words.most_common() if word in meanings)
        raise grid.error(
            rows[cells.index(spelt[unknown[0]])],
            f'the result "{spelt[unknown[0]][:60]}" is neither a go nor a no-go.\n'
            + (f"The other rows use {others}. " if others else "")
            + "Correct the cell, or leave it empty to skip the shot.",
        )
    go_words = ", ".join(spelt[word] for word in words if meanings[word])
    return np.array([meanings[squeezed(cell)] for cell in cells], dtype=bool), go_words
