"""A body as nodes and modes. Conduction is linear and separable, so each mode decays at its own rate."""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ignition.common.errors import InputError
from ignition.common.numerics.arrays import Floats
from ignition.physics.material import Material, diffusivity
from ignition.physics.modes import Modes, along_each_axis, modes_of
from ignition.physics.shapes import axes_of, surface_over_volume
from ignition.physics.thermal import Body, biot_number


@dataclass(frozen=True)
class Mesh:
    """Fields are flat arrays, at the nodes or by mode. `decay` is each mode's rate, in 1/s.

    A field's dot products with `centre` and `volumes` are its value at the centre and its mean. That with `surface`
    is its value in the middle of the nearest face.
    """

    decay: Floats
    shapes: list[Floats]
    analyses: list[Floats]
    centre: Floats
    surface: Floats
    volumes: Floats

    def to_modes(self, field: Floats) -> Floats:
        """The modes of a field given at the nodes."""
        return along_each_axis(field, self.analyses)

    def to_nodes(self, modes: Floats) -> Floats:
        """The field at the nodes that has these modes."""
        return along_each_axis(modes, self.shapes)


def _product(vectors: list[Floats]) -> Floats:
    return np.ravel(reduce(np.multiply.outer, vectors))


def mesh_of(material: Material, body: Body, order: int, skin: float, purpose: str) -> Mesh:
    """The mesh of `order` + 1 nodes an axis, crowded into a surface layer `skin` m thick; stirred, of one node."""
    axes, shortest = axes_of(body.shape, body.aspect)
    half_width = body.size * shortest
    biot = biot_number(material, body) * shortest
    if body.stirred:
        if math.isinf(biot):
            raise InputError("A stirred body loses heat only through its surface film. Give its heat transfer.")
        one = np.ones(1)
        parts = [Modes(rates=one * biot * surface_over_volume(axes), shapes=one[:, None], centre=one, volumes=one)]
    else:
        depths = [math.log(axis.length * half_width / min(skin, half_width)) for axis in axes]
        parts = [
            modes_of(axis, biot, order, min(max(depth - 2, 0), 12)) for axis, depth in zip(axes, depths, strict=True)
        ]
    face = [part.centre for part in parts]
    nearest = min(range(len(parts)), key=lambda index: axes[index].length)
    face[nearest] = np.eye(len(face[nearest]))[-1]
    rates = np.ravel(reduce(np.add.outer, [part.rates for part in parts]))
    return Mesh(
        decay=rates * diffusivity(material, purpose) / half_width**2,
        shapes=[part.shapes for part in parts],
        analyses=[part.analysis for part in parts],
        centre=_product([part.centre for part in parts]),
        surface=_product(face),
        volumes=_product([part.volumes for part in parts]),
    )
