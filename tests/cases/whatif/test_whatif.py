import csv
import tomllib

import known
import numpy as np
import pytest
from scipy import special

import ignition as ig
from ignition.cases.whatif.solve.crossings import find_crossings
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


def test_every_crossing_is_given_with_the_safe_intervals():
    case = ig.load_case(known.FAULTS / "two-crossings.toml")
    found = ig.solve(case, "stray_current.mean", 1e-5)
    safe = found.safe_intervals[-1]
    assert safe.lower == found.value < safe.upper < 0.045
    for value, side in ((safe.upper * 0.99, -1), (safe.upper * 1.01, 1), (safe.lower * 0.99, 1)):
        chance = ig.assess(case.with_values({"stray_current.mean": value})).headline["inadvertent-fire"]
        assert np.sign(chance.probability - 1e-5) == side
    assert "between 6.49 mA and" in " ".join(ig.summary(found).split())


def test_two_crossings_between_the_points_of_the_search_are_found():
    found = find_crossings(lambda t: (t - 2.45) ** 2 - 1e-4)
    assert found.roots == pytest.approx([2.44, 2.46])
    assert [[one.lower, one.upper] for one in found.negative_intervals(float)] == [list(found.roots)]


def test_an_artefact_of_the_cut_that_takes_the_headline_is_explained():
    (warning,) = (one for one in ig.solve(HMX, "ambient.mean", 1e-12).warnings if "disagree" in one)
    assert all(part in warning for part in ("fk-normal", "artefact"))
    assert not any("disagree" in one for one in ig.assess(HMX).warnings)


def test_a_ranking_withholds_only_the_pinned_inputs():
    ranked = ig.sensitivity(ig.load_case(tomllib.loads(known.LTNR_CASE)), event="misfire", model="normal")
    rows = {line.split()[0]: line for line in ig.summary(ranked, details=True).splitlines() if "P(misfire)" in line}
    assert "NOT SHOWN" not in ig.summary(ranked)
    assert [rows[key].count("not shown") for key in ("wire.mass", "firing_current.mean")] == [2, 0]


@pytest.mark.parametrize("target", [316, 318, 320, 322])
def test_a_solution_is_rounded_to_its_safe_side(target):
    found = ig.solve(known.EXAMPLES / "drum.toml", "body.volume", critical=target)
    litres, unit = ig.summary(found).splitlines()[0].split()[2:]
    assert unit == "L"
    assert 0.999 * found.value < float(litres) / 1000 <= found.value
