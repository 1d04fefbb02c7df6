"""What every design shares: the rig, the scale, and a run of many tests in step."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import EPSILON, Bools, Floats, between, floats, positive, whole
from ignition.common.options import Kind, Option, given_in, options_of
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.shots import LARGEST_LEVEL, Shots
from ignition.physics.distributions.standard import from_axis, to_axis

MOST_SHOTS = 10_000

# The settings that several designs share.
START = Option("First level", "The first level.", Kind.LEVEL)
LOWER = Option("Lower level", "A level at which none fire.", Kind.LEVEL)
UPPER = Option("Upper level", "A level at which all fire.", Kind.LEVEL)
TARGET = Option("Target", "The chance of a go to aim at.", Kind.NUMBER)


class Run(ABC):
    """The state of a batch of tests, on the design's axis. It changes only with the shots actually fired."""

    def __init__(self, tests: int, shots: int) -> None:
        self.tests = tests
        self.fired = 0
        self._x, self._sign = np.empty((2, shots, tests))

    @abstractmethod
    def propose(self) -> Floats:
        """The next level of each test, before the rig rounds it."""

    def observe(self, x: Floats, go: Bools) -> None:
        """Take in one shot of each test: its level on the design's axis, and its outcome."""
        self._x[self.fired] = x
        self._sign[self.fired] = 2.0 * go - 1
        self.fired += 1

    @property
    def batch(self) -> Batch:
        """The shots so far."""
        return Batch(self._x[: self.fired], self._sign[: self.fired])


