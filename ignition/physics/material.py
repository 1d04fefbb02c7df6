"""The properties of a self-heating material."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import Any

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats, floats, not_negative, positive
from ignition.physics.kinetics import GAS_CONSTANT, Formula, RateTable, TwoRate, largest_factor, leaders_of
from ignition.physics.uncertainty import Uncertainty

MODEL_KEYS = ("reaction_order", "autocatalytic_start", "autocatalytic_order")
SECOND_RATE_KEYS = ("autocatalytic_activation_energy", "autocatalytic_frequency_factor")


@dataclass(frozen=True, kw_only=True)
class Material:
    """The kinetic and thermal properties of a material, in SI.

    One that is not known stays None, and a calculation that needs it says so. The rate is A exp(−E/RT) (1 − α)ⁿ (z +
    αᵐ), where α is the share reacted; or (1 − α)ⁿ (A exp(−E/RT) + A₂ exp(−E₂/RT) αᵐ), the two-rate law; or it is in the
    measured table `kinetics`. Steady theory uses its fastest stage.

    Parameters
    ----------
    density : float, optional
        ρ, in kg/m³.
    activation_energy : float, optional
        E, in J/mol.
    frequency_factor : float, optional
        A, in 1/s.
    reaction_heat : float, optional
        Q, in J/kg.
    conductivity : float, optional
        k, in W/(m K).
    specific_heat : float, optional
        c, in J/(kg K).
    lumped_factor : float, optional
        QρA/k, in K/m². Oven tests give only this product, which then stands in for A.
    reaction_order : float, optional
        n, with no unit.
    autocatalytic_start : float, optional
        z, with no unit.
    autocatalytic_order : float, optional
        m, with no unit.
    kinetics : RateTable, optional
        A measured table of the rate, as `fit_kinetics` gives.
    uncertainty : Uncertainty, optional
        The standard deviations of the properties.
    autocatalytic_activation_energy : float, optional
        E₂ of the two-rate law, in J/mol.
    autocatalytic_frequency_factor : float, optional
        A₂, in 1/s.
    initial_conversion : float, optional
        The share that has already reacted when a transient or an SADT begins.
    coolest_seen : float, optional
        The lowest temperature at which a fitted law's reaction was seen, in K.

    Examples
    --------
    >>> import ignition as ig
    >>> coal = ig.Material(activation_energy=77e3, lumped_factor=1e11)
    >>> coal.activation_energy, coal.density
    (77000.0, None)
    """

    density: float | None = None
    activation_energy: float | None = None
    frequency_factor: float | None = None
    reaction_heat: float | None = None
    conductivity: float | None = None
    specific_heat: float | None = None
    lumped_factor: float | None = None
    reaction_order: float | None = None
    autocatalytic_start: float | None = None
    autocatalytic_order: float | None = None
    kinetics: RateTable | None = None
    uncertainty: Uncertainty | None = None
    autocatalytic_activation_energy: float | None = None
    autocatalytic_frequency_factor: float | None = None
    initial_conversion: float | None = None
    coolest_seen: float | None = None

    def __post_init__(self) -> None:
        given = [name for name in PROPERTIES if getattr(self, name) is not None]
        for name in given:
            (not_negative if name in ("reaction_order", "initial_conversion") else positive)(name, getattr(self, name))
        if (self.initial_conversion or 0) >= 1:
            raise InputError(f"initial_conversion is {self.initial_conversion:g}. Give a share below 1, such as 0.02.")
        if second := [name for name in SECOND_RATE_KEYS if name in given]:
            self._check_two_rate(given, second[0])
        if "lumped_factor" in given and "frequency_factor" in given:
            raise InputError("lumped_factor (QρA/k) already holds frequency_factor. Give only one of the two.")
        if "autocatalytic_order" in given and "autocatalytic_start" not in given and not second:
            raise InputError("autocatalytic_order is given without autocatalytic_start. Add it, such as 0.03.")
        replaced = ("activation_energy", "frequency_factor", "lumped_factor", *MODEL_KEYS, *SECOND_RATE_KEYS)
        if self.kinetics and (twice := [name for name in given if name in replaced]):
            raise InputError(f"the measured table of kinetics already gives the rate. Remove {twice[0]}, or the table.")

    def _check_two_rate(self, given: list[str], key: str) -> None:
        for name in ("activation_energy", "frequency_factor", *SECOND_RATE_KEYS):
            if name not in given and not self.kinetics:
                raise InputError(f"{key} belongs to the two-rate law, which also needs {name}. Add it.")
        if "autocatalytic_start" in given:
            raise InputError(f"autocatalytic_start and {key} belong to two different laws. Keep one.")

    @property
    def model(self) -> Formula | TwoRate | RateTable | None:
        """How the rate changes as the material reacts, if that is stated."""
        if not (self.autocatalytic_activation_energy and self.autocatalytic_frequency_factor):
            return self.kinetics or self.formula
        return TwoRate(
            first=(self.activation_energy or 0, math.log(self.frequency_factor or 1)),
            second=(self.autocatalytic_activation_energy, math.log(self.autocatalytic_frequency_factor)),
            order=1 if self.reaction_order is None else self.reaction_order,
            power=self.autocatalytic_order or 1,
        )

    @property
    def formula(self) -> Formula | None:
        """f(α), if the material has one rate constant, and states an order or an autocatalysis."""
        if self.autocatalytic_frequency_factor:
            return None
        if self.reaction_order is None and self.autocatalytic_start is None:
            return None
        order = 1 if self.reaction_order is None else self.reaction_order
        return Formula(order, self.autocatalytic_start, self.autocatalytic_order or 1)


PROPERTIES = tuple(one.name for one in fields(Material) if one.name not in ("kinetics", "uncertainty"))
LUMPED_POWERS = {"reaction_heat": 1, "density": 1, "conductivity": -1}


def changed(material: Material, values: Mapping[str, Any]) -> Material:
    """A material with these properties set. A lumped QρA/k follows a change in a Q, ρ or k that it was found with."""
    lumped = material.lumped_factor
    for name, power in LUMPED_POWERS.items():
        if lumped and name in values and (before := getattr(material, name)):
            lumped *= (values[name] / before) ** power
    return replace(material, **{"lumped_factor": lumped, **values})


def faster(material: Material, log_factor: float) -> Material:
    """The same material, with this added to ln A."""
    if table := material.kinetics:
        rows = tuple((share, energy, log + log_factor) for share, energy, log in table.rows)
        return replace(material, kinetics=replace(table, rows=rows))
    name = "lumped_factor" if material.lumped_factor else "frequency_factor"
    names = [name, *(SECOND_RATE_KEYS[1:] if material.autocatalytic_frequency_factor else ())]
    return changed(material, {name: need(material, name, "Self-heating") * math.exp(log_factor) for name in names})


def need(material: Material, name: str, purpose: str) -> float:
    """A property that `purpose` cannot do without."""
    value: float | None = getattr(material, name)
    if value is None:
        raise InputError(f"{purpose} needs material.{name}, which is not given. Add a measured value.")
    return value


def need_all(material: Material, names: tuple[str, ...], purpose: str) -> None:
    """Refuse, naming them together, if several of the properties that `purpose` needs are missing."""
    if len(missing := [f"material.{name}" for name in names if getattr(material, name) is None]) > 1:
        raise InputError(f"{purpose} needs {' and '.join(missing)}, which are not given. Add measured values.")


def has_stages(material: Material) -> bool:
    """Whether the activation energy changes as the material reacts."""
    return bool(material.kinetics or material.autocatalytic_frequency_factor)


def activation_temperature(material: Material) -> float:
    """E/R, in K."""
    if has_stages(material):
        raise InputError("This needs one activation energy, but the material has a table or two rates. Give E and A.")
    return need(material, "activation_energy", "Self-heating") / GAS_CONSTANT


@lru_cache(maxsize=64)
def _stages(material: Material) -> list[Material]:
    model = material.model
    assert isinstance(model, RateTable | TwoRate)
    plain: dict[str, Any] = dict.fromkeys(("kinetics", *MODEL_KEYS, *SECOND_RATE_KEYS))
    return [
        replace(material, **plain, activation_energy=energy, frequency_factor=math.exp(log_factor))
        for energy, log_factor in (model.leaders if isinstance(model, RateTable) else leaders_of(model))
    ]


def stages_of(material: Material) -> list[Material]:
    """Each stage of a reaction that may be the fastest, as a material with one E and one A."""
    return _stages(material) if has_stages(material) else [material]


def fastest_stage(material: Material, temperature: float) -> Material:
    """The stage that governs the steady theory at a temperature in K: that with the largest δ."""

    def log_delta_but_for_size(stage: Material) -> float:
        activation = activation_temperature(stage)
        return float(log_lumped_factor(stage)) + math.log(activation) - activation / temperature

    return max(stages_of(material), key=log_delta_but_for_size) if has_stages(material) else material


def _log_fastest(material: Material) -> float:
    """The log of the largest f(α). f(0) would be unsafe for an autocatalytic reaction."""
    return math.log(largest_factor(formula)) if (formula := material.formula) else 0.0


def log_lumped_factor(material: Material) -> Floats:
    """ln(QρAf/k), in the fastest stage."""
    if material.lumped_factor is not None:
        return floats(np.log(material.lumped_factor))  # oven tests find the fastest stage themselves
    heat, density, frequency, conductivity = (
        np.log(need(material, name, "Self-heating"))
        for name in ("reaction_heat", "density", "frequency_factor", "conductivity")
    )
    return floats(heat + density + frequency - conductivity + _log_fastest(material))


def log_heating_rate(material: Material, purpose: str) -> Floats:
    """ln(QAf/c): the fastest stage's adiabatic heating rate, in K/s, before its Arrhenius factor."""
    specific_heat = need(material, "specific_heat", purpose)
    if material.lumped_factor is not None:
        return floats(log_lumped_factor(material) + np.log(diffusivity(material, purpose)))
    heat, frequency = need(material, "reaction_heat", purpose), need(material, "frequency_factor", purpose)
    return floats(np.log(heat) + np.log(frequency) - np.log(specific_heat) + _log_fastest(material))


def diffusivity(material: Material, purpose: str) -> float:
    """k/(ρc), in m²/s."""
    capacity = need(material, "density", purpose) * need(material, "specific_heat", purpose)
    return need(material, "conductivity", purpose) / capacity
