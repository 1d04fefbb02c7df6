"""Bytes as text, in whichever encoding they were saved."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress

from ignition.common.disk import PathLike
from ignition.common.errors import InputError
from ignition.common.messages import named

_MARKS = {  # longest first. The codecs keep the mark as a character, so that a rewritten file keeps it too.
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
BYTE_ORDER_MARK = "\ufeff"


def _looks_chinese(text: str) -> bool:
    """Western text read as GB18030 gives rare characters, in the middle of Latin words."""
    sample = re.findall(r"[a-zA-Z]?[^\x00-\x7f]+[a-zA-Z]?", text[:100_000])
    inside_words = [run for run in sample if len(run) == 3 and run[0].isascii() and run[2].isascii()]
    wide = [char for run in sample for char in run if not char.isascii()]
    common = sum(bool(char.encode("gb2312", "ignore")) for char in wide)
    return common - len(inside_words) >= 0.6 * len(wide)


def _looks_cyrillic(text: str) -> bool:
    """Other text read as Windows-1251 gives symbols, mixed capitals, or lone letters in Latin words."""
    runs = re.findall(r"[a-zA-Z]?[^\x00-\x7f°№«»µ±–—]+[a-zA-Z]?", text[:100_000])
    words = [run for run in runs if re.fullmatch("[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+", run)]
    return any(len(word) > 3 for word in words) and sum(map(len, words)) >= 0.9 * sum(map(len, runs))


def _looks_japanese(text: str) -> bool:
    """Other text read as Shift-JIS gives half-width kana, or lone characters."""
    runs = re.findall(r"[^\x00-\x7f]+", text[:100_000])
    wide = sum(len(run) for run in runs if re.fullmatch(r"[\u3000-\u9fff\uff01-\uff5e℃○×]+", run))
    return any(len(run) > 1 for run in runs) and wide >= 0.8 * sum(map(len, runs))


_TRIALS: dict[str, Callable[[str], bool]] = {
    "utf-8": lambda _: True,
    "windows-1251": _looks_cyrillic,
    "gb18030": _looks_chinese,
    "cp932": _looks_japanese,
}


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    for encoding, looks_right in _TRIALS.items():
        with suppress(UnicodeDecodeError):
            if looks_right(data.decode(encoding)):
                return encoding
    return "windows-1252"


def decode(data: bytes, path: PathLike, encoding: str | None = None) -> tuple[str, str]:
    """The text, with any byte-order mark, and the encoding: the one given, or else the first that fits."""
    used = encoding or _encoding(data)
    try:
        if "\0" not in (text := data.decode(used).rstrip("\0\x1a")):
            return text, used
    except LookupError:
        raise InputError(
            f'{path}: the encoding "{used[:40]}" is not known. Give one such as shift-jis or cp1251.'
        ) from None
    except ValueError:
        pass
    tried = encoding or "UTF-8, UTF-16, Windows-1251 or -1252, GB18030 or Shift-JIS"
    raise InputError(f"{path}: this is not text in {tried}. Save it as UTF-8, or name its {named('encoding')}.")
