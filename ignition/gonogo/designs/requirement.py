"""What a lot must show: that nearly all fire at one level, that nearly none do at another, or both."""

from dataclasses import dataclass
from typing import Annotated

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import between
from ignition.common.options import Kind, Option
from ignition.gonogo.fitting.shots import LARGEST_LEVEL

ALL_FIRE, NO_FIRE = "all-fire", "no-fire"
AT_MOST, AT_LEAST = "at-most", "at-least"  # of measured values
RELIABILITY, CONFIDENCE = 0.999, 0.95  # unless others are asked for

ALL_FIRE_LEVEL = Option("All-fire level", "Where nearly all must fire, such as 1.2 or 1200 mA.", Kind.LEVEL)
NO_FIRE_LEVEL = Option("No-fire level", "Where nearly none may fire.", Kind.LEVEL)
REQUIRED_SHARE = Option("Reliability", "What nearly all means; by default 0.999.", Kind.NUMBER)


@dataclass(frozen=True)
class Requirement:
    """At least the share `reliability` must fire at an all-fire `level`, or must not at a no-fire one.

    It may say for what `pulse`. For measured values, it may be that so many are at most, or at least, the `level`.
    """

    kind: str
    level: float
    reliability: float
    pulse: str | None = None

    @property
    def side(self) -> int:
        """The tail that it is about, on an axis along which the response rises: 1 for the upper, −1 for the lower."""
        return 1 if self.kind in (ALL_FIRE, AT_MOST) else -1

    @property
    def p(self) -> float:
        """The chance of a go at the level, in a lot that only just fails."""
        return self.reliability if self.side > 0 else 1 - self.reliability


@dataclass(frozen=True)
class Specification:
    """A test's requirements, and the `confidence` with which each must be shown."""

    all_fire: Annotated[float | None, ALL_FIRE_LEVEL] = None
    no_fire: Annotated[float | None, NO_FIRE_LEVEL] = None
    reliability: Annotated[float, REQUIRED_SHARE] = RELIABILITY
    confidence: Annotated[float, Option("Confidence", "With which it must be shown; by default 0.95.", Kind.NUMBER)] = (
        CONFIDENCE
    )
    all_fire_pulse: Annotated[
        str | None, Option("All-fire pulse", 'The time within which they must fire, such as "2 ms".', Kind.TIME)
    ] = None
    no_fire_pulse: Annotated[
        str | None, Option("No-fire pulse", 'The time for which they must not, such as "5 min".', Kind.TIME)
    ] = None
    stray: Annotated[
        float | None, Option("Stray level", "The highest stray level that an item may meet.", Kind.LEVEL)
    ] = None
    margin: Annotated[
        str | None, Option("Margin", 'How far above that the no-fire level must be, such as "20 dB".', Kind.DECIBELS)
    ] = None
    both_families: Annotated[
        bool, Option("Both families", "Require a pass under the heavier-tailed family too.", Kind.SWITCH)
    ] = False

    def __post_init__(self) -> None:
        if self.all_fire is None and self.no_fire is None:
            remedy = f"{named('all_fire')}, {named('no_fire')}, or both" if self.stray is None else named("margin")
            raise InputError(f"No requirement is given. Add {remedy}.")
        for name, needed in (("all_fire_pulse", "all_fire"), ("no_fire_pulse", "no_fire"), ("stray", "no_fire")):
            if getattr(self, name) is not None and getattr(self, needed) is None:
                also = f", or {named('margin')}" if name == "stray" else ""
                raise InputError(
                    f"{named(name)} belongs to a requirement that is not given. Add {named(needed)}{also}."
                )
        for one in self.requirements:
            between(f"The {one.kind} level", one.level, -LARGEST_LEVEL, LARGEST_LEVEL, "a finite level")
        between("reliability", self.reliability, 0.5, 1, "a share between 0.5 and 1, such as 0.999 for 99.9 %")
        between("confidence", self.confidence, 0.5, 1, "a confidence between 0.5 and 1, such as 0.95 for 95 %")

    @property
    def requirements(self) -> tuple[Requirement, ...]:
        """The all-fire and the no-fire requirement, each if there is one."""
        both = (ALL_FIRE, self.all_fire, self.all_fire_pulse), (NO_FIRE, self.no_fire, self.no_fire_pulse)
        return tuple(Requirement(kind, at, self.reliability, pulse) for kind, at, pulse in both if at is not None)

    def check_axis(self, log: bool, falling: bool) -> None:
        """Refuse levels that are in the wrong order for the response, or that have no logarithm."""
        for one in self.requirements:
            if log and one.level <= 0:
                raise InputError(f"The {one.kind} level is {one.level:g}. On a log scale, give one above zero.")
        if falling and self.stray is not None:
            raise InputError(f"A margin over a stray level needs a rising response. Leave {named('stray')} out.")
        if self.all_fire_pulse != self.no_fire_pulse:  # the levels of two pulses may lie in any order
            return
        if self.all_fire is None or self.no_fire is None or (self.all_fire - self.no_fire) * (1 - 2 * falling) > 0:
            return
        order, remedy = (
            ("above", f"leave {named('falling')} out")
            if falling
            else ("below", f"add {named('falling')} if more gives fewer gos")
        )
        raise InputError(
            f"The no-fire level, {self.no_fire:g}, is not {order} the all-fire level, {self.all_fire:g}. "
            f"Swap them, or {remedy}."
        )
