"""A costly, smooth function at many places, from its values at a few."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from ignition.common.numerics.arrays import Floats

_WORTH = 1.5  # places to a node, or a polynomial is not tried
_NODES = chebyshev.chebpts2(33)  # every other one is a node of the polynomial of half the degree
FEWEST_PLACES = _WORTH * len(_NODES[::2])  # below which each is computed
_TOLERANCE = 1e-8  # for each of a polynomial's last terms
_ROUNDING = 1e-11  # as a share of the values


def _terms(nodes: Floats, values: Floats) -> Floats | None:
    """The Chebyshev terms through these values, or None if the last of them have not died away."""
    if not np.isfinite(values).all():
        return None
    terms: Floats = chebyshev.chebfit(nodes, values, len(nodes) - 1)
    allowed = _TOLERANCE + _ROUNDING * np.abs(values).max(axis=0)
    return terms if (np.abs(terms[-4:]) < allowed).all() else None


def _polynomial(function: Callable[[Floats], Floats], places: Floats) -> Floats | None:
    nodes = np.interp(_NODES, [-1, 1], places[[0, -1]])
    coarse = function(nodes[::2])
    terms = _terms(_NODES[::2], coarse)
    if terms is not None or len(places) < _WORTH * len(nodes) or not np.isfinite(coarse).all():
        return terms
    values = np.empty((len(nodes), coarse.shape[1]))
    values[::2] = coarse
    values[1::2] = function(nodes[1::2])
    return _terms(_NODES, values)


def interpolated(function: Callable[[Floats], Floats], places: Floats) -> Floats:
    """A row of `function`'s values for each of the rising `places`, within about 1e-7.

    A stretch with a kink, a step or a value that is not finite is halved, until each of its few places is computed.
    """
    if len(places) < FEWEST_PLACES:
        return function(places)
    terms = _polynomial(function, places)
    if terms is None:
        middle = places.searchsorted((places[0] + places[-1]) / 2)
        least = len(places) // 16
        halves = np.split(places, [np.clip(middle, least, len(places) - least)])
        return np.vstack([interpolated(function, half) for half in halves])
    values: Floats = chebyshev.chebval(np.interp(places, places[[0, -1]], [-1, 1]), terms).T
    return values
