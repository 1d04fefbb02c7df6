"""Oven tests in; a material, and the critical temperature of a larger body, out."""

import math
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.cautions import Caution, Warned, of_kind
from ignition.common.codes import WarningKind
from ignition.common.errors import InputError, check_choice, located
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats, between, floats, positive
from ignition.common.options import check_unread, filled_in, takes
from ignition.common.tables.frames import TableSource, is_frame
from ignition.common.units.conversion import Unit
from ignition.common.units.measures import LENGTH, TEMPERATURE, VOLUME, known_unit, number_and_unit
from ignition.measurement.materials.record import record_text
from ignition.measurement.ovens.line import OvenLine, fitted_line, ordinate, prediction_interval
from ignition.measurement.ovens.options import OvenOptions
from ignition.measurement.ovens.reader import BY_VOLUME, OvenTests, read_oven_tests
from ignition.measurement.volumes import check_has_volume, is_endless, size_of, volume_of
from ignition.physics.kinetics import GAS_CONSTANT
from ignition.physics.material import Material
from ignition.physics.shapes import ASPECTS, SHAPES, SIZE_SHARES, critical_delta, size_names
from ignition.physics.thermal import critical_temperature
from ignition.report.result import Result

_FREEZING = 273.15
_LONG = 10  # an extrapolation, in size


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


@dataclass(frozen=True)
class OvenFit(Warned, Result):
    """Self-heating constants fitted to oven tests, as `fit_oven` returns them.

    Attributes
    ----------
    shape : str
        The samples' shape, or "mixed" where they differ.
    measure : str
        What a size is, such as a radius, a side or a volume.
    critical_delta : float or None
        δ_cr of the `shape` with its surface at the oven's temperature.
    deltas : tuple of float
        Each sample's own δ_cr.
    heat_transfer : float or None
        The film's heat transfer coefficient in W/(m² K), if one was given.
    activation_energy : float
        E, in J/mol.
    activation_energy_error : float or None
        Its standard error in J/mol, if it has one.
    lumped_factor : float
        QρA/k, in K/m².
    confidence : float
        The confidence of the predictions' two-sided intervals.
    predictions : tuple of Prediction
        The critical temperature, in K, at each size asked for.
    warnings : tuple of Caution
        What could change the answer. `warning_codes` names each one for scripts.
    material : Material
        It holds E and QρA/k, ready for a thermal case.

    Examples
    --------
    >>> import ignition as ig
    >>> coal = ig.fit_oven(([0.05], [413.15]), "cube", activation_energy=77e3, predict=[1.5])
    >>> round(coal.activation_energy), round(coal.critical_delta, 1)
    (77000, 2.5)
    """

    shape: str
    measure: str
    critical_delta: float | None
    deltas: tuple[float, ...]
    heat_transfer: float | None
    activation_energy: float
    activation_energy_error: float | None
    lumped_factor: float
    confidence: float
    predictions: tuple[Prediction, ...]
    warnings: tuple[Caution, ...]
    material: Material = field(repr=False)
    tests: OvenTests = field(repr=False)
    line: OvenLine = field(repr=False)
    ordinates: Floats = field(repr=False)
    aspect: tuple[float, ...] = field(repr=False)
    given_energy: float | None = field(repr=False)
    scatter: float | None = field(repr=False)


def _warnings(
    tests: OvenTests, cooling: Cooling, line: OvenLine, predictions: list[Prediction], given: bool, largest: float
) -> list[Caution]:
    warnings = list(tests.warnings)
    if tests.temperatures.min() < _FREEZING:
        words = f"The coolest oven is at {tests.temperatures.min():g} K, which is likely °C. Check the unit."
        warnings.append(Caution("unusual-value", words))
    if not cooling.heat_transfer:
        words = (
            "Each sample's surface is taken to be at the oven's temperature. Small samples in air are cooled less "
            "well, which makes E, and the critical temperature of a large body, too high. Give "
            f"{named('heat_transfer')} and "
            f"{named('conductivity')}."
        )
        warnings.append(Caution("no-cooling", words))
    if line.reach is None:
        words = "The points leave nothing over to judge their scatter, so there is no interval. Add a size."
        warnings.append(Caution("no-interval", words))
    elif given:
        words = "The interval takes the given activation energy as exact, so it is too narrow."
        warnings.append(Caution("energy-taken-as-exact", words))
    for one in predictions:
        factor = one.half_size / largest
        cooler = tests.temperatures.min() - one.temperature
        if factor > _LONG or cooler > 50:
            size = f"{one.volume:g} m³" if one.volume_unit else f"{one.size:g} m"
            tested = "the width of the largest sample" if one.volume_unit else "the largest size tested"
            words = (
                f"{size} is a long extrapolation: {factor:.3g} times {tested}, and "
                f"{cooler:.0f} K below the coolest oven. Another reaction, or moisture, may govern there. The "
                "interval does not cover that."
            )
            warnings.append(Caution("extrapolation", words))
    return warnings


