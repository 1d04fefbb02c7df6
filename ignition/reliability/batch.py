"""The probabilities that many stresses exceed as many strengths, integrated together."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from ignition.common.numerics.arrays import Floats, Ints, Numbers, log1mexp
from ignition.common.numerics.quadrature import log_expectation
from ignition.physics.distributions.base import Distribution
from ignition.physics.distributions.standard import LocationScale
from ignition.reliability.interference import log_mean_over

_NEGLIGIBLE = 25.0  # in logs


class Tails(Protocol):
    """The logs of the two tails of some strengths, at a row of levels for each."""

    def logcdf(self, x: Floats, /) -> Floats: ...
    def logsf(self, x: Floats, /) -> Floats: ...


Strengths = Callable[[Ints], Tails]  # the strengths of these members


def column(values: Sequence[float | None]) -> Numbers:
    """One row for each member, with NaN for None."""
    return np.array(values, dtype=float)[:, None]


class _Batch:
    """Stresses of one law, though some may have no spread, and their strengths."""

    def __init__(self, stresses: Sequence[Distribution | float], strengths: Strengths, magnitude: bool) -> None:
        self._stresses = stresses
        self._strengths = strengths
        self._magnitude = magnitude
        self._scattered = [one for one in stresses if isinstance(one, LocationScale)]
        self._mus = column([one.mu if isinstance(one, LocationScale) else 0 for one in stresses])
        self._sigmas = column([one.sigma if isinstance(one, LocationScale) else 1 for one in stresses])
        self._medians = column([None if isinstance(one, Distribution) else one for one in stresses])
        self._is_constant = ~np.isnan(self._medians[:, 0])
        if len(rows := np.flatnonzero(~self._is_constant)):
            self._medians[rows] = self._of(rows).at_score(np.zeros((len(rows), 1)))

    def _of(self, rows: Ints) -> LocationScale:
        return replace(self._scattered[0], mu=self._mus[rows], sigma=self._sigmas[rows])

    def _log_tail(self, levels: Floats, rows: Ints, exceeds: bool) -> Floats:
        strength = self._strengths(rows)
        levels = np.abs(levels) if self._magnitude else levels
        return strength.logcdf(levels) if exceeds else strength.logsf(levels)

    def at_medians(self, rows: Ints, exceeds: bool) -> Floats:
        return self._log_tail(self._medians[rows], rows, exceeds)[:, 0]

    def _integrated(self, members: Ints, exceeds: bool) -> Floats:
        def log_tail(scores: Floats, rows: Ints) -> Floats:
            return self._log_tail(self._of(members[rows]).at_score(scores), members[rows], exceeds)

        return log_expectation(log_tail, len(members))[0]

    def _short_in_magnitude(self, members: Ints) -> Floats:
        """The chance of falling short peaks at a stress of zero, where it could hide between the nodes.

        So it is held level past zero, and a member for which that could matter is integrated alone, split there.
        """
        signs = np.where(self._medians < 0, -1, 1)

        def log_tail(scores: Floats, rows: Ints) -> Floats:
            levels = signs[members[rows]] * self._of(members[rows]).at_score(scores)
            return self._log_tail(np.maximum(levels, 0), members[rows], exceeds=False)

        def alone(member: int) -> float:
            strength = self._strengths(np.array([member]))

            def log_short(levels: Floats, _: Ints) -> Floats:
                return strength.logsf(levels.reshape(1, -1)).reshape(levels.shape)

            return float(log_mean_over(self._stresses[member], log_short, 1, magnitude=True)[0][0])

        logs = log_expectation(log_tail, len(members))[0]
        stresses = self._of(members)
        past_zero = np.minimum(stresses.logcdf(0.0), stresses.logsf(0.0))[:, 0]
        for row in np.flatnonzero(past_zero > logs - _NEGLIGIBLE):
            logs[row] = alone(members[row])
        return logs

    def log_chances(self, members: Ints, exceeds: bool) -> Floats:
        """ln P(stress > strength) for these members, or the log of its complement."""
        logs = np.empty(len(members))
        is_constant = self._is_constant[members]
        if is_constant.any():
            logs[is_constant] = self.at_medians(members[is_constant], exceeds)
        if len(rest := members[~is_constant]):
            has_peak = self._magnitude and not exceeds
            logs[~is_constant] = self._short_in_magnitude(rest) if has_peak else self._integrated(rest, exceeds)
        return np.minimum(logs, 0)


def log_exceedances(stresses: Sequence[Distribution | float], strengths: Strengths, magnitude: bool = False) -> Floats:
    """Two rows, ln P(stress > strength) and the log of its complement, as `stress_strength` gives for each member."""
    batch = _Batch(stresses, strengths, magnitude)
    is_rare = batch.at_medians(np.arange(len(stresses)), exceeds=True) < math.log(0.5)
    rarer = np.empty(len(stresses))
    for exceeds in np.unique(is_rare).tolist():
        rarer[is_rare == exceeds] = batch.log_chances(np.flatnonzero(is_rare == exceeds), exceeds)
    commoner = log1mexp(rarer)
    return np.where(is_rare, [rarer, commoner], [commoner, rarer])
