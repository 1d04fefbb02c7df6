"""A case as distributions: the threshold under each model, and the stress behind each bad event."""

import math
from dataclasses import dataclass
from functools import cached_property

from scipy.special import ndtri

from ignition.cases.case import Case
from ignition.cases.schema import BridgewireTable, ThermalTable
from ignition.common.errors import located
from ignition.common.units.measures import CURRENT, TEMPERATURE, Measure
from ignition.physics.bridgewire import Igniter, g_at_power, ignition_temperature
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.laws import NORMAL
from ignition.physics.distributions.propagated import (
    COMBINED,
    PROPAGATED,
    Combined,
    Propagated,
    propagated,
    with_scatter,
)
from ignition.physics.distributions.standard import LocationScale, from_axis
from ignition.physics.distributions.thresholds import (
    FK_MODELS,
    PROPER_MODELS,
    UNTRUNCATED,
    CriticalCurrent,
    CriticalTemperature,
    UntruncatedDensity,
)
from ignition.physics.material import Material, fastest_stage, need
from ignition.physics.thermal import criticality, log_w
from ignition.reliability.interference import Probability, stress_strength, with_missing_mass

PHYSICS = "physics"  # as a source of probabilities, beside the tests
MODELS = (*PROPER_MODELS, UNTRUNCATED, PROPAGATED, COMBINED)

FkThreshold = CriticalTemperature | CriticalCurrent


@dataclass(frozen=True)
class Event:
    """A bad event. It is a go, the stress passing the threshold, unless it is a misfire."""

    name: str
    stress: Distribution | float
    key: str  # of its stress in the case

    @property
    def is_go(self) -> bool:
        """Whether the bad event is the stress passing the threshold."""
        return self.name != "misfire"

    def probability(self, threshold: Distribution) -> Probability:
        """The probability of the event, for items with this threshold."""
        if isinstance(threshold, Combined) and (wider := with_scatter(self.stress, threshold.spread)):
            return stress_strength(wider, threshold.propagated)  # one integral in place of two
        go = stress_strength(self.stress, threshold, magnitude=self.name != "runaway")
        return go if self.is_go else go.opposite()


@dataclass(frozen=True)
class Problem:
    """The kind of `level`, the threshold under each FK model, the bad events, and the figures of the `physics`.

    A thermal case may lack the spread for the FK models, the errors for the `propagated` one, or an ambient.
    """

    level: Measure
    fk: dict[str, FkThreshold]
    events: dict[str, Event]
    physics: dict[str, float]
    propagated: Propagated | None = None

    @cached_property
    def thresholds(self) -> dict[str, Distribution]:
        """The threshold under each proper model, by the model's name."""
        thresholds: dict[str, Distribution] = {**self.fk}
        if given := self.fk.get("fk-normal"):
            thresholds["normal"] = LocationScale(NORMAL, given.nominal, given.spread)
        if self.propagated:
            thresholds[PROPAGATED] = self.propagated
        if self.propagated and given:
            thresholds[COMBINED] = Combined(self.propagated, given.spread)
        return thresholds

    def lower_limit(self, confidence: float) -> float:
        """The critical temperature's, in K, under the worst model. NaN if there is no model, or no useful limit."""
        limits = [float(one.at_score(-ndtri(confidence))) for one in self.thresholds.values()]
        return min(limits) if limits and min(limits) > TEMPERATURE.usual[0] else math.nan

    @property
    def models(self) -> list[str]:
        """The names of the proper models, and of the papers' formula where the case has a spread for it."""
        return [*self.thresholds, *([UNTRUNCATED] if self.fk else [])]

    @property
    def untruncated(self) -> UntruncatedDensity:
        """The papers' density, which is not a distribution."""
        return UntruncatedDensity(self.fk["fk-normal"])

    def probability(self, event: str, model: str) -> Probability:
        """The probability of a bad event under one model."""
        if model == UNTRUNCATED:
            return with_missing_mass(self.probability(event, "fk-normal"), self.untruncated.log_missing)
        return self.events[event].probability(self.thresholds[model])


def events_of(table: ThermalTable | BridgewireTable) -> dict[str, Event]:
    """Each bad event whose stress a case gives."""
    keys = {"runaway": "ambient", "misfire": "firing_current", "inadvertent-fire": "stray_current"}
    stresses = {name: getattr(table, key, None) for name, key in keys.items()}
    return {name: Event(name, given.stress(), keys[name]) for name, given in stresses.items() if given}


def _thermal(table: ThermalTable, material: Material) -> Problem:
    body = table.body.body()
    critical = criticality(material, body)
    stage = fastest_stage(material, critical.temperature)
    physics = {
        "critical_temperature": critical.temperature,
        "critical_delta": critical.delta,
        "W": float(from_axis(log_w(stage, body.size), log=True)),
        "size": body.size,
        "biot": critical.biot,
        "epsilon": critical.epsilon,
    }
    fk: dict[str, FkThreshold] = {}
    if spread := table.critical_temperature:
        thresholds = {model: CriticalTemperature(stage, critical.temperature, spread.sd, model) for model in FK_MODELS}
        scatter = thresholds["fk-normal"].scatter
        physics |= {"sigma_delta": scatter.spread * critical.delta, "mass_below_zero": math.exp(scatter.log_below)}
        fk |= thresholds
    from_errors = propagated(material, body, material.uncertainty, critical) if material.uncertainty else None
    return Problem(TEMPERATURE, fk, events_of(table) if fk or from_errors else {}, physics, from_errors)


def _bridgewire(table: BridgewireTable, charge: Material, metal: Material) -> Problem:
    with located("wire"):
        igniter = Igniter(charge, table.wire.mass, need(metal, "specific_heat", "A bridgewire"))
    current, resistance = table.critical_current, table.wire.resistance
    fk = {
        model: CriticalCurrent(igniter, current.mean, current.sd, resistance.mean, resistance.sd, model)
        for model in FK_MODELS
    }
    power = fk["fk-normal"].power
    mu_g = float(g_at_power(igniter, power.nominal))
    physics = {
        "power": power.nominal,
        "sigma_power": power.spread,
        "mu_g": mu_g,
        "sigma_g": power.scatter.spread * mu_g,
        "ignition_temperature": float(ignition_temperature(igniter, power.nominal)),
        "mass_below_zero": math.exp(power.scatter.log_below),
    }
    return Problem(CURRENT, {**fk}, events_of(table), physics)


def problem_of(case: Case) -> Problem:
    """Solve a case's physics for its thresholds and stresses."""
    materials = [record.properties for record in case.records.values()]
    with located(case.label):
        if isinstance(case.table, ThermalTable):
            return _thermal(case.table, *materials)
        return _bridgewire(case.table, *materials)


def lacking_for_probability(case: Case) -> str:
    """What a thermal case that has no bad event must add to get one."""
    if getattr(case.table, "ambient", None) is None:
        return 'ambient is missing. For a probability, add it as in ambient = { mean = "30 °C", sd = "5 K" }.'
    return (
        "critical_temperature is missing. For a probability, add the errors of the material's constants as "
        'material.uncertainty, or a spread as in critical_temperature = { sd = "5 K" }.'
    )
