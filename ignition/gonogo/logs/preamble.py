"""The # lines at the top of a bench log: its format, what is tested, the requirement, and each stage's design.

Format 1 has one design and a unit. Format 2 adds what is tested, the requirement and later stages, whose keys begin
with "stage 2:". Format 3 adds check values, the pulse, the temperature and more of a requirement.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from difflib import get_close_matches
from typing import Annotated

from ignition.common.errors import InputError, located
from ignition.common.numerics.arrays import whole
from ignition.common.options import Kind, Option, options_of
from ignition.common.tables.grid import filled
from ignition.common.tables.reading import Row, Sheet
from ignition.common.units.characters import plain
from ignition.common.units.conversion import ambiguity
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.catalogue import REQUIREMENT, SETTINGS, make_design
from ignition.gonogo.designs.requirement import Specification
from ignition.gonogo.logs.entries import as_cell, from_cell, one_line
from ignition.gonogo.logs.typed import typed_value
from ignition.version import __version__

FORMAT = 3
TITLE = "# ignition shot log"
MOST_STAGES = 50
CHECK_KEYS = ("heading_check", "end_check")
_WORDS = ("item", "lot", "operator", "note")
_CONDITIONS = ("pulse", "temperature")
_TEXTS = (*_WORDS, "unit", *_CONDITIONS)
_LONGEST_TEXT = 500
_LINE = re.compile(r"# ?(?:stage (?P<stage>\d{1,3}): )?(?P<key>\w+) ?= ?(?P<value>.*)", re.I)
_LIKE_A_LINE = re.compile(  # a key and a value, however they are spelt, spaced or parted
    r"[#'\" ]*(?:stage ?\d+ ?:? ?)?(?P<key>[a-z][a-z_ -]{1,40}?) ?(?:(?P<mark>[=:])|(?=[-+.]?\d)|$) ?(?P<value>.*)"
)
_SETTING = re.compile(r"[-+.]?\d[-+.,e\d ]*(?:[^\W\d]{1,3})?|true|false")
_REQUIREMENT_KEYS = {f"required_{field.name}": field.name for field in fields(Specification)}
_KINDS = {
    **{key: option.kind for key, option in SETTINGS.items()},
    **{key: REQUIREMENT[name].kind for key, name in _REQUIREMENT_KEYS.items()},
    **dict.fromkeys(("planned", "from_shot"), Kind.COUNT),
    "usual_resolution": Kind.SWITCH,
}
_FORMAT_1_SETTINGS = {
    "start", "step", "lower", "upper", "target", "mu_min", "mu_max", "sigma_guess", "search_shots", "levels",
    "per_level", "resolution", "min_level", "max_level", "log_scale",
}  # fmt: skip
_SINCE_FORMAT_3 = {
    "usual_resolution", "required_all_fire_pulse", "required_no_fire_pulse", "required_stray", "required_margin",
    "required_both_families",
}  # fmt: skip
_KEYS = {
    "1": {"format", "design", "unit", *_FORMAT_1_SETTINGS},
    "2": {"format", "design", "unit", *(_KINDS.keys() - _SINCE_FORMAT_3), *_WORDS},
}
_KEYS["3"] = {*_KEYS["2"], *_KINDS, *_CONDITIONS, *CHECK_KEYS}


@dataclass(frozen=True)
class Heading:
    """What is tested and by whom, the unit of the levels, and what the test must show."""

    item: Annotated[str, Option("Item", "What is tested.")] = ""
    lot: Annotated[str, Option("Lot", "The lot.")] = ""
    operator: Annotated[str, Option("Operator", "Who fires the shots.")] = ""
    note: Annotated[str, Option("Note", "A note to keep in the log.")] = ""
    unit: Annotated[str, Option("Unit", "The unit of the levels, such as mA; by default the requirement's.")] = ""
    need: Specification | None = None
    pulse: Annotated[str, Option("Pulse", 'How long each level is applied, such as "2 ms".', Kind.TIME)] = ""
    temperature: Annotated[
        str, Option("Temperature", 'The temperature of the items, such as "-40 °C".', Kind.TEMPERATURE)
    ] = ""

    def __post_init__(self) -> None:
        for name in _CONDITIONS:
            typed_value(name, options_of(self)[name], getattr(self, name) or None, unit=None)


@dataclass(frozen=True)
class StatedStage:
    """A design, the count of valid shots that is `planned` for it, and the number of the shot at which it begins.

    With `usual_resolution`, the design's resolution was chosen for it, and need not be the rig's.
    """

    design: Design
    planned: int | None = None
    from_shot: int = 1
    usual_resolution: bool = False

    def __post_init__(self) -> None:
        if self.planned is not None:
            self.design.check_shots(whole("planned", self.planned, 1, 1_000_000))


@dataclass(frozen=True)
class Preamble:
    """All that the # lines say. The `checks` are the values of the `CHECK_KEYS`."""

    format: int
    heading: Heading
    stages: tuple[StatedStage, ...]
    checks: tuple[str, ...] = ("", "")


