"""No figure of self-heating errs on the unsafe side, and no claim stands beside a warning that undoes it."""

import re
from pathlib import Path

import known
import numpy as np
import pytest
from scipy import integrate, stats

import ignition as ig
from ignition.common.cautions import Caution
from ignition.common.codes import CODES, WarningKind

STEADY = {"ambient.mean": "15 °C", "ambient.sd": "1 K", "critical_temperature.sd": "1 K"}
UNDOING = [code for code, meaning in CODES.items() if meaning.kind == WarningKind.UNDOES]


def case(name, values=None):
    return ig.load_case(known.FAULTS / f"{name}.toml", values)


def test_both_doubts_add_up():
    worst = ig.assess(case("both-doubts")).headline["runaway"]
    assert (worst.model, worst.probability) == ("combined", pytest.approx(1.313350e-2, rel=1e-6))
    swept = ig.sweep(case("both-doubts"), {"ambient.mean": [400]}).results[0]
    assert swept.probability[0] == pytest.approx(1.313350e-2, rel=1e-6)


def test_both_doubts_add_up_under_any_ambient():
    uniform = case("both-doubts", {"ambient.distribution": "uniform"})
    found = ig.assess(uniform)
    critical, half = found.physics["critical_temperature"], 10 * 3**0.5

    def density(seen):
        excess = 3.054e5 / 8.31446261815324 * (1 / critical - 1 / seen) + 2 * np.log(critical / seen)
        of_sum = (stats.norm.cdf(seen, 400 - half, 10) - stats.norm.cdf(seen, 400 + half, 10)) / (2 * half)
        return of_sum * stats.norm.cdf(excess / 1.9)

    expected = integrate.quad(density, 300, 520, points=[critical])[0]
    assert found.headline["runaway"].probability == pytest.approx(expected, rel=1e-7)
    assert ig.sweep(uniform, {"ambient.mean": [400]}).results[0].probability[0] == pytest.approx(expected, rel=1e-7)


def test_three_baskets_cannot_show_one_in_a_million():
    found = ig.solve(case("silo"), "body.scale", 1e-6)
    assert (found.value, found.safe_intervals) == (None, ())
    assert "`scatter`" in " ".join(found.warnings)


def test_a_body_at_its_true_critical_temperature_is_given_an_honest_probability():
    """Over simulated three-basket series, the probability at the true critical temperature is uniform."""
    material, sizes = ig.Material(activation_energy=9e4, lumped_factor=2e15), np.array([0.025, 0.0375, 0.05])
    true = ig.critical_temperature(material, [*sizes, 2.5], 3.321992)
    rng = np.random.default_rng(0)
    chances = []
    for _ in range(60):
        fitted = ig.fit_oven((sizes, true[:3] + rng.normal(0, 1, 3)), "sphere").material
        errors = {key: value for key, value in vars(fitted.uncertainty).items() if value}
        record = {
            "activation_energy": f"{fitted.activation_energy} J/mol",
            "lumped_factor": f"{fitted.lumped_factor} K/m^2",
            "uncertainty": errors | {"activation_energy": f"{errors['activation_energy']} J/mol"},
        }
        body, ambient = {"shape": "sphere", "size": "2.5 m"}, {"mean": f"{true[3]} K", "sd": "0 K"}
        silo = ig.load_case({"kind": "thermal", "material": record, "body": body, "ambient": ambient})
        chances.append(ig.assess(silo).headline["runaway"].probability)
    assert stats.kstest(chances, "uniform").pvalue > 0.01
    assert min(chances) > 1e-6


def test_the_critical_temperatures_lower_limit_has_its_confidence():
    limit = ig.assess(case("silo")).physics["critical_temperature_lower_limit"]
    there = ig.assess(case("silo", {"ambient.mean": f"{limit} K", "ambient.sd": 0}))
    assert there.headline["runaway"].probability == pytest.approx(0.05, rel=1e-6)


def test_a_known_scatter_ends_the_need_for_t_unless_the_points_contradict_it():
    path = known.FAULTS / "three-baskets.csv"
    found = ig.fit_oven(path, "cube", scatter=1)
    x = 1 / (np.array([167, 155, 144]) + 273.15)
    expected = found.activation_energy * np.sqrt(np.mean(x**4) / np.sum((x - x.mean()) ** 2))
    assert found.activation_energy_error == pytest.approx(expected)
    assert found.material.uncertainty.degrees_of_freedom is None
    with pytest.raises(ig.InputError, match="contradicts"):
        ig.fit_oven(path, "cube", scatter=0.1)


def test_an_oven_record_must_know_its_density(cli):
    assert "lumped-density" in ig.sadt(case("denser", {"body.stirred": True})).warning_codes
    film = ["--heat-transfer", "15 W/(m^2 K)", "--conductivity", "0.15 W/(m K)", "--density", "600 kg/m^3"]
    for _ in range(2):  # a record that is as it was written may be written again
        assert cli("oven", known.FAULTS / "three-baskets.csv", "--shape", "cube", *film, "--out", "own.toml").code == 0
    found = ig.sadt(case("denser", {"material.base": str(Path("own.toml").resolve())}))
    assert found.sadt == pytest.approx(273.15 + 73.0, abs=0.05)
    assert "lumped-density" not in found.warning_codes
    assert (found.control_lower_limit, found.emergency_lower_limit) == (found.lower_limit - 15, found.lower_limit - 10)


