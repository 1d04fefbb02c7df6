"""The up-and-down method."""

from dataclasses import dataclass

import numpy as np

from ignition.designs.base import Design, Run
from ignition.errors import InputError
from ignition.numerics.arrays import Bools, Floats


@dataclass(frozen=True, kw_only=True)
class Bruceton(Design):
    """From `start`, go down a `step` after a go and up a step after a no-go."""

    name = "bruceton"
    start: float
    step: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self.check_level("start", self.start)
        self._check_spread("step", self.step)
        first_step = self.start * -np.expm1(-self.step) if self.log_scale else self.step
        if self.resolution and first_step <= self.resolution / 2:
            raise InputError(
                f"A step of {first_step:g} rounds to nothing at a resolution of {self.resolution:g}. Use a larger step."
            )

    def begin(self, tests: int, shots: int) -> Run:
        return _BrucetonRun(self, tests, shots)


class _BrucetonRun(Run):
    def __init__(self, design: Bruceton, tests: int, shots: int) -> None:
        super().__init__(tests, shots)
        self.step = design.step
        self.level: Floats = np.full(tests, design.axis(design.start))

    def propose(self) -> Floats:
        return self.level

    def observe(self, x: Floats, go: Bools) -> None:
        super().observe(x, go)
        self.level = x + np.where(go, -self.step, self.step)
