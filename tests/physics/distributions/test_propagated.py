import tomllib

import known
import numpy as np
import pytest
from scipy import interpolate, stats

import ignition as ig

R = 8.31446261815324
ERRORS = {"activation_energy": "10 kJ/mol", "log_frequency_factor": 2.3, "correlation": 0.99, "conductivity": "10 %"}


def uncertain_hmx(errors=ERRORS, **keys):
    case = tomllib.loads(known.HMX_CASE) | {"material": {"base": "HMX", "uncertainty": errors}} | keys
    del case["critical_temperature"]
    return ig.load_case(case)


@pytest.mark.parametrize(("correlation", "expected"), [(0.999, 1.047475e-4), (0.99, 1.308250e-4), (0, 3.451918e-2)])
def test_the_probability_from_independent_quadrature(correlation, expected):
    worst = ig.assess(uncertain_hmx(ERRORS | {"correlation": correlation})).headline["runaway"]
    assert (worst.model, worst.probability) == ("propagated", pytest.approx(expected, rel=1e-6))


def test_a_correlation_is_never_assumed():
    with pytest.raises(ig.InputError, match="correlation is missing"):
        uncertain_hmx({"activation_energy": "10 kJ/mol", "log_frequency_factor": 2.3})


def test_each_inputs_share_of_the_variance():
    errors = {"log_frequency_factor": 0.2, "conductivity": "10 %", "density": "20 %", "reaction_heat": "40 %"}
    expected = {"reaction_heat": 0.64, "kinetics": 0.16, "density": 0.16, "conductivity": 0.04}
    assert ig.assess(uncertain_hmx(errors)).variance_shares == pytest.approx(expected)


@pytest.mark.parametrize("film", [None, 0.7])
def test_the_first_order_form_against_monte_carlo_of_the_full_model(film):
    """The film gives a Biot number of 2, at which the conductivity moves δ_cr nearly as much as δ.

    The form leaves out the curvature in ln k, which here is worth 30 % of the probability, and under 0.1 K.
    """
    body = {"shape": "sphere", "size": "1 m"} | ({"heat_transfer": f"{film} W/(m^2 K)"} if film else {})
    errors = ERRORS | {"activation_energy": "8.4 kJ/mol", "correlation": 0.999, "conductivity": "20 %"}
    ambient = 432.3 if film else 435.5
    case = uncertain_hmx(errors, body=body, ambient={"mean": f"{ambient} K", "sd": "0 K"})
    first, second, third = np.random.default_rng(1).standard_normal((3, 400_000))
    energy = known.HMX["E"] + 8400 * first
    factor = known.HMX["A"] * np.exp(2.3 * (0.999 * first + (1 - 0.999**2) ** 0.5 * second))
    conductivity = known.HMX["k"] * np.exp(0.2 * third)
    delta = 9.5e6 * energy * 1790 * factor * np.exp(-energy / R / ambient) / (conductivity * R * ambient**2)
    biots = np.geomspace(0.5, 8, 9)
    cooled = interpolate.CubicSpline(biots, [ig.critical_delta("sphere", biot=biot) for biot in biots])
    expected = np.mean(delta > (cooled(film / conductivity) if film else known.SPHERE))
    assert 0.002 < expected < 0.1
    assert ig.solve(case, "ambient.mean", expected).value == pytest.approx(ambient, abs=0.1)


def test_the_probability_never_falls_as_the_ambient_rises():
    case = uncertain_hmx(ERRORS | {"activation_energy": "60 kJ/mol", "correlation": 0.5})
    (worst, _) = ig.sweep(case, {"ambient.mean": np.linspace(150, 900, 40)}).results
    assert np.all(np.diff(worst.log10_probability) >= -1e-9)


def test_solve_finds_the_ambient_of_a_known_probability():
    assert ig.solve(uncertain_hmx(), "ambient.mean", 1.308250e-4).value == pytest.approx(400, abs=1e-4)


@pytest.mark.parametrize("density", [0, 0.3])
def test_errors_from_few_runs_have_students_tails(density):
    errors = {"log_frequency_factor": 0.5, "degrees_of_freedom": 2, "density": density}
    found = ig.assess(uncertain_hmx(errors).with_values({"ambient.sd": 0, "ambient.mean": 425}))
    critical = found.physics["critical_temperature"]
    excess = 3.054e5 / 8.31446261815324 * (1 / critical - 1 / 425) + 2 * np.log(critical / 425)
    variance = 0.25 + density**2
    expected = stats.t(2 * (variance / 0.25) ** 2).cdf(excess / variance**0.5)
    assert found.headline["runaway"].probability == pytest.approx(expected, rel=1e-8)
