"""One family fitted to one test: its quantiles and probabilities, each with its limits."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ignition.common.numerics.arrays import Floats, floats
from ignition.gonogo.fitting import binomial
from ignition.gonogo.fitting.batch import OK
from ignition.gonogo.fitting.families import Family
from ignition.gonogo.fitting.likelihood import Fits, fit_batch
from ignition.gonogo.fitting.limits import normal_target, ratio_levels_of_one, ratio_zs_of_one, wald_level, wald_z
from ignition.gonogo.fitting.paths import Limit, ProfilePath, probability_path, quantile_path
from ignition.gonogo.fitting.shots import Shots, as_batch
from ignition.gonogo.inference.rule import CALIBRATED, ENVELOPE, EXACT, RATIO, Rule

_Ends = tuple[Limit, Limit]  # lower, then upper


@dataclass(frozen=True)
class Limits:
    """Two one-sided limits, each at the stated confidence. None is unbounded: the shots cannot support a limit."""

    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class CalibratedLimits(Limits):
    """With each limit's Monte Carlo standard error, which is None if one such error away the limit is unbounded."""

    lower_error: float | None
    upper_error: float | None


@dataclass(frozen=True)
class Quantile:
    """The level that fires the share `p`, with its `limits` by method. `method` names those to rely on."""

    p: float
    estimate: float | None
    limits: dict[str, Limits]
    method: str


@dataclass(frozen=True)
class Response:
    """The probability of a go at a `level`. Its complement, the probability of a no-go, keeps its digits near 1."""

    level: float
    estimate: float | None
    limits: dict[str, Limits]
    complement: float | None
    complement_limits: dict[str, Limits]
    method: str


def _limits(method: str, lower: Limit, upper: Limit, convert: Callable[[Floats], Floats]) -> Limits:
    def finite(x: float) -> float | None:
        value = float(convert(floats(x))) if math.isfinite(x) else math.inf
        return value if math.isfinite(value) else None

    def error(limit: Limit) -> float | None:
        nearer, farther = finite(limit.nearer), finite(limit.farther)
        return None if nearer is None or farther is None else abs(farther - nearer) / 2

    if method != CALIBRATED:
        return Limits(finite(lower.value), finite(upper.value))
    return CalibratedLimits(finite(lower.value), finite(upper.value), error(lower), error(upper))


class Estimator:
    """One family fitted to one test, whose limits follow `rule`. Wald limits need a finite estimate."""

    def __init__(self, shots: Shots, family: Family, rule: Rule) -> None:
        self.shots, self.family, self.rule = shots, family, rule
        self.fits: Fits = fit_batch(family.law, as_batch(shots, family))
        self.ok = bool(self.fits.status[0] == OK)

    def level(self, p: float) -> float | None:
        """The estimate of the quantile `p`."""
        x = self.fits.mu + self.family.law.ppf(p) * self.fits.sigma
        return float(self.family.level(x[0])) if self.ok else None

    def quantile(self, p: float) -> Quantile:
        """The quantile `p` with its limits."""
        ends = self._ends(float(self.family.law.ppf(p)), 1, quantile_path, ratio_levels_of_one, wald_level)
        if self.family.falling:
            ends = {name: (upper, lower) for name, (lower, upper) in ends.items()}
        limits = {name: _limits(name, lower, upper, self.family.level) for name, (lower, upper) in ends.items()}
        if self.rule.method == EXACT:
            limits = {EXACT: self._exact_quantile(p)} | limits
        return Quantile(p, self.level(p), limits, self.rule.method)

    def response(self, level: float) -> Response:
        """The probability of a go at `level`, with its limits."""
        law = self.family.law
        x = float(self.family.axis(level))
        ends = self._ends(x, -1, probability_path, ratio_zs_of_one, wald_z)
        z = (x - self.fits.mu[0]) / self.fits.sigma[0]

        def go(t: Floats) -> Floats:
            return np.exp(law.logcdf(t))

        def no_go(t: Floats) -> Floats:
            return np.exp(law.logsf(t))

        of_go = {name: _limits(name, lower, upper, go) for name, (lower, upper) in ends.items()}
        of_no_go = {name: _limits(name, upper, lower, no_go) for name, (lower, upper) in ends.items()}
        if self.rule.method == EXACT:
            of_go = {EXACT: self._exact_chance(level, go=True)} | of_go
            of_no_go = {EXACT: self._exact_chance(level, go=False)} | of_no_go
        return Response(
            level=level,
            estimate=float(go(z)) if self.ok else None,
            limits=of_go,
            complement=float(no_go(z)) if self.ok else None,
            complement_limits=of_no_go,
            method=self.rule.method,
        )

    def _ends(
        self,
        held: float,
        sign: int,
        path: Callable[[Fits, float, int], ProfilePath],
        ratio: Callable[[Fits, float, Floats], Floats],
        wald: Callable[[Fits, Floats, Floats], Floats],
    ) -> dict[str, _Ends]:
        """The limits on the family's axis, by method, of a level with z `held` or of z with the level `held`."""
        ends: dict[str, _Ends] = {}
        if self.rule.method in (CALIBRATED, ENVELOPE):
            lower, upper = self.rule.each(
                partial(self.rule.limit, self.family), [path(self.fits, held, side) for side in (-1, 1)]
            )
            ends[self.rule.method] = lower, upper
        targets = sign * normal_target(self.rule.confidence) * floats([-1, 1])
        found = {RATIO: ratio(self.fits, held, targets)}
        if self.ok:
            found["wald"] = wald(self.fits, floats(held), targets)
        for name, pair in found.items():
            lower, upper = (Limit(x, x, x) for x in pair.tolist())
            ends[name] = lower, upper
        return ends

    def _exact_chance(self, level: float, go: bool) -> Limits:
        """A limit found at the one level tested holds at every level where that outcome is likelier, or rarer."""
        tested = float(self.shots.levels[0])
        hits = float(self.shots.counts[self.shots.outcomes == go].sum())
        likelier = (
            0
            if math.isclose(level, tested, rel_tol=1e-12)
            else (level - tested) * (1 if go != self.family.falling else -1)
        )
        counts = hits, len(self.shots), self.rule.confidence
        return Limits(
            lower=binomial.lower_limit(*counts) if likelier >= 0 and hits else None,
            upper=binomial.upper_limit(*counts) if likelier <= 0 and hits < len(self.shots) else None,
        )

    def _exact_quantile(self, p: float) -> Limits:
        tested = float(self.shots.levels[0])
        chance = self._exact_chance(tested, go=True)
        too_few = tested if chance.upper is not None and chance.upper <= p else None
        enough = tested if chance.lower is not None and chance.lower >= p else None
        return Limits(lower=enough, upper=too_few) if self.family.falling else Limits(lower=too_few, upper=enough)