def _as_tests(
    tests: OvenTests | TableSource | tuple[ArrayLike, ArrayLike], density: float | None, options: dict[str, Any]
) -> OvenTests:
    if isinstance(tests, str | os.PathLike) or is_frame(tests):
        return read_oven_tests(cast(TableSource, tests), density=density, **options)
    check_unread(filled_in(OvenOptions, options))
    if isinstance(tests, OvenTests):
        return tests
    tests = cast(tuple[ArrayLike, ArrayLike], tests)
    sizes, temperatures = np.ravel(positive("size", tests[0])), np.ravel(positive("temperature", tests[1]))
    if len(sizes) != len(temperatures):
        raise InputError(f"There are {len(sizes)} sizes and {len(temperatures)} temperatures. Give one for each size.")
    return OvenTests(
        sizes=sizes,
        temperatures=temperatures,
        half_widths=np.zeros(len(sizes)),
        measure="size",
        reading="",
        warnings=(),
        size_unit=Unit(LENGTH.si),
        temperature_unit=Unit(TEMPERATURE.si),
    )


def _sample_shapes(tests: OvenTests, shape: str | None) -> tuple[str, ...]:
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


def _half_size(measure: str, shape: str, size: float, aspect: tuple[float, ...]) -> float:
    """The radius, or half the thickness or side, of a body of this size by the tests' measure."""
    return size_of(shape, size, aspect) if measure == BY_VOLUME else size * SIZE_SHARES[measure]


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


def _prediction(
    asked: float | str, tests: OvenTests, shape: str, cooling: Cooling, material: Material, line: OvenLine
) -> Prediction:
    size, volume_unit = _asked_size(asked, tests)
    aspect = cooling.aspect_of(shape)
    with located(named("predict")):
        half_size = _half_size(BY_VOLUME if volume_unit else tests.measure, shape, size, aspect)
    volume = size if volume_unit else None if is_endless(shape) else volume_of(shape, half_size, aspect)
    if volume_unit and tests.measure != BY_VOLUME:
        size = half_size / SIZE_SHARES[tests.measure]
    delta = cooling.delta(shape, half_size)
    estimate = float(critical_temperature(material, half_size, delta))
    lower, upper = prediction_interval(line, delta, half_size, estimate)
    return Prediction(size, estimate, lower, upper, volume, half_size, volume_unit)


