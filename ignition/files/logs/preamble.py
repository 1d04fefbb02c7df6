"""The # lines at the top of a bench log: its format, what is tested, the requirement, and each stage's design.

Format 1 has one design and a unit. Format 2 adds the rest. The keys of a later stage begin with "stage 2:".
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields

from ignition.designs.base import Design
from ignition.designs.catalogue import COUNTS, DESIGNS, LISTS, SWITCHES, make_design, setting_names, settings_of
from ignition.designs.requirement import Need
from ignition.errors import InputError, located
from ignition.files.logs.entries import one_line
from ignition.numerics.arrays import whole
from ignition.tables.reading import Table
from ignition.version import __version__

FORMAT = 2
TITLE = "# ignition shot log"
MOST_STAGES = 50
_WORDS = ("item", "lot", "operator", "note")
_LONGEST_TEXT = 500
_LINE = re.compile(r"# ?(?:stage (?P<stage>\d{1,3}): )?(?P<key>\w+) ?= ?(?P<value>.*)")
_NEED_KEYS = {f"required_{field.name}": field.name for field in fields(Need)}
_SETTINGS = {key for name in DESIGNS for key in setting_names(name)}
_FORMAT_2_SETTINGS = {"rig_levels", "falling", "all_fire", "no_fire", "reliability"}
_KEYS = {
    "1": {"format", "design", "unit", *(_SETTINGS - _FORMAT_2_SETTINGS)},
    "2": {"format", "design", "unit", "planned", "from_shot", *_SETTINGS, *_WORDS, *_NEED_KEYS},
}


@dataclass(frozen=True)
class Heading:
    """What is tested and by whom, the unit of the levels, and what the test must show."""

    item: str = ""
    lot: str = ""
    operator: str = ""
    note: str = ""
    unit: str = ""
    need: Need | None = None


@dataclass(frozen=True)
class StatedStage:
    """A design, the count of valid shots that is `planned` for it, and the number of the shot at which it begins."""

    design: Design
    planned: int | None = None
    from_shot: int = 1

    def __post_init__(self) -> None:
        if self.planned is not None:
            self.design.check_shots(whole("planned", self.planned, 1, 1_000_000))


@dataclass(frozen=True)
class Preamble:
    """All that the # lines say."""

    format: int
    heading: Heading
    stages: tuple[StatedStage, ...]


def checked_text(name: str, text: str) -> str:
    """A user's text on one line, refused if it is past the limit."""
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"The {name} is past the limit of {_LONGEST_TEXT} characters. Shorten it.")
    return one_line(text)


def _text(value: object) -> str:
    return " ".join(map(_text, value)) if isinstance(value, tuple) else str(value).lower()


def stage_lines(number: int, stage: StatedStage) -> list[str]:
    """The # lines of the stage with this number."""
    entries = {"design": stage.design.name} | {key: _text(value) for key, value in settings_of(stage.design).items()}
    entries |= {"planned": str(stage.planned)} if stage.planned else {}
    entries |= {"from_shot": str(stage.from_shot)} if number > 1 else {}
    prefix = f"stage {number}: " if number > 1 else ""
    return [f"# {prefix}{key} = {value}" for key, value in entries.items()]


def preamble_lines(heading: Heading, stage: StatedStage) -> list[str]:
    """The # lines that begin the log of a new test."""
    if heading.unit and not re.fullmatch(r"[^,;\t|\"=\x00-\x1f]{1,30}", heading.unit):
        raise InputError(f"The unit is {heading.unit!r}. Give a short one without commas or quotes, such as mA.")
    entries = {"format": str(FORMAT)} | {key: checked_text(key, getattr(heading, key)) for key in (*_WORDS, "unit")}
    if heading.need:
        values = {key: getattr(heading.need, name) for key, name in _NEED_KEYS.items()}
        entries |= {key: _text(value) for key, value in values.items() if value is not None}
    return [TITLE, *(f"# {key} = {value}" for key, value in entries.items() if value), *stage_lines(1, stage)]


def upgraded(line: str) -> str:
    """A # line of format 1 as format 2 has it. A user's own comment that would now be read as a key is marked."""
    if re.fullmatch(r"# ?format ?= ?1\s*", line):
        return f"# format = {FORMAT}"
    found = _LINE.fullmatch(" ".join(line.split()))
    is_new_key = found and (found["stage"] or found["key"] in _KEYS["2"] - _KEYS["1"] - set(_WORDS))
    return f"# comment: {line.lstrip('# ')}" if is_new_key else line


def _value(key: str, text: str) -> object:
    try:
        if key in SWITCHES:
            return {"true": True, "false": False}[text.lower()]
        if key in LISTS:
            return tuple(map(float, text.split()))
        return int(text) if key in (*COUNTS, "planned", "from_shot") else float(text)
    except (ValueError, KeyError):
        raise InputError(f'the setting "{key} = {text[:60]}" cannot be read. Put back the line as it was.') from None


def _repaired(text: str) -> str:
    """UTF-8 that a spreadsheet took for Windows-1252."""
    try:
        return text.encode("windows-1252").decode("utf-8")
    except UnicodeError:
        return text


def _stage(entries: Mapping[str, str]) -> StatedStage:
    settings = {key: _value(key, text) for key, text in entries.items() if key in _SETTINGS}
    counts = {key: _value(key, entries[key]) for key in ("planned", "from_shot") if key in entries}
    return StatedStage(make_design(entries.get("design", ""), settings), **counts)  # type: ignore[arg-type]


def _heading(entries: Mapping[str, str]) -> Heading:
    need = {name: _value(key, entries[key]) for key, name in _NEED_KEYS.items() if key in entries}
    words = {key: _repaired(entries.get(key, "")) for key in (*_WORDS, "unit")}
    return Heading(**words, need=Need(**need) if need else None)  # type: ignore[arg-type]


def read_preamble(table: Table) -> Preamble | None:
    """What a log's # lines say, or None for a log that another program wrote."""
    top = [row for row in table.rows[:2000] if row]
    if not any(TITLE in " ".join(row[0].split()) for row in top[:200]):
        return None
    matches = ((_LINE.fullmatch(" ".join(row[0].split())), row[1:]) for row in top)
    lines = [(found, rest) for found, rest in matches if found]
    version = next((found["value"] for found, _ in lines if found["key"] == "format"), "not stated")
    stages: dict[int, dict[str, str]] = {1: {}}
    with located(table.place):
        if version not in _KEYS:
            raise InputError(f"the format is {version}, but Ignition {__version__} reads 1 and 2. Upgrade Ignition.")
        for found, rest in lines:
            key, value = found["key"], found["value"]
            if key not in _KEYS[version] or (found["stage"] and version == "1"):
                continue
            entries = stages.setdefault(int(found["stage"] or 1), {})
            if key in _WORDS:  # a spreadsheet may have split the text, and a user may have added a line
                entries[key] = " ".join([entries.get(key, ""), value, *rest]).strip()
            elif entries.setdefault(key, value) != value:
                raise InputError(f"two # lines give {key} different values. Remove or reword the one that is a note.")
        return Preamble(int(version), _heading(stages[1]), tuple(_stage(stages[number]) for number in sorted(stages)))
