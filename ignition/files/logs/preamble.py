"""The # lines at the top of a bench log: its format, design, settings and unit.

They hold no comma, quote or semicolon, so a spreadsheet keeps each in one cell and saves it unchanged.
"""

import re

from ignition.designs.base import Design
from ignition.designs.catalogue import COUNTS, DESIGNS, make_design, setting_names, settings_of
from ignition.errors import InputError, located
from ignition.tables.reading import Table
from ignition.version import __version__

FORMAT = 1
TITLE = "# ignition shot log"


def _text(value: object) -> str:
    return " ".join(map(_text, value)) if isinstance(value, tuple) else str(value).lower()


def preamble_lines(design: Design, unit: str | None) -> list[str]:
    """The # lines that begin the log of a new test."""
    if unit and not re.fullmatch(r"[^,;\t|\"=\x00-\x1f]{1,30}", unit):
        raise InputError(f"The unit is {unit!r}. Give a short one without commas or quotes, such as mA.")
    settings = {key: _text(value) for key, value in settings_of(design).items()}
    entries = {"format": FORMAT, "design": design.name, **settings} | ({"unit": unit} if unit else {})
    return [TITLE, *(f"# {key} = {value}" for key, value in entries.items())]


def _setting(key: str, text: str) -> object:
    try:
        if key == "log_scale":
            return {"true": True, "false": False}[text.lower()]
        return tuple(map(float, text.split())) if key == "levels" else int(text) if key in COUNTS else float(text)
    except (ValueError, KeyError):
        raise InputError(f'the setting "{key} = {text[:60]}" cannot be read. Put back the line as it was.') from None


def _repaired(text: str) -> str:
    """UTF-8 that a spreadsheet took for Windows-1252."""
    try:
        return text.encode("windows-1252").decode("utf-8")
    except UnicodeError:
        return text


def read_preamble(table: Table) -> tuple[Design | None, str]:
    """The design and the unit; None and nothing for a log that another program wrote."""
    lines = [" ".join(row[0].split()) for row in table.rows[:200] if row]
    if not any(TITLE in line for line in lines):
        return None, ""
    known = {"format", "design", "unit", *(key for name in DESIGNS for key in setting_names(name))}
    pairs = [found for line in lines if (found := re.fullmatch(r"# ?(\w+) ?= ?(.*)", line)) and found[1] in known]
    entries = {found[1]: found[2] for found in pairs}
    with located(table.place):
        if twice := [found[1] for found in pairs if entries[found[1]] != found[2]]:
            raise InputError(f"two # lines give {twice[0]} different values. Remove or reword the one that is a note.")
        if (version := entries.pop("format", "not stated")) != str(FORMAT):
            raise InputError(f"the format is {version}, but Ignition {__version__} reads {FORMAT}. Upgrade Ignition.")
        name = entries.pop("design", "")
        unit = _repaired(entries.pop("unit", ""))
        return make_design(name, {key: _setting(key, text) for key, text in entries.items()}), unit
