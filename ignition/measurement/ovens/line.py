"""The line of ln(δ_cr T²/a²) against 1/T, whose slope is −E/R, and its errors."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc, ndtri, stdtrit

from ignition.common.errors import InputError
from ignition.common.messages import named
from ignition.common.numerics.arrays import Floats, floats
from ignition.measurement.ovens.reader import OvenTests
from ignition.physics.kinetics import GAS_CONSTANT
from ignition.physics.uncertainty import Uncertainty
from ignition.report.numbers import p_words


@dataclass(frozen=True)
class OvenLine:
    """y = `at_centre` − `activation` (x − `centre`), with x = 1/T. `reach` is the half-width of its prediction band."""

    centre: float
    at_centre: float
    activation: float
    reach: tuple[float, float] | None  # at the centre, and for each unit of x away from it

    def at(self, x: Floats) -> Floats:
        """The line's ordinate at x."""
        return self.at_centre - self.activation * (x - self.centre)

    def band(self, x: Floats) -> Floats:
        """The half-width of the prediction band at x."""
        middle, growth = self.reach or (math.inf, 0)
        return floats(np.hypot(middle, growth * (x - self.centre)))


def ordinate(delta: ArrayLike, half_size: ArrayLike, temperature: Floats) -> Floats:
    """The ordinate of a critical point: ln(δ_cr T²/a²)."""
    return floats(np.log(delta) + 2 * np.log(temperature / floats(half_size)))


def _check_scatter(known: float, chi_square: float, freedom: int) -> None:
    if freedom > 0 and (p := chdtrc(freedom, chi_square)) < 0.01:
        raise InputError(
            f"The points scatter about their line by {known * math.sqrt(chi_square / freedom):.2g} K, which "
            f"contradicts the stated {known:g} K ({p_words(p)}). Check the rows, or leave {named('scatter')} out."
        )


def fitted_line(
    tests: OvenTests, y: Floats, activation: float | None, known_scatter: float | None, confidence: float
) -> tuple[OvenLine, Uncertainty | None]:
    """The least-squares line, and the errors that its scatter gives E and ln(QρA/k).

    A `known_scatter`, the sd of one critical temperature in K, takes the place of the points' own.
    """
    x = 1 / tests.temperatures
    offset = x - x.mean()
    has_free_slope = activation is None
    if activation is None:
        if len(set(tests.sizes.tolist())) < 2:
            raise InputError(
                f"There is only one size, which gives no slope. Add sizes, or give {named('activation_energy')}."
            )
        activation = -float(offset @ y / (offset @ offset)) if np.ptp(x) else 0.0
        if activation <= 4 * tests.temperatures.max():
            raise InputError("The critical temperature does not fall as the size rises. Check the rows and the units.")
    line = OvenLine(float(x.mean()), float(y.mean()), activation, None)
    freedom = len(x) - (2 if has_free_slope else 1)
    if freedom < 1 and not known_scatter:
        return line, None
    squares = float(np.sum((y - line.at(x)) ** 2))
    per_kelvin = activation * x * x
    if known_scatter:
        variance = float(np.mean((per_kelvin * known_scatter) ** 2))
        _check_scatter(known_scatter, squares / variance, freedom)
    else:
        variance = squares / freedom
    # Points that happen to line up are still no better than their brackets.
    scatter = math.sqrt(max(variance, float(np.mean((per_kelvin * tests.half_widths) ** 2)) / 3))
    error = scatter / math.sqrt(offset @ offset) if has_free_slope else 0.0
    tail = (1 + confidence) / 2
    t = float(ndtri(tail) if known_scatter else stdtrit(freedom, tail))
    banded = replace(line, reach=(t * scatter * math.sqrt(1 + 1 / len(x)), t * error))
    if not scatter:
        return banded, None
    through_the_slope = (line.centre - 1 / activation) * error  # ln(QρA/k) = at_centre + (E/R) centre − ln(E/R)
    log_error = math.hypot(through_the_slope, scatter / math.sqrt(len(x)))
    return banded, Uncertainty(
        activation_energy=error * GAS_CONSTANT or None,
        log_lumped_factor=log_error,
        correlation=through_the_slope / log_error or None,
        degrees_of_freedom=None if known_scatter else freedom,
    )


def lumped_factor_of(line: OvenLine) -> float:
    """QρA/k in K/m², from where the line meets 1/T = 0."""
    if (log_factor := float(line.at(floats(0))) - math.log(line.activation)) > 690:
        raise InputError("The temperatures barely change with the size, so no real kinetics fit. Check the rows.")
    return math.exp(log_factor)


def prediction_interval(line: OvenLine, delta: float, half_size: float, estimate: float) -> list[float | None]:
    """The temperatures at which a body of this size would leave the prediction band (Fieller's method)."""
    from scipy.optimize import brentq

    def outside(temperature: Floats) -> Floats:
        miss = ordinate(delta, floats(half_size), floats(temperature)) - line.at(1 / temperature)
        return np.abs(miss) - line.band(1 / temperature) - 1e-11

    ends: list[float | None] = []
    for far in (estimate / 20, line.activation / 4):
        grid = np.geomspace(estimate, far, 400)
        first = int(np.argmax(outside(grid) > 0))
        ends.append(float(brentq(outside, grid[first - 1], grid[first], xtol=1e-10)) if first else None)
    return ends
