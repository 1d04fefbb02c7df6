"""The size of a body, or of an oven sample, that is given by its volume."""

import math
from collections.abc import Sequence

from ignition.common.errors import InputError
from ignition.physics.shapes import axes_of

_UNIT_VOLUMES = {"sphere": 4 * math.pi / 3, "cube": 8.0, "finite-cylinder": 2 * math.pi, "box": 8.0}  # at a size of 1
_WITH_ENDS = {"slab": "box", "cylinder": "finite-cylinder", "square-rod": "box"}


def is_endless(shape: str) -> bool:
    """Whether a shape has no volume."""
    return shape in _WITH_ENDS


def check_has_volume(shape: str, what: str = "volume") -> None:
    """Refuse an endless shape."""
    if is_endless(shape):
        raise InputError(f"a {shape} is endless, so it has no {what}. Make the shape a {_WITH_ENDS[shape]}.")


def volume_of(shape: str, size: float, aspect: Sequence[float] = ()) -> float:
    """The volume in m³ of a body whose radius or half-side is `size` m."""
    check_has_volume(shape)
    axes_of(shape, aspect)
    return _UNIT_VOLUMES[shape] * math.prod(aspect) * size * size * size


def size_of(shape: str, volume: float, aspect: Sequence[float] = ()) -> float:
    """The radius or half-side in m of a body of this volume in m³."""
    return math.cbrt(volume / volume_of(shape, 1.0, aspect))
