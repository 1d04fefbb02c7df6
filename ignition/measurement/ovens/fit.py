"""Oven tests in; a material, and the critical temperature of a larger body, out."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ignition.common.cautions import Caution, Warned, of_kind
from ignition.common.codes import WarningKind
from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats, between, floats, positive
from ignition.common.options import check_unread, filled_in, takes
from ignition.common.tables.frames import TableSource, is_frame
from ignition.common.units.conversion import Unit
from ignition.common.units.measures import LENGTH, TEMPERATURE
from ignition.measurement import limits
from ignition.measurement.materials.writing import record_text
from ignition.measurement.ovens import doubts
from ignition.measurement.ovens.line import OvenLine, fitted_line, lumped_factor_of, ordinate
from ignition.measurement.ovens.options import OvenOptions
from ignition.measurement.ovens.predictions import Prediction, prediction_for
from ignition.measurement.ovens.reader import OvenTests, read_oven_tests
from ignition.measurement.ovens.samples import Cooling, half_size_of, sample_shapes
from ignition.physics.kinetics import GAS_CONSTANT
from ignition.physics.material import Material
from ignition.physics.shapes import critical_delta
from ignition.report.result import Result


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
        The samples' density, from 1 to 25,000 kg/m³.
    scatter : float, optional
        The standard deviation of one critical temperature, from 0.001 to 100 K, if it is known.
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
    if density is not None:
        limits.DENSITY.check(named("density"), density)
    if scatter is not None:
        limits.SCATTER.check(named("scatter"), scatter)
    tests = _as_tests(tests, density, options)
    if not len(tests.sizes):
        raise InputError("No size has both an ignition and a non-ignition. Add the missing trials.")
    between("confidence", confidence, 0, 1, "a two-sided confidence between 0 and 1, such as 0.95")
    shapes = sample_shapes(tests, shape)
    common = shapes[0] if len(set(shapes)) == 1 else None
    uncooled = float(critical_delta(common, aspect=aspect)) if common else None
    cooling = Cooling(heat_transfer, conductivity, tuple(aspect))
    samples = zip(shapes, tests.sizes.tolist(), strict=True)
    halves = [half_size_of(tests.measure, one, size, cooling.aspect_of(one)) for one, size in samples]
    deltas = [cooling.delta(one, half) for one, half in zip(shapes, halves, strict=True)]
    ordinates = ordinate(deltas, floats(halves), tests.temperatures)
    given = None if activation_energy is None else float(positive("activation_energy", activation_energy))
    known_scatter = None if scatter is None else float(scatter)
    line, errors = fitted_line(tests, ordinates, given and given / GAS_CONSTANT, known_scatter, confidence)
    energy, lumped = line.activation * GAS_CONSTANT, lumped_factor_of(line)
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
        predictions.append(prediction_for(asked, tests, common, cooling, material, line))
    warnings = (
        *tests.warnings,
        *doubts.of_the_fit(tests, cooling, line, is_energy_given=given is not None),
        *doubts.of_the_predictions(predictions, max(halves), float(tests.temperatures.min())),
    )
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
        warnings=warnings,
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
