"""Numbers and units as they are typed in a table's cells and headings."""

import re
from collections.abc import Collection
from functools import lru_cache

from ignition.common.errors import AmbiguousInputError
from ignition.common.tables.words import OUTCOMES, squeezed
from ignition.common.units.characters import LONGEST, plain
from ignition.common.units.conversion import ambiguity, is_decibels

_DIGITS = r"[0-9]{1,3}(?:[ '’][0-9]{3})+(?:[.,][0-9]*)?|[0-9][0-9.,]*|[.,][0-9]+"
_NUMBER = re.compile(
    rf"'?([+-]?(?:{_DIGITS}))([eE][+-]?[0-9]+)?\s*((?:[^\W\d]|[°%\"])(?:[^\W\d]|[/^2.°]|(?<=deg) ){{0,11}})?"
)
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")  # most cells, which need no closer look
_GROUPED = {mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}(?:\{mark}[0-9]{{3}})+") for mark in ".,"}
_OTHER = {".": ",", ",": "."}
COMMON_UNITS = re.compile(
    r"[kmμunM]?(?:A|V|J|W|N|Pa|g|s|m)|cm|in|inch(?:es)?|ft|bar|psi|K|°\s?[CF]|deg ?[CF]|[CF]|m/s|ft/s|h|hr|hours?|min"
    r"|minutes?|sec|seconds?|d|days?|dB[mW]|毫米|厘米|毫安|小时|分钟"
)


def looks_like_unit(cell: str) -> bool:
    """Whether a cell holds a common unit in any case, or one that must not be passed over."""
    is_common = re.fullmatch(COMMON_UNITS.pattern, plain(cell), re.I)
    return bool(is_common or (cell.isalpha() and (ambiguity(cell) or is_decibels(cell))))


@lru_cache(maxsize=65536)
def split_number(cell: str) -> tuple[str, str, str] | None:
    """A cell's digits, exponent and unit, if it is a number."""
    if len(cell) <= LONGEST and _PLAIN_NUMBER.fullmatch(cell):
        return cell, "", ""
    found = _NUMBER.fullmatch(plain(cell)) if len(cell) <= LONGEST else None
    if not found or (found[3] and squeezed(found[3]) in OUTCOMES and not COMMON_UNITS.fullmatch(found[3])):
        return None
    digits = re.sub("[ '’]", "", found[1])
    if _value(digits, ".") is None and _value(digits, ",") is None:
        return None
    return digits, found[2] or "", found[3] or ""


def _value(digits: str, decimal: str) -> str | None:
    """The digits as Python writes them, or None if they make no number with this decimal mark."""
    whole, _, fraction = digits.partition(decimal)
    other = _OTHER[decimal]
    if other in whole and _GROUPED[other].fullmatch(whole):
        whole = whole.replace(other, "")
    return None if other in whole or other in fraction or decimal in fraction else f"{whole}.{fraction}"


def to_float(digits: str, exponent: str, decimal: str) -> float:
    """Read a number. A mark that can only be read one way is read so, whatever `decimal` says."""
    return float(f"{_value(digits, decimal) or _value(digits, _OTHER[decimal])}{exponent}")


def _look_like_thousands(doubtful: list[float], whole: list[float]) -> bool:
    """Whether numbers that may have decimals are far too small for the `whole` ones: as 1.050 is beside 950."""
    if not whole:
        return False
    return min(map(abs, whole)) > 20 * max(doubtful) or 20 * min(doubtful) < max(whole) < 1000


def decimal_mark(numbers: Collection[str], delimiter: str | None) -> str:
    """Which mark is the decimal one in a column where a number such as 1,250 could be read two ways."""
    marked = (digits for digits in numbers if "." in digits or "," in digits)
    readings = {digits: (_value(digits, "."), _value(digits, ",")) for digits in marked}
    proven = {"." if point else "," for point, comma in readings.values() if not (point and comma)}
    doubtful = [digits for digits, (point, comma) in readings.items() if point and comma]
    if not doubtful or len(proven) == 1:
        return proven.pop() if len(proven) == 1 else "."
    marks = {mark for digits in doubtful for mark in ".," if mark in digits}
    if not proven and len(marks) == 1:
        mark = marks.pop()
        whole = [float(digits) for digits in numbers if digits not in readings]
        thousands = _look_like_thousands([abs(to_float(digits, "", mark)) for digits in doubtful], whole)
        if delimiter == ";":  # it goes with decimal commas, so round numbers such as 1.250 may well be thousands
            if not thousands and (mark == "," or not all(digits.endswith("0") for digits in doubtful)):
                return mark
        elif mark == "." and (delimiter in (None, ",") or not thousands):
            return mark
    raise AmbiguousInputError(
        f'"{doubtful[0]}" could have a decimal mark or a thousands separator. Which is the decimal mark?',
        "decimal",
        ".,",
    )


@lru_cache(maxsize=4096)
def temperature_unit_in(text: str, whole: bool = False) -> str:
    """The unit of temperature that a heading or a legend names, or nothing. With `whole`, it is all the text."""
    for unit, (letter, name) in {
        "°C": ("C", "celsius|centigrade"),
        "°F": ("F", "fahrenheit"),
        "K": ("K", "kelvins?"),
    }.items():
        degree = r"(?i:deg(?:rees?|\.)?)[ _]?|[^\x00-\x7f]|[*°] ?"
        spelt = rf"(?:{degree})(?i:{letter})|o ?{letter}|(?i:(?:deg(?:rees?)?[ _])?(?:{name}))"  # "oF", but not "of"
        suffix = rf"(?<=[a-z])_(?:(?i:{letter})_|{letter.lower()}$)"
        pattern = rf"(?<![a-zA-Z])(?:{spelt})(?![a-zA-Z/])|[(\[]\s*(?i:{letter})\s*[)\]]|{suffix}"
        text_in = plain(text[:1000]).replace("°С", "°C")  # the second is a Cyrillic letter
        if re.fullmatch(rf"[(\[]*(?:{pattern})[)\]]*", text_in) if whole else re.search(pattern, text_in):
            return unit
    return ""


def split_heading(heading: str) -> tuple[str, str]:
    """A heading's words and its unit, from forms such as "Height (cm)", "h/cm", "current_mA" and "T in °C"."""
    heading = plain(heading).lstrip("# ") or plain(heading)
    if len(heading) > LONGEST:
        return heading[:LONGEST], ""
    if re.match(r"(?i)(log ?10|log|lg|ln)[ _(]", heading):  # a logarithm is not in the unit that it names
        return heading, ""
    if found := re.fullmatch(r"(.*?)[,\s]\s*(°\s?[CF])\s*\(.*", heading, re.S):  # a logger's "Temp, °F (serial …)"
        return found[1], found[2]
    if found := re.fullmatch(r"(.*?)\s*[(\[【]\s*(?:in )?([^()\[\]]*?)\s*[)\]】]\W*", heading, re.S):
        return found[1], found[2] if re.fullmatch(r"(?:[^\W\d]|[°%])[\w/^.° ]{0,9}", found[2]) else ""
    found = re.fullmatch(rf"(.+?)(?: in |\s*[/,_\s]\s*|(?<=[\u4e00-\u9fff]))({COMMON_UNITS.pattern})", heading, re.S)
    return (found[1], found[2]) if found else (heading, "")
