"""How a positive quantity scatters about its nominal value, as the law of u = ln(value / nominal)."""

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from ignition.common.numerics.arrays import Floats, Numbers, floats, log1mexp
from ignition.physics.distributions.laws import NORMAL, Law

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_NARROW = 0.05


def _log_narrow_density(u: Floats, spread: Floats | float) -> Floats:
    """ln of the mean density of a normal ratio between zero and exp(u)."""
    low = -1 / floats(spread)
    steps = np.outer((_NODES + 1) / 2, np.exp(u) / spread)
    mean = _WEIGHTS @ np.exp(-steps * (low + steps / 2)) / 2
    return floats(np.log(mean / spread) + NORMAL.logpdf(low))


class Scatter(Law):
    """A normal or lognormal ratio of relative `spread`, cut to 0 < ratio < exp(`ceiling`) and renormalised.

    Everything is in logs. Just above a ratio of zero Φ(z) − Φ(z₀) cancels, so there the density is integrated.
    For `logcdf` and `logsf`, the spread and the ceiling may be arrays that broadcast with the argument.
    """

    @np.errstate(all="ignore")
    def __init__(self, spread: Numbers, lognormal: bool = False, ceiling: Numbers = np.inf) -> None:
        self.spread, self.lognormal, self.ceiling = spread, lognormal, ceiling
        low = -np.inf if lognormal else -1 / spread
        high = self._score(floats(ceiling))
        self.log_below: Numbers = log_ndtr(low)
        self.log_above: Numbers = log_ndtr(-high)
        self.log_missing: Numbers = np.logaddexp(self.log_below, self.log_above)
        self.log_mass: Numbers = log1mexp(self.log_missing)
        nearest_cut = np.minimum(np.minimum(-low, high), 1e100)
        self._uncut = np.sqrt(np.maximum(nearest_cut**2 - 80, 0))  # within this score the cuts are unseen
        self._log_narrow = -np.inf if lognormal else np.log(_NARROW * spread / (_NARROW**0.5 - low))

    def _score(self, u: Floats) -> Floats:
        return floats((u if self.lognormal else np.expm1(u)) / self.spread)

    @np.errstate(all="ignore")
    def logpdf(self, t: Floats) -> Floats:
        value = NORMAL.logpdf(self._score(t)) + (0 if self.lognormal else t) - np.log(self.spread) - self.log_mass
        return np.where(t >= self.ceiling, -np.inf, value)

    @np.errstate(all="ignore")
    def logcdf(self, t: Floats) -> Floats:
        value = np.array(log_ndtr(self._score(np.minimum(t, self.ceiling))))
        if not self.lognormal:
            value += np.log(-np.expm1(self.log_below - value))
            if np.any(narrow := t < self._log_narrow):
                u = np.asarray(t)[narrow]
                value[narrow] = u + _log_narrow_density(u, np.broadcast_to(self.spread, narrow.shape)[narrow])
        return floats(np.minimum(value - self.log_mass, 0))

    @np.errstate(all="ignore")
    def logsf(self, t: Floats) -> Floats:
        value = log_ndtr(-self._score(t))
        value = value + np.log(-np.expm1(np.fmin(self.log_above - value, 0)))
        return np.minimum(np.where(t >= self.ceiling, -np.inf, value - self.log_mass), 0)

    @np.errstate(all="ignore")
    def at_score(self, z: Floats) -> Floats:
        u = np.array(self._ratio(z))
        if np.any(cut := np.abs(z) >= self._uncut):
            u[cut] = self._at_cut_score(np.asarray(z)[cut])
        return u

    def _ratio(self, z: Floats) -> Floats:
        return floats(z * self.spread if self.lognormal else np.log1p(z * self.spread))

    def _at_cut_score(self, z: Floats) -> Floats:
        tail = log_ndtr(-np.abs(z)) + self.log_mass
        inner = ndtri_exp(np.logaddexp(np.where(z < 0, self.log_below, self.log_above), tail))
        u = np.minimum(self._ratio(np.where(z < 0, inner, -inner)), self.ceiling)
        if not self.lognormal:
            first = tail - _log_narrow_density(np.array([-np.inf]), self.spread)
            if np.any(narrow := (z < 0) & (first < self._log_narrow)):
                guess = first[narrow]
                for _ in range(10):
                    before = guess
                    guess = tail[narrow] - _log_narrow_density(guess, self.spread)
                    if np.array_equal(guess, before):  # far in the tail, at once
                        break
                u[narrow] = guess
        return u
