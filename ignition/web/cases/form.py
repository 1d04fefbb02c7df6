"""The fields of a case's form: their groups, and what each shows."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ignition.cases.case import Case
from ignition.common.errors import IgnitionError
from ignition.measurement.materials.record import bundled_paths
from ignition.physics.distributions.standard import STRESS_DISTRIBUTIONS
from ignition.physics.shapes import SHAPES
from ignition.report.numbers import quantity
from ignition.web.cases.edits import SIZE_KEYS, size_keys_of
from ignition.web.cases.labels import LAYER, LAYER_HINTS, SHAPE_WORDS, hint_of, label_of
from ignition.web.folder import CASE
from ignition.web.kinds import ADIABATIC, HISTORY, LARGE, RECORD
from ignition.web.listing import names_of

_ON_CURRENTS = "sd is the standard deviation. Either the firing or the stray current may be left empty."
_SWITCHES = ("body.stirred", "body.exact_arrhenius")
_CONSTANTS = ("density", "specific_heat", "conductivity", "reaction_heat", "activation_energy", "frequency_factor")


def _suggestions(key: str) -> list[str]:
    if key.endswith("material.base"):
        return [*names_of(RECORD), *(path.stem for path in bundled_paths())]
    return names_of(HISTORY, ADIABATIC, LARGE) if key == "transient.history" else []


@dataclass(frozen=True)
class Field:
    """One value. `used` is what the case took if that is not the `text`; `filed` is set only if it is changed."""

    key: str
    label: str
    hint: str
    text: str
    used: str
    filed: str | None
    choices: Mapping[str, str]
    suggestions: list[str]
    is_switch: bool
    is_at_fault: bool
    shapes: list[str]  # that show it; if none, all do


@dataclass(frozen=True)
class Group:
    """Fields under a title. Any but a main one can be folded away."""

    title: str
    fields: list[Field]
    is_main: bool
    is_open: bool
    note: str


@dataclass
class CaseForm:
    """The form for these `texts`, beside those that are `filed`, and the `case` or the `problem` that they gave."""

    texts: Mapping[str, str]
    filed: Mapping[str, str]
    case: Case | None = None
    problem: IgnitionError | None = None
    _placed: set[str] = field(default_factory=lambda: {"kind"})

    def _used(self, key: str) -> str:
        one = self.case.inputs.get(key) if self.case else None
        if one is None or one.value is None:
            return ""
        is_as_typed = key in self.texts and (key == "body.aspect" or one.measure.read(self.texts[key])[0] == one.value)
        return "" if is_as_typed else quantity(one.value, one.unit, 6)

    def _choices(self, key: str) -> dict[str, str]:
        if key == "body.shape":
            return SHAPE_WORDS
        return {name: name for name in STRESS_DISTRIBUTIONS} if key.endswith(".distribution") else {}

    def _shapes(self, key: str) -> list[str]:
        is_misplaced = key in self.texts and key not in size_keys_of(self.texts.get("body.shape"))
        return [] if is_misplaced else [shape for shape in SHAPES if key in size_keys_of(shape)]

    def _is_at_fault(self, key: str) -> bool:
        return "." in key and bool(re.search(rf"(?<![\w.]){re.escape(key)}(?!\.?\w)", str(self.problem or "")))

    def _field(self, key: str) -> Field:
        text, filed = self.texts.get(key, ""), self.filed.get(key, "")
        return Field(
            key=key,
            label=label_of(key),
            hint=hint_of(key),
            text=text,
            used=self._used(key),
            filed=None if text == filed else filed,
            choices=self._choices(key),
            suggestions=_suggestions(key),
            is_switch=key in _SWITCHES and text in ("", "true", "false"),
            is_at_fault=self._is_at_fault(key),
            shapes=self._shapes(key),
        )

    def _group(self, title: str, keys: Iterable[str], folded: bool | None = None, note: str = "") -> Group:
        """Take the keys that have no field yet. A main group is neither folded nor unfolded."""
        is_main = folded is None
        fresh = [key for key in dict.fromkeys(keys) if key not in self._placed]
        self._placed.update(fresh)
        fields = [self._field(key) for key in fresh]
        needs_a_look = any(one.filed is not None or one.is_at_fault for one in fields)
        return Group(title, fields, is_main, needs_a_look or not folded, note)

    def _under(self, table: str, *usual: str) -> list[str]:
        """A table's usual keys, and any other that has a value."""
        inherited = [key for key, one in self.case.inputs.items() if one.value is not None] if self.case else []
        others = [key for key in (*self.texts, *self.filed, *inherited) if key.startswith(table)]
        return [*(table + name for name in usual), *others]

    def _body(self) -> list[Group]:
        unusual = {"body.size", "body.diameter" if "body.radius" in self.texts else "body.radius"}
        sizes = [key for key in SIZE_KEYS if key in self.texts or key not in unusual]
        layers = max((int(found[1]) for key in self.texts if (found := LAYER.match(key))), default=0)
        of_layers = [f"body.layers[{number}].{name}" for number in range(1, layers + 2) for name in LAYER_HINTS]
        scale = ["body.scale"] if "body.scale" in self.texts else []
        return [
            self._group("Body", ["body.shape", *sizes, *scale]),
            self._group(
                "Packaging",
                [*of_layers, "body.heat_transfer", "body.stirred"],
                note="Layers go from the inside out. Empty both fields of a layer to take it off.",
            ),
        ]

    def _material(self) -> list[Group]:
        keys = self._under("material.", *_CONSTANTS)
        is_own = any(f"material.{name}" in self.texts for name in _CONSTANTS)
        has_record = "material.base" in self.texts
        is_new_on_a_record = self.case is None and self.texts.get("material.base", "").endswith(CASE)
        is_open = has_record and (is_own or is_new_on_a_record)
        note = "What is filled in here stands over the record. A record from curves lacks the first three."
        own = (
            "This case states its own constants, below. A name here replaces them all."
            if is_own and not has_record
            else ""
        )
        return [
            self._group("Material", ["material.base"], note=own),
            self._group("Material's constants", keys, not is_open, note if has_record else ""),
        ]

    def _optional(self, title: str, keys: list[str]) -> Group:
        return self._group(title, keys, folded=not any(key in self.texts for key in keys))

    def _thermal(self) -> list[Group]:
        ambient = [*self._under("ambient.", "mean", "sd", "distribution"), "critical_temperature.sd"]
        transient = self._under("transient.", "initial", "duration", "ambient", "history", "absorptivity")
        return [
            *self._body(),
            *self._material(),
            self._optional("Ambient, for a probability", ambient),
            self._optional("Exposure, for a time to runaway", transient),
        ]

    def _bridgewire(self) -> list[Group]:
        tables = ("critical_current.", "firing_current.", "stray_current.")
        currents = [key for table in tables for key in self._under(table, "mean", "sd")]
        wire = ["wire.material.base", "wire.mass", "wire.resistance.mean", "wire.resistance.sd"]
        return [
            self._group("Currents", currents, note=_ON_CURRENTS),
            self._group("Wire", wire),
            *self._material(),
        ]

    @property
    def is_thermal(self) -> bool:
        """Whether the case has a body."""
        return self.texts.get("kind", "").lower() != "bridgewire"

    def groups(self) -> list[Group]:
        """Return the groups, in which each value of the case has one field. The last holds the rest."""
        self._placed = {"kind"}
        groups = self._thermal() if self.is_thermal else self._bridgewire()
        groups.append(self._group("Tests", self._under("tests["), folded=True))
        switches = ["body.exact_arrhenius"] if self.is_thermal else []
        rest = ["name", *switches, *self.texts, *self._under("wire.")]
        groups.append(self._group("Title and other values", rest, folded=True))
        return [group for group in groups if group.fields]
