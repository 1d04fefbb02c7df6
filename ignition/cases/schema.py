"""The keys of a case. Every quantity is held in SI. The text under each key is its entry in docs/case-keys.md."""

from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, PlainValidator, PrivateAttr, model_validator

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
    VOLUME,
    Measure,
)
from ignition.gonogo.designs.base import Design
from ignition.gonogo.designs.catalogue import SETTINGS, make_design
from ignition.gonogo.logs.options import LogOptions
from ignition.measurement.materials.record import MaterialTable
from ignition.measurement.volumes import check_has_volume, size_of
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.propagated import COMBINED, PROPAGATED
from ignition.physics.distributions.standard import STRESS_DISTRIBUTIONS, from_moments
from ignition.physics.distributions.thresholds import PROPER_MODELS
from ignition.physics.shapes import ASPECTS, SHAPES, SIZE_SHARES, size_names
from ignition.physics.thermal import Body

LENGTHS = (*SIZE_SHARES, "length", "width", "height")
AMOUNTS = ("volume", "mass")  # either stands in place of a body's lengths
_ASPECT_EXAMPLES = {"finite-cylinder": "1.5", "box": "[2, 3]"}
_SHARE = Measure("share", "", "70 %", "not negative")

Length = Annotated[float | None, LENGTH]
NamedMaterial = Annotated[MaterialTable, BeforeValidator(lambda it: {"base": it} if isinstance(it, str) else it)]


def _one_of(name: str, known: Any) -> AfterValidator:
    return AfterValidator(
        lambda word: check_choice(name, plain(word).lower().replace("_", "-").replace(" ", "-"), known)
    )


def _aspect(value: object) -> float | tuple[float, ...]:
    listed = value.split(",") if isinstance(value, str) else value if isinstance(value, list | tuple) else [value]
    ratios = tuple(RATIO.read(one)[0] for one in listed)
    return ratios[0] if len(ratios) == 1 else ratios


class Layer(Section):
    thickness: Annotated[float, replace(LENGTH, example="10 mm", usual=(1e-6, 1))]
    """The layer's thickness."""
    conductivity: Annotated[float, CONDUCTIVITY]
    """Its thermal conductivity."""


class BodyTable(Section):
    shape: Annotated[str, _one_of("shape", SHAPES)]
    """The body's shape. A slab, a cylinder and a square rod are endless."""
    size: Length = None
    """The radius, or **half** the thickness or side. Any shape but the box takes it."""
    radius: Length = None
    """Of a sphere, a cylinder or a finite cylinder."""
    diameter: Length = None
    """In place of the radius."""
    thickness: Length = None
    """The whole thickness of a slab."""
    side: Length = None
    """The whole side of a cube or a square rod."""
    length: Length = None
    """Of a box."""
    width: Length = None
    """Of a box."""
    height: Length = None
    """Of a box or a finite cylinder."""
    volume: Annotated[float | None, VOLUME] = None
    """Of the contents, in place of the lengths, for a shape that is not endless."""
    mass: Annotated[float | None, Measure("mass", "kg", "200 kg", usual=(1e-9, 1e10))] = None
    """Of the contents, in place of the volume. The material needs a density."""
    aspect: Annotated[float | tuple[float, ...] | None, PlainValidator(_aspect)] = None
    """With a volume or a mass: a finite cylinder's height over its diameter, or a box's other sides over its first."""
    scale: Annotated[float | None, RATIO] = None
    """Multiplies every length, so that a what-if can grow the body in proportion."""
    heat_transfer: Annotated[float | None, HEAT_TRANSFER] = None
    """Cooling through a surface film. With no film and no layers the surface is at the ambient, which is optimistic."""
    layers: Annotated[list[Layer], Field(max_length=100)] = []  # noqa: RUF012 - Pydantic copies it
    """The packaging, from the inside out."""
    stirred: bool = False
    """The body has one temperature throughout. It needs `heat_transfer` or `layers`."""
    exact_arrhenius: bool = False
    """Keep the RT/E term, which Frank-Kamenetskii's approximation drops."""
    _density: float | None = PrivateAttr(None)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.body(density=1.0)  # any will do, to check the keys
        return self

    def filled_with(self, density: float | None) -> Self:
        """A copy that knows the density of its material, in kg/m³, by which a mass gives a size."""
        filled = self.model_copy()
        filled._density = density  # noqa: SLF001
        filled.body()
        return filled

    def _by_lengths(self) -> tuple[float, tuple[float, ...]]:
        given = {key: value for key in LENGTHS if (value := getattr(self, key))}
        names = size_names(self.shape)
        others = {"box": ("length", "width", "height"), "finite-cylinder": ("height",)}.get(self.shape, ())
        main = [] if self.shape == "box" else [key for key in names if key in given][:1] or [names[0]]
        if given.keys() != {*main, *others}:
            wanted = ", ".join(others) if self.shape == "box" else " and ".join([f"one of {', '.join(names)}", *others])
            raise InputError(f"a {self.shape} takes {wanted}; here it has {', '.join(given) or 'none'}.")
        if self.aspect is not None:
            raise InputError("aspect goes with a volume or a mass, but here the lengths fix it. Take it out.")
        halves = [given[key] * SIZE_SHARES[key] for key in main] + sorted(given[key] / 2 for key in others)
        return halves[0], tuple(half / halves[0] for half in halves[1:])

    def _by_amount(self, density: float | None) -> tuple[float, tuple[float, ...]]:
        amount, *others = (key for key in (*AMOUNTS, *LENGTHS) if getattr(self, key))
        check_has_volume(self.shape, amount)
        if others:
            raise InputError(f"both {amount} and {others[0]} give its size. Keep one of them.")
        aspect = (self.aspect,) if isinstance(self.aspect, float) else self.aspect or ()
        count, meaning = ASPECTS.get(self.shape, (0, "no aspect"))
        if len(aspect) != count:
            meaning = meaning.replace("the side that its size refers to", "its first")
            remedy = f"Write it as in aspect = {_ASPECT_EXAMPLES[self.shape]}." if count else "Take it out."
            raise InputError(f"with a {amount}, a {self.shape} takes {meaning}; here it has {len(aspect)}. {remedy}")
        if self.shape == "box":  # as by its lengths, the shortest side gives the size
            shortest, *longer = sorted((1.0, *aspect))
            aspect = tuple(side / shortest for side in longer)
        if self.volume:
            return size_of(self.shape, self.volume, aspect), aspect
        if not (self.mass and density):
            raise InputError("mass gives no size, since the material has no density. Add one, or give the volume.")
        return size_of(self.shape, self.mass / density, aspect), aspect

    def body(self, density: float | None = None) -> Body:
        """The body that these keys describe, refused if they do not suit its shape.

        A mass is that of the case's material, or of one of another `density`, in kg/m³.
        """
        size, aspect = self._by_amount(density or self._density) if self.volume or self.mass else self._by_lengths()
        size *= self.scale or 1
        layers = tuple((layer.thickness, layer.conductivity) for layer in self.layers)
        return Body(self.shape, size, aspect, self.heat_transfer, self.stirred, self.exact_arrhenius, layers)


