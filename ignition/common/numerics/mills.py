"""The inverse Mills ratio φ/Φ, where simulated tests spend most of their time.

Straight pieces take a sixth of the time of `scipy.special.erfcx`, whose branches defeat the processor. Their error is
below 3e-9 everywhere, and below 5e-6 of the ratio even at the upper end, where that is 1e-126.
"""

import numpy as np
from scipy.special import erfcx

from ignition.common.numerics.arrays import Floats, floats

_LOWEST, _HIGHEST, _PER_UNIT = -8, 24, 4096


def _exact(t: Floats) -> Floats:
    return floats((2 / np.pi) ** 0.5 / erfcx(-t / 2**0.5))


_KNOTS = np.arange(_LOWEST * _PER_UNIT, _HIGHEST * _PER_UNIT + 2) / _PER_UNIT
_VALUES = _exact(_KNOTS)
_SLOPES = np.diff(_VALUES) * _PER_UNIT
_INTERCEPTS = _VALUES[:-1] - _SLOPES * _KNOTS[:-1]


def inverse_mills(t: Floats) -> Floats:
    """φ(t)/Φ(t), held at its value for t = 24 beyond that."""
    held = np.minimum(np.atleast_1d(t), _HIGHEST)
    position = held - _LOWEST
    below = None if position.min(initial=0) >= 0 else ~(position >= 0)
    if below is not None:
        position[below] = 0
    position *= _PER_UNIT
    piece = position.astype(np.intp)
    value: Floats = _SLOPES.take(piece, mode="clip")
    value *= held
    value += _INTERCEPTS.take(piece, mode="clip")
    if below is not None:
        value[below] = _exact(held[below])
    return value.reshape(np.shape(t))
