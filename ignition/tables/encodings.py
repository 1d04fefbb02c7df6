"""Bytes as text, in whichever encoding they were saved."""

import codecs
import re
from contextlib import suppress

from ignition.disk import PathLike
from ignition.errors import InputError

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


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even = data[:2000:2].count(0)
    odd = data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    for encoding in ("utf-8", "gb18030"):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            if encoding == "utf-8" or _looks_chinese(text):
                return encoding
    return "windows-1252"


def decode(data: bytes, path: PathLike) -> tuple[str, str]:
    """The text, with its byte-order mark if it has one, and the encoding."""
    encoding = _encoding(data)
    with suppress(UnicodeDecodeError):
        if "\0" not in (text := data.decode(encoding).rstrip("\0\x1a")):
            return text, encoding
    raise InputError(f"{path}: this is not text in UTF-8, UTF-16, Windows-1252 or GB18030. Save it as UTF-8.")
