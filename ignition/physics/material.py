"""The properties of a self-heating material."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ignition.errors import InputError
from ignition.numerics.arrays import Floats, floats, positive

GAS_CONSTANT = 8.31446261815324  # J/(mol K), exact in CODATA 2018


@dataclass(frozen=True, kw_only=True)
class Material:
    """Properties in SI. One that is not known stays None, and a calculation that needs it says so.

    `density` ρ is in kg/m³, `activation_energy` E in J/mol, `frequency_factor` A in 1/s, `reaction_heat` Q in J/kg,
    `conductivity` k in W/(m K) and `specific_heat` c in J/(kg K). Oven tests give only the product
    `lumped_factor` = QρA/k, in K/m², which then stands in for A.
    """

    density: float | None = None
    activation_energy: float | None = None
    frequency_factor: float | None = None
    reaction_heat: float | None = None
    conductivity: float | None = None
    specific_heat: float | None = None
    lumped_factor: float | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            if (value := getattr(self, field.name)) is not None:
                positive(field.name, value)
        if self.lumped_factor is not None and self.frequency_factor is not None:
            raise InputError("lumped_factor (QρA/k) already holds frequency_factor. Give only one of the two.")


LUMPED_POWERS = {"reaction_heat": 1, "density": 1, "conductivity": -1}


def changed(material: Material, values: Mapping[str, Any]) -> Material:
    """A material with these properties set. A lumped QρA/k follows a change in a Q, ρ or k that it was found with."""
    lumped = material.lumped_factor
    for name, power in LUMPED_POWERS.items():
        if lumped and name in values and (before := getattr(material, name)):
            lumped *= (values[name] / before) ** power
    return replace(material, **{"lumped_factor": lumped, **values})


def need(material: Material, name: str, purpose: str) -> float:
    """A property that `purpose` cannot do without."""
    value: float | None = getattr(material, name)
    if value is None:
        raise InputError(f"{purpose} needs material.{name}, which is not given. Add a measured value.")
    return value


def activation_temperature(material: Material) -> float:
    """E/R, in K."""
    return need(material, "activation_energy", "Self-heating") / GAS_CONSTANT


def log_lumped_factor(material: Material) -> Floats:
    """ln(QρA/k)."""
    if material.lumped_factor is not None:
        return floats(np.log(material.lumped_factor))
    heat, density, frequency, conductivity = (
        np.log(need(material, name, "Self-heating"))
        for name in ("reaction_heat", "density", "frequency_factor", "conductivity")
    )
    return floats(heat + density + frequency - conductivity)


def log_heating_rate(material: Material, purpose: str) -> Floats:
    """ln(QA/c): the adiabatic heating rate, in K/s, before its Arrhenius factor."""
    specific_heat = need(material, "specific_heat", purpose)
    if material.lumped_factor is not None:
        return floats(log_lumped_factor(material) + np.log(diffusivity(material, purpose)))
    heat, frequency = need(material, "reaction_heat", purpose), need(material, "frequency_factor", purpose)
    return floats(np.log(heat) + np.log(frequency) - np.log(specific_heat))


def diffusivity(material: Material, purpose: str) -> float:
    """k/(ρc), in m²/s."""
    capacity = need(material, "density", purpose) * need(material, "specific_heat", purpose)
    return need(material, "conductivity", purpose) / capacity
