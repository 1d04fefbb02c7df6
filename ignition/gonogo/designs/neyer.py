"""Neyer's D-optimal method (Technometrics 36, 1994, 61)."""

from dataclasses import dataclass

import numpy as np

from ignition.common.numerics.arrays import Bools, Floats
from ignition.gonogo.designs.base import Run
from ignition.gonogo.designs.optimal import GuessedDesign, OptimalRun


@dataclass(frozen=True, kw_only=True)
class Neyer(GuessedDesign):
    """Neyer's design, which learns both the median and the spread in few shots.

    Bracket the mean from `mu_min` and `mu_max`, halve the gap to `sigma_guess`, then test at D-optimal levels: those
    that tell the most about μ and σ together.

    The rig's settings, such as `resolution` and `log_scale`, are keywords too; see `Design`.

    Parameters
    ----------
    mu_min : float
        The lowest that the median threshold is likely to be, in the unit of the levels.
    mu_max : float
        The highest that it is likely to be, in the same unit.
    sigma_guess : float
        A guess at the thresholds' standard deviation, in the unit of the levels, or of their natural logs with
        `log_scale`.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.Neyer(mu_min=4, mu_max=6, sigma_guess=1).next_level([5], [0])
    7.0
    """

    name = "neyer"

    def begin(self, tests: int, shots: int) -> Run:
        return NeyerRun(self, tests, shots)


class NeyerRun(OptimalRun):
    """The state of Neyer's rule, with which the aimed design opens too."""

    def _stages(self) -> tuple[Bools, Bools]:
        """The tests whose gap is within the guess at σ, and among those the ones that overlap."""
        gap, tolerance = self.summary.gap, self.summary.tolerance
        return gap <= self.guess + tolerance, gap < -tolerance

    def bracketing(self) -> Floats:
        """The middle of the gap or, while all outcomes are alike, a level well beyond those tested."""
        summary = self.summary
        level = summary.middle
        if np.isinf(summary.gap).any():
            low, high = summary.lowest, summary.highest
            reach = np.maximum(2 * self.guess, summary.span)
            level = np.where(summary.gos == 0, np.maximum((self.mu_max + high) / 2, high + reach), level)
            level = np.where(summary.misses == 0, np.minimum((self.mu_min + low) / 2, low - reach), level)
        return level

    def propose(self) -> Floats:
        if not self.fired:
            return np.full(self.tests, (self.mu_min + self.mu_max) / 2)
        close, overlap = self._stages()
        level = self.bracketing()
        sigma = self.guess.copy()
        if len(tests := np.flatnonzero(overlap)):
            level[tests], sigma[tests] = self.clipped_estimates(tests)
        if len(tests := np.flatnonzero(close)):
            level[tests] = self.d_optimal(tests, level[tests], sigma[tests])
        return level

    def observe(self, x: Floats, go: Bools) -> None:
        if self.fired:
            close, overlap = self._stages()
            self.guess[close & ~overlap] *= 0.8
        super().observe(x, go)
