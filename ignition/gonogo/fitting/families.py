"""The families that shots are fitted to."""

from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

from ignition.common.errors import check_choice
from ignition.common.numerics.arrays import Floats
from ignition.common.options import Option
from ignition.physics.distributions.laws import LOGISTIC, NORMAL, SMALLEST_EXTREME, Link, Mirrored
from ignition.physics.distributions.standard import LocationScale, from_axis, to_axis


@dataclass(frozen=True)
class Family:
    """P(go) = F((x − μ)/σ) for the law F. The axis x is the level or its natural log, mirrored if it is `falling`."""

    name: str
    law: Link
    log: bool
    falling: bool = False
    sigma_note: str = ""  # what σ is, if it is not an sd

    def axis(self, level: ArrayLike) -> Floats:
        """Levels as places on the axis, along which the response rises."""
        return to_axis(level, self.log, self.falling)

    def level(self, x: ArrayLike) -> Floats:
        """Places on the axis as levels."""
        return from_axis(x, self.log, self.falling)

    def shown(self, mu: float) -> float:
        """A location on the axis as users know it, of the level or of its log; or the reverse."""
        return -mu if self.falling else mu

    def distribution(self, mu: float, sigma: float) -> LocationScale:
        """The thresholds of the curve with this location on the axis, and this scale."""
        return LocationScale(Mirrored(self.law) if self.falling else self.law, self.shown(mu), sigma, self.log)


_LOGISTIC_SCALE = "This σ is a scale and not an sd: the sd is 1.81 times as large."
FAMILIES = {
    family.name: family
    for family in (
        Family("normal", NORMAL, log=False),
        Family("lognormal", NORMAL, log=True),
        Family("logistic", LOGISTIC, log=False, sigma_note=_LOGISTIC_SCALE),
        Family("loglogistic", LOGISTIC, log=True, sigma_note=_LOGISTIC_SCALE),
        Family("weibull", SMALLEST_EXTREME, log=True, sigma_note="This σ is a scale: one over the Weibull shape."),
    )
}
FAMILY = Option("Family", "The curve's shape: by default normal, or lognormal on a log scale.", choices=tuple(FAMILIES))


def family_named(name: str, falling: bool = False) -> Family:
    """The family of this name, refused if there is none."""
    return replace(FAMILIES[check_choice("family", name, FAMILIES)], falling=falling)


def heavier_tailed(family: Family) -> Family | None:
    """The logistic family on the same axis, unless this is it."""
    heavier = family_named("loglogistic" if family.log else "logistic", family.falling)
    return None if heavier.name == family.name else heavier


def second_family(family: Family) -> Family:
    """The other of "both families": the heavier-tailed one or, if this is that, the normal one on its axis."""
    return heavier_tailed(family) or family_named(default_family(family.log), family.falling)


def default_family(log_scale: bool) -> str:
    """The name of the family that suits a design's scale."""
    return "lognormal" if log_scale else "normal"
