import known
import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import ignition as ig
from ignition.physics.distributions.standard import from_moments

HMX, IGNITER = ig.load_material("HMX"), ig.Igniter(ig.load_material("LTNR"), 3e-9, 120)
NOMINAL = float(known.temperature_at(known.SPHERE))


@pytest.mark.parametrize(
    ("mu", "sigma", "shape", "scale", "expected"),
    [(5.07, 3, 3, 250, 0.465726033036), (5.7, 1, 200, 900, 0.135778053837), (5.7, 0.1, 100, 900, 5.88354977258e-27)],
)
def test_lognormal_against_weibull(mu, sigma, shape, scale, expected):
    """The values are from mpmath."""
    found = ig.stress_strength(stats.lognorm(sigma, scale=np.exp(mu)), stats.weibull_min(shape, scale=scale))
    assert found.probability == pytest.approx(expected, rel=1e-10, abs=0)
    assert found.error < 1e-8 * expected


@given(st.floats(-200, 200), st.floats(1e-3, 1e3))
def test_two_normals_at_any_distance(distance, ratio):
    found = ig.stress_strength(stats.norm(0, 1), stats.norm(distance * np.hypot(1, ratio), ratio))
    assert found.log10_probability == pytest.approx(special.log_ndtr(-distance) / np.log(10), rel=1e-9, abs=1e-12)
    assert found.log10_complement == pytest.approx(special.log_ndtr(distance) / np.log(10), rel=1e-9, abs=1e-12)


def test_bounded_supports_and_no_spread():
    assert ig.stress_strength(stats.uniform(0, 1), stats.uniform(0.9, 1)).probability == pytest.approx(
        0.005, rel=1e-8, abs=0
    )
    assert ig.stress_strength(stats.uniform(0, 1), stats.uniform(2, 1)).probability == 0
    assert ig.stress_strength(-30, stats.norm()).probability == pytest.approx(special.ndtr(-30), rel=1e-12, abs=0)
    assert ig.stress_strength(stats.norm(), 3, magnitude=True).probability == pytest.approx(2 * special.ndtr(-3))
    assert ig.stress_strength(stats.Normal(), stats.Normal(mu=6)).probability == pytest.approx(
        special.ndtr(-6 / 2**0.5)
    )


def test_what_is_no_distribution_is_refused():
    with pytest.raises(ig.InputError, match="logpdf"):
        ig.stress_strength(stats.poisson(3), stats.norm())


@pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="this SciPy has no new-style discrete distribution")
def test_a_discrete_distribution_is_refused():
    for pair in ((stats.Binomial(n=10, p=0.3), stats.norm()), (3, stats.Binomial(n=10, p=0.3))):
        with pytest.raises(ig.InputError, match="discrete"):
            ig.stress_strength(*pair)


@pytest.mark.parametrize("model", ["fk-normal", "fk-lognormal"])
@pytest.mark.parametrize(
    ("spread", "mean", "sd"), [(10, 250, 4), (0.5, 420, 0.3), (3, 300, 2), (1, 200, 3), (25, 430, 30)]
)
def test_far_thermal_tail_against_mpmath(model, spread, mean, sd):
    with mp.workdps(30):
        expected = known.peak_integral(
            lambda x: mp.npdf(x, mean, sd) * known.thermal_cdf(model, x, spread),
            mean - 9 * sd,
            440 + 9 * sd,
            pieces=120 if sd > 10 else 13,
        )
    found = ig.stress_strength(stats.norm(mean, sd), ig.CriticalTemperature(HMX, NOMINAL, spread, model))
    assert found.log10_probability == pytest.approx(float(mp.log10(expected)), abs=1e-8 / np.log(10))
    assert found.probability == pytest.approx(float(expected), rel=1e-8, abs=1e-305)


@pytest.mark.parametrize(
    ("spread", "mean", "sd"), [(10, 400, 10), (0.1, 438, 0.1), (0.1, 420, 30), (60, 430, 0.1), (5, 435, 0)]
)
def test_double_integral_agrees_with_the_reduced_one(spread, mean, sd):
    threshold, ambient = ig.CriticalTemperature(HMX, NOMINAL, spread), from_moments("normal", mean, sd)
    found = ig.safety_degree(threshold, ambient)
    reduced = ig.UntruncatedDensity(threshold).mass * ig.stress_strength(ambient, threshold).complement
    assert abs(found.value - reduced) <= found.error <= 1e-7


@pytest.mark.parametrize(
    ("spread", "wire", "mean", "sd"),
    [
        (0.01, 0.2, 0.15, 0.01),
        (1e-4, 0.001, 0.1, 1e-4),
        (0.04, 0.5, 0.1, 0.08),
        (0.01, 0, 0.11, 0),
        (0.007, 1, 0.4, 0.02),
    ],
)
def test_triple_integral_agrees_with_the_reduced_one(spread, wire, mean, sd):
    threshold, applied = ig.CriticalCurrent(IGNITER, 0.1, spread, 4, wire), from_moments("normal", mean, sd)
    found = ig.firing_reliability(threshold, applied)
    reduced = ig.UntruncatedDensity(threshold).mass * ig.stress_strength(applied, threshold, magnitude=True).probability
    assert abs(found.value - reduced) <= found.error <= 1e-7


def test_the_published_integrals_take_scipy_distributions():
    found = ig.safety_degree(ig.CriticalTemperature(HMX, NOMINAL, 10), stats.norm(400, 10))
    assert found.value == pytest.approx(1 - 0.296840201, abs=1e-7)


def test_failing_to_converge_is_an_error(monkeypatch):
    monkeypatch.setattr("ignition.reliability.published._TOLERANCE", 1e-30)
    with pytest.raises(ig.ConvergenceError):
        ig.safety_degree(ig.CriticalTemperature(HMX, NOMINAL, 10), 400.0)


def test_a_truncated_distribution_of_scipys_newer_kind():
    stress = stats.truncate(stats.Normal(mu=400, sigma=10), 380, 430)
    expected = stats.truncnorm(-2, 3, 400, 10).expect(stats.norm(450, 10).cdf)
    assert ig.stress_strength(stress, stats.norm(450, 10)).probability == pytest.approx(expected, rel=1e-7)
