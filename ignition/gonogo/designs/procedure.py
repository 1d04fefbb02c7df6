"""What a lab really did: a list of stages, each a way to choose levels and a rule for stopping."""

from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Bools, Floats, Ints
from ignition.gonogo.designs.base import Design
from ignition.gonogo.fitting.shots import Shots, by_level

_FIRST_TRY = 16  # shots, in which most tests overlap


@dataclass(frozen=True)
class Stage:
    """`shots` shots by a design. With a `longest`, it then goes on until a go lies below a no-go, or to that count."""

    design: Design
    shots: int
    longest: int | None = None

    @property
    def rows(self) -> int:
        """The most shots that the stage can fire."""
        return self.longest or self.shots

    def play(self, thresholds: Floats) -> tuple[Floats, Bools, Bools | None]:
        """Levels, outcomes and, if some tests stop before others, which shots were fired. A column is a test."""
        if self.longest is None:
            return *self.design.play(thresholds), None
        tests = thresholds.shape[1]
        levels = np.zeros(thresholds.shape)
        counts = np.zeros(tests, dtype=np.intp)
        going = np.arange(tests)
        length = max(self.shots, _FIRST_TRY)
        while len(going):  # play again, and twice as long, only the tests that have not overlapped
            length = min(length, self.longest)
            played, go = self.design.play(thresholds[:length, going])
            needed = shots_to_overlap(self.design.axis(played), go)
            levels[:length, going] = played
            counts[going] = np.clip(needed, self.shots, length)
            going = going[(needed > length) & (length < self.longest)]
            length *= 2
        used = counts.max()
        fired = np.arange(used)[:, None] < counts
        levels = np.where(fired, levels[:used], levels[0])
        return levels, self.design.fires(levels, thresholds[:used]), fired


@dataclass(frozen=True)
class Schedule:
    """A stage whose `levels`, and the `counts` of shots at them, were fixed beforehand."""

    levels: tuple[float, ...]
    counts: tuple[int, ...]

    @classmethod
    def of(cls, shots: Shots) -> "Schedule":
        """The schedule that fires at the same levels as these shots."""
        levels, counts, _ = by_level(shots)
        return cls(tuple(levels.tolist()), tuple(map(int, counts)))

    @property
    def rows(self) -> int:
        """The rows of a replay: a count of gos, and one of no-gos, at each level."""
        return 2 * len(self.levels)


Procedure = tuple[Stage | Schedule, ...]


def shots_to_overlap(levels: Floats, go: Bools) -> Ints:
    """The shots after which each column first has a go below a no-go; one more than it holds, if never."""
    highest_miss = np.maximum.accumulate(np.where(go, -np.inf, levels))
    lowest_go = np.minimum.accumulate(np.where(go, levels, np.inf))
    rounding = 1e-10 * np.ptp(levels, axis=0) + 2e-15 * np.abs(levels[0])
    apart: Ints = (lowest_go >= highest_miss - rounding).sum(axis=0)
    return apart + 1
