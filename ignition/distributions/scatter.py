"""How a positive quantity scatters about its nominal value, as the law of u = ln(value / nominal)."""

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from ignition.distributions.laws import NORMAL, Law
from ignition.numerics.arrays import Floats, floats, log1mexp

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_NARROW = 0.05


class Scatter(Law):
    """A normal or lognormal ratio of relative `spread`, cut to 0 < ratio < exp(`ceiling`) and renormalised.

    Everything is in logs. Just above a ratio of zero Φ(z) − Φ(z₀) cancels, so there the density is integrated.
    """

    @np.errstate(all="ignore")
    def __init__(self, spread: float, lognormal: bool = False, ceiling: float = np.inf) -> None:
        self.spread, self.lognormal, self.ceiling = spread, lognormal, ceiling
        self._low = -np.inf if lognormal else -1 / spread
        high = float(self._score(floats(ceiling)))
        self.log_below = float(log_ndtr(self._low))
        self.log_above = float(log_ndtr(-high))
        self.log_missing = float(np.logaddexp(self.log_below, self.log_above))
        self.log_mass = float(log1mexp(self.log_missing))
        self._uncut = max(min(-self._low, high, 1e100) ** 2 - 80, 0) ** 0.5  # within this score the cuts are unseen
        self._log_narrow = -np.inf if lognormal else np.log(_NARROW * spread / (_NARROW**0.5 - self._low))

    def _score(self, u: Floats) -> Floats:
        return (u if self.lognormal else np.expm1(u)) / self.spread

    def _log_narrow_density(self, u: Floats) -> Floats:
        """ln of the mean density of the ratio between zero and exp(u)."""
        s = np.exp(u)[:, None] / self.spread * (_NODES + 1) / 2
        mean = np.exp(-s * (self._low + s / 2)) @ _WEIGHTS / 2
        return floats(np.log(mean / self.spread) + NORMAL.logpdf(floats(self._low)))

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
                value[narrow] = u + self._log_narrow_density(u)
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
        return z * self.spread if self.lognormal else np.log1p(z * self.spread)

    def _at_cut_score(self, z: Floats) -> Floats:
        tail = log_ndtr(-np.abs(z)) + self.log_mass
        inner = ndtri_exp(np.logaddexp(np.where(z < 0, self.log_below, self.log_above), tail))
        u = np.minimum(self._ratio(np.where(z < 0, inner, -inner)), self.ceiling)
        if not self.lognormal:
            first = tail - self._log_narrow_density(np.array([-np.inf]))
            if np.any(narrow := (z < 0) & (first < self._log_narrow)):
                guess = first[narrow]
                for _ in range(10):
                    guess = tail[narrow] - self._log_narrow_density(guess)
                u[narrow] = guess
        return u