@dataclass(frozen=True, kw_only=True)
class Design(ABC):
    """A rule for the level of the next shot: the base of `Neyer`, `Bruceton` and the other designs.

    Every design takes these settings of the rig, as keywords. Levels are in any one unit of your choice.

    Parameters
    ----------
    resolution : float, optional
        The rig's step, to which levels are rounded, in the unit of the levels.
    min_level : float, optional
        The lowest level that the rig can set. Levels are held at or above it.
    max_level : float, optional
        The highest level that the rig can set. Levels are held at or below it.
    log_scale : bool, default False
        Whether the rule works on ln(level). Levels stay in your unit, and a `step` or `sigma_guess` is a difference of
        natural logs.
    rig_levels : tuple of float, optional
        The only levels that the rig can set. It gets the nearest of them.
    falling : bool, default False
        Whether a higher level gives fewer gos. The rule then works on the mirrored axis.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.Bruceton(start=5, step=1, max_level=5.5).next_level([5], [0])
    5.5
    """

    name: ClassVar[str]
    resolution: Annotated[
        float | None, Option("Resolution", "The rig's step, to which levels are rounded.", Kind.STEP)
    ] = None
    min_level: Annotated[
        float | None, Option("Rig's lowest level", "The lowest level that the rig can set.", Kind.LEVEL)
    ] = None
    max_level: Annotated[
        float | None, Option("Rig's highest level", "The highest level that the rig can set.", Kind.LEVEL)
    ] = None
    log_scale: Annotated[
        bool, Option("Log scale", "Work on ln(level). A step or a spread is then of that.", Kind.SWITCH)
    ] = False
    rig_levels: Annotated[
        tuple[float, ...] | None,
        Option("Rig's only levels", "The only levels that the rig can set, such as 1, 1.5, 2.", Kind.LEVELS),
    ] = None
    falling: Annotated[
        bool, Option("Falling response", "A higher level gives fewer gos, as a wider gap does.", Kind.SWITCH)
    ] = False

    def __post_init__(self) -> None:
        if self.resolution is not None:
            positive(named("resolution"), self.resolution)
        for name in ("min_level", "max_level"):
            if (value := getattr(self, name)) is not None:
                self.check_level(named(name), value)
        if self.rig_levels is not None:
            self.check_level(f"One of {named('rig_levels')}", self.rig_levels)
            object.__setattr__(self, "rig_levels", tuple(np.unique(floats(self.rig_levels)).tolist()))
            whole(f"The number of {named('rig_levels')}", len(self.rig_levels), 2, 10_000)
            if self.resolution or self.min_level is not None or self.max_level is not None:
                raise InputError(
                    f"{named('rig_levels')} lists every level. Leave out {named('resolution')}, "
                    f"{named('min_level')} and "
                    f"{named('max_level')}."
                )
        low, high = self._rig_range()
        if low >= high:
            raise InputError(
                f"The rig's levels run from {low:g} to {high:g}. Widen {named('min_level')} and {named('max_level')}."
            )

    @abstractmethod
    def begin(self, tests: int, shots: int) -> Run:
        """Start a run of `tests` tests, with room for `shots` shots in each."""

    @property
    def settings(self) -> dict[str, Any]:
        """The settings that would build this design again: its own, and then the rig's."""
        given = given_in(self)
        rig = options_of(Design)
        return {key: given[key] for key in sorted(options_of(self), key=rig.__contains__) if key in given}

    def as_json(self) -> dict[str, Any]:
        """Its name and its settings, as a result's JSON holds them."""
        return {"name": self.name, **self.settings}

    def check_level(self, name: str, value: ArrayLike) -> None:
        """Refuse a level that this design's scale cannot take."""
        low, remedy = (
            (0, "a level above zero, on a log scale") if self.log_scale else (-LARGEST_LEVEL, "a finite level")
        )
        between(name, value, low, LARGEST_LEVEL, remedy)

    def _check_range(self, low_name: str, high_name: str) -> None:
        low, high = getattr(self, low_name), getattr(self, high_name)
        low_name, high_name = named(low_name), named(high_name)
        self.check_level(low_name, low)
        self.check_level(high_name, high)
        if low >= high:
            raise InputError(f"{low_name} is {low:g} and {high_name} is {high:g}. Make {low_name} the smaller.")

    def _check_spread(self, name: str, value: float) -> None:
        name = named(name)
        between(name, value, 0, LARGEST_LEVEL, "a finite number above zero")
        if self.log_scale and value > 3:
            raise InputError(
                f"{name} is {value:g}, but on a log scale it is a difference of natural logs. For 10 % give 0.1."
            )

    def axis(self, level: ArrayLike) -> Floats:
        """Levels as the rule sees them: plain or their natural logs, and mirrored if the response falls."""
        return to_axis(level, self.log_scale, self.falling)

    def ends(self, low: float, high: float) -> Floats:
        """A range of levels on the axis, the end with fewer gos first."""
        return np.sort(self.axis([low, high]))

    def fires(self, levels: Floats, thresholds: Floats) -> Bools:
        """Whether items with these thresholds give a go at these levels."""
        return thresholds >= levels if self.falling else thresholds <= levels

    def _rig_range(self) -> tuple[float, float]:
        if self.rig_levels:
            return self.rig_levels[0], self.rig_levels[-1]
        low = self.min_level if self.min_level is not None else 1e-140 if self.log_scale else -1e140
        high = self.max_level if self.max_level is not None else 1e140
        if step := self.resolution:
            low = float(np.ceil((low - 4 * EPSILON * abs(low)) / step) * step)
            high = float(np.floor((high + 4 * EPSILON * abs(high)) / step) * step)
        return low, high

    def at_rig_limit(self, level: float) -> bool:
        """Whether a level is the rig's lowest or its highest."""
        return bool(np.isclose(level, self._rig_range(), rtol=1e-11, atol=0).any())

    def on_rig(self, x: Floats) -> Floats:
        """The levels that the rig can set nearest to these places on the axis."""
        level = np.clip(from_axis(x, self.log_scale, self.falling), *self._rig_range())
        if self.rig_levels:
            listed = to_axis(self.rig_levels, self.log_scale)
            nearest = np.searchsorted((listed[1:] + listed[:-1]) / 2, to_axis(level, self.log_scale), side="right")
            return floats(np.take(self.rig_levels, nearest))
        if self.resolution:
            steps = level / self.resolution
            level = np.floor(steps + (0.5 + 1e-9 + 4 * EPSILON * np.abs(steps))) * self.resolution  # halves go up
        return level

    def check_shots(self, shots: int) -> int:
        """Return the number of shots, if this design can fire so many."""
        return whole("The number of shots in a sequential test", shots, 1, MOST_SHOTS)

    def play(self, thresholds: Floats) -> tuple[Floats, Bools]:
        """Levels and outcomes of tests on items with these thresholds: one row a shot, one column a test."""
        run = self.begin(thresholds.shape[1], len(thresholds))
        levels = np.empty(thresholds.shape)
        for level, threshold in zip(levels, thresholds, strict=True):
            level[:] = self.on_rig(run.propose())
            run.observe(self.axis(level), self.fires(level, threshold))
        return levels, self.fires(levels, thresholds)

    def follow(self, shots: Shots, every: bool) -> Floats:
        """The level recommended after the shots, preceded, if `every`, by the one recommended before each."""
        self.check_level("A level", shots.levels)
        run = self.begin(1, len(shots) + 1)
        levels = []
        for x, go in zip(self.axis(shots.levels)[:, None], shots.outcomes[:, None], strict=True):
            if every:
                levels.append(run.propose()[0])
            run.observe(x, go)
        return self.on_rig(floats([*levels, run.propose()[0]]))

    def next_level(self, levels: ArrayLike = (), outcomes: ArrayLike = ()) -> float | None:
        """Give the level to test after the shots so far.

        Parameters
        ----------
        levels : array_like, optional
            The levels tested, in firing order and in the design's unit. Leave it out for the first shot.
        outcomes : array_like, optional
            The outcome of each: 1 for a go, and 0 for a no-go.

        Returns
        -------
        float or None
            The next level, or None if the design has no more.

        Examples
        --------
        >>> import ignition as ig
        >>> ig.Langlie(lower=0, upper=5).next_level([2.5, 1.25], [1, 0])
        1.875
        """
        shots = Shots(levels, outcomes)
        self.check_shots(len(shots) + 1)
        level = float(self.follow(shots, every=False)[0])
        if self.rig_levels:
            return level
        if self.log_scale:
            return float(f"{level:.12g}")
        size = max(abs(level), np.abs(shots.levels[-1:]).max(initial=1e-300))
        return round(level, 14 - int(np.floor(np.log10(size)))) + 0.0  # sheds rounding noise: 0.1 + 0.2 is 0.3


def check_design(design: object) -> None:
    """Refuse anything but a design or None. A design's name alone is not one."""
    if not isinstance(design, Design | None):
        raise InputError(
            f"design is {str(design)[:40]!r}. Give a design with its settings, such as "
            "ignition.Neyer(mu_min=4, mu_max=6, sigma_guess=1)."
        )
