"""Text made safe for any terminal: no control codes, and plain spellings where the encoding lacks a character."""

import codecs
import os
import re
import shlex
import unicodedata
from collections.abc import Mapping, Sequence

from ignition.common.messages import is_command

_WINDOWS = os.name == "nt"
_PLAIN = r"[\w./\\:=+-]"  # means nothing to cmd.exe or to PowerShell
_SPELLINGS = {
    "−": "-", "–": "-", "≤": "<=", "≥": ">=", "±": "+/-", "×": "x", "°": "deg", "…": "...", "•": "*", "²": "^2",
    "³": "^3", "ⁿ": "^n", "ᵐ": "^m", "₀": "0", "₁": "1", "₂": "2", "½": "1/2", "∞": "inf", "·": "*", "Δ": "d",
    "Ω": "ohm", "µ": "u", "\u0302": "",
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


def _in_quotes(text: str) -> str:
    """Text in double quotes, as a Windows program reads them: a quote is doubled, and so are backslashes before one."""
    text = re.sub(r'(\\+)(?="|\Z)', r"\1\1", text)
    return '"' + text.replace('"', '""') + '"'


def _windows_word(word: str) -> str:
    """A word for both cmd.exe and PowerShell.

    No spelling suits both for a backtick, for $$, or for $name or %name% in a word that starts with a sign or a space.
    Those are right for cmd.exe.
    """
    if re.fullmatch(f"{_PLAIN}+", word):
        return word
    if not re.search(r"\$\S|%.+%", word):
        return _in_quotes(word)
    # Quotes do not stop $name or %name%, but a quote between the sign and the name does.
    # PowerShell joins the pieces only if the first is bare.
    rest = re.sub(rf"^{_PLAIN}*(?<!\\)", "", word)
    return word.removesuffix(rest) + re.sub("[^$%]+", lambda piece: _in_quotes(piece[0]), rest)


def shell_line(words: Sequence[str]) -> str:
    """Words as a command to paste into this system's shell."""
    return " ".join(map(_windows_word, words)) if _WINDOWS else shlex.join(words)


def flag_of(option: str) -> str:
    """The flag that stands for an option."""
    return "--" + option.rstrip("_").replace("_", "-")


def as_flag(option: str, value: str | None) -> str:
    """An option as a command's user gives it. A dotted one is a key of a case."""
    if is_command(option):
        return f"`{option}`"
    if "." in option:
        return option if value is None else f'{option} = "{value}"'
    return flag_of(option) if value is None else shell_line([flag_of(option), value])


def _word(value: object) -> str:
    if isinstance(value, tuple):
        return (", " if len(value) == 2 else ",").join(map(_word, value))  # 1,2 could be one number
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def command(*words: str, settings: Mapping[str, object]) -> str:
    """A command to paste, with a flag for each setting that has a value. A list repeats its flag."""
    line = ["ignition", *words]
    for key, setting in settings.items():
        for value in setting if isinstance(setting, list) else [setting]:
            if value is not None and value is not False:
                line += [flag_of(key)] if value is True else [flag_of(key), _word(value)]
    return shell_line(line)
