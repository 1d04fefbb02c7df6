"""How fast a material heats itself."""

from dataclasses import dataclass

import numpy as np

from ignition.numerics.arrays import Floats
from ignition.physics.material import Material, activation_temperature, log_heating_rate, need


@dataclass(frozen=True)
class Reaction:
    """Self-heating at (QA/c) exp(−E/RT) f(α), where α is the share reacted and f is (1 − α) to the `order`.

    `activation` is E/R in K, `log_heating` is ln(QA/c), and `rise` is Q/c in K, or None if Q is not known.
    """

    activation: float
    log_heating: float
    rise: float | None
    order: float | None  # None if nothing is consumed

    @property
    def consumes(self) -> bool:
        """Whether the reaction runs out."""
        return self.order is not None

    def heating(self, temperature: Floats, released: Floats) -> Floats:
        """The rate of self-heating in K/s, at points that have so far `released` this heat, in K."""
        rate: Floats = np.exp(np.minimum(self.log_heating - self.activation / np.maximum(temperature, 1), 300))
        if self.order is None or self.rise is None:
            return rate
        return rate * np.maximum(1 - released / self.rise, 0) ** self.order

    def scale(self, temperature: Floats) -> Floats:
        """RT²/E: the warming, in K, that makes the reaction e times as fast."""
        return temperature * temperature / self.activation


def reaction_of(material: Material, consumption: bool, purpose: str) -> Reaction:
    """A material's reaction. `purpose` names what needs it, for the message if a property is missing."""
    log_heating = float(log_heating_rate(material, purpose))
    heat = need(material, "reaction_heat", "Consumption") if consumption else material.reaction_heat
    rise = heat / need(material, "specific_heat", purpose) if heat else None
    return Reaction(activation_temperature(material), log_heating, rise, order=1 if consumption else None)
