"""Text made safe for any terminal: no control codes, and plain spellings where the encoding lacks a character."""

import codecs
import os
import re
import shlex
import subprocess
import unicodedata
from collections.abc import Sequence

_SPELLINGS = {
    "−": "-", "–": "-", "≤": "<=", "≥": ">=", "±": "+/-", "×": "x", "°": "deg", "…": "...", "•": "*", "²": "^2",
    "³": "^3", "₁": "1", "₀": "0", "½": "1/2", "∞": "inf", "Δ": "d", "Ω": "ohm", "µ": "u", "\u0302": "",
}  # fmt: skip


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    char = error.object[error.start]
    name = unicodedata.name(char, "")
    greek = name.split()[-1].lower() if name.startswith("GREEK SMALL") else None
    return _SPELLINGS.get(char, greek or ascii(char)[1:-1]), error.start + 1


SPELL_OUT = "ignition-spell-out"
codecs.register_error(SPELL_OUT, _spell)


def printable(text: str, encoding: str = "utf-8") -> str:
    """Text without control codes, and spelt out where the encoding lacks a character."""
    text = re.sub("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", " ", text)
    return text.encode(encoding, SPELL_OUT).decode(encoding)


def shell_line(words: Sequence[str]) -> str:
    """Words as a command to paste into this system's shell."""
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
