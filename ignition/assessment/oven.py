"""Kinetics from oven tests: ln(δ_cr T²/a²) against 1/T is a line of slope −E/R."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ignition.errors import InputError
from ignition.files.materials import record_text
from ignition.files.ovens import OvenTests
from ignition.files.units import LENGTH, TEMPERATURE, Unit
from ignition.numerics.arrays import Floats, between, floats, positive
from ignition.physics.material import GAS_CONSTANT, Material
from ignition.physics.shapes import SIZE_SHARES, critical_delta, size_names
from ignition.physics.thermal import critical_temperature

_LONG = 10  # an extrapolation, in size


@dataclass(frozen=True)
class Prediction:
    """The critical `temperature`, in K, of a body of this `size`. The interval is two-sided; None is unbounded."""

    size: float
    temperature: float
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class Line:
    """y = `height` − `activation` (x − `centre`), with x = 1/T. `reach` is the half-width of its prediction band."""

    centre: float
    height: float
    activation: float
    reach: tuple[float, float] | None  # at the centre, and for each unit of x away from it

    def at(self, x: Floats) -> Floats:
        return self.height - self.activation * (x - self.centre)

    def band(self, x: Floats) -> Floats:
        middle, growth = self.reach or (math.inf, 0)
        return floats(np.hypot(middle, growth * (x - self.centre)))


@dataclass(frozen=True)
class OvenFit:
    """E in J/mol with its standard error, and QρA/k in K/m². `material` holds both, ready for a thermal case."""

    shape: str
    measure: str
    critical_delta: float
    activation_energy: float
    activation_energy_error: float | None
    lumped_factor: float
    confidence: float
    predictions: tuple[Prediction, ...]
    warnings: tuple[str, ...]
    material: Material = field(repr=False)
    tests: OvenTests = field(repr=False)
    line: Line = field(repr=False)

    def _ordinate(self, size: ArrayLike, temperature: ArrayLike) -> Floats:
        return _ordinate(self.critical_delta, floats(size) * SIZE_SHARES[self.measure], floats(temperature))


def _ordinate(delta: float, half_size: Floats, temperature: Floats) -> Floats:
    return floats(np.log(delta) + 2 * np.log(temperature / half_size))


def _line(tests: OvenTests, y: Floats, activation: float | None, confidence: float) -> tuple[Line, float | None]:
    """The least-squares line, and the standard error of a fitted E/R."""
    x = 1 / tests.temperatures
    offset, free = x - x.mean(), activation is None
    if activation is None:
        if len(set(tests.sizes.tolist())) < 2:
            raise InputError("There is only one size, which gives no slope. Add sizes, or give the activation energy.")
        activation = -float(offset @ y / (offset @ offset)) if np.ptp(x) else 0.0
        if activation <= 4 * tests.temperatures.max():
            raise InputError("The critical temperature does not fall as the size rises. Check the rows and the units.")
    line, freedom = Line(float(x.mean()), float(y.mean()), activation, None), len(x) - 1 - free
    if freedom < 1:
        return line, None
    # Points that happen to line up are still no better than their brackets.
    brackets = np.mean((activation * x * x * tests.half_widths) ** 2) / 3
    scatter = math.sqrt(max(float(np.sum((y - line.at(x)) ** 2)) / freedom, float(brackets)))
    error, t = scatter / math.sqrt(offset @ offset) if free else 0.0, float(stdtrit(freedom, (1 + confidence) / 2))
    return Line(
        line.centre, line.height, activation, (t * scatter * math.sqrt(1 + 1 / len(x)), t * error)
    ), error or None


def _interval(line: Line, delta: float, half_size: float, estimate: float) -> list[float | None]:
    """The temperatures at which a body of this size would leave the prediction band (Fieller's method)."""
    from scipy.optimize import brentq

    def outside(temperature: Floats) -> Floats:
        miss = _ordinate(delta, floats(half_size), floats(temperature)) - line.at(1 / temperature)
        return np.abs(miss) - line.band(1 / temperature) - 1e-11

    ends: list[float | None] = []
    for far in (estimate / 20, line.activation / 4):
        grid = np.geomspace(estimate, far, 400)
        first = int(np.argmax(outside(grid) > 0))
        ends.append(float(brentq(outside, grid[first - 1], grid[first], xtol=1e-10)) if first else None)
    return ends


def _warnings(tests: OvenTests, line: Line, predictions: list[Prediction], given: bool) -> list[str]:
    warnings = list(tests.warnings)
    if line.reach is None:
        warnings.append("The points leave nothing over to judge their scatter, so there is no interval. Add a size.")
    elif given:
        warnings.append("The interval takes the given activation energy as exact, so it is too narrow.")
    for one in predictions:
        if (factor := one.size / tests.sizes.max()) > _LONG or tests.temperatures.min() - one.temperature > 50:
            warnings.append(
                f"{one.size:g} m is a long extrapolation: {factor:.3g} times the largest size tested, and "
                f"{tests.temperatures.min() - one.temperature:.0f} K below the coolest oven. Another reaction, or "
                "moisture, may govern there. The interval does not cover that."
            )
    return warnings


def fit_oven(
    tests: OvenTests | tuple[ArrayLike, ArrayLike],
    shape: str,
    *,
    predict: Sequence[float] = (),
    aspect: Sequence[float] = (),
    activation_energy: float | None = None,
    confidence: float = 0.95,
) -> OvenFit:
    """Fit E and QρA/k to oven tests, and predict the critical temperature at the sizes `predict`, in m.

    `tests` come from `read_oven_tests`, whose measure `predict` shares, or are a pair: radii or half-thicknesses in m,
    and temperatures in K. One size is enough if `activation_energy` is given. The surface is at the oven's temperature.

    >>> coal = fit_oven(([0.05], [413.15]), "cube", activation_energy=77e3, predict=[1.5])
    >>> round(coal.predictions[0].temperature - 273.15, 2)
    37.76
    """
    if not isinstance(tests, OvenTests):
        sizes, heats = np.ravel(positive("size", tests[0])), np.ravel(positive("temperature", tests[1]))
        if len(sizes) != len(heats):
            raise InputError(f"There are {len(sizes)} sizes and {len(heats)} temperatures. Give one for each size.")
        tests = OvenTests(sizes, heats, 0 * heats, "size", "", (), Unit(LENGTH.si), Unit(TEMPERATURE.si))
    if not len(tests.sizes):
        raise InputError("No size has a critical temperature or a whole bracket. Add the missing trials.")
    between("confidence", confidence, 0, 1, "a two-sided confidence between 0 and 1, such as 0.95")
    delta, share = float(critical_delta(shape, aspect=aspect)), SIZE_SHARES[tests.measure]
    if tests.measure not in size_names(shape):
        raise InputError(
            f"The sizes are each sample's {tests.measure}, but a {shape} is measured by its "
            f"{' or '.join(size_names(shape)[1:])}. Correct the shape, or say what the sizes are with --measure."
        )
    given = (
        None if activation_energy is None else float(positive("activation_energy", activation_energy)) / GAS_CONSTANT
    )
    line, error = _line(tests, _ordinate(delta, tests.sizes * share, tests.temperatures), given, confidence)
    if (log_factor := float(line.at(floats(0))) - math.log(line.activation)) > 690:
        raise InputError("The temperatures barely change with the size, so no real kinetics fit. Check the rows.")
    material = Material(activation_energy=line.activation * GAS_CONSTANT, lumped_factor=math.exp(log_factor))
    predictions = []
    for size in np.ravel(positive("predict", predict)).tolist():
        estimate = float(critical_temperature(material, size * share, delta))
        predictions.append(Prediction(size, estimate, *_interval(line, delta, size * share, estimate)))
    energy = line.activation * GAS_CONSTANT, error and error * GAS_CONSTANT
    found = tuple(predictions), tuple(_warnings(tests, line, predictions, given is not None))
    return OvenFit(
        shape, tests.measure, delta, *energy, math.exp(log_factor), confidence, *found, material, tests, line
    )


def oven_record(oven: OvenFit, name: str, file: str) -> str:
    """A material record of the fit."""
    tests = oven.tests
    caveat = (
        f"Fitted to {len(tests.sizes)} critical temperatures from {tests.temperatures.min():.1f} to "
        f"{tests.temperatures.max():.1f} K, with the surface at the oven's temperature. Outside that range it is an "
        "extrapolation, whose uncertainty a case must put into critical_temperature.sd."
    )
    return record_text(oven.material, name=name, source=f"Oven tests on a {oven.shape}, in {file}", caveats=[caveat])
