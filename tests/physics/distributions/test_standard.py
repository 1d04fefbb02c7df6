import tomllib

import known
import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, stats

import ignition as ig
from ignition.physics.distributions.laws import NORMAL, Largest

MEAN, SD = 400, 30


def with_the_moments(name):
    """SciPy's distribution, with its shape found from its own moments."""
    if name in ("lognormal", "weibull"):
        law, bracket = (stats.lognorm, (0.01, 1)) if name == "lognormal" else (stats.weibull_min, (2, 100))
        shape = optimize.brentq(lambda shape: law.std(shape) / law.mean(shape) - SD / MEAN, *bracket)
        return law(shape, scale=MEAN / law.mean(shape))
    law = {"normal": stats.norm, "uniform": stats.uniform, "gumbel": stats.gumbel_r}[name]
    return law(MEAN - SD * law.mean() / law.std(), SD / law.std())


@pytest.mark.parametrize("name", ["normal", "uniform", "gumbel", "lognormal", "weibull"])
def test_an_ambient_has_the_shape_that_it_is_named_for(name):
    ambient = {"mean": f"{MEAN} K", "sd": f"{SD} K", "distribution": name}
    result = ig.assess(ig.load_case(tomllib.loads(known.HMX_CASE), {"ambient": ambient}))
    critical = stats.norm(float(known.temperature_at(known.SPHERE)), 10)
    heat = np.linspace(350, 530, 18_001)
    expected = np.trapezoid(critical.pdf(heat) * with_the_moments(name).sf(heat), heat)
    assert next(row.probability for row in result.results if row.model == "normal") == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("t", [-3, 0.5, 4, 9])
def test_the_derivatives_for_a_run_of_gos_that_ends_in_a_miss(t):
    def log_miss(x):
        return mp.log(1 - mp.ncdf(x) ** 3)

    with mp.workdps(60):
        expected = float(mp.diff(log_miss, t)), -float(mp.diff(log_miss, t, 2))
    assert np.ravel(Largest(NORMAL, 3).derivatives(np.array([t], float), -np.ones(1))) == pytest.approx(
        expected, rel=1e-5
    )
