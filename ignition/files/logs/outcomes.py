"""A column of outcomes, read as gos and no-gos."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ignition.errors import Doubt, InputError
from ignition.files.logs.roles import role_of
from ignition.numerics.arrays import Bools
from ignition.tables.grid import Column, Grid
from ignition.tables.words import GO, NO_GO, OUTCOMES, TWO_FACED, mentions, squeezed

_CROSSES = frozenset("x×✗✘")
_TICKS = frozenset("√✓✔")
_CIRCLES = frozenset("o0○〇◯")
ANSWERS = frozenset(["1", "0", "yes", "no", "y", "n", "true", "false", "是", "否", *_CROSSES, *_TICKS, *_CIRCLES])
# A yes under such a heading need not be a go.
TURNING = r"pass\w*|fail\w*|surviv\w*|safe|ok|success\w*|intact|alive|un\w+ed|censor\w*|run ?outs?|合格|成功|通过"
_FLAG = "--go (in a case, go = …)"


def is_outcome(cell: str) -> bool:
    """Whether a cell holds a word that is known for an outcome."""
    return squeezed(cell) in OUTCOMES


def _usual_meanings(words: Counter[str], column: Column, titles: str) -> dict[str, bool]:
    """What each word means, as far as that is certain."""
    meanings = {word: word in GO for word in words if word in GO | NO_GO}
    doubtful = {"x"} if words.keys() & _TICKS else set()
    if words.keys() & _CIRCLES and not words.keys() & _TICKS:
        meanings |= dict.fromkeys(words.keys() & _CROSSES, True)
    if words.keys() & {"p", "s"}:
        doubtful.add("f")  # then it is a fail
    if any(not go for word, go in meanings.items() if word != "-"):
        doubtful.add("-")  # beside another word for a no-go, a dash marks a gap
    if len(meanings) > 1 and len(set(meanings.values())) == 1:
        doubtful |= {word for word in meanings if len(word) == 1}  # F beside Go
    legend = re.search(r"\b0 ?[=:] ?([^\d,;/)\]]+)", f"{column.heading};{titles}")  # as in "0 = fire"
    turned = role_of(column.words) == "no-gos" or mentions(column.heading, TURNING)
    if squeezed(legend[1]) not in NO_GO if legend else turned:
        doubtful |= ANSWERS
    return {word: go for word, go in meanings.items() if word not in doubtful}


def _told_meanings(words: Counter[str], go: str) -> dict[str, bool]:
    """With the go word given, the no-gos are the usual words for one, or else the commonest other word."""
    others = [word for word, _ in words.most_common() if word != go and word[:4] != go[:4]]
    misses = [word for word in others if word in NO_GO and go not in NO_GO] or others[:1]
    return {go: True} | dict.fromkeys(misses, False)


def read_outcomes(grid: Grid, rows: Sequence[int], column: Column, go: str | None) -> tuple[Bools, str]:
    """Whether each row is a go, and the word that says so in the file."""
    cells = grid.cells(rows, column)
    spelt = {squeezed(cell): cell for cell in reversed(dict.fromkeys(cells))}
    words = Counter(map(squeezed, cells))
    listed = " and ".join(f'"{spelt[word][:30]}"' for word, _ in words.most_common(2))
    if go is not None and squeezed(go) not in words and (len(words) > 1 or squeezed(go) not in OUTCOMES):
        raise InputError(f'{grid.table.place}: no result is "{go}"; they are {listed}. Correct {_FLAG}.')
    titles = ";".join(cell for row in grid.table.rows[: max(grid.heading_row, 0)] for cell in row)
    meanings = _usual_meanings(words, column, titles) if go is None else _told_meanings(words, squeezed(go))
    if unknown := [word for word in words if word not in meanings]:
        if go is None and len(words) <= 2 and (not meanings or unknown[0] in OUTCOMES or words[unknown[0]] > 1):
            two_faced = words.keys() & TWO_FACED or mentions(column.heading, "pass")
            why = "A pass is a go in a function test and a no-go in a safety test. " if two_faced else ""
            question = (
                f"{grid.table.place}: the results in {column} are {listed}. {why}Which means that the item fired?"
            )
            raise Doubt(question, "go", [spelt[word] for word in words] + ["fired"] * (len(words) == 1))
        others = " and ".join(f'"{spelt[word]}"' for word, _ in words.most_common() if word in meanings)
        raise grid.error(
            rows[cells.index(spelt[unknown[0]])],
            f'the result "{spelt[unknown[0]][:60]}" is neither a go nor a no-go.\n'
            + (f"The other rows use {others}. " if others else "")
            + "Correct the cell, or leave it empty to skip the shot.",
        )
    go_words = ", ".join(spelt[word] for word in words if meanings[word])
    return np.array([meanings[squeezed(cell)] for cell in cells], dtype=bool), go_words
