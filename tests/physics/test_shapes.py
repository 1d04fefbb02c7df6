"""The tables were computed apart from this code: by shooting in 1-D, and by Chebyshev collocation otherwise."""

import math

import pytest

import ignition as ig
from ignition.physics.fold import vanishing_epsilon
from ignition.physics.shapes import axes_of

SIMPLE = ("slab", "cylinder", "sphere")


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ({}, (0.8784576797812903, 2, 3.321992118339824)),
        ({"biot": 0.1}, (0.03559003998, 0.07175966655, 0.1081725802)),
        ({"biot": 1}, (0.2706705665, 0.575798983, 0.9010199886)),
        ({"biot": 10}, (0.7289761162, 1.653836656, 2.73898068)),
        ({"epsilon": 0.02}, (0.897453028, 2.045046395, 3.399680737)),
        ({"epsilon": 0.1}, (0.988207804, 2.261275481, 3.774271384)),
    ],
)
def test_one_dimension(condition, expected):
    assert [ig.critical_delta(shape, **condition) for shape in SIMPLE] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("shape", "aspect", "expected"),
    [
        ("square-rod", (), 1.70203111),
        ("cube", (), 2.47503463),
        ("box", (1, 2), 1.86410326),
        ("box", (0.5, 0.5), 4 * 1.86410326),
        ("finite-cylinder", (1,), 2.76579464),
        ("finite-cylinder", (2,), 2.15695949),
        ("finite-cylinder", (100,), 2),
    ],
)
def test_finite_shapes(shape, aspect, expected):
    assert ig.critical_delta(shape, aspect=aspect) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("shape", "limit"), [("slab", 0.245780), ("cylinder", 0.242106), ("sphere", 0.238797)])
def test_criticality_vanishes(shape, limit):
    assert vanishing_epsilon(axes_of(shape)[0], math.inf) == pytest.approx(limit, abs=1e-6)
    with pytest.raises(ig.NoCriticalityError):
        ig.critical_delta(shape, epsilon=limit + 1e-4)


@pytest.mark.parametrize(("shape", "surface_over_volume"), [("slab", 1), ("cylinder", 2), ("sphere", 3), ("cube", 3)])
def test_semenov_limit(shape, surface_over_volume):
    assert ig.critical_delta(shape, biot=1e-6) == pytest.approx(surface_over_volume * 1e-6 / math.e, rel=1e-5)
    assert ig.critical_delta(shape, biot=5, stirred=True) == pytest.approx(surface_over_volume * 5 / math.e)
