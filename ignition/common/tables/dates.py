"""Dates and clock times, as loggers and spreadsheets write them."""

import re
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.common.units.characters import plain

DAY = 86_400
ORDERS = ("dmy", "mdy", "ymd")
MONTHLY = "my"  # a month and a year, with no day
_NAMES = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?"
_WEEKDAY = re.compile(r"(?<![a-z])(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?")
_NUMERIC_DATE = r"(\d{1,4})([-/.年 ])(\d\d?)[-/.月 ](\d{1,4})[日.]?"
_WORDED_DATE = rf"(?=.*[a-z])(?=.*\d)(?:{_NAMES}|\d{{1,4}}+(?:st|nd|rd|th)?|[-/., ])++"
_MONTH_AND_NUMBER = re.compile(r"(?:[a-z]{3,9}\.?[-/ ]?\d\d|\d\d[-/ ]?[a-z]{3,9}\.?)")
_CLOCK = r"(?P<hour>\d{1,6}):(?P<minute>\d\d)(?::(?P<second>\d\d))?(?P<part>[.,]\d+)?\s*(?P<half>[ap]\.?m\b\.?)?"
_ZONE = rf"\s*(?P<zone>(?!{_NAMES})[a-z]{{1,5}}\b)?\s*(?:(?P<sign>[-+])(?P<ahead>\d\d?)(?::?(?P<minutes>\d\d))?)?"
_MOMENT = re.compile(rf"(?P<before>.*?)(?:(?<=\d)t|(?<![\d:])){_CLOCK}{_ZONE}(?P<after>[ ,].*)?")
_PLAIN_MOMENT = re.compile(r"(?:(\S+)[ t])?([0-9]{2}):([0-9]{2})(?::([0-9]{2}))?")  # most cells, and quick to read
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[:t_ ]?(\d\d)(\d\d)?(\d\d)?z?)?")


class Moment(NamedTuple):
    """A cell's `date` as it is written, its `clock` time in s, and its `offset` from UTC in s if it states one."""

    date: str
    clock: float
    offset: int | None = None


def compact_moment(cell: str) -> Moment | None:
    """A moment written as YYYYMMDD, perhaps with hh, mm and ss after it."""
    if not (found := _COMPACT.fullmatch(cell.lower())) or not 1 <= int(found[2]) <= 12 or not 1 <= int(found[3]) <= 31:
        return None
    hours, minutes, seconds = (int(part or 0) for part in found.groups()[3:])
    return (
        Moment("-".join(found.groups()[:3]), 3600 * hours + 60 * minutes + seconds)
        if hours <= 24 and minutes < 60
        else None
    )


_is_numeric_date = lru_cache(maxsize=4096)(re.compile(_NUMERIC_DATE).fullmatch)


@lru_cache(maxsize=4096)
def _is_date(text: str) -> bool:
    return bool(re.fullmatch(rf"{_NUMERIC_DATE}|{_WORDED_DATE}|(19|20)\d{{6}}", text))


def split_moment(cell: str) -> Moment | None:
    """The date and the clock time in a cell, which may lack either; None if it holds anything else."""
    text = plain(cell).lower()
    if not 4 <= len(text) <= 60:
        return None
    if (found := _PLAIN_MOMENT.fullmatch(text)) and (not found[1] or _is_numeric_date(found[1])):
        return Moment(found[1] or "", 3600 * int(found[2]) + 60 * int(found[3]) + int(found[4] or 0))
    if not text.isdecimal() and (compact := compact_moment(text)):
        return compact
    if ":" not in text or not (found := _MOMENT.fullmatch(text)):
        return Moment(text, 0) if not text.isdecimal() and _is_date(text) else None
    day = f"{found['before']} {found['after'] or ''}".strip(" ,")
    if day and not _is_date(day):
        return None
    hour = int(found["hour"]) % 12 + 12 * (found["half"][0] == "p") if found["half"] else int(found["hour"])
    part = float(found["part"].replace(",", ".")) if found["part"] else 0
    seconds = int(found["second"]) + part if found["second"] else 60 * part
    offset = 0 if found["zone"] in ("z", "utc", "gmt") else None
    if found["sign"]:
        offset = (3600 * int(found["ahead"]) + 60 * int(found["minutes"] or 0)) * (1 if found["sign"] == "+" else -1)
    return Moment(day, 3600 * hour + 60 * int(found["minute"]) + seconds, offset)


def is_moment(cell: str) -> bool:
    """Whether a cell is a date, a clock time, or both."""
    return split_moment(cell) is not None


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 69 else 1900)


def is_month_and_number(text: str) -> bool:
    """Whether a date is as "jul-21", whose number may be a day or a year."""
    return bool(_MONTH_AND_NUMBER.fullmatch(text))


def _day(text: str, order: str) -> date:
    if order == MONTHLY:
        if not is_month_and_number(text):
            raise ValueError(text)
        text = re.sub(r"\d+", lambda digits: f" {_full_year(digits[0])} ", re.sub("[-/.]", " ", text))
    text = _WEEKDAY.sub("", text).strip(" ,")  # dateutil would take the order of the numbers as a hint only
    if compact := compact_moment(text):
        text = compact.date
    if found := re.fullmatch(_NUMERIC_DATE, text):
        first, _, second, third = found.groups()
        parts = dict(zip("ymd" if len(first) == 4 else order, (first, second, third), strict=True))
        return date(_full_year(parts["y"]), int(parts["m"]), int(parts["d"]))
    from dateutil import parser

    return parser.parse(text, default=datetime(2001, 1, 1), dayfirst=order == "dmy", yearfirst=order == "ymd").date()


def day_numbers(dates: list[str], order: str) -> Floats:
    """Each date as a count of days, or NaN if it is none in this order of the day, the month and the year."""
    numbers = dict.fromkeys(dates, np.nan)
    for text in numbers:
        with suppress(ValueError, OverflowError):
            numbers[text] = _day(text, order).toordinal()
    return floats([numbers[text] for text in dates])


def stated_order(heading: str) -> str | None:
    """The order that a heading states, as in "Date (MM/DD/YYYY)"."""
    found = re.search(r"(?<![a-z])([dmytj])\1*[-/. ]?([dmytj])\2*[-/. ]?([dmytj])\3*(?![a-gi-z])", heading.lower())
    order = "".join(found.groups()).replace("t", "d").replace("j", "y") if found else None
    return order if order in ORDERS else None
