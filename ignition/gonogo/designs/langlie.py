"""Langlie's one-shot method."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ignition.common.numerics.arrays import Bools, Floats, Ints
from ignition.gonogo.designs.base import LOWER, UPPER, Design, Run


@dataclass(frozen=True, kw_only=True)
class Langlie(Design):
    """Langlie's design, which needs only a range for the thresholds.

    Start midway between `lower` and `upper`. Then average the last level with the latest one from which the gos and
    no-gos balance or, with none, with `lower` after a go and `upper` after a no-go.

    The rig's settings, such as `resolution` and `log_scale`, are keywords too; see `Design`.

    Parameters
    ----------
    lower : float
        A level at which no item should go, in the unit of the levels.
    upper : float
        A level at which every item should go, in the same unit.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.Langlie(lower=0, upper=5).next_level([2.5], [1])
    1.25
    """

    name = "langlie"
    lower: Annotated[float, LOWER]
    upper: Annotated[float, UPPER]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_range("lower", "upper")

    def begin(self, tests: int, shots: int) -> Run:
        return LanglieRun(self.ends(self.lower, self.upper), tests, shots)


class LanglieRun(Run):
    """Shots j…n balance when gos less no-gos is the same before j as after n, so a table by that count finds j."""

    def __init__(self, limits: Floats, tests: int, shots: int) -> None:
        super().__init__(tests, shots)
        self.level: Floats = np.full(tests, limits.mean())
        self.balance = np.full(tests, shots)
        self.partner = np.empty((2 * shots + 1, tests))
        self.partner[shots:], self.partner[:shots] = limits

    def propose(self) -> Floats:
        return self.level

    def observe(self, x: Floats, go: Bools) -> None:
        super().observe(x, go)
        self.level = x.copy()
        moving = self.moving(go)
        self.partner[self.balance[moving], moving] = x[moving]
        self.balance[moving] += 2 * go[moving] - 1
        self.level[moving] = (x[moving] + self.partner[self.balance[moving], moving]) / 2

    def moving(self, go: Bools) -> Ints:
        """The tests that leave their level after this outcome."""
        return np.arange(self.tests)
