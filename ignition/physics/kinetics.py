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
class Measured:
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
