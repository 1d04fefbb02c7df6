"""How a reaction's rate changes with α, the share reacted: by a formula, or by a measured table."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats, between, floats

GAS_CONSTANT = 8.31446261815324  # J/(mol K), exact in CODATA 2018


class Formula(NamedTuple):
    """f(α) = (1 − α)ⁿ (z + αᵐ), with n the `order`, z the `start` and m the `power`. Without z it is (1 − α)ⁿ."""

    order: float
    start: float | None = None
    power: float = 1.0

    def at(self, conversion: Floats) -> Floats:
        """f(α), for α from 0 to 1."""
        left = (1 - conversion) ** self.order
        return left if self.start is None else left * (self.start + conversion**self.power)


@lru_cache(maxsize=256)
def largest_factor(formula: Formula) -> float:
    """The largest f(α): that of the reaction's fastest stage."""
    return 1.0 if formula.start is None else float(formula.at(np.linspace(0, 1, 20_001)).max())


@dataclass(frozen=True)
class RateTable:
    """Rows of α, E in J/mol and ln(A f(α)) with A in 1/s, joined by straight lines. The end rows hold beyond the ends.

    `coolest` is the lowest temperature, in K, at which the reaction was seen.
    """

    rows: tuple[tuple[float, float, float], ...]
    coolest: float | None = None

    def __post_init__(self) -> None:
        if len(self.rows) < 2 or any(len(row) != 3 for row in self.rows):
            raise InputError("the table needs two or more rows, each of three numbers: α, E in J/mol and ln(A f).")
        conversions, energies, log_factors = self.columns
        between("A conversion", conversions, -1e-300, 1 + 1e-15, "a share from 0 to 1")
        between("An activation energy", energies, 2e3, 5e6, "it in J/mol, such as 90000")
        between("ln(A f)", log_factors, -100, 600, "a natural logarithm, such as 20.5")
        if np.any(np.diff(conversions) <= 0):
            raise InputError("the conversions do not rise from row to row. Sort the rows.")

    @cached_property
    def columns(self) -> Floats:
        """α, E and ln(A f), as three arrays."""
        return floats(self.rows).T

    @cached_property
    def leaders(self) -> list[tuple[float, float]]:
        """E and ln(A f) of each row that is the fastest at some temperature."""
        _, energies, log_factors = self.columns
        coldness = np.linspace(1 / 2000, 1 / 100, 4000) / GAS_CONSTANT
        fastest = {int(np.argmax(log_factors - energies * one)) for one in coldness}
        return [self.rows[index][1:] for index in sorted(fastest)]


@dataclass(frozen=True)
class TwoRate:
    """dα/dt = (1 − α)ⁿ (A exp(−E/RT) + A₂ exp(−E₂/RT) αᵐ): a slow reaction, which starts an autocatalytic one.

    `first` and `second` are each an E in J/mol and a ln A. n is the `order`, and m the `power`.
    """

    first: tuple[float, float]
    second: tuple[float, float]
    order: float
    power: float

    def log_terms(self, temperature: Floats) -> tuple[Floats, Floats]:
        """The logs of the two rate constants."""
        coldness = 1 / (GAS_CONSTANT * np.maximum(temperature, 1))
        return self.first[1] - self.first[0] * coldness, self.second[1] - self.second[0] * coldness

    def rate(self, conversion: Floats, temperature: Floats) -> Floats:
        """dα/dt, in 1/s."""
        first, second = np.exp(np.minimum(self.log_terms(temperature), 250))
        return floats((1 - conversion) ** self.order * (first + second * conversion**self.power))


@lru_cache(maxsize=256)
def leaders_of(law: TwoRate) -> list[tuple[float, float]]:
    """E and ln(A f) of straight Arrhenius lines, of which the highest at any temperature is the fastest stage.

    The log of the fastest rate is convex in 1/T, so these are its tangents, about 1 kJ/mol apart.
    """
    temperatures = 1 / np.linspace(1 / 1500, 1 / 150, 600)
    conversions = np.linspace(0, 1 - 1e-9, 401)[:, None]
    first, second = law.log_terms(temperatures)
    with np.errstate(divide="ignore"):
        both = np.logaddexp(first, second + law.power * np.log(conversions))
    logs = law.order * np.log1p(-conversions) + both
    fastest = logs.argmax(axis=0), np.arange(len(temperatures))
    share_of_first = np.exp(first - both[fastest])
    energies = share_of_first * law.first[0] + (1 - share_of_first) * law.second[0]
    log_factors = logs[fastest] + energies / (GAS_CONSTANT * temperatures)
    middles = np.abs(temperatures - 400).argsort()  # of like lines, that nearest to the temperatures of storage
    kept = middles[np.unique(np.round(energies[middles] / 1e3), return_index=True)[1]]
    return list(zip(energies[kept].tolist(), log_factors[kept].tolist(), strict=True))
