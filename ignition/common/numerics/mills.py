"""The inverse Mills ratio φ/Φ, where simulated tests spend most of their time.

Straight pieces take a sixth of the time of `scipy.special.erfcx`, whose branches defeat the processor. Their error is
below 3e-9 everywhere, and below 5e-6 of the ratio even at the upper end, where that is 1e-126.
"""

from functools import cache

import numpy as np
from scipy.special import erfcx

from ignition.common.numerics.arrays import Floats, floats

_LOWEST, _HIGHEST, _PER_UNIT = -8, 24, 4096


def _exact(t: Floats) -> Floats:
    return floats((2 / np.pi) ** 0.5 / erfcx(-t / 2**0.5))


class _Pieces:
    """Straight pieces through `values` at `knots`. A slope and an intercept are one complex number, for one fetch."""

    def __init__(self, knots: Floats, values: Floats) -> None:
        slopes = np.diff(values) * _PER_UNIT
        self._first = knots[0]
        self._lines = slopes + 1j * (values[:-1] - slopes * knots[:-1])

    def at(self, t: Floats) -> Floats:
        position = t - self._first
        position *= _PER_UNIT
        line = self._lines.take(position.astype(np.intp), mode="clip")
        value: Floats = line.real * t
        value += line.imag
        return value


_KNOTS = np.arange(_LOWEST * _PER_UNIT, _HIGHEST * _PER_UNIT + 2) / _PER_UNIT
_VALUES = _exact(_KNOTS)
_RATIO = _Pieces(_KNOTS, _VALUES)


@cache
def _product() -> _Pieces:
    """Built when it is first needed, so that a command which does not need it starts sooner."""
    upper = _KNOTS >= 0
    return _Pieces(_KNOTS[upper], _VALUES[upper] * _exact(-_KNOTS[upper]))


def inverse_mills(t: Floats) -> Floats:
    """φ(t)/Φ(t), held at its value for t = 24 beyond that."""
    held = np.minimum(np.atleast_1d(t), _HIGHEST)
    if held.min(initial=0) >= _LOWEST:
        return _RATIO.at(held).reshape(np.shape(t))
    below = ~(held >= _LOWEST)
    value = _RATIO.at(np.where(below, 0, held))
    value[below] = _exact(held[below])
    return value.reshape(np.shape(t))


@np.errstate(invalid="ignore")
def mills_product(t: Floats) -> Floats:
    """That ratio at t, times that at −t: φ² / (Φ (1 − Φ)). It is held likewise."""
    return _product().at(np.minimum(np.abs(np.atleast_1d(t)), _HIGHEST)).reshape(np.shape(t))
