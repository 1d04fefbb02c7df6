"""A design that spends its shots on showing a requirement, and not on estimating μ and σ.

It fires where one shot best tells the fitted curve from its alternative, the best curve that only just fails. A prior
on σ steers the levels and has no part in the verdict. The rule is our own, and is not a published one.
"""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from ignition.common.numerics.arrays import Bools, Floats, Ints, floats
from ignition.gonogo.designs.base import Run
from ignition.gonogo.designs.neyer import NeyerRun
from ignition.gonogo.designs.optimal import GuessedDesign
from ignition.gonogo.designs.requirement import (
    ALL_FIRE_LEVEL,
    NO_FIRE_LEVEL,
    RELIABILITY,
    REQUIRED_SHARE,
    Specification,
)
from ignition.gonogo.fitting.batch import Batch
from ignition.physics.distributions.laws import NORMAL

_OPENING = 4  # shots by Neyer's rule
_PRIOR_PRECISION = 2.0  # of ln σ about the log of the guess
_MARGIN = 1.0  # in σ, by which the fitted quantile must clear the requirement before the design aims
_PLACES = np.linspace(-2.6, 2.6, 14)[:, None]  # the levels that it chooses among, in σ from the fitted median
_STEPS = 2  # of Newton's method after each shot, from the curve before


@dataclass(frozen=True, kw_only=True)
class Aimed(GuessedDesign):
    """Start as Neyer's design does, then test where the `all_fire` or `no_fire` level is most in doubt.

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
    all_fire : float, optional
        The level at which items must fire, in the unit of the levels.
    no_fire : float, optional
        The level at which items must not fire, in the same unit.
    reliability : float, default 0.999
        The share of items that must fire at `all_fire`, and must not at `no_fire`.

    Examples
    --------
    >>> import ignition as ig
    >>> ig.Aimed(mu_min=4, mu_max=6, sigma_guess=0.5, all_fire=9).next_level()
    5.0
    """

    name = "aimed"
    all_fire: Annotated[float | None, ALL_FIRE_LEVEL] = None
    no_fire: Annotated[float | None, NO_FIRE_LEVEL] = None
    reliability: Annotated[float, REQUIRED_SHARE] = RELIABILITY

    def __post_init__(self) -> None:
        super().__post_init__()
        self.need.check_axis(self.log_scale, self.falling)

    @property
    def need(self) -> Specification:
        """The requirements that it aims at."""
        return Specification(self.all_fire, self.no_fire, self.reliability)

    def begin(self, tests: int, shots: int) -> Run:
        return _AimedRun(self, tests, shots)


def _with_prior(slope: Floats, rise: Floats, bend: Floats) -> Floats:
    """The slope after a Newton step on the likelihood times the prior. Slopes are in units of the guess's."""
    step = (rise - _PRIOR_PRECISION * np.log(slope) / slope) / (bend + _PRIOR_PRECISION / slope**2)
    return floats(np.clip(step, -slope / 2, slope))


def _towards_mode(shots: Batch, mu: Floats, slope: Floats) -> tuple[Floats, Floats]:
    """One step of the median and the slope towards the mode."""
    x = shots.x - mu
    first, second = NORMAL.derivatives(x * slope, shots.sign)
    moment = second * x
    weight, lean = second.sum(axis=0) + 1e-12, moment.sum(axis=0)
    pull, centre = first.sum(axis=0), lean / weight
    rise = np.einsum("ij,ij->j", first, x) - centre * pull
    change = _with_prior(slope, rise, bend=np.einsum("ij,ij->j", moment, x) - centre * lean)
    lift = np.clip(pull / weight - centre * change, -3, 3)
    return mu - lift / (slope + change), slope + change


def _towards_alternative(shots: Batch, level: float, z: float, slope: Floats) -> Floats:
    """One step towards the best slope of a curve through (`level`, `z`)."""
    x = shots.x - level
    first, second = NORMAL.derivatives(x * slope + z, shots.sign)
    return slope + _with_prior(slope, np.einsum("ij,ij->j", first, x), np.einsum("ij,ij,ij->j", second, x, x))