class Stress(Section):
    mean: float
    sd: float
    distribution: Annotated[str, _one_of("distribution", STRESS_DISTRIBUTIONS)] = "normal"
    """The shape of its distribution, which has that mean and standard deviation."""

    @model_validator(mode="after")
    def _possible(self) -> Self:
        self.stress()
        return self

    def stress(self) -> Distribution | float:
        return from_moments(self.distribution, self.mean, self.sd)


class Ambient(Stress):
    mean: Annotated[float, TEMPERATURE]
    """The mean temperature of the surroundings."""
    sd: Annotated[float, replace(TEMPERATURE_SPREAD, sign="not negative")]
    """Its standard deviation, which may be 0."""


class AppliedCurrent(Stress):
    mean: Annotated[float, replace(CURRENT, sign="any")]
    """The mean current."""
    sd: Annotated[float, replace(CURRENT_SPREAD, sign="not negative")]
    """Its standard deviation, which may be 0."""


class TemperatureThreshold(Section):
    sd: Annotated[float, TEMPERATURE_SPREAD]
    """The standard deviation of the critical temperature. Its mean comes from the physics."""


class CurrentThreshold(Section):
    mean: Annotated[float, CURRENT]
    """The current at which half of the igniters fire."""
    sd: Annotated[float, CURRENT_SPREAD]
    """Its standard deviation from one igniter to the next."""


class Resistance(Section):
    mean: Annotated[float, Measure("resistance", "ohm", "4 ohm", usual=(1e-3, 1e6))]
    """The wire's mean resistance."""
    sd: Annotated[float, Measure("resistance", "ohm", "0.2 ohm", "not negative", difference=True)]
    """Its standard deviation, which may be 0."""


class Wire(Section):
    material: NamedMaterial
    """The wire's material, given as the case's is. It needs a specific heat."""
    mass: Annotated[float, Measure("mass", "kg", "3e-9 kg", usual=(1e-14, 1e-3))]
    """The wire's mass."""
    resistance: Resistance
    """The wire's resistance."""


