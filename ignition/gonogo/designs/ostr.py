"""The one-shot transformed response method."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Ints, between
from ignition.gonogo.designs.base import LOWER, START, TARGET, UPPER, Design
from ignition.gonogo.designs.langlie import LanglieRun


@dataclass(frozen=True, kw_only=True)
class Ostr(Design):
    """The one-shot transformed response (OSTR) design: Langlie's rule aimed at the `target` quantile.

    Stay at a level until one no-go, or `streak` gos in a row. A target below 0.5 mirrors that.

    The rig's settings, such as `resolution` and `log_scale`, are keywords too; see `Design`.

    Parameters
    ----------
    lower : float
        A level at which no item should go, in the unit of the levels.
    upper : float
        A level at which every item should go, in the same unit.
    target : float
        The chance of a go to aim at, between 0 and 1.
    start : float, optional
        The first level. By default it is the target's share of the way up the range.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.Ostr(lower=0, upper=10, target=0.8).next_level()
    8.0
    """

    name = "ostr"
    lower: Annotated[float, LOWER]
    upper: Annotated[float, UPPER]
    target: Annotated[float, TARGET]
    start: Annotated[float | None, START] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_range("lower", "upper")
        between(named("target"), self.target, 1e-9, 1 - 1e-9, "a probability between 0 and 1, such as 0.9")
        if self.start is not None:
            self.check_level(named("start"), self.start)

    @property
    def streak(self) -> int:
        """m = round(ln 0.5 / ln p)."""
        return round(math.log(0.5) / math.log(max(self.target, 1 - self.target)))

    @property
    def aim(self) -> float:
        """The probability that the design really aims at, since m is whole: 0.5^(1/m), or its mirror."""
        upper = math.pow(0.5, 1 / self.streak)
        return upper if self.target >= 0.5 else 1 - upper

    def begin(self, tests: int, shots: int) -> "_OstrRun":
        return _OstrRun(self, tests, shots)

    def last_at_level(self, outcomes: Bools) -> Bools:
        """Which shots end a stay at a level. Such a shot's outcome is the level's transformed outcome."""
        run = self.begin(outcomes.shape[1], 0)
        last = np.zeros(outcomes.shape, dtype=bool)
        for row, go in zip(last, outcomes, strict=True):
            row[run.moving(go)] = True
        return last


class _OstrRun(LanglieRun):
    def __init__(self, design: Ostr, tests: int, shots: int) -> None:
        limits = design.ends(design.lower, design.upper)
        super().__init__(limits, tests, shots)
        self.design = design
        self.stayed = np.zeros(tests, dtype=int)
        first = limits[0] + design.target * np.ptp(limits) if design.start is None else design.axis(design.start)
        self.level = np.full(tests, first)

    def moving(self, go: Bools) -> Ints:
        self.stayed += 1
        moving = np.flatnonzero((go != (self.design.target >= 0.5)) | (self.stayed >= self.design.streak))
        self.stayed[moving] = 0
        return moving
