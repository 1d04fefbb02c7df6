"""The tails of many critical currents at once.

Each tail is a mean over the wire's resistance. σ_P includes the resistance's own spread, so that integrand is nearly
always one smooth bell, which a few Gauss–Hermite nodes resolve. Any other is integrated adaptively.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from ignition.common.numerics.arrays import LOG_ROOT_2PI, Floats, Ints, floats
from ignition.common.numerics.quadrature import log_expectation
from ignition.physics.bridgewire import exponent_at_power
from ignition.physics.distributions.scatter import Scatter
from ignition.physics.distributions.thresholds import CriticalCurrent, RelativePowers

_RULES = [(hermegauss(11), hermegauss(8)), (hermegauss(32), hermegauss(23))]  # each for a value, and for its check
_TOLERANCE = 1e-9  # for the check; the value is far closer
_NEGLIGIBLE = 29.0  # in logs
_AT_A_TIME = 2048


def _log_bell(log_h: Callable[[Floats], Floats], count: int, rules: Sequence[tuple[Floats, Floats]]) -> Floats:
    """ln ∫ φ(z) h(z) dz for rising factors h of at most one. NaN where the integrand is not one smooth bell."""
    at_zero = log_h(np.zeros((count, 1)))
    reach = np.sqrt(2 * (_NEGLIGIBLE - np.maximum(at_zero, -1e6)))  # the peak lies between zero and this
    step = reach / 5
    scores = step * np.arange(6)
    logs = np.hstack([at_zero, log_h(scores[:, 1:])]) - scores**2 / 2
    bends = -np.diff(logs, 2) / step**2
    has_one_peak = (np.diff(np.sign(np.diff(logs))) <= 0).all(axis=1)
    best = np.clip(logs.argmax(axis=1), 1, 4)[:, None]
    slope = (np.take_along_axis(logs, best + 1, 1) - np.take_along_axis(logs, best - 1, 1)) / (2 * step)
    bend = np.take_along_axis(bends, best - 1, 1)
    bend = np.where(bend > 0, bend, 1)
    peak = np.clip(np.nan_to_num(best * step + slope / bend), 0, reach)
    width = bend**-0.5

    def by_rule(nodes: Floats, weights: Floats) -> Floats:
        z = peak + width * nodes
        terms = log_h(z) + (nodes**2 - z**2) / 2
        middle = terms[:, len(nodes) // 2]
        return floats(middle + np.log(np.exp(terms - middle[:, None]) @ weights * width[:, 0]) - LOG_ROOT_2PI)

    value, check = (by_rule(*rule) for rule in rules)
    return np.where(has_one_peak & (np.abs(value - check) < _TOLERANCE), value, np.nan)


def _log_resistances(spreads: Floats, scores: Floats) -> Floats:
    """ln(R/μ_R) at a row of scores for each of a column of σ_R/μ_R."""
    logs = np.log1p(spreads * scores)
    sees_cut = np.minimum(scores, 0) ** 2 + 80 > spreads**-2.0  # elsewhere the cut at zero is below rounding
    cut_spreads = np.broadcast_to(spreads, scores.shape)[sees_cut]
    cut_logs = scores[sees_cut]
    for spread in np.unique(cut_spreads):
        own = cut_spreads == spread
        cut_logs[own] = Scatter(spread).at_score(cut_logs[own])
    logs[sees_cut] = cut_logs
    return floats(logs)


@dataclass(frozen=True)
class CriticalCurrents:
    """Critical currents under one model. Each has a row of `figures`: μ_I, E/RT, σ_P/μ_P and σ_R/μ_R."""

    figures: Floats
    model: str

    @classmethod
    def of(cls, currents: Sequence[CriticalCurrent], model: str) -> "CriticalCurrents":
        """These currents, whatever their own model."""
        figures = [
            (
                one.nominal,
                exponent_at_power(one.igniter, one.power.nominal),
                one.power.spread / one.power.nominal,
                one.resistance_spread / one.resistance,
            )
            for one in currents
        ]
        return cls(np.array(figures), model)

    def rows(self, rows: Ints) -> "CriticalCurrents":
        """Some of the currents."""
        return replace(self, figures=self.figures[rows])

    def logcdf(self, x: Floats) -> Floats:
        """ln P(critical current ≤ x), at a row of levels for each."""
        return self._log_tail(x, is_lower=True)

    def logsf(self, x: Floats) -> Floats:
        """ln P(critical current > x), at a row of levels for each."""
        return self._log_tail(x, is_lower=False)

    @np.errstate(all="ignore")
    def _log_tail(self, x: Floats, is_lower: bool) -> Floats:
        shifts = np.ravel(2 * np.log(np.maximum(x, 0) / self.figures[:, :1]))
        logs = np.where((shifts < 0) == is_lower, -np.inf, 0)  # at no current, and at an infinite one
        inside = np.flatnonzero(np.isfinite(shifts))
        for start in range(0, len(inside), _AT_A_TIME):
            some = inside[start : start + _AT_A_TIME]
            logs[some] = self.rows(some // x.shape[1])._log_means(shifts[some, None], is_lower)  # noqa: SLF001
        return floats(np.minimum(logs, 0).reshape(x.shape))

    def _log_means(self, shifts: Floats, is_lower: bool) -> Floats:
        """ln of the mean of the power's tail over the resistance, for a column of 2 ln(I/μ_I)."""

        def factor(rows: Ints) -> Callable[[Floats], Floats]:
            _, exponents, spreads, wires = self.figures[rows].T[:, :, None]
            power = RelativePowers(exponents, spreads, self.model)
            tail = power.scatter.logcdf if is_lower else power.scatter.logsf
            return lambda z: tail(power.position(shifts[rows] + _log_resistances(wires, z if is_lower else -z)))

        logs = np.empty(len(shifts))
        rest = np.arange(len(shifts))
        for rules in _RULES:
            if len(rest):
                logs[rest] = _log_bell(factor(rest), len(rest), rules)
                rest = rest[np.isnan(logs[rest])]
        if len(rest):
            logs[rest] = log_expectation(lambda z, rows: factor(rest[rows])(z), len(rest))[0]
        return logs
