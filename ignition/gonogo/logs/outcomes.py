"""A column of outcomes, read as gos and no-gos."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from ignition.common.errors import AmbiguousInputError, InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools
from ignition.common.tables.grid import Column, Grid
from ignition.common.tables.words import EVENTS, GO, NO_GO, OUTCOMES, TWO_FACED, mentions, squeezed

_CROSSES = frozenset("x×✗✘")
_TICKS = frozenset("√✓✔")
_CIRCLES = frozenset("o0○〇◯")
ANSWERS = frozenset(["1", "0", "yes", "no", "y", "n", "true", "false", "是", "否", *_CROSSES, *_TICKS, *_CIRCLES])
# A yes under such a heading need not be a go.
TURNING = r"pass\w*|fail\w*|surviv\w*|safe|ok|success\w*|intact|alive|un\w+ed|censor\w*|run ?outs?|合格|成功|通过"
_YES_OR_NO = ANSWERS | {"+", "-", "ja", "nein", "да", "нет", "有", "无"}
_BOTH_WAYS = r"\b(\w+) (?:or )?(?:no|not|non) ?\1\b|\b(?:yes (?:or )?no|y n|true false|t f|x o)\b"
_GO_HEADINGS = re.compile(  # the words that make a yes a go
    "|".join(sorted(EVENTS))
    + r"|(?:go|ignition|reaction|response|explosion|detonation)s|ignites|responded|resp|firing|burn(?:ed|t)?|gezündet"
    r"|zündung|results?|outcomes?|y|ergebnis|r[eé]sultat\w*|результат|(?:试验|試験|实验)?(?:结果|結果)"
)
_IDLE_WORDS = re.compile(
    r"did|does|has|is|was|it|the|item|sample|shot|test|trial|drop|self|thermal|observed|occurred|binary|code|flag|yes"
)


def is_outcome(cell: str) -> bool:
    """Whether a cell holds a word that is known for an outcome."""
    return squeezed(cell) in OUTCOMES


def _says_go(heading: str) -> bool:
    """Whether a heading names the event or the result, and nothing else: "Fired?", but not "Fire resistant"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"是否|有无|有無|\b[01] ?[=:][^,;)\]]*", " ", heading))
    text = " ".join(re.findall(r"[^\W\d_]+", spaced.lower()))
    words = [word for word in re.sub(_BOTH_WAYS, r"\1", text).split() if not _IDLE_WORDS.fullmatch(word)]
    return bool(words) and all(map(_GO_HEADINGS.fullmatch, words))


def _legend(text: str) -> list[tuple[str, str]]:
    """Each digit with its word, from forms such as "0 = no fire"."""
    return [(digit, squeezed(word)) for digit, word in re.findall(r"\b([01]) ?[=:] ?([^\d,;/)\]]+)", text)]


def _is_turned(heading: str) -> bool:
    """Whether a heading gives the digits the other way round, as in "Go (0) / No-go (1)" or "fire = 0"."""
    pairs = re.findall(r"([^\d()=,;/]+)[(=] ?([01])(?! ?(?:[=:/-]|or|, ?\d))", heading)
    return any(squeezed(word) in (GO if digit == "0" else NO_GO) for word, digit in pairs)


def _yes_is_a_go(column: Column, titles: str) -> bool:
    """By a legend, or else by the heading. With no heading, it is the usual way round."""
    legend = _legend(column.heading) + _legend(titles)
    if any(word not in NO_GO if digit == "0" else word in NO_GO | TWO_FACED for digit, word in legend):
        return False
    if _is_turned(column.heading):
        return False
    sure = _legend(column.heading) + [(digit, word) for digit, word in legend if digit == "0"]  # not "Table 1: Fires"
    if any(word in GO | NO_GO and word not in _YES_OR_NO for _, word in sure):
        return True
    return not column.heading or _says_go(column.heading)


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
    if not _yes_is_a_go(column, titles):
        doubtful |= _YES_OR_NO
    return {word: go for word, go in meanings.items() if word not in doubtful}