@pytest.mark.parametrize("start", [1, 6])
def test_a_size_that_is_only_slow_to_warm_is_not_safe(start):
    found = ig.solve(case("drum", {"body.scale": start}), "body.scale", sadt=297.15)
    assert [(one.lower, one.upper) for one in found.safe_intervals] == [(None, found.value)]
    assert (found.value, found.safe_side) == (pytest.approx(2.201, abs=1e-3), "below")


@pytest.mark.parametrize(("fill", "hours"), [(51, None), (51.5, 19.2), (53, 11.7)])
def test_a_hot_fill_runs_away_only_if_it_rises(fill, hours):
    found = ig.assess(case("hot-fill", {"transient.initial": f"{fill} °C"})).transient
    if hours is None:
        assert (found.verdict, found.peak_temperature) == ("no-runaway", pytest.approx(273.15 + 70.5, abs=0.1))
    else:
        assert found.time_to_runaway / 3600 == pytest.approx(hours, abs=0.05)


def test_a_runaway_in_time_leads_and_leaves_no_safe_range():
    hot = case("hot-fill", {"transient.initial": "53 °C", **STEADY})
    assert ig.summary(ig.assess(hot)).splitlines()[1].startswith("Runaway comes after 11.7 h")
    found = ig.solve(hot, "ambient.mean", 1e-6)
    assert ("transient-runaway" in found.warning_codes, found.safe_intervals, found.safe_side) == (True, (), None)


def test_errors_that_allow_a_runaway_undo_the_lack_of_one():
    found = ig.assess(case("hot-fill", {"material.uncertainty.log_frequency_factor": 0.3}))
    assert (found.transient.time_to_runaway, found.transient.verdict) == (None, "not-shown")


def test_a_test_that_contradicts_the_physics_leaves_no_safe_range():
    found = ig.solve(case("contradiction"), "ambient.mean", 1e-3)
    assert ("tests-contradict" in found.warning_codes, found.safe_intervals) == (True, ())
    assert "NOT SHOWN" in ig.summary(ig.assess(case("contradiction"))).splitlines()[1]


def test_a_fits_doubt_travels_with_its_record(cli, write):
    write("ovens.csv", "size (cm),critical (°C)\n3,180\n5,157\n7,149\n14,128\n")
    cli("oven", "ovens.csv", "--shape", "slab", "--out", "cake.toml")
    store = {"body": {"shape": "slab", "thickness": "2 m"}, "ambient": {"mean": "300 K", "sd": "1 K"}}
    found = ig.solve(ig.load_case({"kind": "thermal", "material": "cake.toml", **store}), "ambient.mean", 0.05)
    assert ("record-in-doubt" in found.warning_codes, found.safe_intervals) == (True, ())


@pytest.mark.parametrize("code", UNDOING)
def test_no_claim_stands_beside_a_warning_that_undoes_it(code, monkeypatch):
    doubt = [Caution(code, "A doubt.")]
    monkeypatch.setattr("ignition.cases.caveats.unusual_values", lambda case: doubt)
    monkeypatch.setattr("ignition.cases.whatif.question.unusual_values", lambda case: doubt)
    monkeypatch.setattr("ignition.gonogo.inference.preparation.pooling_warnings", lambda *_: doubt)
    stirred = {"body.stirred": True, "transient.initial": "20 °C", **STEADY}
    assessed = ig.assess(case("hot-fill", stirred))
    solved = ig.solve(case("drum", {"body.stirred": True, **STEADY}), "ambient.mean", 0.01, model="normal")
    judged = ig.qualify(ig.Shots([1, 2, 3], [0, 1, 1], [500] * 3), all_fire=20)
    assert (assessed.transient.verdict, solved.safe_intervals, judged.verdict) == ("not-shown", (), "not-shown")
    assert not re.search(r"\bMET\b|no runaway|is met", "".join(map(ig.summary, (assessed, solved, judged))))


def test_every_code_in_the_source_has_its_kind_and_none_is_idle():
    source = "".join(path.read_text("utf-8") for path in Path(ig.__file__).parent.rglob("*.py") if path.stem != "codes")
    assert set(re.findall(r'(?:Caution|\.note)\(\s*"([a-z-]+)"', source)) <= CODES.keys()
    assert [code for code in CODES if f'"{code}"' not in source] == []


def test_the_sadt_takes_no_model(cli):
    arguments = [known.FAULTS / "drum.toml", "--model", "normal"]
    assert "Leave --model out" in cli("sweep", *arguments, "--sadt", "--vary", "body.scale=1:2:2").err
    assert "Leave --model out" in cli("solve", *arguments, "--sadt", "30 °C", "--for", "body.scale").err
