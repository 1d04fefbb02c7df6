"""The counting, or run-down, method."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats, whole
from ignition.common.options import Kind, Option
from ignition.gonogo.designs.base import Design, Run
from ignition.gonogo.fitting.shots import Shots

_MOST_SHOTS = 1_000_000


@dataclass(frozen=True, kw_only=True)
class Fixed(Design):
    """Fire `per_level` shots at each of `levels` in turn.

    The rig's settings, such as `resolution` and `log_scale`, are keywords too; see `Design`.

    Parameters
    ----------
    levels : tuple of float
        The levels, in firing order and in your unit.
    per_level : int
        The number of shots at each.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.Fixed(levels=(1.0, 2.0), per_level=2).next_level([1, 1], [0, 0])
    2.0
    """

    name = "fixed"
    levels: Annotated[tuple[float, ...], Option("Levels", "The levels, such as 1, 1.5, 2.", Kind.LEVELS)]
    per_level: Annotated[int, Option("Shots at each level", "The shots at each of them.", Kind.COUNT)]

    def __post_init__(self) -> None:
        super().__post_init__()
        self.check_level("A level", self.levels)
        object.__setattr__(self, "levels", tuple(np.ravel(self.levels).astype(float).tolist()))
        whole("The number of levels", len(self.levels), 1, 10_000)
        whole(named("per_level"), self.per_level, 1, _MOST_SHOTS // len(self.levels))

    @property
    def shots(self) -> int:
        return len(self.levels) * self.per_level

    def level_of(self, shot: ArrayLike) -> Floats:
        return self.axis(np.take(self.levels, np.floor_divide(shot, self.per_level), mode="clip"))

    def begin(self, tests: int, shots: int) -> Run:
        return _FixedRun(self, tests, shots)

    def check_shots(self, shots: int) -> int:
        if whole("The number of shots", shots, 1, _MOST_SHOTS) > self.shots:
            raise InputError(
                f"This fixed design has {self.shots} shots, not {shots}. Raise {named('per_level')} or add levels."
            )
        return shots

    def play(self, thresholds: Floats) -> tuple[Floats, Bools]:
        levels = np.broadcast_to(self.on_rig(self.level_of(np.arange(len(thresholds))))[:, None], thresholds.shape)
        return levels, self.fires(levels, thresholds)

    def next_level(self, levels: ArrayLike = (), outcomes: ArrayLike = ()) -> float | None:
        return super().next_level(levels, outcomes) if len(Shots(levels, outcomes)) < self.shots else None


class _FixedRun(Run):
    def __init__(self, design: Fixed, tests: int, shots: int) -> None:
        super().__init__(tests, shots)
        self.design = design

    def propose(self) -> Floats:
        return np.full(self.tests, self.design.level_of(self.fired))
