import csv
import tomllib

import known
import numpy as np
import pytest
import statsmodels.api as sm
from scipy import special

import ignition as ig
from ignition.physics.fold import fold

HMX, LTNR = (ig.load_case(tomllib.loads(text)) for text in (known.HMX_CASE, known.LTNR_CASE))


def two_normals(size, ambient):
    return special.ndtr((ambient - float(known.temperature_at(known.SPHERE, size))) / np.hypot(10, 10))


def test_a_grid_against_the_closed_form(cli, write):
    vary = ["--vary", "body.size=10 cm:1 m:3", "--vary", "ambient.mean=100 °C:120 °C:2"]
    cli("sweep", write("case.toml", known.HMX_CASE), *vary, "--out", "grid.csv", "--plot", "grid.png")
    with open("grid.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    expected = [two_normals(size, ambient) for size in (0.1, 0.55, 1) for ambient in (373.15, 393.15)]
    assert [float(row["P runaway normal"]) for row in rows] == pytest.approx(expected, rel=1e-8, abs=0)


def test_a_point_with_no_critical_temperature_is_marked():
    found = ig.sweep(HMX, {"body.size": [1e-20, 1]})
    assert np.isnan(found.results[0].probability).tolist() == [True, False]
    assert "1 of the 2 points" in found.warnings[0]


def test_solve_gives_each_models_value_and_says_that_it_leaves_the_shots_out():
    found = ig.solve(HMX.with_values({"tests": [{"file": "lot.csv"}]}), "ambient.mean", 1e-6)
    assert two_normals(1, found.by_model["normal"]) == pytest.approx(1e-6, rel=1e-6)
    assert found.value == pytest.approx(min(found.by_model.values()))
    assert "lot.csv" in found.warnings[0]


def test_a_sweep_never_solves_a_shape_twice():
    fold.cache_clear()
    ig.sweep(HMX.with_values({"body.shape": "cube"}), {"body.size": [0.1, 0.3, 0.7], "ambient.mean": [300, 350]})
    assert fold.cache_info().misses == 1


@pytest.mark.parametrize(
    ("case", "key", "target", "side"),
    [
        (HMX, "ambient.mean", 1e-6, "below"),
        (HMX, "ambient.mean", 1e-100, "below"),
        (HMX, "body.size", 1e-5, "below"),
        (HMX, "material.conductivity", 1e-3, "above"),
        (HMX, "body.heat_transfer", 1e-2, "above"),
        (LTNR, "firing_current.mean", 1e-9, "above"),
        (LTNR, "stray_current.mean", 1e-3, "below"),
    ],
)
def test_a_solved_value_put_back_gives_the_target(case, key, target, side):
    found = ig.solve(case, key, target)
    worst = ig.assess(case.with_values({key: found.value})).headline[found.event]
    assert worst.probability == pytest.approx(target, rel=1e-8, abs=0)
    assert (found.model, found.safe_side) == (worst.model, side)


def test_solve_against_the_closed_form():
    expected = float(known.temperature_at(known.SPHERE)) + special.ndtri(1e-6) * np.hypot(10, 10)
    assert ig.solve(HMX, "ambient.mean", 1e-6, model="normal").value == pytest.approx(expected, rel=1e-10)


def test_no_solution_and_a_pinned_input_are_said():
    found = ig.solve(LTNR, "material.conductivity", 1e-9, event="misfire", model="normal")
    assert found.value is None
    assert "stays above" in found.explanation
    assert "pins the result" in found.warnings[0]


def test_sensitivity_against_the_closed_form():
    effects = ig.sensitivity(HMX, model="normal").effects
    assert {one.key for one in effects[:2]} == {"ambient.mean", "material.activation_energy"}
    size = next(one for one in effects if one.key == "body.size")
    assert size.raised == pytest.approx(np.log10(two_normals(1.01, 400) / two_normals(1, 400)), rel=1e-7)


def test_oven_interval_against_statsmodels_and_its_record_in_a_case(cli, write):
    write("oven.csv", "thickness (cm),critical (°C)\n3,180\n5,160\n7,145\n14,130\n")
    done = cli(
        "oven", "oven.csv", "--shape", "slab", "--predict", "2 m", "--out", "cake.toml", "--plot", "o.svg", "--json"
    )
    (prediction,) = done.json["predictions"]
    half, heat = np.array([0.015, 0.025, 0.035, 0.07]), np.array([180, 160, 145, 130]) + 273.15
    line = sm.OLS(np.log(0.8784576797812903 * heat**2 / half**2), sm.add_constant(1 / heat)).fit()
    assert done.json["activation_energy_error"] == pytest.approx(line.bse[1] * float(known.R))
    for key, column in (("temperature", "mean"), ("lower", "obs_ci_upper"), ("upper", "obs_ci_lower")):
        band = line.get_prediction([1, 1 / prediction[key]]).summary_frame()[column][0]
        assert np.log(0.8784576797812903 * prediction[key] ** 2) == pytest.approx(band, rel=1e-9)
    assert "long extrapolation" in done.err
    case = write("case.toml", known.HMX_CASE.replace("HMX", "cake.toml").replace("sphere", "slab"))
    assert ig.assess(case).physics["critical_temperature"] == pytest.approx(prediction["temperature"])


def test_oven_tests_that_rise_with_size_are_refused():
    with pytest.raises(ig.InputError, match="does not fall"):
        ig.fit_oven(([0.01, 0.02], [400, 420]), "cube")