def listed_words(typed: str | None, present: Collection[str]) -> list[str]:
    """The words in an option, which commas part unless a cell holds them all."""
    if typed is None:
        return []
    parts = [typed] if squeezed(typed) in present else re.split("[,，]", typed)
    return [squeezed(part) for part in parts if part.strip()] or [typed]


def _told_meanings(words: Counter[str], gos: list[str], no_gos: list[str], usual: dict[str, bool]) -> dict[str, bool]:
    """The words that the user gave, and what follows for the others.

    With only the gos given, the no-gos are the usual words for one, or else the commonest other word.
    """
    told = dict.fromkeys(gos, True) | dict.fromkeys(no_gos, False)
    others = [word for word, _ in words.most_common() if word not in told]
    unlike = [word for word in others if all(word[:4] != given[:4] for given in told)]
    if not no_gos:
        misses = [word for word in unlike if word in NO_GO and NO_GO.isdisjoint(gos)] or unlike[:1]
        return told | dict.fromkeys(misses, False)
    is_turned = not (NO_GO.isdisjoint(gos) and GO.isdisjoint(no_gos))
    if not gos and len(others) == 1 and (is_turned or others[0] not in NO_GO):
        return told | dict.fromkeys(unlike, True)
    return told if is_turned else usual | told


def _check_told(grid: Grid, gos: list[str], no_gos: list[str], words: Counter[str], listed: str) -> None:
    """Refuse a word that is given for both outcomes, or that seems mistyped."""
    if both := [word for word in gos if word in no_gos]:
        raise InputError(
            f'"{both[0]}" is given for a go and for a no-go. Take it out of {named("go")} or of {named("no_go")}.'
        )
    none_found = len(words) > 1 and words.keys().isdisjoint([*gos, *no_gos])
    for key, told in (("go", gos), ("no_go", no_gos)):
        if absent := [word for word in told if word not in words and (none_found or word not in OUTCOMES)]:
            raise InputError(
                f'{grid.table.place}: no result is "{absent[0]}"; they are {listed}. Correct {named(key)}.'
            )


def read_outcomes(
    grid: Grid, rows: Sequence[int], column: Column, go: str | None, no_go: str | None = None
) -> tuple[Bools, str]:
    """Whether each row is a go, and the words that say so in the file."""
    cells = grid.cells(rows, column)
    spelt = {squeezed(cell): cell for cell in reversed(dict.fromkeys(cells))}
    words = Counter(map(squeezed, cells))
    listed = " and ".join(f'"{spelt[word][:30]}"' for word, _ in words.most_common(5))
    gos, no_gos = listed_words(go, words), listed_words(no_go, words)
    _check_told(grid, gos, no_gos, words, listed)
    titles = ";".join(cell for row in grid.table.rows[: max(grid.heading_row, 0)] for cell in row)
    meanings = _usual_meanings(words, column, titles)
    if is_told := bool(gos or no_gos):
        meanings = _told_meanings(words, gos, no_gos, meanings)
    if unknown := [word for word in words if word not in meanings]:
        if not is_told and len(words) <= 2 and (not meanings or unknown[0] in OUTCOMES or words[unknown[0]] > 1):
            two_faced = words.keys() & TWO_FACED or mentions(column.heading, "pass")
            why = "A pass is a go in a function test and a no-go in a safety test. " if two_faced else ""
            question = (
                f"{grid.table.place}: the results in {column} are {listed}. {why}Which means that the item fired?"
            )
            raise AmbiguousInputError(
                question, "go", [*(spelt[word] for word in words), *(["fired"] if len(words) == 1 else [])]
            )
        others = " and ".join(f'"{spelt[word]}"' for word, _ in words.most_common() if word in meanings)
        raise grid.error(
            rows[cells.index(spelt[unknown[0]])],
            f'the result "{spelt[unknown[0]][:60]}" is neither a go nor a no-go.\n'
            + (f"The other rows use {others}. " if others else "")
            + f"Correct the cell, or leave it empty to skip the shot. Or list its word in {named('go')} or in "
            f"{named('no_go')}.",
        )
    go_words = ", ".join(spelt[word] for word in words if meanings[word])
    return np.array([meanings[squeezed(cell)] for cell in cells], dtype=bool), go_words