@takes(OvenOptions)
def fit_oven(
    tests: OvenTests | TableSource | tuple[ArrayLike, ArrayLike],
    shape: str | None,
    *,
    predict: Sequence[float | str] = (),
    aspect: Sequence[float] = (),
    activation_energy: float | None = None,
    heat_transfer: float | None = None,
    conductivity: float | None = None,
    density: float | None = None,
    scatter: float | None = None,
    confidence: float = 0.95,
    **options: Any,
) -> OvenFit:
    """Fit E and QρA/k to oven tests, and predict the critical temperature at other sizes.

    Parameters
    ----------
    tests : OvenTests, str, Path, data frame or pair of array_like
        A file, a data frame or what `read_oven_tests` gives; or else a pair: radii or half-thicknesses in m, and
        critical temperatures in K.
    shape : str or None
        The samples' shape, as in `critical_delta`. None leaves it to the file.
    predict : sequence of float or str, optional
        The sizes to predict for, by the same measure as the tests', in m or m³ or as text with a unit. A volume such as
        "27 m^3" goes with any measure.
    aspect : sequence of float, optional
        A finite cylinder's height over its diameter, or a box's two other sides over the side that its size refers to.
    activation_energy : float, optional
        E in J/mol, if it is known. One size is then enough.
    heat_transfer : float, optional
        In W/(m² K). With `conductivity`, samples and predictions are cooled through that film.
    conductivity : float, optional
        The samples' thermal conductivity, in W/(m K).
    density : float, optional
        The samples' density, in kg/m³.
    scatter : float, optional
        The standard deviation of one critical temperature, in K, if it is known.
    confidence : float, default 0.95
        The confidence of the predictions' two-sided intervals.
    **options
        How to read the table, where it leaves a doubt; see Other Parameters.

    Returns
    -------
    OvenFit
        The constants, the predictions and a material for a case.

    Examples
    --------
    >>> import ignition as ig
    >>> coal = ig.fit_oven(([0.05], [413.15]), "cube", activation_energy=77e3, predict=[1.5])
    >>> round(coal.predictions[0].temperature - 273.15, 2)
    37.76
    """
    tests = _as_tests(tests, density, options)
    if not len(tests.sizes):
        raise InputError("No size has a critical temperature or a whole bracket. Add the missing trials.")
    between("confidence", confidence, 0, 1, "a two-sided confidence between 0 and 1, such as 0.95")
    shapes = _sample_shapes(tests, shape)
    common = shapes[0] if len(set(shapes)) == 1 else None
    uncooled = float(critical_delta(common, aspect=aspect)) if common else None
    cooling = Cooling(heat_transfer, conductivity, tuple(aspect))
    samples = zip(shapes, tests.sizes.tolist(), strict=True)
    halves = [_half_size(tests.measure, one, size, cooling.aspect_of(one)) for one, size in samples]
    deltas = [cooling.delta(one, half) for one, half in zip(shapes, halves, strict=True)]
    ordinates = ordinate(deltas, floats(halves), tests.temperatures)
    given = None if activation_energy is None else float(positive("activation_energy", activation_energy))
    known_scatter = None if scatter is None else float(positive("scatter", scatter))
    line, errors = fitted_line(tests, ordinates, given and given / GAS_CONSTANT, known_scatter, confidence)
    if (log_factor := float(line.at(floats(0))) - math.log(line.activation)) > 690:
        raise InputError("The temperatures barely change with the size, so no real kinetics fit. Check the rows.")
    energy = line.activation * GAS_CONSTANT
    lumped = math.exp(log_factor)
    material = Material(
        activation_energy=energy, lumped_factor=lumped, conductivity=conductivity, density=density, uncertainty=errors
    )
    predictions = []
    for asked in np.ravel(np.array(predict, dtype=object)):
        if common is None:
            raise InputError(
                f"The samples' shapes differ, so {named('predict')} has none. Write a record with {named('out')}, and "
                "use it in a case."
            )
        predictions.append(_prediction(asked, tests, common, cooling, material, line))
    return OvenFit(
        shape=common or "mixed",
        measure=tests.measure,
        critical_delta=uncooled,
        deltas=tuple(deltas),
        heat_transfer=heat_transfer,
        activation_energy=energy,
        activation_energy_error=errors.activation_energy if errors else None,
        lumped_factor=lumped,
        confidence=confidence,
        predictions=tuple(predictions),
        warnings=tuple(_warnings(tests, cooling, line, predictions, given is not None, max(halves))),
        material=material,
        tests=tests,
        line=line,
        ordinates=ordinates,
        aspect=cooling.aspect,
        given_energy=given,
        scatter=known_scatter,
        provenance=tests.provenance,
    )


def oven_record(oven: OvenFit, name: str, file: str) -> str:
    """The text of a material record that holds the fit."""
    tests = oven.tests
    cooled = (
        f"through a film of {oven.heat_transfer:g} W/(m² K)"
        if oven.heat_transfer
        else "with the surface at the oven's temperature"
    )
    caveat = (
        f"Fitted to {len(tests.sizes)} critical temperatures from {tests.temperatures.min():.1f} to "
        f"{tests.temperatures.max():.1f} K, cooled {cooled}. Outside that range it is an extrapolation: "
        "any errors here are the fit's own, and do not cover a change of reaction."
    )
    if oven.material.uncertainty and not oven.activation_energy_error:
        caveat += " They take the given activation energy as exact."
    stated = [name for name in ("conductivity", "density") if getattr(oven.material, name)]
    known = f" of known {' and '.join(stated)}" if stated else ""
    source = f"Oven tests on {oven.shape} samples{known}, in {file}"
    return record_text(
        oven.material, name=name, source=source, caveats=[caveat], doubts=[*of_kind(WarningKind.UNDOES, oven.warnings)]
    )
