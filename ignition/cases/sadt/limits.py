"""The lower limits of the SADT and of TD24: those of a reaction that is as much faster as its errors allow."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from ignition.common.errors import InputError
from ignition.physics.adiabatic import td24
from ignition.physics.kinetics import GAS_CONSTANT
from ignition.physics.material import changed
from ignition.physics.package import OVERHEAT, Package, find_sadt
from ignition.physics.reaction import reaction_of
from ignition.physics.uncertainty import RELATIVE, Uncertainty, shares_of

_BELOW = 0.5  # K, from the SADT to where the errors are weighed
_MOST_ROUNDS = 60
_NUDGE = 0.02  # in the log of a constant


def _as_errors_of_the_rate(package: Package, ambient: float, uncertainty: Uncertainty) -> dict[str, float]:
    """For each of k, ρ and Q, the variance of ln A that would move the SADT as much as its own error does."""

    def with_more(name: str) -> Package:
        value = getattr(package.material, name)
        if value is None:  # it is only known as part of QρA/k
            return replace(package, reaction=package.reaction.faster(_NUDGE))
        material = changed(package.material, {name: value * math.exp(_NUDGE)})
        return replace(
            package, material=material, reaction=reaction_of(material, package.reaction.consumes, "The SADT")
        )

    def effect(other: Package) -> float:
        return other.trace(ambient).margin - margin

    margin = package.trace(ambient).margin
    of_the_rate = effect(replace(package, reaction=package.reaction.faster(_NUDGE)))
    errors = {name: sd for name in RELATIVE if (sd := getattr(uncertainty, name))}
    return {name: (sd * effect(with_more(name)) / of_the_rate) ** 2 for name, sd in errors.items()}


@dataclass(frozen=True)
class Allowance:
    """How much faster a reaction may be, at a `confidence`. `others` are the variances from k, ρ and Q."""

    uncertainty: Uncertainty
    confidence: float
    others: dict[str, float]

    def kinetic(self, ambient: float) -> float:
        """The variance from E and A."""
        return float(self.uncertainty.kinetic_variance(1 / (GAS_CONSTANT * (ambient + OVERHEAT / 2))))

    def boost(self, ambient: float) -> float:
        """What is added to ln A."""
        return self.uncertainty.margin(self.confidence, self.kinetic(ambient), sum(self.others.values()))


def allowance_of(package: Package, found: float, confidence: float) -> Allowance | None:
    """That of a package whose SADT is `found`, if its material states errors."""
    if (uncertainty := package.material.uncertainty) is None:
        return None
    return Allowance(uncertainty, confidence, _as_errors_of_the_rate(package, found - _BELOW, uncertainty))


def lower_limit(package: Package, found: float, confidence: float) -> tuple[float | None, dict[str, float]]:
    """The SADT of a reaction that is as much faster as its errors allow, and each input's share of the variance."""
    if (allowance := allowance_of(package, found, confidence)) is None:
        return None, {}
    shares = shares_of({"kinetics": allowance.kinetic(found), **allowance.others})
    with suppress(InputError):
        return find_sadt(package, found, allowance.boost)[0], shares
    return None, shares


def td24_lower_limit(package: Package, nominal: float | None, confidence: float) -> float | None:
    """TD24 of a reaction that is as much faster as its errors allow at that very temperature."""
    if (uncertainty := package.material.uncertainty) is None:
        return None
    limit = nominal
    for _ in range(_MOST_ROUNDS):
        if limit is None:
            break
        kinetic = float(uncertainty.kinetic_variance(1 / (GAS_CONSTANT * limit)))
        boost = uncertainty.margin(confidence, kinetic, (uncertainty.reaction_heat or 0) ** 2)
        before, limit = limit, td24(package.reaction.faster(boost))
        if limit and abs(limit - before) < 0.005:
            return limit
    return None
