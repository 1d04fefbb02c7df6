"""Whether, and when, a body runs away."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from ignition.common.numerics.progress import Progress, no_progress
from ignition.physics.material import Material
from ignition.physics.thermal import Body
from ignition.physics.transient import Course, follow
from ignition.report.result import Result


@dataclass(frozen=True)
class Transient(Course, Result):
    """A body followed in time."""


def time_to_runaway(
    material: Material,
    body: Body,
    *,
    initial: float,
    ambient: float | tuple[ArrayLike, ArrayLike],
    duration: float,
    consumption: bool | None = None,
    progress: Progress = no_progress,
) -> Transient:
    """Follow ρc ∂T/∂t = k∇²T + QρA f(α) exp(−E/RT) from `initial` K for `duration` s.

    `ambient` is in K, or a pair of times in s and temperatures, joined by straight lines. A material that states
    a reaction model is consumed unless `consumption` is False; for any other, True means first order. Runaway is a
    self-heating of over 3 RT²/E, with as large a rise above the start. Its time is that of the fastest rise, or of
    12 RT²/E if that comes first.
    """
    return Transient(**vars(follow(material, body, initial, ambient, duration, consumption, progress)))
