"""How fast a material heats itself, under any of the reaction models."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.physics.kinetics import GAS_CONSTANT, Formula, RateTable, TwoRate, largest_factor
from ignition.physics.material import Material, activation_temperature, log_heating_rate, need, stages_of


def _arrhenius(log_heating: Floats | float, activation: Floats | float, temperature: Floats) -> Floats:
    return floats(np.exp(np.minimum(log_heating - activation / np.maximum(temperature, 1), 300)))


@dataclass(frozen=True)
class Reaction:
    """Self-heating at (Q/c) A exp(−E/RT) f(α), where α is the share reacted.

    `stages` has ln(QAf/c) and E/R for each stage that may be the fastest. `rise` is the heat that is left, over c, in
    K, or None if Q is not known. Without a `model` nothing is consumed, and the fastest stage lasts for ever.
    """

    stages: tuple[tuple[float, float], ...]
    rise: float | None
    model: Formula | TwoRate | RateTable | None
    boost: float = 0.0  # added to ln A
    reacted: float = 0.0  # the share, before the start

    @property
    def consumes(self) -> bool:
        """Whether the reaction runs out."""
        return self.model is not None

    @cached_property
    def activation(self) -> float:
        """E/R in K; of a measured table, the median."""
        if isinstance(self.model, RateTable):
            return float(np.median(self.model.columns[1])) / GAS_CONSTANT
        if isinstance(self.model, TwoRate):
            return (self.model.first[0] + self.model.second[0]) / 2 / GAS_CONSTANT
        return float(np.median([activation for _, activation in self.stages]))

    @cached_property
    def seed(self) -> float:
        """The heat released, in K, from which the rate may grow with the conversion. Infinite if it never does."""
        if isinstance(self.model, RateTable) and self.rise:
            return self.rise * max(self.model.rows[0][0], 1e-3)
        if isinstance(self.model, TwoRate) and self.rise:
            return self.rise * max(self.reacted, 1e-6)
        if isinstance(self.model, Formula) and self.model.start and self.rise:
            return self.rise * max(math.pow(min(self.model.start, 1), 1 / self.model.power), self.reacted, 1e-12)
        return math.inf

    def faster(self, log_factor: float) -> "Reaction":
        """The same reaction, with this added to ln A."""
        return replace(self, boost=self.boost + log_factor)

    def fastest(self, temperature: Floats) -> Floats:
        """The rate of self-heating, in K/s, in the reaction's fastest stage."""
        rates = [_arrhenius(log + self.boost, activation, temperature) for log, activation in self.stages]
        return floats(np.max(rates, axis=0)) if rates[1:] else rates[0]

    def conversion(self, released: Floats) -> Floats:
        """The share reacted, where this heat in K has been released since the start."""
        return np.minimum(self.reacted + (1 - self.reacted) * released / (self.rise or math.inf), 1)

    def heating(self, temperature: Floats, released: Floats) -> Floats:
        """The rate of self-heating in K/s, at points that have so far `released` this heat, in K."""
        if self.model is None or self.rise is None:
            return self.fastest(temperature)
        conversion, whole_rise = self.conversion(released), self.rise / (1 - self.reacted)
        if isinstance(self.model, TwoRate):
            return whole_rise * math.exp(self.boost) * self.model.rate(np.maximum(conversion, 0), temperature)
        if isinstance(self.model, Formula):
            return self.fastest(temperature) * self.model.at(conversion) / largest_factor(self.model)
        conversions, energies, log_factors = self.model.columns
        log_heating = np.interp(conversion, conversions, log_factors) + (math.log(whole_rise) + self.boost)
        return _arrhenius(log_heating, np.interp(conversion, conversions, energies) / GAS_CONSTANT, temperature)

    def scale(self, temperature: Floats) -> Floats:
        """RT²/E: the warming, in K, that makes the reaction e times as fast."""
        return temperature * temperature / self.activation


def reaction_of(material: Material, consumption: bool | None, purpose: str) -> Reaction:
    """A material's reaction. `purpose` names what needs it, for the message if a property is missing.

    A material that states a model is consumed unless `consumption` is False. For any other, True means first order.
    """
    stages = tuple((float(log_heating_rate(one, purpose)), activation_temperature(one)) for one in stages_of(material))
    model = None if consumption is False else material.model or (Formula(order=1) if consumption else None)
    heat = need(material, "reaction_heat", "Consumption") if model else material.reaction_heat
    reacted = (material.initial_conversion or 0.0) if model else 0.0
    rise = heat * (1 - reacted) / need(material, "specific_heat", purpose) if heat else None
    return Reaction(stages, rise, model, reacted=reacted)
