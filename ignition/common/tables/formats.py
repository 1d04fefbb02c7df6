"""A workbook's number formats, as far as they change what a number means: a percentage, a scale or a unit."""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

from ignition.common.tables.cells import split_number

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general)|[eE][-+]|.')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?\d+\.?\d*)\]")
_TESTS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne}
_COUNTING = re.compile(r"(?i)shots?|rounds?|items?|pcs\.?|ea\.?|x|发|次|个")


@dataclass(frozen=True)
class _Section:
    """One of a format's parts between semicolons. It shows `scale` times the number, and then the `unit`."""

    condition: tuple[str, float] | None
    has_digits: bool
    scale: float
    unit: str


def _literal(token: str) -> str:
    if token[0] in "[_*":
        return ""
    return token[1:].removesuffix('"') if token[0] in '"\\' else token.strip(",.")


def _section(tokens: list[str]) -> _Section:
    condition = next(((found[1], float(found[2])) for found in map(_CONDITION.fullmatch, tokens) if found), None)
    digits = [index for index, token in enumerate(tokens) if token.lower() in ("0", "#", "?", "general")]
    after = tokens[digits[-1] + 1 :] if digits else []
    commas = re.search(r"[0#?](,+)(?![0#?,])", "".join(token[0] for token in tokens))  # each divides by a thousand
    scale = 100.0 ** tokens.count("%") / 1000.0 ** len(commas[1] if commas else "")
    unit = "%" if "%" in tokens else "".join(map(_literal, after)).strip(" ()")
    is_unit = not unit[:1].isdecimal() and split_number(f"1 {unit}") and not _COUNTING.fullmatch(unit)
    return _Section(condition, bool(digits), scale, unit if is_unit else "")


@lru_cache(maxsize=1024)
def _sections(number_format: str) -> list[_Section]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:255]):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    return list(map(_section, parts[:3]))


def scale_and_unit(value: float, number_format: str) -> tuple[float, str]:
    """What a number is multiplied by to be shown in this format, and the unit that is shown after it."""
    sections = _sections(number_format)
    if any(one.condition for one in sections):
        fitting = [one for one in sections if not one.condition or _TESTS[one.condition[0]](value, one.condition[1])]
    else:
        fitting = sections[1:2] if value < 0 else sections[2:3] if value == 0 else []
    section = fitting[0] if fitting and fitting[0].has_digits else sections[0]
    return section.scale, section.unit
