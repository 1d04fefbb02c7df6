"""Shapes, and the critical Frank-Kamenetskii parameter of each."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.errors import InputError, NoCriticalityError, check_choice
from ignition.common.numerics.arrays import Floats, between, floats, not_negative, positive
from ignition.physics.fold import fold
from ignition.physics.modes import Axis

SHAPES = {  # the curvature of each axis
    "slab": (0,),
    "cylinder": (1,),
    "sphere": (2,),
    "square-rod": (0, 0),
    "cube": (0, 0, 0),
    "finite-cylinder": (1, 0),
    "box": (0, 0, 0),
}
ASPECTS = {
    "finite-cylinder": (1, "one aspect, its height over its diameter"),
    "box": (2, "two aspects, its other sides over the side that its size refers to"),
}
SIZE_SHARES = {"size": 1.0, "radius": 1.0, "diameter": 0.5, "thickness": 0.5, "side": 0.5}  # the size a, over each


def size_names(shape: str) -> tuple[str, ...]:
    """The measures by which a shape's size can be given."""
    curvatures = SHAPES[check_choice("shape", shape, SHAPES)]
    return ("size", "radius", "diameter") if curvatures[0] else ("size", "side" if curvatures[1:] else "thickness")


def axes_of(shape: str, aspect: Sequence[float] = ()) -> tuple[tuple[Axis, ...], float]:
    """The axes in a standard order and scaled to the shortest, and that shortest half-width over the size."""
    curvatures = SHAPES[check_choice("shape", shape, SHAPES)]
    count, meaning = ASPECTS.get(shape, (0, "no aspect"))
    if len(aspect) != count:
        raise InputError(f"aspect is {tuple(aspect)}, but a {shape} takes {meaning}.")
    lengths = [1.0] * (len(curvatures) - count) + positive("aspect", aspect).tolist()
    shortest = min(lengths)
    axes = (Axis(j, float(f"{length / shortest:.12g}")) for j, length in zip(curvatures, lengths, strict=True))
    return tuple(sorted(axes)), shortest


def surface_over_volume(axes: tuple[Axis, ...]) -> float:
    """The area of a body over its volume, in units of its shortest half-width."""
    return sum((axis.curvature + 1) / axis.length for axis in axes)


def _semenov(axes: tuple[Axis, ...], biot: float, epsilon: float) -> float:
    if math.isinf(biot):
        raise InputError("A stirred body loses heat only through its surface film. Give its heat transfer.")
    if epsilon >= 0.25:
        raise NoCriticalityError(
            f"RT/E is {epsilon:.4g}, past the 0.25 at which criticality vanishes: a stirred body then has no "
            "critical temperature. Check the size and the activation energy."
        )
    theta = 2 / (1 - 2 * epsilon + math.sqrt(1 - 4 * epsilon))  # where θ = (1 + εθ)²
    return surface_over_volume(axes) * biot * theta * math.exp(-theta / (1 + epsilon * theta))


def critical_delta(
    shape: str,
    *,
    biot: ArrayLike = math.inf,
    epsilon: ArrayLike = 0.0,
    aspect: Sequence[float] = (),
    stirred: bool = False,
) -> Floats:
    """Give δ_cr, the Frank-Kamenetskii parameter above which a shape runs away.

    It is the fold of ∇²θ + δ exp(θ/(1 + εθ)) = 0, with ∂θ/∂n + Bi θ = 0 at the surface. The size a is the radius, or
    half the thickness or side.

    Parameters
    ----------
    shape : str
        "slab", "cylinder", "sphere", "square-rod", "cube", "finite-cylinder" or "box".
    biot : array_like, default inf
        The Biot number ha/k. Infinity holds the surface at the ambient.
    epsilon : array_like, default 0.0
        RT/E. Zero gives Frank-Kamenetskii's approximation.
    aspect : sequence of float, optional
        A finite cylinder's height over its diameter, or a box's two other sides over the side that its size refers to.
    stirred : bool, default False
        Whether the body has one temperature throughout (Semenov's model).

    Returns
    -------
    ndarray
        δ_cr, with no unit, broadcast over `biot` and `epsilon`.

    Examples
    --------
    >>> import ignition as ig
    >>> round(float(ig.critical_delta("cylinder")), 9), round(float(ig.critical_delta("slab", biot=1)), 7)
    (2.0, 0.2706706)
    """
    axes, shortest = axes_of(shape, aspect)
    between("biot", np.minimum(biot, 1e300), 1e-12, math.inf, "a Biot number above 1e-12")
    pairs = np.broadcast(floats(biot) * shortest, not_negative("epsilon", epsilon))
    solve = _semenov if stirred else fold
    return floats(np.reshape([solve(axes, float(bi), float(eps)) for bi, eps in pairs], pairs.shape) / shortest**2)
