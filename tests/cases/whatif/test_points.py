"""Many points at once must give what `assess` gives for each alone."""

import math
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from scipy.special import erfc

import ignition as ig
from ignition.cases.whatif.sweep.batch import Batch
from ignition.physics.fold import fold

EXAMPLES = Path(ig.__file__).parent / "examples"
LTNR = ig.load_case(EXAMPLES / "ltnr.toml", {"tests": []})
HMX = ig.load_case(EXAMPLES / "hmx.toml", {"tests": []})
COOLED = HMX.with_values({"body.heat_transfer": "2 W/(m^2 K)"})
DRUM = ig.load_case(
    EXAMPLES / "drum.toml", {"ambient": {"mean": "300 K", "sd": "5 K"}, "critical_temperature.sd": "5 K"}
)
UNCERTAIN = COOLED.with_values({"material.uncertainty": {"log_frequency_factor": 0.5, "conductivity": 0.2}})

pytestmark = pytest.mark.slow


def check_against_assess(case, vary, every=1, model=None):
    swept = ig.sweep(case, vary, model=model)
    curves = [curve for curve in swept.results if curve.model != "worst"]
    for place in islice(np.ndindex(curves[0].probability.shape), 0, None, every):
        values = {key: float(swept.values[key][index]) for key, index in zip(vary, place, strict=True)}
        alone = {(one.event, one.source, one.model): one for one in ig.assess(case.with_values(values)).results}
        for curve in curves:
            expected = alone[curve.event, "physics", curve.model]
            assert curve.probability[place] == pytest.approx(expected.probability, rel=1e-6, abs=0)
            assert curve.complement[place] == pytest.approx(expected.complement, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    "vary",
    [
        {"firing_current.mean": [-0.2, 0, 0.1, 0.5], "firing_current.sd": [0, 0.01, 0.3]},
        {"stray_current.mean": [0, 0.05], "stray_current.sd": [0, 0.05]},
        {"wire.resistance.sd": [0, 0.6], "critical_current.sd": [0.002, 0.02]},
        {"wire.resistance.mean": [1, 8], "critical_current.mean": [0.03, 0.2]},
        {"wire.mass": [1e-12, 1e-6], "material.frequency_factor": [1e10, 1e20]},
        {"wire.material.specific_heat": [10, 1000]},
    ],
)
def test_a_bridgewire(vary):
    check_against_assess(LTNR, vary)


@pytest.mark.parametrize("law", ["uniform", "lognormal"])
def test_a_current_that_is_not_normal(law):
    check_against_assess(LTNR.with_values({"firing_current.distribution": law}), {"firing_current.sd": [0.005, 0.01]})


def test_a_narrow_threshold_is_not_lost_in_a_wide_current():
    case = LTNR.with_values({"critical_current.sd": 1e-6, "firing_current.sd": 30.0})
    found = ig.sweep(case, {"firing_current.mean": [50]}, event="misfire", model="normal")
    within = (math.erf(50.1 / 30 / 2**0.5) - math.erf(49.9 / 30 / 2**0.5)) / 2
    assert found.results[0].probability[0] == pytest.approx(within, rel=1e-6)


@pytest.mark.parametrize(("case", "key"), [(LTNR, "critical_current.sd"), (HMX, "critical_temperature.sd")])
def test_the_papers_formula(case, key):
    check_against_assess(case, {key: [case.inputs[key].value * 2]}, model="fk-normal-untruncated")


@pytest.mark.parametrize(
    ("case", "vary"),
    [
        (COOLED, {"material.conductivity": np.geomspace(0.05, 5, 40)}),
        (COOLED.with_values({"body.exact_arrhenius": True}), {"body.radius": np.linspace(0.5, 1, 20)}),
        (DRUM, {"body.heat_transfer": np.geomspace(0.5, 50, 40)}),
        (DRUM, {"body.height": np.linspace(0.3, 0.9, 40)}),
        (UNCERTAIN, {"body.heat_transfer": np.linspace(1, 3, 10)}),
        (UNCERTAIN.with_values({"ambient.distribution": "gumbel"}), {"ambient.sd": [5]}),
    ],
)
def test_a_cooled_body(case, vary):
    check_against_assess(case, vary, every=6)


def test_a_sweep_gives_the_cooled_cylinders_closed_form_from_few_solutions():
    case = HMX.with_values({"body": {"shape": "cylinder", "radius": "1 m"}})
    material = ig.load_material("HMX")
    biot = np.geomspace(0.2, 50, 1000)
    fold.cache_clear()
    found = ig.sweep(case, {"body.heat_transfer": biot * material.conductivity}, model="normal")
    b = (np.sqrt(4 + biot**2) - 2) / biot
    critical = ig.critical_temperature(material, 1.0, 8 * b / (1 + b) ** 2 * np.exp(-4 * b / (biot * (1 + b))))
    assert found.results[0].probability == pytest.approx(erfc((critical - 400) / 20) / 2, rel=1e-7)
    assert fold.cache_info().misses < 60


def test_a_point_may_have_no_result():
    points = [{"ambient.mean": 420.0}, {"body.radius": 1e-20}, {"body.radius": 1.0}, {}]
    batch = Batch(HMX, [("runaway", "normal")])
    hotter, none, same, unchanged = batch.logs(points)[0, 0]
    critical = ig.criticality(ig.load_material("HMX"), ig.Body("sphere", 1.0)).temperature
    assert math.isnan(none)
    assert "no critical temperature" in batch.why_none(points[1])
    for found, ambient in (hotter, 420), (same, 400), (unchanged, 400):
        assert math.exp(found) == pytest.approx(math.erfc((critical - ambient) / 20) / 2)


def test_points_are_read_a_few_at_a_time_with_progress():
    read = []

    class Counted(list):
        def __iter__(self):
            return (read.append(point) or point for point in super().__iter__())

    told = []
    points = Counted({"ambient.mean": 400 + index / 100} for index in range(1000))
    Batch(HMX, [("runaway", "normal")]).logs(points, lambda done, total: told.append((done, len(read), total)))
    assert told == [(400, 400, 1000), (800, 800, 1000), (1000, 1000, 1000)]


@pytest.mark.parametrize(
    ("case", "vary"),
    [
        (LTNR, {"firing_current.mean": np.linspace(0.4, 0.05, 60), "stray_current.sd": [0, 0.004]}),
        (LTNR, {"wire.mass": [3e-9], "wire.resistance.sd": np.linspace(0, 0.4, 50)}),
        (UNCERTAIN, {"body.radius": np.geomspace(0.05, 5, 90)}),
        (DRUM, {"body.diameter": np.linspace(0.3, 0.9, 30), "ambient.mean": np.linspace(240, 310, 27)}),
    ],
)
def test_a_long_line_of_costly_points_is_interpolated(case, vary):
    check_against_assess(case, vary, every=23)
