"""The modes of conduction along one axis of a body. Every shape is a product of such axes.

An axis is one spectral element, with Gauss–Radau nodes in the square of its coordinate.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import roots_sh_jacobi

from ignition.common.numerics.arrays import Floats


class Axis(NamedTuple):
    """One direction of a body, from its centre to its surface."""

    curvature: int  # 0 plane, 1 cylindrical, 2 spherical
    length: float  # half-width, over the body's smallest


@dataclass(frozen=True)
class Modes:
    """The eigenvalues `rates` of −∇², and `shapes`: one row a mode, one column a node from the centre outwards.

    A field's value at the centre is its dot product with `centre`, and its mean that with `volumes`.
    """

    rates: Floats
    shapes: Floats
    centre: Floats
    volumes: Floats

    @property
    def analysis(self) -> Floats:
        """The inverse of `shapes`, which takes a field at the nodes to its modes."""
        weighted = (self.shapes * self.volumes).T
        return weighted / (self.shapes**2 @ self.volumes)


@lru_cache(maxsize=64)
def _element(curvature: int, order: int, crowding: float) -> tuple[Floats, Floats, Floats]:
    """What no cooling changes: the nodes' masses, the inverse of the stiffness, and the weights for the centre."""
    power = (curvature - 1) / 2  # x^j dx = y^power dy / 2, with y = x²
    inner, weights = roots_sh_jacobi(order, power + 2, power + 1)
    nodes = np.append(inner, 1)
    mass = weights / (1 - inner) / 2
    mass = np.append(mass, 1 / (curvature + 1) - mass.sum())
    differences = 4 * (nodes[:, None] - nodes) + np.eye(order + 1)  # the 4 keeps their products near one
    products = differences.prod(axis=1)
    derivative = 4 * np.outer(products, 1 / products) / differences
    derivative -= np.diag(derivative.sum(axis=1))
    y = nodes
    if crowding:
        y = 1 - np.sinh(crowding * (1 - nodes)) / np.sinh(crowding)
        slope = crowding * np.cosh(crowding * (1 - nodes)) / np.sinh(crowding)
        mass = mass * (y / nodes) ** power * slope
        derivative = derivative / slope[:, None]
    stiffness = derivative.T * (4 * y * mass) @ derivative
    to_centre = (1 - nodes) / (products * nodes)  # through the inner nodes, which a step at the surface leaves smooth
    return mass, np.pad(np.linalg.inv(stiffness[:-1, :-1]), (0, 1)), to_centre


def modes_of(axis: Axis, biot: float, order: int, crowding: float = 0.0) -> Modes:
    """The modes on `order` + 1 nodes. Those at the surface are about exp(`crowding`) times closer than usual."""
    mass, held_inverse, to_centre = _element(axis.curvature, order, crowding)
    # Cooling lifts the whole profile by flux/Bi. Adding that to the inverse stays accurate however small Bi is.
    inverse = held_inverse + 1 / (biot * axis.length)
    root = np.sqrt(mass)
    times, vectors = np.linalg.eigh(root[:, None] * inverse * root)
    return Modes(
        rates=1 / (np.maximum(times, 1e-100) * axis.length**2),
        shapes=(vectors / root[:, None]).T,
        centre=to_centre / to_centre.sum(),
        volumes=mass / mass.sum(),
    )


def along_each_axis(field: NDArray[Any], matrices: Sequence[Floats]) -> NDArray[Any]:
    """A flattened field, with each axis's matrix applied along that axis."""
    for matrix in matrices:
        field = field.reshape(len(matrix), -1).T @ matrix
    return field.ravel()
