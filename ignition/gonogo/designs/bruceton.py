"""The up-and-down method."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats
from ignition.common.options import Kind, Option
from ignition.gonogo.designs.base import START, Design, Run


@dataclass(frozen=True, kw_only=True)
class Bruceton(Design):
    """The up-and-down design: go down a step after a go, and up a step after a no-go.

    The rig's settings, such as `resolution` and `log_scale`, are keywords too; see `Design`.

    Parameters
    ----------
    start : float
        The first level, in the unit of the levels.
    step : float, optional
        The step, in the unit of the levels, or of their natural logs with `log_scale`. It is needed unless there are
        `rig_levels`, with which a step is one rung.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.Bruceton(start=5, step=0.5).next_level([5], [1])
    4.5
    """

    name = "bruceton"
    start: Annotated[float, START]
    step: Annotated[float | None, Option("Step", "The step up or down.", Kind.SPREAD)] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self.check_level(named("start"), self.start)
        if self.step is None:
            if not self.rig_levels:
                raise InputError(
                    f"The bruceton design needs {named('step')}, or else {named('rig_levels')}. Give one of them."
                )
            return
        self._check_spread("step", self.step)
        first_step = self.start * -np.expm1(-self.step) if self.log_scale else self.step
        if self.resolution and first_step <= self.resolution / 2:
            raise InputError(
                f"A step of {first_step:g} rounds to nothing at a resolution of {self.resolution:g}. Use a larger step."
            )

    @property
    def shortest_step(self) -> float:
        """The least that a level moves, on the axis."""
        return float(np.abs(np.diff(self.axis(self.rig_levels))).min()) if self.rig_levels else self.step or 0.0

    def begin(self, tests: int, shots: int) -> Run:
        return _BrucetonRun(self, tests, shots)


class _BrucetonRun(Run):
    def __init__(self, design: Bruceton, tests: int, shots: int) -> None:
        super().__init__(tests, shots)
        self.step = design.shortest_step
        self.rungs = np.sort(design.axis(design.rig_levels)) if design.rig_levels else None
        self.level: Floats = np.full(tests, design.axis(design.start))

    def propose(self) -> Floats:
        return self.level

    def observe(self, x: Floats, go: Bools) -> None:
        super().observe(x, go)
        way = np.where(go, -1, 1)
        if self.rungs is None:
            self.level = x + way * self.step
        else:
            nearest = np.searchsorted((self.rungs[1:] + self.rungs[:-1]) / 2, x)
            self.level = self.rungs.take(nearest + way, mode="clip")
