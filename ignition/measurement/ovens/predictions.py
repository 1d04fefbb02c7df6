"""The critical temperature of a body of another size, from a fit to oven tests."""

from contextlib import suppress
from dataclasses import dataclass, field

from ignition.common.errors import InputError, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import positive
from ignition.common.units.conversion import Unit
from ignition.common.units.measures import LENGTH, VOLUME, known_unit, number_and_unit
from ignition.measurement import limits
from ignition.measurement.ovens.columns import BY_VOLUME
from ignition.measurement.ovens.line import OvenLine, prediction_interval
from ignition.measurement.ovens.reader import OvenTests
from ignition.measurement.ovens.samples import Cooling, half_size_of
from ignition.measurement.volumes import is_endless, volume_of
from ignition.physics.material import Material
from ignition.physics.shapes import SIZE_SHARES
from ignition.physics.thermal import critical_temperature


@dataclass(frozen=True)
class Prediction:
    """The critical `temperature`, in K, of a body of this `size`. The interval is two-sided; None is unbounded.

    The size is by the tests' measure, and so in m³ if that is the volume. An endless shape has no `volume`.
    """

    size: float
    temperature: float
    lower: float | None
    upper: float | None
    volume: float | None
    half_size: float = field(repr=False)
    volume_unit: Unit | None = field(repr=False)  # if it was asked for by its volume


def _is_volume(typed: str) -> bool:
    with suppress(InputError):
        unit = number_and_unit(typed)[1]
        return bool(unit) and known_unit(unit, LENGTH.si) is None
    return False


def _asked_size(asked: float | str, tests: OvenTests) -> tuple[float, Unit | None]:
    """A size to predict for, in SI, with its unit if it is a volume."""
    by_volume = tests.measure == BY_VOLUME
    if not isinstance(asked, str):
        return float(positive("predict", asked)), Unit(VOLUME.si) if by_volume else None
    with located(named("predict")):
        if by_volume or _is_volume(asked):
            return VOLUME.read(asked)
        return LENGTH.read(asked)[0], None


def prediction_for(
    asked: float | str, tests: OvenTests, shape: str, cooling: Cooling, material: Material, line: OvenLine
) -> Prediction:
    """The critical temperature, and its interval, at a size or a volume that is `asked` for."""
    size, volume_unit = _asked_size(asked, tests)
    if volume_unit:
        limits.VOLUME.check(named("predict"), size)
    aspect = cooling.aspect_of(shape)
    with located(named("predict")):
        half_size = half_size_of(BY_VOLUME if volume_unit else tests.measure, shape, size, aspect)
    volume = size if volume_unit else None if is_endless(shape) else volume_of(shape, half_size, aspect)
    if volume_unit and tests.measure != BY_VOLUME:
        size = half_size / SIZE_SHARES[tests.measure]
    delta = cooling.delta(shape, half_size)
    estimate = float(critical_temperature(material, half_size, delta))
    lower, upper = prediction_interval(line, delta, half_size, estimate)
    return Prediction(size, estimate, lower, upper, volume, half_size, volume_unit)
