"""δ_cr as the fold of ∇²θ + δ exp(θ/(1 + εθ)) = 0, with ∂θ/∂n + Bi θ = 0 at the surface.

The Laplacian is inverted through the modes of each axis. With θ held at the innermost node, iterating
θ ← δ (−∇²)⁻¹ exp(…) converges on both sides of the fold, and a complex step gives the slope of δ.
δ itself is a Rayleigh quotient, whose error at the fold is the square of the profile's.
"""

from functools import cache, lru_cache, partial, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ignition.common.errors import ConvergenceError, NoCriticalityError
from ignition.physics.modes import Axis, along_each_axis, modes_of

ENDLESS = 25.0  # an axis this many decay lengths long is taken as endless


def decay_lengths(axes: tuple[Axis, ...], biot: float) -> list[float]:
    """Each axis's length, over the distance in which the cooling of the shortest axis forgets an end."""
    rate = np.sqrt(modes_of(min(axes, key=lambda axis: axis.length), biot, 12).rates.min())
    return [float(axis.length * rate) for axis in axes]


def _orders_of(axes: tuple[Axis, ...], biot: float) -> tuple[int, ...]:
    """The order that resolves each axis, or zero for an endless one."""
    if len(axes) == 1:
        return (16,)
    spans = decay_lengths(axes, biot)
    is_alone = sum(span < ENDLESS for span in spans) == 1
    return tuple(0 if span >= ENDLESS else 16 if is_alone else 8 + int(span / 2) for span in spans)


class _Branch:
    """The steady states of one body, followed by their centre value."""

    def __init__(self, axes: tuple[Axis, ...], biot: float) -> None:
        orders = _orders_of(axes, biot)
        modes = [modes_of(axis, biot, order) for axis, order in zip(axes, orders, strict=True) if order]
        self.rates = np.ravel(reduce(np.add.outer, [one.rates for one in modes]))
        self.shapes = [one.shapes for one in modes]
        self.analyses = [one.analysis for one in modes]
        self.volumes = np.ravel(reduce(np.multiply.outer, [one.volumes for one in modes]))
        self.tolerance = 3e-7 if len(modes) == 1 else 2e-5  # of the profile
        self.profile: NDArray[Any] = np.ones(self.rates.shape, dtype=complex)

    def at(self, centre: float, epsilon: float) -> tuple[float, float]:
        """δ and d ln δ / d ln θ(0) of the steady state with θ(0) = `centre`."""
        step = 1e-20
        for _ in range(5000):
            theta = centre * (1 + step * 1j) * self.profile
            source = np.exp(theta / (1 + epsilon * theta))
            response = along_each_axis(along_each_axis(source, self.analyses) / self.rates, self.shapes)
            profile = response / response[0]
            change = profile - self.profile
            self.profile = profile
            if np.abs(change.real + 1j * change.imag / step).max() < self.tolerance:
                weights = self.volumes * source.imag
                delta = weights @ theta.real / (weights @ response.real)
                return float(delta), float(1 - response[0].imag / step / response[0].real)
        raise ConvergenceError("The steady temperature profile of this body did not converge, so δ_cr is not known.")

    def flattest(self, epsilon: float) -> tuple[float, float]:
        """The centre value at which δ rises least, and its slope there: a fold exists if that is negative."""
        from scipy.optimize import minimize_scalar

        found = minimize_scalar(lambda centre: self.at(centre, epsilon)[1], bounds=(2, 10), method="bounded")
        return float(found.x), float(found.fun)


@lru_cache(maxsize=4096)
def fold(axes: tuple[Axis, ...], biot: float, epsilon: float) -> float:
    """δ_cr. Results are kept, so none is solved twice."""
    from scipy.optimize import brentq

    branch = _Branch(axes, biot)
    at = cache(partial(branch.at, epsilon=epsilon))
    below, above = 0.9, 1.3
    while epsilon < 0.25 and above < 6 and at(above)[1] > 0:
        below, above = above, above * 1.25
    if epsilon >= 0.25 or above >= 6:
        below = 0.9
        above, slope = branch.flattest(min(epsilon, 0.25))
        if slope >= 0 or epsilon >= 0.25:
            raise NoCriticalityError(
                f"RT/E is {epsilon:.4g}, past the {vanishing_epsilon(axes, biot):.4f} at which criticality vanishes: "
                "the body warms smoothly and has no critical temperature. Check the size and the activation energy."
            )
    centre = brentq(lambda centre: at(centre)[1], below, above, xtol=branch.tolerance)
    return at(centre)[0]


@lru_cache(maxsize=64)
def vanishing_epsilon(axes: tuple[Axis, ...], biot: float) -> float:
    """The RT/E past which the steady states have no fold."""
    from scipy.optimize import brentq

    branch = _Branch(axes, biot)
    return float(brentq(lambda epsilon: branch.flattest(epsilon)[1], 0.22, 0.251, xtol=1e-9))
