"""The shape, the size and the cooling of the samples, which give each its δ_cr."""

import math
from dataclasses import dataclass

from ignition.common.errors import InputError, check_choice, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import positive
from ignition.measurement.ovens.columns import BY_VOLUME
from ignition.measurement.ovens.reader import OvenTests
from ignition.measurement.volumes import check_has_volume, size_of
from ignition.physics.shapes import ASPECTS, SHAPES, SIZE_SHARES, critical_delta, size_names


@dataclass(frozen=True)
class Cooling:
    """Samples lose heat through a film of `heat_transfer` W/(m² K), or else have the oven's temperature outside."""

    heat_transfer: float | None
    conductivity: float | None
    aspect: tuple[float, ...]

    def __post_init__(self) -> None:
        for name in ("heat_transfer", "conductivity"):
            if (value := getattr(self, name)) is not None:
                positive(name, value)
        if self.heat_transfer and not self.conductivity:
            raise InputError(f"A heat transfer needs the samples' conductivity too. Add {named('conductivity')}.")

    def aspect_of(self, shape: str) -> tuple[float, ...]:
        """The aspect, if this shape takes one."""
        return self.aspect if shape in ASPECTS else ()

    def delta(self, shape: str, half_size: float) -> float:
        """δ_cr of one sample."""
        biot = (
            self.heat_transfer * half_size / self.conductivity if self.heat_transfer and self.conductivity else math.inf
        )
        return float(critical_delta(shape, biot=biot, aspect=self.aspect_of(shape)))


def sample_shapes(tests: OvenTests, shape: str | None) -> tuple[str, ...]:
    """Each sample's shape, from the file or from the user, who must not contradict it."""
    if shape is None and not tests.shapes:
        raise InputError(f"The samples' shape is not given. Add {named('shape')}: {', '.join(SHAPES)}.")
    shapes = tests.shapes or (check_choice("shape", shape or "", SHAPES),) * len(tests.sizes)
    if shape and (others := [one for one in shapes if one != shape]):
        raise InputError(
            f"The file's column of shapes has a {others[0]}, but {named('shape')} is {shape}. Leave "
            f"{named('shape')} out."
        )
    for one in shapes:
        if tests.measure == BY_VOLUME:
            with located("The sizes are volumes"):
                check_has_volume(one)
        elif tests.measure not in size_names(one):
            raise InputError(
                f"The sizes are each sample's {tests.measure}, but a {one} is measured by its "
                f"{' or '.join(size_names(one)[1:])}. Correct the shape, or say what the sizes are with "
                f"{named('measure')}."
            )
    return shapes


def half_size_of(measure: str, shape: str, size: float, aspect: tuple[float, ...]) -> float:
    """The radius, or half the thickness or side, of a body of this size by the tests' measure."""
    return size_of(shape, size, aspect) if measure == BY_VOLUME else size * SIZE_SHARES[measure]
