"""The errors of a material's measured constants."""

import math
from dataclasses import dataclass

from scipy.special import ndtri, stdtrit

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats, between, floats, not_negative

RELATIVE = ("conductivity", "density", "reaction_heat")


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """One standard deviation each: of E in J/mol, of ln A or ln(QρA/k), and of the logs of k, ρ and Q.

    `correlation` is between the first two. `degrees_of_freedom` is that of the fit which gave them.
    """

    activation_energy: float | None = None
    log_frequency_factor: float | None = None
    log_lumped_factor: float | None = None
    correlation: float | None = None
    conductivity: float | None = None
    density: float | None = None
    reaction_heat: float | None = None
    degrees_of_freedom: int | None = None

    def __post_init__(self) -> None:
        names = ("activation_energy", "log_frequency_factor", "log_lumped_factor", *RELATIVE)
        errors = [not_negative(f"uncertainty.{name}", getattr(self, name) or 0) for name in names]
        if not any(errors):
            raise InputError(f"uncertainty holds no error above zero. Give one of {', '.join(names)}, or remove it.")
        if self.log_frequency_factor is not None and self.log_lumped_factor is not None:
            raise InputError("uncertainty has both log_frequency_factor and log_lumped_factor. Keep one of them.")
        if self.correlation is not None:
            between("uncertainty.correlation", self.correlation, -1 - 1e-12, 1 + 1e-12, "a number from −1 to 1")
        elif self.activation_energy and self.log_factor:
            raise InputError(
                "uncertainty.correlation is missing. The errors of E and of ln A from one fit are almost perfectly "
                "correlated, and the probability can change a hundredfold with it. Give the fit's own, such as 0.999."
            )

    @property
    def log_factor(self) -> float:
        """The error of ln A, or of the ln(QρA/k) that stands in for it."""
        return self.log_frequency_factor or self.log_lumped_factor or 0.0

    def margin(self, confidence: float, kinetic: float, others: float) -> float:
        """How much faster, in ln A, the reaction may be, given the variance from E and A and that from all else."""
        normal = float(ndtri(confidence))
        fitted = float(stdtrit(self.degrees_of_freedom, confidence)) if self.degrees_of_freedom else normal
        return math.sqrt(fitted**2 * kinetic + normal**2 * others)

    def kinetic_variance(self, slope: Floats | float) -> Floats:
        """The variance of ln A − `slope` × E, as a sum of squares so that no digits are lost near r = 1."""
        correlation = self.correlation or 0.0
        shared = slope * (self.activation_energy or 0.0) - correlation * self.log_factor
        own = math.sqrt(max(1 - correlation**2, 0)) * self.log_factor
        return floats(shared**2 + own**2)


def shares_of(variances: dict[str, float]) -> dict[str, float]:
    """Each variance's share of their sum, largest first."""
    total = sum(variances.values()) or 1.0
    return {name: variances[name] / total for name in sorted(variances, key=variances.__getitem__, reverse=True)}
