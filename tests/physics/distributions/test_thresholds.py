import known
import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, special, stats

import ignition as ig
from ignition.physics.distributions.standard import STRESS_DISTRIBUTIONS, from_moments

HMX, IGNITER = ig.load_material("HMX"), ig.Igniter(ig.load_material("LTNR"), 3e-9, 120)
NOMINAL = float(known.temperature_at(known.SPHERE))
MODELS = ("fk-normal", "fk-lognormal")
EVERY = [
    one
    for model in MODELS
    for one in (
        ig.CriticalTemperature(HMX, NOMINAL, 10, model),
        ig.CriticalTemperature(HMX, NOMINAL, 0.1, model),
        ig.CriticalPower(IGNITER, 0.04, 0.02, model),
        ig.CriticalCurrent(IGNITER, 0.1, 0.01, 4, 0.2, model),
    )
]


@pytest.mark.parametrize("threshold", EVERY)
def test_density_integrates_to_one_with_the_stated_moments(threshold):
    edges = threshold.at_score(np.arange(-7, 8))
    x = np.linspace(edges[:-1], edges[1:], 401).T
    density = threshold.pdf(x)
    mass, first = (integrate.simpson(density * x**k, x=x).sum() for k in range(2))
    variance = integrate.simpson(density * (x - first / mass) ** 2, x=x).sum()
    assert mass == pytest.approx(1, abs=1e-8)
    assert threshold.mean() == pytest.approx(first / mass, rel=1e-7, abs=0)
    assert threshold.std() == pytest.approx(np.sqrt(variance), rel=1e-5, abs=0)


@pytest.mark.parametrize("threshold", EVERY)
def test_quantiles_invert_both_tails(threshold):
    q = np.array([1e-100, 1e-20, 1e-6, 0.01, 0.5])
    assert threshold.cdf(threshold.ppf(q)) == pytest.approx(q, rel=1e-8, abs=0)
    assert threshold.sf(threshold.isf(q[1:])) == pytest.approx(q[1:], rel=1e-8, abs=0)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("temperature", [60, 200, 300, 400, 438, 445])
def test_thermal_tail_against_mpmath(model, temperature):
    with mp.workdps(50):
        expected = float(mp.log(known.thermal_cdf(model, temperature, 10)))
    assert ig.CriticalTemperature(HMX, NOMINAL, 10, model).logcdf(temperature) == pytest.approx(
        expected, rel=1e-11, abs=0
    )


def test_samples_pushed_through_the_physics_agree():
    rng = np.random.default_rng(1)
    deltas = rng.normal(known.SPHERE, 6.20319245, 4000)
    temperatures = ig.critical_temperature(HMX, 1, deltas[deltas > 0])
    assert stats.kstest(temperatures, ig.CriticalTemperature(HMX, NOMINAL, 10).cdf).pvalue > 0.01

    scale, c = 1.0897e6 * 10**15.4 * 3e-9 * 120 / 687, 687 * 1500 * float(known.R) / (5 * 1.88e5 * 3e-9 * 120)
    powers = scale * np.exp(
        2 * special.lambertw(-np.sqrt(rng.normal(986543277, 190348285, 2000) / c / scale) / 2, -1).real
    )
    current = ig.CriticalCurrent(IGNITER, 0.1, 0.01, 4, 0.2)
    assert stats.kstest(powers, current.power.cdf).pvalue > 0.01
    assert stats.kstest(np.sqrt(powers / rng.normal(4, 0.2, 2000)), current.cdf).pvalue > 0.01
    assert stats.kstest(current.rvs(2000, random_state=1), current.cdf).pvalue > 0.01


def test_the_published_density_is_not_a_distribution():
    density = ig.UntruncatedDensity(ig.CriticalTemperature(HMX, NOMINAL, 10))
    assert integrate.quad(density.pdf, 300, 470, points=[440])[0] == pytest.approx(1 - 0.296141906, rel=1e-8, abs=0)
    assert not hasattr(density, "cdf")


@pytest.mark.parametrize("name", STRESS_DISTRIBUTIONS)
def test_a_stress_has_the_mean_and_sd_asked_for(name):
    stress = from_moments(name, 400, 30)
    low, high = stress.at_score([-8, 8])
    mean = integrate.quad(lambda x: x * stress.pdf(x), low, high, points=[400])[0]
    variance = integrate.quad(lambda x: (x - 400) ** 2 * stress.pdf(x), low, high, points=[400])[0]
    assert (mean, variance) == pytest.approx((400, 900), rel=1e-7, abs=0)
