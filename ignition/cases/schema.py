"""The keys of a case. Every quantity is held in SI."""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from ignition.cases.histories.options import HistoryOptions
from ignition.common.documents import Section, Word, section_of
from ignition.common.errors import InputError, check_choice, located
from ignition.common.options import Kind
from ignition.common.units.characters import plain
from ignition.common.units.measures import (
    CONDUCTIVITY,
    CURRENT,
    CURRENT_SPREAD,
    HEAT_TRANSFER,
    LENGTH,
    RATIO,
    TEMPERATURE,
    TEMPERATURE_SPREAD,
    TIME,
    Measure,
)
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.catalogue import SETTINGS, make_design
from ignition.gonogo.logs.options import LogOptions
from ignition.measurement.materials.record import MaterialTable
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.propagated import COMBINED, PROPAGATED
from ignition.physics.distributions.standard import STRESS_DISTRIBUTIONS, from_moments
from ignition.physics.distributions.thresholds import PROPER_MODELS
from ignition.physics.shapes import SHAPES, SIZE_SHARES, size_names
from ignition.physics.thermal import Body

Length = Annotated[float | None, LENGTH]
NamedMaterial = Annotated[MaterialTable, BeforeValidator(lambda it: {"base": it} if isinstance(it, str) else it)]


def _one_of(name: str, known: Any) -> AfterValidator:
    return AfterValidator(
        lambda word: check_choice(name, plain(word).lower().replace("_", "-").replace(" ", "-"), known)
    )


class Layer(Section):
    thickness: Annotated[float, replace(LENGTH, example="10 mm", usual=(1e-6, 1))]
    conductivity: Annotated[float, CONDUCTIVITY]


class BodyTable(Section):
    shape: Annotated[str, _one_of("shape", SHAPES)]
    size: Length = None
    radius: Length = None
    diameter: Length = None
    thickness: Length = None
    side: Length = None
    length: Length = None
    width: Length = None
    height: Length = None
    scale: Annotated[float | None, RATIO] = None
    heat_transfer: Annotated[float | None, HEAT_TRANSFER] = None
    layers: Annotated[list[Layer], Field(max_length=100)] = []  # noqa: RUF012 - Pydantic copies it
    stirred: bool = False
    exact_arrhenius: bool = False

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.body()
        return self

    def body(self) -> Body:
        """The body that these keys describe, refused if they do not suit its shape."""
        given = {key: value for key in (*SIZE_SHARES, "length", "width", "height") if (value := getattr(self, key))}
        names = size_names(self.shape)
        others = {"box": ("length", "width", "height"), "finite-cylinder": ("height",)}.get(self.shape, ())
        main = [] if self.shape == "box" else [key for key in names if key in given][:1] or [names[0]]
        if given.keys() != {*main, *others}:
            wanted = ", ".join(others) if self.shape == "box" else " and ".join([f"one of {', '.join(names)}", *others])
            raise InputError(f"a {self.shape} takes {wanted}; here it has {', '.join(given) or 'none'}.")
        halves = [given[key] * SIZE_SHARES[key] for key in main] + sorted(given[key] / 2 for key in others)
        aspect = tuple(half / halves[0] for half in halves[1:])
        size = halves[0] * (self.scale or 1)
        layers = tuple((layer.thickness, layer.conductivity) for layer in self.layers)
        return Body(self.shape, size, aspect, self.heat_transfer, self.stirred, self.exact_arrhenius, layers)


class Stress(Section):
    mean: float
    sd: float
    distribution: Annotated[str, _one_of("distribution", STRESS_DISTRIBUTIONS)] = "normal"

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.stress()
        return self

    def stress(self) -> Distribution | float:
        return from_moments(self.distribution, self.mean, self.sd)


class Ambient(Stress):
    mean: Annotated[float, TEMPERATURE]
    sd: Annotated[float, replace(TEMPERATURE_SPREAD, sign="not negative")]


class AppliedCurrent(Stress):
    mean: Annotated[float, replace(CURRENT, sign="any")]
    sd: Annotated[float, replace(CURRENT_SPREAD, sign="not negative")]


class TemperatureThreshold(Section):
    sd: Annotated[float, TEMPERATURE_SPREAD]


class CurrentThreshold(Section):
    mean: Annotated[float, CURRENT]
    sd: Annotated[float, CURRENT_SPREAD]


