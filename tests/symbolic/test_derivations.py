import subprocess
import sys

import curves
import mpmath as mp
import numpy as np
import pytest
from scipy import integrate

import ignition as ig
from ignition import symbolic
from ignition.physics.bridgewire import g_at_power
from ignition.physics.distributions.propagated import propagated
from ignition.physics.uncertainty import Uncertainty


def random_material(rng):
    values = {
        "rho": rng.uniform(500, 4000), "E": rng.uniform(8e4, 3e5), "A": 10 ** rng.uniform(10, 25),
        "Q": rng.uniform(5e5, 1e7), "k": rng.uniform(0.1, 5), "c_e": rng.uniform(500, 2000),
    }  # fmt: skip
    keys = ("density", "activation_energy", "frequency_factor", "reaction_heat", "conductivity", "specific_heat")
    return ig.Material(**dict(zip(keys, values.values(), strict=True))), values


def checker(steps, values):
    def check(name, expected, **more):
        exact = steps[name].evaluate(digits=50, **values, **more)
        assert float(exact) == pytest.approx(float(expected), rel=1e-10, abs=0)
        assert steps[name].evaluate(**values, **more) == pytest.approx(float(exact), rel=1e-9, abs=0)

    return check


def normal(x, mean, sd):
    return float(mp.npdf(x, mean, sd))


@pytest.mark.parametrize("seed", range(6))
def test_thermal_steps_agree_with_the_numerical_code(seed):
    material, values = random_material(rng := np.random.default_rng(seed))
    size, delta, spread = 10 ** rng.uniform(-2, 1), rng.uniform(0.5, 4), rng.uniform(0.5, 10)
    nominal = float(ig.critical_temperature(material, size, delta))
    threshold = ig.CriticalTemperature(material, nominal, spread)
    sigma, published = threshold.scatter.spread * delta, ig.UntruncatedDensity(threshold)
    check = checker(symbolic.thermal(), values | {"a": size, "delta_cr": delta, "sigma_delta": sigma})
    check("temperature", nominal, delta=delta)
    check("temperature", ig.critical_temperature(material, size, 1e-200), delta=1e-200)
    check("delta_slope", sigma / spread, T=nominal)
    check("temperature_slope", spread / sigma, delta=delta)
    check("sigma_delta", sigma, mu_T=nominal, sigma_T=spread)
    check("mass", published.mass)
    for t in threshold.at_score([-12, -4, 0, 4, 12]):
        check("delta", np.exp(ig.log_delta(material, size, t)), T=t)
        check("density", published.pdf(t), T=t)
        check("proper_density", threshold.pdf(t), T=t)
        check("sd_integrand", published.pdf(t) * normal(t - 5, t - 30, 8), x=t, y=5, mu_a=t - 30, sigma_a=8)


@pytest.mark.parametrize("seed", range(6))
def test_current_steps_agree_with_the_numerical_code(seed):
    material, values = random_material(rng := np.random.default_rng(seed))
    igniter = ig.Igniter(material, 10 ** rng.uniform(-9, -7), rng.uniform(100, 500))
    mean, r = rng.uniform(0.05, 0.5), rng.uniform(1, 5)
    current = ig.CriticalCurrent(igniter, mean, mean / 15, r, r / 20)
    power, mu_g = current.power, float(g_at_power(igniter, current.power.nominal))
    values |= {"m": igniter.wire_mass, "c_w": igniter.wire_specific_heat, "mu_R": r, "sigma_R": r / 20}
    values |= {"mu_g": mu_g, "sigma_g": power.scatter.spread * mu_g}
    check, density = checker(symbolic.current(), values), ig.UntruncatedDensity(power)
    check("sigma_power", power.spread, mu_I=mean, sigma_I=mean / 15)
    check("sigma_g", values["sigma_g"], mu_P=power.nominal, sigma_P=power.spread)
    check("g_slope", values["sigma_g"] / power.spread, P=power.nominal)
    for p in power.at_score([-12, -4, 0, 4, 12]):
        hot, g, i = ig.ignition_temperature(igniter, p), g_at_power(igniter, p), np.sqrt(p / r)
        check("ignition_temperature", hot, P=p)
        check("ignition_power", ig.ignition_power(igniter, hot), T=hot)
        check("g", g, P=p)
        check("power", p, g=g)
        check("power_density", density.pdf(p), P=p)
        joint = normal(r, r, r / 20) * density.pdf(p) * 2 * i * r
        check("rl_integrand", joint * normal(i + 0.01, i, 0.02), I=i, r=r, z=0.01, mu_f=i, sigma_f=0.02)
        grid = np.linspace(0.2 * r, 1.8 * r, 801)
        marginal = integrate.trapezoid(symbolic.current()["current_integrand"].evaluate(I=i, r=grid, **values), grid)
        assert marginal == pytest.approx(ig.UntruncatedDensity(current).pdf(i), rel=1e-10, abs=0)


@pytest.mark.parametrize("digits", [None, 30])
def test_no_real_solution_is_an_error(digits):
    with pytest.raises(ig.NoCriticalityError):
        symbolic.thermal()["temperature"].evaluate(digits=digits, delta=3, a=1, Q=1, E=1e5, rho=1, A=1, k=1)


def test_steps_have_latex():
    assert "W_{-1}" in symbolic.thermal()["temperature"].latex


def test_the_numerical_code_does_not_load_sympy():
    script = "import sys, ignition as ig; [getattr(ig, name) for name in ig.__all__]; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("seed", range(4))
def test_the_propagated_spread_agrees_with_the_numerical_code(seed):
    material, values = random_material(rng := np.random.default_rng(seed))
    errors = dict(zip(("sigma_E", "sigma_lnA", "r", "c_k", "c_rho", "c_Q"), rng.uniform(0.05, 1, 6), strict=True))
    errors["sigma_E"] *= 5e3
    keys = ("activation_energy", "log_frequency_factor", "correlation", "conductivity", "density", "reaction_heat")
    body = ig.Body("sphere", 0.5)
    critical = ig.criticality(material, body)
    threshold = propagated(material, body, Uncertainty(**dict(zip(keys, errors.values(), strict=True))), critical)
    check = checker(symbolic.propagated(), values | errors | {"a": 0.5, "delta_cr": critical.delta})
    for temperature in critical.temperature + np.array([-30, 0, 10]):
        check("variance", sum(threshold.variances(temperature).values()), T=temperature)
        check("probability", threshold.cdf(temperature), T=temperature)


def test_kissingers_relation_holds_at_the_peaks_that_the_numerical_code_finds(tmp_path):
    found = ig.fit_kinetics(curves.write_curves(tmp_path, noise=0))
    steps, truth = symbolic.kissinger(), {"A": 1.19e9, "E": 93_600}
    for run in found.runs:
        assert steps["heating_rate"].evaluate(T=run.peak, **truth) == pytest.approx(run.heating_rate, rel=0.015)
    assert -steps["slope"].evaluate(**truth) == pytest.approx(found.kissinger.activation_energy, rel=2e-3)
