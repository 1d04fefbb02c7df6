"""Look-alike characters, read as what they look like."""

import re
import unicodedata

LONGEST = 200  # characters in a quantity or a cell that is read

_POWER = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_SIGNS = str.maketrans({"−": "-", "–": "-", "‑": "-", "º": "°", "˚": "°", "\u200b": "", "\ufeff": "", "\u2060": ""})


def plain(text: str) -> str:
    """Full-width and look-alike characters as their plain forms. A superscript becomes a power, never a digit."""
    if text.isascii():
        return text.strip()
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(_POWER), text.translate(_SIGNS))
    return unicodedata.normalize("NFKC", text).strip()