def checked_text(name: str, text: str) -> str:
    """A user's text on one line, refused if it is past the limit."""
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"The {name} is past the limit of {_LONGEST_TEXT} characters. Shorten it.")
    return one_line(text)


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return " ".join(map(_text, value))
    return value if isinstance(value, str) else str(value).lower()


def stage_lines(number: int, stage: StatedStage) -> list[str]:
    """The # lines of the stage with this number."""
    entries = {"design": stage.design.name} | {key: _text(value) for key, value in stage.design.settings.items()}
    entries |= {"planned": str(stage.planned)} if stage.planned else {}
    entries |= {"from_shot": str(stage.from_shot)} if number > 1 else {}
    entries |= {"usual_resolution": "true"} if stage.usual_resolution else {}
    prefix = f"stage {number}: " if number > 1 else ""
    return [f"# {prefix}{key} = {value}" for key, value in entries.items()]


def preamble_lines(heading: Heading, stage: StatedStage) -> list[str]:
    """The # lines that begin the log of a new test."""
    if heading.unit and not re.fullmatch(r"[^,;\t|\"=\x00-\x1f]{1,30}", heading.unit):
        raise InputError(f"The unit is {heading.unit!r}. Give a short one without commas or quotes, such as mA.")
    if doubt := ambiguity(heading.unit):
        raise InputError(f"In the unit, {doubt}")
    entries = {"format": str(FORMAT)} | {key: checked_text(key, getattr(heading, key)) for key in _TEXTS}
    if heading.need:
        values = {key: getattr(heading.need, name) for key, name in _REQUIREMENT_KEYS.items()}
        entries |= {key: _text(value) for key, value in values.items() if value is not None and value is not False}
    lines = [as_cell(f"# {key} = {value}") for key, value in entries.items() if value]
    return [TITLE, *lines, *stage_lines(1, stage)]


def place_of(row: Row) -> tuple[int, str] | None:
    """The stage and the key that a # line sets."""
    found = _LINE.fullmatch(_line(filled(row)[:1]))
    return (int(found["stage"] or 1), found["key"].lower()) if found else None


def upgraded(line: str) -> str:
    """A # line of format 1 as format 2 has it. A user's own comment that would now be read as a key is marked."""
    if re.fullmatch(r"# ?format ?= ?1\s*", line, re.I):
        return "# format = 2"
    found = _LINE.fullmatch(" ".join(line.split()))
    is_new_key = found and (found["stage"] or found["key"].lower() in _KEYS["2"] - _KEYS["1"] - set(_WORDS))
    return f"# comment: {line.lstrip('# ')}" if is_new_key else line


def _value(key: str, text: str) -> object:
    kind = _KINDS[key]
    try:
        if kind == Kind.SWITCH:
            return {"true": True, "false": False}[text.lower()]
        if kind == Kind.LEVELS:
            return tuple(map(float, text.split()))
        if kind in (Kind.TEXT, Kind.TIME, Kind.DECIBELS):
            return typed_value(key, Option(key, kind=kind), _repaired(text), unit=None)
        return int(text) if kind == Kind.COUNT else float(text)
    except (ValueError, KeyError):
        raise InputError(f'the setting "{key} = {text[:60]}" cannot be read. Put back the line as it was.') from None


def _repaired(text: str) -> str:
    """UTF-8 that a spreadsheet took for Windows-1252."""
    try:
        return text.encode("windows-1252").decode("utf-8")
    except UnicodeError:
        return text


def _stage(entries: Mapping[str, str]) -> StatedStage:
    settings = {key: _value(key, text) for key, text in entries.items() if key in SETTINGS}
    counts = {key: _value(key, entries[key]) for key in ("planned", "from_shot", "usual_resolution") if key in entries}
    return StatedStage(make_design(entries.get("design", ""), settings), **counts)  # type: ignore[arg-type]