class TransientTable(section_of(HistoryOptions)):  # type: ignore[misc]
    initial: Annotated[float, TEMPERATURE]
    """The body's temperature at the start."""
    duration: Annotated[float | None, TIME] = None
    """How long to follow the body; by default the length of the history. Without a history it is required."""
    ambient: Annotated[float | None, TEMPERATURE] = None
    """A constant ambient; by default `ambient.mean`."""
    history: str | None = None
    """A logger's or a weather file, in place of a constant ambient. The path runs from the case's folder."""
    consumption: bool | None = None
    """Whether the reactant is used up; by default it is, if the material states a rate law."""
    absorptivity: Annotated[float | None, _SHARE] = None
    """The share of the history's sunshine that the surface absorbs. 0 says that the body is in the shade."""
    sunlit_share: Annotated[float | None, _SHARE] = None
    """The share of the surface that is in the sun; by default all."""

    @property
    def lit(self) -> float:
        """The sunlit share of the surface, which is all of it unless the case says otherwise."""
        return 1.0 if self.sunlit_share is None else self.sunlit_share

    @model_validator(mode="after")
    def _whole_sun(self) -> Self:
        for key in ("absorptivity", "sunlit_share"):
            if (share := getattr(self, key) or 0) > 1:
                raise InputError(f'{key} is {share:g}, but a share cannot pass 1. Write it as 0.7 or as "70 %".')
        for key in ("sunlit_share", "solar_column", "solar_unit"):
            if self.absorptivity is None and getattr(self, key) is not None:
                raise InputError(f"{key} is given, but absorptivity is not. Add it, as in absorptivity = 0.7.")
        if self.absorptivity and self.history is None:
            raise InputError(
                f"absorptivity is {self.absorptivity:g}, but only a history has sunshine. Add a file with a column of "
                'irradiance, as in history = "weather.csv".'
            )
        return self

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
    """The design's name. Its settings are further keys of this table."""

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
    """The number of shots. Only the fixed design can do without it."""
    seed: int = 0
    """The seed of the random numbers."""
    model: Annotated[str, _one_of("model", (*PROPER_MODELS, PROPAGATED, COMBINED))] | None = None
    """The model that the thresholds are drawn from; by default the case's first."""


class TestTable(section_of(LogOptions)):  # type: ignore[misc]
    name: Word = None
    """What the answer calls this test."""
    simulate: SimulateTable | None = None
    """A simulated test, in place of a file."""
    file: str | None = None
    """The log or lab table. The path runs from the case's folder."""
    unit: str | None = None
    """The unit of the levels, if the file states none."""
    design: DesignTable | None = None
    """How the test was fired, if the file does not say."""
    planned: int | None = None
    """The count of valid shots that was fixed beforehand."""

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if (self.file is None) == (self.simulate is None):
            raise InputError('a test takes either file = "…" or simulate = { … }. Give one of the two.')
        if self.simulate and (extra := sorted(self.model_fields_set - {"name", "simulate"})):
            raise InputError(f"{extra[0]} belongs to a test read from a file. Remove it from this simulated one.")
        return self


class CaseTable(Section):
    kind: str
    """`thermal` for a charge or a package, or `bridgewire` for an igniter."""
    name: Word = None
    """What the answer and the report call the case."""
    material: NamedMaterial
    """A bundled material's name, the path of a record from the case's folder, or a table of a record's keys."""
    confidence: Annotated[float, Field(gt=0.5, lt=1)] = 0.95
    """The confidence of each one-sided limit, above 0.5 and below 1."""
    pool: bool = False
    """Also fit all the tests together, as one lot."""
    tests: list[TestTable] = []  # noqa: RUF012 - Pydantic copies it
    """Go/no-go tests to set beside the physics. Head each with `[[tests]]`."""


class ThermalTable(CaseTable):
    body: BodyTable
    """The shape, size and cooling of the charge or package."""
    critical_temperature: TemperatureThreshold | None = None
    """How the critical temperature scatters. A probability needs this, the material's uncertainty, or both."""
    ambient: Ambient | None = None
    """The temperature of the surroundings. A probability needs it."""
    transient: TransientTable | None = None
    """Follows the body in time, through a constant ambient or a history."""

    @property
    def consumption(self) -> bool | None:
        """Whether the reactant is consumed in time, or None if that is left to the material."""
        return self.transient.consumption if self.transient else None


class BridgewireTable(CaseTable):
    wire: Wire
    """The bridgewire."""
    critical_current: CurrentThreshold
    """The current at which an igniter fires."""
    firing_current: AppliedCurrent | None = None
    """The current that is meant to fire it, for the probability of a misfire."""
    stray_current: AppliedCurrent | None = None
    """A current that must not fire it, for the probability of an inadvertent firing. Give either current, or both."""

    @model_validator(mode="after")
    def _some_current(self) -> Self:
        if not self.firing_current and not self.stray_current:
            raise InputError("neither firing_current nor stray_current is given. Add one, or both.")
        return self


KINDS: dict[str, type[ThermalTable | BridgewireTable]] = {"thermal": ThermalTable, "bridgewire": BridgewireTable}
