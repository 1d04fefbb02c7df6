import tomllib

import known
import numpy as np
import pytest
from scipy import optimize, stats

import ignition as ig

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
