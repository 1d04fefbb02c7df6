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
from ignition.physics.distributions.propagated import Combined, propagated
from ignition.physics.kinetics import GAS_CONSTANT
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


@pytest.mark.parametrize("energy", [np.int64(3), np.float32(3), np.array(3.0), mp.mpf(3), "3"])
def test_digits_take_one_number_of_any_type(energy):
    assert symbolic.kissinger()["slope"].evaluate(digits=30, E=energy) == -3


def test_digits_refuse_an_array():
    with pytest.raises(ig.InputError, match="E must be one number"):
        symbolic.kissinger()["slope"].evaluate(digits=30, E=[1, 2])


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


HMX = {"Q": 9.5e6, "E": 3.054e5, "rho": 1790, "A": 8.94e26, "k": 0.345, "a": 1, "delta_cr": 3.321992118339824}
NO_ERRORS = dict.fromkeys(("sigma_E", "sigma_lnA", "r", "c_k", "c_rho", "c_Q"), 0)


def combined(**values):
    kelvins = np.linspace(250, 600, 7001)
    step = symbolic.propagated()["combined_integrand"]
    return integrate.trapezoid(step.evaluate(T=kelvins, **HMX, **NO_ERRORS | values), kelvins)


@pytest.mark.parametrize(("ambient", "sigma_a"), [(400, 10), (350, 3), (420, 0)])
def test_the_combined_model_agrees_with_the_numerical_code(ambient, sigma_a):
    errors = Uncertainty(activation_energy=1e4, log_frequency_factor=2.3, correlation=0.99, conductivity=0.1)
    material, body = ig.load_material("HMX"), ig.Body("sphere", 1)
    threshold = Combined(propagated(material, body, errors, ig.criticality(material, body)), spread=7)
    scores, weights = np.polynomial.hermite_e.hermegauss(30)  # over the ambient, so that no variances are added
    expected = threshold.cdf(ambient + sigma_a * scores) @ weights / weights.sum()
    found = combined(mu_a=ambient, sigma_a=sigma_a, sigma_T=7, sigma_E=1e4, sigma_lnA=2.3, r=0.99, c_k=0.1)
    assert found == pytest.approx(expected, rel=1e-7, abs=0)


def test_the_combined_model_agrees_with_an_independent_figure():
    assert combined(mu_a=400, sigma_a=10, sigma_T=10, sigma_lnA=1.9) == pytest.approx(1.313350e-2, rel=1e-6)


def test_the_scattered_ambient_is_a_convolution():
    expected = mp.quad(lambda u: mp.npdf(431 + u, 400, 10) * mp.npdf(u, 0, 7), [-100, -10, 100])
    checker(symbolic.propagated(), {"mu_a": 400, "sigma_a": 10, "sigma_T": 7})("scattered_ambient", expected, T=431)


TWO_RATES = {"A": 29_566, "E": 70_000, "A_2": 1e13, "E_2": 120_000}


@pytest.mark.parametrize(("n", "m"), [(1, 1), (1.5, 0.5), (0, 2)])
def test_the_two_rate_law_agrees_with_the_numerical_code(n, m):
    law = ig.Material(
        frequency_factor=29_566, activation_energy=70_000, reaction_order=n,
        autocatalytic_frequency_factor=1e13, autocatalytic_activation_energy=120_000, autocatalytic_order=m,
    ).model  # fmt: skip
    check = checker(symbolic.kissinger(), TWO_RATES | {"n": n, "m": m})
    for kelvins, share in [(300, 0), (330, 0.01), (400, 0.9)]:
        check("two_rate", law.rate(share, kelvins), T=kelvins, alpha=share)
        first, second = law.log_terms(kelvins)
        check("crossover", np.exp((first - second) / m), T=kelvins)
        colder, warmer = (law.rate(share, 1 / (1 / kelvins + GAS_CONSTANT * step)) for step in (1e-9, -1e-9))
        energy = symbolic.kissinger()["apparent_energy"].evaluate(T=kelvins, alpha=share, m=m, **TWO_RATES)
        assert energy == pytest.approx(np.log(warmer / colder) / 2e-9, rel=1e-8)


def test_the_two_rate_law_agrees_with_the_closed_form_of_a_hold():
    steps, values = symbolic.kissinger(), TWO_RATES | {"n": 1, "m": 1, "T": 340}
    slow, fast = 29_566 * np.exp(-70_000 / (GAS_CONSTANT * 340)), 1e13 * np.exp(-120_000 / (GAS_CONSTANT * 340))
    to_half = integrate.quad(lambda share: 1 / steps["two_rate"].evaluate(alpha=share, **values), 0, 0.5)[0]
    assert to_half == pytest.approx(np.log(2 + fast / slow) / (slow + fast), rel=1e-10)
    check = checker(steps, values)
    check("apparent_energy", 70_000, alpha=0)
    check("apparent_energy", (70_000 + 120_000) / 2, alpha=steps["crossover"].evaluate(**values))


def test_kissingers_relation_holds_at_the_peaks_that_the_numerical_code_finds(tmp_path):
    found = ig.fit_kinetics(curves.write_curves(tmp_path, noise=0))
    steps, truth = symbolic.kissinger(), {"A": 1.19e9, "E": 93_600}
    for run in found.runs:
        assert steps["heating_rate"].evaluate(T=run.peak, **truth) == pytest.approx(run.heating_rate, rel=0.015)
    assert -steps["slope"].evaluate(**truth) == pytest.approx(found.kissinger.activation_energy, rel=2e-3)
