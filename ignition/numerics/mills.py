"""The inverse Mills ratio φ/Φ, where simulated tests spend most of their time.

Cubic pieces take a third of the time of `scipy.special.erfcx`, whose branches defeat the processor. Their relative
error is below 1e-10 up to t = 5, and below 1e-7 at the upper end, where the ratio is 1e-126.
"""

import numpy as np
from scipy.special import erfcx

from ignition.numerics.arrays import Floats, floats

_REACH, _PER_UNIT = 24, 512


def _exact(t: Floats) -> Floats:
    return floats((2 / np.pi) ** 0.5 / erfcx(-t / 2**0.5))


def _pieces() -> Floats:
    t = np.arange(-_REACH * _PER_UNIT, _REACH * _PER_UNIT + 2) / _PER_UNIT
    value = _exact(t)
    slope = -value * (value + t) / _PER_UNIT
    rise = np.diff(value)
    return np.array([slope[:-1] + slope[1:] - 2 * rise, 3 * rise - 2 * slope[:-1] - slope[1:], slope[:-1], value[:-1]])


_PIECES = _pieces()


def inverse_mills(t: Floats) -> Floats:
    """φ(t)/Φ(t), held at its value for t = 24 beyond that."""
    position = np.array(t, ndmin=1)
    lost = None if position.min(initial=0) >= -_REACH else ~(position >= -_REACH)
    np.fmax(np.fmin(position, _REACH, out=position), -_REACH, out=position)
    position += _REACH
    position *= _PER_UNIT
    piece = position.astype(np.intp)
    position -= piece
    value: Floats = _PIECES[0].take(piece, mode="clip")
    for coefficients in _PIECES[1:]:
        value *= position
        value += coefficients.take(piece, mode="clip")
    if lost is not None:
        value[lost] = _exact(np.atleast_1d(t)[lost])
    return value.reshape(np.shape(t))
