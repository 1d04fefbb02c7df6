"""A sweep solves its points together, and must give what each gives alone."""

import tomllib
from itertools import product

import known
import numpy as np
import pytest

import ignition as ig
from ignition.cases.problem import problem_of

HMX = tomllib.loads(known.HMX_CASE)
LAYERED = {
    "shape": "finite-cylinder",
    "radius": "0.2 m",
    "height": "0.6 m",
    "stirred": True,
    "layers": [{"thickness": "10 mm", "conductivity": "0.05 W/(m K)"}],
}
UNCERTAIN = {"base": "HMX", "uncertainty": {"log_frequency_factor": 0.5}}
LUMPED = {"activation_energy": "90 kJ/mol", "lumped_factor": "1e15 K/m^2", "conductivity": "0.2 W/(m K)"}
MEASURED = {"base": str(known.FAULTS.with_name("formats") / "1" / "measured.toml"), "density": "900 kg/m^3"}


def ambient(distribution):
    return {"ambient": HMX["ambient"] | {"distribution": distribution}}


@pytest.mark.parametrize(
    ("keys", "vary"),
    [
        ({}, {"body.diameter": [1e-3, 0.1, 50], "ambient.mean": [100, 400, 440, 900]}),
        ({}, {"ambient.sd": [0, 1e-3, 30], "critical_temperature.sd": [1e-3, 2, 60]}),
        (ambient("uniform"), {"ambient.mean": [400, 470], "material.activation_energy": [2.5e5, 3.1e5]}),
        (ambient("weibull"), {"ambient.sd": [0, 5], "body.heat_transfer": [1, 10]}),
        (ambient("gumbel"), {"material.autocatalytic_start": [0.01, 0.1], "body.scale": [1, 2]}),
        ({"body": LAYERED}, {"body.layers[1].thickness": [0.005, 0.05], "body.height": [0.1, 1]}),
        ({"material": UNCERTAIN}, {"ambient.mean": [400, 450], "material.uncertainty.density": [0, 0.3]}),
        ({"material": LUMPED}, {"material.conductivity": [0.1, 0.2, 0.4]}),
        ({"material": MEASURED | {"conductivity": "0.2 W/(m K)"}}, {"ambient.mean": [280, 300], "body.size": [0.1, 1]}),
    ],
)
def test_each_point_is_what_its_own_case_gives(keys, vary):
    case = ig.load_case(HMX | keys)
    alone = [problem_of(case.with_values(dict(zip(vary, point, strict=True)))) for point in product(*vary.values())]
    for curve in ig.sweep(case, vary).results[1:]:
        expected = [problem.probability("runaway", curve.model) for problem in alone]
        assert curve.log10_probability.ravel() == pytest.approx([one.log10_probability for one in expected], rel=1e-8)
        assert curve.complement.ravel() == pytest.approx([one.complement for one in expected], rel=1e-8, abs=0)


def test_a_point_with_no_critical_condition_leaves_the_others():
    found = ig.sweep(ig.load_case(HMX), {"body.size": [1e-20, 1]}, model="normal")
    assert np.isnan(found.results[0].probability[0])
    assert found.results[0].probability[1] == pytest.approx(3.46e-3, rel=2e-3)
    assert "points-without-result" in found.warning_codes
