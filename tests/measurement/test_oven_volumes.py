"""Oven tests whose sizes are volumes, and the report of a fit."""

import math

import pytest

import ignition as ig

SIDES = "side (cm),critical temperature (°C)\n5,160\n10,141\n20,122\n"
VOLUMES = "Basket size (cm³),critical temperature (°C)\n125,160\n1000,141\n8000,122\n"


def test_volumes_give_what_sides_give(write):
    expected = ig.fit_oven(write("a.csv", SIDES), "cube", predict=[3, "27 m^3"])
    found = ig.fit_oven(write("b.csv", VOLUMES), "cube", predict=[27, "27000 L"])
    assert found.lumped_factor == pytest.approx(expected.lumped_factor)
    for one in (*expected.predictions, *found.predictions):
        assert (one.temperature, one.volume) == pytest.approx((expected.predictions[0].temperature, 27))
    assert (expected.predictions[1].size, found.predictions[1].size) == pytest.approx((3, 27))


def test_the_volume_of_a_drum(write):
    tests = write("a.csv", SIDES.replace("side", "diameter"))
    (one,) = ig.fit_oven(tests, "finite-cylinder", aspect=[2], predict=[f"{math.pi / 2} m^3"]).predictions
    assert one.size == pytest.approx(1)


def test_lengths_come_before_volumes(write):
    path = write("a.csv", "side (cm),volume (mL),critical temperature (°C)\n5,125,160\n10,1000,141\n")
    assert ig.read_oven_tests(path).sizes == pytest.approx([0.05, 0.1])
    assert ig.read_oven_tests(path, measure="volume").sizes == pytest.approx([125e-6, 1e-3])


@pytest.mark.parametrize(
    ("text", "shape", "keywords", "words"),
    [
        (VOLUMES, "cylinder", {}, "endless.*finite-cylinder"),
        (VOLUMES, "cube", {"predict": ["3 m"]}, "not one of volume"),
        (VOLUMES, "cube", {"measure": "side"}, "holds volumes"),
        (SIDES.replace("side", "thickness"), "slab", {"predict": ["27 m^3"]}, "endless"),
    ],
)
def test_a_doubtful_volume_is_refused(write, text, shape, keywords, words):
    with pytest.raises(ig.InputError, match=words):
        ig.fit_oven(write("a.csv", text), shape, **keywords)


def test_the_report(cli, write, tmp_path):
    report = tmp_path / "oven.html"
    assert cli("oven", write("a.csv", VOLUMES), "--shape", "cube", "--predict", "27 m^3", "--report", report).code == 0
    page = report.read_text(encoding="utf-8")
    assert all(part in page for part in ("(side 3 m) is critical at", "<svg", "Approved by", "SHA-256"))


@pytest.mark.parametrize("heading", ["VOLUME (ML)", "VOLUME (CM3)", "VOLUME (CC)", "MASS (G)"])
def test_a_heading_in_capitals(heading, write):
    path = write("a.csv", f"{heading},CRITICAL TEMPERATURE (°C)\n125,160\n1000,141\n")
    assert ig.read_oven_tests(path, density=1000).sizes == pytest.approx([125e-6, 1e-3])


def test_grams_in_a_row_of_units_are_no_go(write):
    path = write("a.csv", "Mass,Critical temperature\ng,°C\n125,160\n1000,141\n")
    assert ig.read_oven_tests(path, density=1000).sizes == pytest.approx([125e-6, 1e-3])