class Resistance(Section):
    mean: Annotated[float, Measure("resistance", "ohm", "4 ohm", usual=(1e-3, 1e6))]
    sd: Annotated[float, Measure("resistance", "ohm", "0.2 ohm", "not negative", difference=True)]


class Wire(Section):
    material: NamedMaterial
    mass: Annotated[float, Measure("mass", "kg", "3e-9 kg", usual=(1e-14, 1e-3))]
    resistance: Resistance


class TransientTable(section_of(HistoryOptions)):  # type: ignore[misc]
    initial: Annotated[float, TEMPERATURE]
    duration: Annotated[float | None, TIME] = None
    ambient: Annotated[float | None, TEMPERATURE] = None
    history: str | None = None
    consumption: bool | None = None

    @model_validator(mode="after")
    def _one_ambient(self) -> Self:
        if self.history is None and self.duration is None:
            raise InputError('duration is missing. Add how long to follow the body, such as duration = "30 d".')
        if self.history is not None and self.ambient is not None:
            raise InputError("both ambient and history are given. Keep one of them.")
        return self


class DesignTable(Section):
    """A design's name; its settings are the other keys."""

    model_config = ConfigDict(extra="allow")
    design: str

    def built(self, level: Measure) -> Design:
        """The design in SI."""
        given = self.model_extra or {}
        settings = {}
        for key, value in given.items():
            with located(key):
                settings[key] = _setting(key, value, level, bool(given.get("log_scale")))
        return make_design(self.design.lower(), settings)


def _setting(key: str, value: object, level: Measure, log_scale: bool) -> object:
    signed = replace(level, sign="any")
    if key == "falling":
        raise InputError("a case's physics rises with the level. Use `ignition fit`, with a falling response, instead.")
    match kind := SETTINGS[key].kind if key in SETTINGS else Kind.TEXT:
        case Kind.LEVEL:
            return signed.read(value)[0]
        case Kind.LEVELS:
            return tuple(signed.read(one)[0] for one in (value if isinstance(value, list) else [value]))
        case Kind.NUMBER | Kind.SPREAD if log_scale or kind == Kind.NUMBER:
            return RATIO.read(value)[0]
        case Kind.STEP | Kind.SPREAD:
            return replace(level, difference=True).read(value)[0]
        case Kind.COUNT | Kind.SWITCH if not isinstance(value, int):
            raise InputError(f"{value!r} cannot be used. Give a whole number, or true or false, unquoted.")
    return value


class SimulateTable(DesignTable):
    shots: int | None = None
    seed: int = 0
    model: Annotated[str, _one_of("model", (*PROPER_MODELS, PROPAGATED, COMBINED))] | None = None


class TestTable(section_of(LogOptions)):  # type: ignore[misc]
    name: Word = None
    simulate: SimulateTable | None = None
    file: str | None = None
    unit: str | None = None
    design: DesignTable | None = None
    planned: int | None = None

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if (self.file is None) == (self.simulate is None):
            raise InputError('a test takes either file = "…" or simulate = { … }. Give one of the two.')
        if self.simulate and (extra := sorted(self.model_fields_set - {"name", "simulate"})):
            raise InputError(f"{extra[0]} belongs to a test read from a file. Remove it from this simulated one.")
        return self


class CaseTable(Section):
    kind: str
    name: Word = None
    material: NamedMaterial
    confidence: Annotated[float, Field(gt=0.5, lt=1)] = 0.95
    pool: bool = False
    tests: list[TestTable] = []  # noqa: RUF012 - Pydantic copies it


class ThermalTable(CaseTable):
    body: BodyTable
    critical_temperature: TemperatureThreshold | None = None
    ambient: Ambient | None = None
    transient: TransientTable | None = None

    @property
    def consumption(self) -> bool | None:
        """Whether the reactant is consumed in time, or None if that is left to the material."""
        return self.transient.consumption if self.transient else None


class BridgewireTable(CaseTable):
    wire: Wire
    critical_current: CurrentThreshold
    firing_current: AppliedCurrent | None = None
    stray_current: AppliedCurrent | None = None

    @model_validator(mode="after")
    def _some_current(self) -> Self:
        if not self.firing_current and not self.stray_current:
            raise InputError("neither firing_current nor stray_current is given. Add one, or both.")
        return self


KINDS: dict[str, type[ThermalTable | BridgewireTable]] = {"thermal": ThermalTable, "bridgewire": BridgewireTable}
