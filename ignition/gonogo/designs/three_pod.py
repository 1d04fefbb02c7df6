"""Wu and Tian's three-phase optimal design (J. Statist. Plann. Inference 149, 2014, 1)."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Bools, Floats, Ints, probabilities, whole
from ignition.common.numerics.roots import find_roots
from ignition.common.options import Kind, Option
from ignition.gonogo.designs.base import MOST_SHOTS, TARGET, Run
from ignition.gonogo.designs.optimal import GuessedDesign, OptimalRun
from ignition.gonogo.fitting.batch import Batch
from ignition.gonogo.fitting.likelihood import covariance
from ignition.physics.distributions.laws import NORMAL

# Phase I is the stages before _OPTIMAL, which is phase II; _APPROACH is phase III.
_QUARTERS, _UP, _DOWN, _BELOW, _ABOVE, _NARROW, _PROBE, _CENTRE, _PAIR_HIGH, _PAIR_LOW, _OPTIMAL, _APPROACH = range(12)
VARIANCE_CLAMP = (2.3429, 6.5079)


@dataclass(frozen=True, kw_only=True)
class ThreePod(GuessedDesign):
    """The three-phase optimal design (3pod).

    Search for an overlap of gos and no-gos, test at D-optimal levels up to `search_shots`, then approach the `target`
    quantile. Without those two settings it stays with the D-optimal levels.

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
    search_shots : int, optional
        The number of shots in the first two phases.
    target : float, optional
        The chance of a go to aim at in the third, between 0 and 1.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.ThreePod(mu_min=0, mu_max=22, sigma_guess=3).next_level()  # a quarter of the way up
    5.5
    """

    name = "3pod"
    search_shots: Annotated[int | None, Option("Search shots", "The shots in phases I and II.", Kind.COUNT)] = None
    target: Annotated[float | None, TARGET] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.search_shots is not None and self.target is not None:
            whole(named("search_shots"), self.search_shots, 1, MOST_SHOTS)
            probabilities(named("target"), self.target)
        elif self.search_shots is not None or self.target is not None:
            raise InputError(
                f"Phase III of 3pod needs both {named('search_shots')} and {named('target')}. Give both, or neither."
            )

    def begin(self, tests: int, shots: int) -> Run:
        return _ThreePodRun(self, tests, shots)

    def clamp(self, variance: Floats, sigma: Floats) -> Floats:
        """Limit τ²/σ². The paper limits τ² itself, which makes its levels depend on the unit."""
        return np.clip(variance, *VARIANCE_CLAMP)


def _best_mean(batch: Batch, middle: Floats, sigma: Floats) -> Floats:
    """μ̂ with σ held: where the pulls of the gos and no-gos balance, in logs since both may underflow."""
    offset = (batch.x - middle) / sigma
    go = batch.sign > 0

    def imbalance(shift: Floats, which: Ints) -> tuple[Floats, Floats]:
        t = (offset[:, which] - shift) * batch.sign[:, which]
        log_pull = NORMAL.logpdf(t) - log_ndtr(t)
        sides = np.array([np.where(go[:, which], log_pull, -np.inf), np.where(go[:, which], -np.inf, log_pull)])
        top = sides.max(axis=1)
        share = np.exp(sides - top[:, None])
        total = share.sum(axis=1)
        rate = (share * (t + np.exp(log_pull))).sum(axis=1) / total
        return top[0] - top[1] + np.log(total[0] / total[1]), rate[0] + rate[1]

    return middle + sigma * find_roots(imbalance, np.zeros(len(middle)), tolerance=1e-8)


class _ThreePodRun(OptimalRun):
    def __init__(self, design: ThreePod, tests: int, shots: int) -> None:
        super().__init__(design, tests, shots)
        self.design = design
        self.stage = np.full(tests, _QUARTERS)
        self.z = float(ndtri(design.target or 0.5))
        self.high_first = np.zeros(tests, dtype=bool)
        self.held, self.sigma, self.variance = np.zeros((3, tests))  # a stage's own level; phase III's σ and τ²/σ²

    def _wide(self) -> Bools:
        return np.asarray(self.summary.gap >= 1.5 * self.guess - self.summary.tolerance)

    def propose(self) -> Floats:
        if self.fired < 2:
            return np.full(self.tests, self.mu_min + (self.mu_max - self.mu_min) * (0.25 + self.fired / 2))
        stage = self.stage
        s = self.guess
        summary = self.summary
        level = self.held.copy()
        if stage.min() < _OPTIMAL:
            high = np.where(stage == _NARROW, summary.misses > summary.gos, ~self.high_first)
            probe = np.where(high, summary.lowest_go + 0.3 * s, summary.highest_miss - 0.3 * s)
            outward = 1.5 * (self.fired - 1) * s
            levels = {
                _UP: self.mu_max + outward, _DOWN: self.mu_min - outward,
                _BELOW: self.mu_min - 3 * s, _ABOVE: self.mu_max + 3 * s,
                _NARROW: probe, _PROBE: probe, _PAIR_HIGH: self.held + s / 2, _PAIR_LOW: self.held - s / 2,
            }  # fmt: skip
            level = np.select([stage == key for key in levels], list(levels.values()), level)
            if len(tests := np.flatnonzero((stage == _NARROW) & self._wide())):
                level[tests] = _best_mean(self.batch.take(tests), summary.middle[tests], s[tests])
        if len(tests := np.flatnonzero(stage == _OPTIMAL)):
            level[tests] = self.d_optimal(tests, *self.clipped_estimates(tests))
        return level

    def observe(self, x: Floats, go: Bools) -> None:
        if len(tests := np.flatnonzero(self.stage == _APPROACH)):
            self._approach(tests, x[tests], go[tests])
        probed = np.zeros(self.tests, dtype=bool)
        if self.fired >= 2:
            probed = (self.stage == _NARROW) & ~self._wide()
            self.high_first = np.where(probed, self.summary.misses > self.summary.gos, self.high_first)
        super().observe(x, go)
        if self.fired >= 2 and self.stage.min() < _OPTIMAL:
            self._advance(go, probed)
        if self.fired >= (self.design.search_shots or np.inf) and len(tests := np.flatnonzero(self.stage == _OPTIMAL)):
            self._start_approach(tests)

    def _advance(self, go: Bools, probed: Bools) -> None:
        old, summary = self.stage, self.summary
        one_sided = np.where(summary.gos == 0, _UP, np.where(summary.misses == 0, _DOWN, _NARROW))
        following: dict[int, Any] = {
            _QUARTERS: np.where((summary.gos == 1) & ~go, _BELOW, one_sided), _UP: one_sided, _DOWN: one_sided,
            _BELOW: _ABOVE, _ABOVE: _NARROW, _NARROW: np.where(probed, _PROBE, _NARROW), _PROBE: _NARROW,
            _CENTRE: _OPTIMAL, _PAIR_HIGH: _PAIR_LOW, _PAIR_LOW: _OPTIMAL,
        }  # fmt: skip
        new = np.select([old == key for key in following], list(following.values()), old)
        found = ((new == _NARROW) | (new == _PROBE)) & (summary.gap < -summary.tolerance)
        self.guess[(old == _PROBE) & ~found] *= 2 / 3
        self.held = np.where(found, summary.middle, self.held)
        self.stage = np.where(found, np.where(-summary.gap >= self.guess - summary.tolerance, _CENTRE, _PAIR_HIGH), new)

    def _start_approach(self, tests: Ints) -> None:
        mu, sigma = self.clipped_estimates(tests)
        of_mu, _, of_sigma = covariance(NORMAL, self.batch.take(tests), mu, sigma)
        self.variance[tests] = self.design.clamp(np.nan_to_num(of_mu + self.z**2 * of_sigma, nan=np.inf), sigma)
        self.stage[tests] = _APPROACH
        self.held[tests] = mu + self.z * sigma
        self.sigma[tests] = sigma

    def _approach(self, tests: Ints, x: Floats, go: Bools) -> None:
        """The Robbins–Monro–Joseph step, in units of σ, where β is ½."""
        variance = self.variance[tests]
        k = np.sqrt(1 + variance / 4)
        b = ndtr(self.z / k)
        spread = ndtr(self.z / k) * ndtr(-self.z / k)
        a = variance / 2 * np.exp(NORMAL.logpdf(self.z / k)) / (k * spread)
        self.held[tests] = x - self.sigma[tests] * a * (go - b)
        self.variance[tests] = variance - spread * a * a
