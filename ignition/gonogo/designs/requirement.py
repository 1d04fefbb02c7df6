"""What a lot must show: that nearly all fire at one level, that nearly none do at another, or both."""

from dataclasses import dataclass
from typing import Annotated

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import between
from ignition.common.options import Kind, Option
from ignition.gonogo.fitting.shots import LARGEST_LEVEL

ALL_FIRE, NO_FIRE = "all-fire", "no-fire"
RELIABILITY, CONFIDENCE = 0.999, 0.95  # unless others are asked for

ALL_FIRE_LEVEL = Option("All-fire level", "Where nearly all must fire, such as 1.2 or 1200 mA.", Kind.LEVEL)
NO_FIRE_LEVEL = Option("No-fire level", "Where nearly none may fire.", Kind.LEVEL)
REQUIRED_SHARE = Option("Reliability", "What nearly all means; by default 0.999.", Kind.NUMBER)


@dataclass(frozen=True)
class Requirement:
    """At least the share `reliability` must fire at an all-fire `level`, or must not at a no-fire one."""

    kind: str
    level: float
    reliability: float

    @property
    def side(self) -> int:
        """The tail that it is about, on an axis along which the response rises: 1 for the upper, −1 for the lower."""
        return 1 if self.kind == ALL_FIRE else -1

    @property
    def p(self) -> float:
        """The chance of a go at the level, in a lot that only just fails."""
        return self.reliability if self.kind == ALL_FIRE else 1 - self.reliability


@dataclass(frozen=True)
class Specification:
    """A test's requirements, and the `confidence` with which each must be shown."""

    all_fire: Annotated[float | None, ALL_FIRE_LEVEL] = None
    no_fire: Annotated[float | None, NO_FIRE_LEVEL] = None
    reliability: Annotated[float, REQUIRED_SHARE] = RELIABILITY
    confidence: Annotated[float, Option("Confidence", "With which it must be shown; by default 0.95.", Kind.NUMBER)] = (
        CONFIDENCE
    )

    def __post_init__(self) -> None:
        if self.all_fire is None and self.no_fire is None:
            raise InputError(f"No requirement is given. Add {named('all_fire')}, {named('no_fire')}, or both.")
        for one in self.requirements:
            between(f"The {one.kind} level", one.level, -LARGEST_LEVEL, LARGEST_LEVEL, "a finite level")
        between("reliability", self.reliability, 0.5, 1, "a share between 0.5 and 1, such as 0.999 for 99.9 %")
        between("confidence", self.confidence, 0.5, 1, "a confidence between 0.5 and 1, such as 0.95 for 95 %")

    @property
    def requirements(self) -> tuple[Requirement, ...]:
        """The all-fire and the no-fire requirement, each if there is one."""
        levels = {ALL_FIRE: self.all_fire, NO_FIRE: self.no_fire}
        return tuple(Requirement(kind, level, self.reliability) for kind, level in levels.items() if level is not None)

    def check_axis(self, log: bool, falling: bool) -> None:
        """Refuse levels that are in the wrong order for the response, or that have no logarithm."""
        for one in self.requirements:
            if log and one.level <= 0:
                raise InputError(f"The {one.kind} level is {one.level:g}. On a log scale, give one above zero.")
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
