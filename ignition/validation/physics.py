"""The published thermal, bridgewire and oven figures."""

from collections.abc import Iterator
from dataclasses import replace

from ignition.cases.case import load_case
from ignition.cases.problem import Problem, problem_of
from ignition.common.examples import EXAMPLES
from ignition.measurement.ovens.fit import fit_oven
from ignition.physics.distributions.laws import NORMAL
from ignition.physics.distributions.standard import LocationScale
from ignition.physics.distributions.thresholds import CriticalCurrent, CriticalTemperature, UntruncatedDensity
from ignition.physics.shapes import critical_delta
from ignition.reliability.published import firing_reliability, safety_degree
from ignition.validation.checks import Check, Source

_THERMAL = Source("Wang and Du, Chinese Journal of Energetic Materials 2007(6), 633: HMX")
_CURRENT = Source("The current-ignition paper, Chinese Journal of Energetic Materials, vol. 16: LTNR")
_GAS = "The paper takes R as 8.314."


def _example(name: str) -> Problem:
    return problem_of(load_case(EXAMPLES / name))


def thermal() -> Iterator[Check]:
    """Check the thermal paper's HMX example."""
    from scipy.integrate import quad

    problem = _example("hmx.toml")
    physics = problem.physics
    threshold = problem.fk["fk-normal"]
    event = problem.events["runaway"]
    ambient = event.stress
    assert isinstance(threshold, CriticalTemperature)
    assert isinstance(ambient, LocationScale)
    yield _THERMAL.same("W (K²)", 1.6187e42, physics["W"], 2e38, _GAS)
    yield _THERMAL.same("Critical temperature (K)", 438, physics["critical_temperature"], 0.5)
    yield _THERMAL.same("σ_δ", 6, physics["sigma_delta"], 0.5)
    rounded = UntruncatedDensity(replace(threshold, spread=threshold.spread * 6 / physics["sigma_delta"]))
    boxed = quad(lambda x: rounded.pdf(x) * (ambient.cdf(x - 1e-4) - ambient.cdf(x - 80)), 410, 470, points=[440])[0]
    yield _THERMAL.same("SD (%), with its σ_δ of 6 and its rectangle", 70.92, 100 * boxed, 0.05)
    whole = 100 * safety_degree(threshold, ambient).value
    yield _THERMAL.corrected(
        "SD (%), its formula in full", 70.92, whole, 70.316, 1e-3, "The paper rounds σ_δ from 6.203 to 6."
    )
    why = "The paper's density lacks the 29.6 % of a normal δ that lies below zero, and counts that as runaway."
    yield _THERMAL.corrected(
        "SD (%), as a probability",
        70.92,
        100 * problem.probability("runaway", "fk-normal").complement,
        99.9008,
        1e-4,
        why,
    )
    normal = event.probability(LocationScale(NORMAL, round(threshold.nominal), threshold.spread))
    yield _THERMAL.same("SD (%), two normals", 99.64, 100 * normal.complement, 0.005, "With its rounded 438 K.")


def bridgewire() -> Iterator[Check]:
    """Check the current paper's LTNR example."""
    problem = _example("ltnr.toml")
    physics = problem.physics
    threshold = problem.fk["fk-normal"]
    assert isinstance(threshold, CriticalCurrent)
    yield _CURRENT.same("μ_P, σ_P (mW)", [40, 8.2], [1e3 * physics["power"], 1e3 * physics["sigma_power"]], 0.05)
    yield _CURRENT.same("μ_g (1/m²)", 9.8649e8, physics["mu_g"], 1e5, _GAS)
    from_rounded = physics["sigma_g"] * 8.2e-3 / physics["sigma_power"]
    yield _CURRENT.same("σ_g (1/m²)", 1.8927e8, from_rounded, 2e4, "With its rounded σ_P; unrounded, 1.9035e8.")
    full = 100 * firing_reliability(threshold, problem.events["misfire"].stress).value
    why = "The converged integral is lower: the misfire probability is about twice the published one."
    yield _CURRENT.corrected("RL (%)", 99.99, full, 99.98089, 1e-5, why)
    yield _CURRENT.same("RL (%), two normals", 99.98, 100 * problem.probability("misfire", "normal").complement, 0.005)


def bodies() -> Iterator[Check]:
    """Check δ_cr against the handbooks, and the published oven tests."""
    handbook = Source("Handbook values of δ_cr")
    simple = [float(critical_delta(shape)) for shape in ("slab", "cylinder", "sphere")]
    yield handbook.same("Slab, cylinder, sphere", [0.88, 2.0, 3.32], simple, 0.005)
    why = "The handbook's approximation is 1.8 % high, on the unsafe side."
    yield handbook.corrected("Cube", 2.52, critical_delta("cube"), 2.475035, 1e-4, why)
    coal = fit_oven(([0.05], [413.15]), "cube", activation_energy=77e3, predict=[1.5]).predictions[0]
    source = Source('"Difficulties with standard tests to predict shipping hazards with coals and carbons", abstract')
    yield source.same("A 3 m cube of coal, from a 10 cm one (°C)", 38, coal.temperature - 273.15, 0.5)
    cake = fit_oven(([0.015, 0.025, 0.035, 0.07], [453.15, 433.15, 418.15, 403.15]), "slab")
    why = (
        "The paper fits the midpoints between ignition and non-ignition. Its four ignition temperatures give a "
        f"standard error of {(cake.activation_energy_error or 0) / 1e3:.1f}."
    )
    source = Source("Korean Chemical Engineering Research 59(2), 225 (2021)")
    yield source.corrected("E of sesame oil cake (kJ/mol)", 97.10, cake.activation_energy / 1e3, 98.2, 0.05, why)