def _heading(entries: Mapping[str, str]) -> Heading:
    need = {name: _value(key, entries[key]) for key, name in _REQUIREMENT_KEYS.items() if key in entries}
    words = {key: from_cell(_repaired(entries.get(key, ""))) for key in _TEXTS}
    return Heading(**words, need=Specification(**need) if need else None)  # type: ignore[arg-type]


def _line(cells: Row) -> str:
    return " ".join(" ".join(cells).split())


def _key_meant(row: Row, version: str) -> str | None:
    """The key that a line seems meant to set, though it is not written as one."""
    if not (found := _LIKE_A_LINE.fullmatch(plain(_line(row)[:_LONGEST_TEXT]).lower())):
        return None
    key = re.sub("[ -]+", "_", found["key"])
    is_setting = bool(_SETTING.fullmatch(found["value"]))
    known = _REQUIREMENT_KEYS.keys() & _KEYS[max(version, "2")]
    if needs := get_close_matches(key, known, n=1, cutoff=0.8):
        return needs[0]
    if found["key"].startswith("required_") or (key.startswith("req") and found["mark"] and is_setting):
        return get_close_matches(key, known, n=1, cutoff=0)[0]
    if not row[0].lstrip().startswith("#") or not (found["mark"] == "=" or key in _KEYS[version]):
        return None
    if key in ("unit", "units") and found["value"].isalpha():
        return "unit"
    nearest = get_close_matches(key, _KEYS[version] - set(_WORDS), n=1, cutoff=0.8)
    return nearest[0] if nearest and is_setting else None


def _entry(row: Row, version: str) -> tuple[int, str, str] | None:
    """The stage, the key and the value in a row. None for a comment or a shot."""
    found = _LINE.fullmatch(_line(row[:1]))
    if not found or found["key"].lower() not in _KEYS[version] or (found["stage"] and version == "1"):
        if (meant := _key_meant(row, version)) and not (found and found["stage"] and version == "1"):
            remedy = f'Write it as "# {meant} = …"' + ("" if meant in _KEYS[version] else ' under "# format = 2"')
            raise InputError(f'"{_line(row)[:80]}" cannot be read. {remedy}, or begin it with "# comment:".')
        return None
    stage, key, rest = int(found["stage"] or 1), found["key"].lower(), filled(row[1:])
    if stage != 1 and key in ("unit", *_REQUIREMENT_KEYS):
        raise InputError(f'{key} is of the whole test, and not of a stage. Take "stage {stage}:" out of its line.')
    if rest and key not in _WORDS:
        raise InputError(
            f'"{_line(row[:1])[:80]}" goes on with "{rest[0][:30]}" in another cell. Write the value in one piece, '
            "with a decimal point and no comma."
        )
    return stage, key, _line([found["value"], *rest])  # a spreadsheet may have split the text


def _version(rows: list[Row]) -> str:
    lines = filter(None, (_LINE.fullmatch(_line(row[:1])) for row in rows))
    version = next((found["value"] for found in lines if found["key"].lower() == "format"), "not stated")
    if version not in _KEYS:
        raise InputError(f"the format is {version}, but Ignition {__version__} reads 1 to {FORMAT}. Upgrade Ignition.")
    return version


def read_preamble(table: Sheet) -> Preamble | None:
    """What a log's # lines say, or None for a log that another program wrote."""
    top = [_line(row[:10]).lower() for row in table.rows[:2000] if row][:200]
    if not any(TITLE in line for line in top):
        if any(re.match(rf"# ?({'|'.join(_REQUIREMENT_KEYS)}) ?=", line) for line in top):
            raise InputError(f'{table.place}: its # lines state a requirement, but "{TITLE}" is gone. Put it back.')
        return None
    rows = [cells for row in table.rows if (cells := filled(row))]
    stages: dict[int, dict[str, str]] = {1: {}}
    with located(table.place):
        version = _version(rows)
        for stage, key, value in filter(None, (_entry(row, version) for row in rows)):
            entries = stages.setdefault(stage, {})
            if key in _WORDS:  # a user may have added a line
                entries[key] = _line([entries.get(key, ""), value])
            elif entries.setdefault(key, value) != value:
                raise InputError(f"two # lines give {key} different values. Remove or reword the one that is a note.")
        return Preamble(
            format=int(version),
            heading=_heading(stages[1]),
            stages=tuple(_stage(stages[number]) for number in sorted(stages)),
            checks=tuple(stages[1].get(key, "").lower() for key in CHECK_KEYS),
        )