class _AimedRun(NeyerRun):
    """Its curves are on the design's axis in units of the guess at σ, where a slope of 1 is the guess's."""

    def __init__(self, design: Aimed, tests: int, shots: int) -> None:
        super().__init__(design, tests, shots)
        self.unit = design.sigma_guess
        requirements = design.need.requirements
        self.levels = design.axis([one.level for one in requirements]) / self.unit
        self.z = ndtri([one.p for one in requirements])
        self.mu: Floats = np.full(tests, np.nan)  # until there are both outcomes
        self.slope: Floats = np.ones(tests)
        self.alternative_slopes = np.ones((len(requirements), tests))

    def _scaled(self, tests: Ints) -> Batch:
        shots = self.batch if len(tests) == self.tests else self.batch.take(tests)
        return Batch(shots.x / self.unit, shots.sign)

    def observe(self, x: Floats, go: Bools) -> None:
        super().observe(x, go)
        if self.fired < _OPENING or not len(tests := np.flatnonzero(np.isfinite(self.summary.gap))):
            return
        shots, mu, slope = self._scaled(tests), self.mu[tests], self.slope[tests]
        fresh = np.isnan(mu) | (self.summary.gap[tests] > 2 * self.unit)  # a wide gap is flat, and is halved
        mu = np.where(fresh, self.summary.middle[tests] / self.unit, mu)
        steps = _STEPS * (3 if self.fired == _OPENING else 1)
        for _ in range(steps):
            mu, slope = _towards_mode(shots, mu, slope)
        self.mu[tests], self.slope[tests] = mu, slope
        for alternative, level, z in zip(self.alternative_slopes, self.levels, self.z, strict=True):
            with np.errstate(divide="ignore"):
                through_median = np.clip(z / (level - mu), 1e-3 * slope, slope)
            own = np.where(fresh, through_median, alternative[tests])
            for _ in range(steps):
                own = _towards_alternative(shots, level, z, own)
            alternative[tests] = own

    def propose(self) -> Floats:
        if self.fired < _OPENING:
            return super().propose()
        level = self.bracketing()
        slack = np.sign(self.z)[:, None] * ((self.levels[:, None] - self.mu) * self.slope - self.z[:, None])
        aiming = slack.min(axis=0) > _MARGIN
        if len(tests := np.flatnonzero(~aiming & ~np.isnan(self.mu))):
            level[tests] = self.d_optimal(tests, self.unit * self.mu[tests], self.unit / self.slope[tests])
        if len(tests := np.flatnonzero(aiming)):
            level[tests] = self.unit * self._most_informative(tests)
        return level

    def _likelier_alternative(self, tests: Ints) -> Ints:
        if len(self.z) == 1:
            return np.zeros(len(tests), dtype=np.intp)
        shots, log_posteriors = self._scaled(tests), []
        for slope, level, z in zip(self.alternative_slopes[:, tests], self.levels, self.z, strict=True):
            prior = -_PRIOR_PRECISION * np.log(slope) ** 2 / 2
            log_posteriors.append(prior + NORMAL.log_outcome((shots.x - level) * slope + z, shots.sign).sum(axis=0))
        return np.asarray(np.argmax(log_posteriors, axis=0))

    def _most_informative(self, tests: Ints) -> Floats:
        """The level with the largest Kullback–Leibler divergence of the alternative's outcome from the fit's."""
        which = self._likelier_alternative(tests)
        places = self.mu[tests] + _PLACES / self.slope[tests]
        alternative = (places - self.levels[which]) * self.alternative_slopes[which, tests] + self.z[which]
        divergence = ndtr(_PLACES) * (log_ndtr(_PLACES) - log_ndtr(alternative))
        divergence += ndtr(-_PLACES) * (log_ndtr(-_PLACES) - log_ndtr(-alternative))
        return floats(places[divergence.argmax(axis=0), np.arange(len(tests))])
