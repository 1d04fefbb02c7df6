"""What no paper's example reaches: cooling, transients and limits, each against a closed form."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import expi, ndtri

from ignition.cases.transient.transient import time_to_runaway
from ignition.gonogo.designs.langlie import Langlie
from ignition.gonogo.fit.fit import fit
from ignition.gonogo.fitting.families import FAMILIES
from ignition.gonogo.fitting.shots import Shots
from ignition.gonogo.simulation.envelope import critical_root
from ignition.gonogo.study.study import simulate
from ignition.measurement.ovens.fit import fit_oven
from ignition.physics.kinetics import GAS_CONSTANT
from ignition.physics.material import Material
from ignition.physics.shapes import critical_delta
from ignition.physics.thermal import Body, criticality
from ignition.validation.checks import Check, Source

_EXACT = Source("Closed forms and definitions, in place of published figures")
_ENERGY = 1e5
_RISE = 1000.0
_FACTOR = 1e10
_INVENTED = Material(
    density=1000, specific_heat=1000, conductivity=0.2, reaction_heat=1000 * _RISE, activation_energy=_ENERGY,
    frequency_factor=_FACTOR,
)  # fmt: skip


def _cooled_cylinder(biot: float) -> float:
    """δ_cr = 8B/(1 + B)² exp(−4B/(Bi (1 + B))), at its largest over B."""
    b = math.sqrt(1 + 4 / biot**2) - 2 / biot
    return 8 * b / (1 + b) ** 2 * math.exp(-4 * b / (biot * (1 + b)))


def cooling() -> Iterator[Check]:
    """Check δ_cr under a surface film, and oven tests that are cooled by one."""
    body = Body("cylinder", 0.1, heat_transfer=4)
    yield _EXACT.same("δ_cr of a cylinder at Bi = 2", _cooled_cylinder(2), criticality(_INVENTED, body).delta, 1e-8)
    stirred = critical_delta("sphere", biot=2, stirred=True)
    yield _EXACT.same("δ_cr of a stirred sphere at Bi = 2: Semenov's 3 Bi/e", 6 / math.e, stirred, 1e-12)
    sizes = [0.01, 0.03, 0.1]
    ovens = [criticality(_INVENTED, replace(body, size=size)).temperature for size in sizes]
    found = fit_oven((sizes, ovens), "cylinder", heat_transfer=4, conductivity=0.2).activation_energy
    yield _EXACT.same("E (J/mol), recovered from cooled oven tests", _ENERGY, found, 0.01)


def transients() -> Iterator[Check]:
    """Check conduction, self-heating and consumption in time."""
    activation = _ENERGY / GAS_CONSTANT
    start = 350.0
    ends = np.array([start, start + 12 * start**2 / activation])
    integral = ends * np.exp(activation / ends) - activation * expi(activation / ends)
    adiabatic = float(np.diff(integral)[0]) / (_RISE * _FACTOR)
    large = time_to_runaway(_INVENTED, Body("sphere", 50), initial=start, ambient=start, duration=1e6)
    yield _EXACT.same("Adiabatic time to runaway (s)", adiabatic, large.time_to_runaway or 0, 1e-3 * adiabatic)

    inert = replace(_INVENTED, frequency_factor=1e-10)
    n = np.arange(1, 20)
    series = 320 - 40 * float(np.sum(2 * (-1.0) ** (n + 1) * np.exp(-0.2 * (n * np.pi) ** 2)))
    warmed = time_to_runaway(inert, Body("sphere", 0.1), initial=280, ambient=320, duration=10_000)
    yield _EXACT.same("Centre of an inert sphere at a Fourier number of 0.2 (K)", series, warmed.centre[-1], 1e-3)

    weak = replace(_INVENTED, reaction_heat=5e4)
    sealed = Body("sphere", 1, heat_transfer=1e-6, stirred=True)
    spent = time_to_runaway(weak, sealed, initial=start, ambient=start, duration=1e6, consumption=True)
    yield _EXACT.same("Peak of an insulated body that reacts whole (K)", start + 50, spent.peak_temperature, 0.01)
    yield _EXACT.claim(
        "Its rise of 5 RT²/E is a runaway", ("runaway" if spent.time_to_runaway else ""), bool(spent.time_to_runaway)
    )


def limits() -> Iterator[Check]:
    """Check the exact, calibrated and envelope limits."""
    response = fit(Shots([1], [1], [299]), p=(), at=[1]).fits[0].probabilities[0]
    lower = response.limits[response.method].lower or 0
    yield _EXACT.same("95 % limit on P(go) after 299 gos", 0.05 ** (1 / 299), lower, 1e-9)

    nearly_one_level = Shots([1, 2], [1, 1], [59, 2])
    response = fit(nearly_one_level, p=(), at=[1]).fits[0].probabilities[0]
    lower = response.limits[response.method].lower or 0
    yield _EXACT.same("The calibrated limit after 59 gos, and two at a higher level", 0.05 ** (1 / 59), lower, 0.004)

    normal = FAMILIES["normal"]
    study = simulate(Langlie(lower=1, upper=9), normal.distribution(5, 1), shots=20, p=[0.999], calibrated=2000)
    held = study.quantiles[0].limits["calibrated"]["upper"].coverage
    yield _EXACT.same("Coverage of the calibrated 95 % limit, 20 Langlie shots", 0.95, round(held, 3), 0.015)
    root = critical_root(normal.law, 20, float(ndtri(0.999)), 1, 0.95)
    yield _EXACT.same("The envelope's critical root at 20 shots, from a separate simulation", 3.0, round(root, 2), 0.15)
