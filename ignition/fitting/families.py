"""The families that shots are fitted to."""

from dataclasses import dataclass

from ignition.distributions.laws import LOGISTIC, NORMAL, SMALLEST_EXTREME, Link
from ignition.distributions.standard import LocationScale
from ignition.errors import check_choice


@dataclass(frozen=True)
class Family:
    """P(go) = F((x − μ)/σ) for the law F, with x the level or its natural log."""

    name: str
    law: Link
    log: bool

    def distribution(self, mu: float, sigma: float) -> LocationScale:
        """The family's curve with this location and scale."""
        return LocationScale(self.law, mu, sigma, self.log)


FAMILIES = {
    family.name: family
    for family in (
        Family("normal", NORMAL, log=False),
        Family("lognormal", NORMAL, log=True),
        Family("logistic", LOGISTIC, log=False),
        Family("loglogistic", LOGISTIC, log=True),
        Family("weibull", SMALLEST_EXTREME, log=True),
    )
}


def family_named(name: str) -> Family:
    """The family of this name, refused if there is none."""
    return FAMILIES[check_choice("family", name, FAMILIES)]


def default_family(log_scale: bool) -> str:
    """The name of the family that suits a design's scale."""
    return "lognormal" if log_scale else "normal"
