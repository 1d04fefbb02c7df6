import known
import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ignition as ig
from ignition.physics.arrhenius import lambert_excess

HMX = ig.load_material("HMX")


@pytest.mark.parametrize("u", [0, 1e-30, 1e-12, 9e-6, 2e-5, 1e-3, 0.5, 1.99, 2.01, 30, 800, 1e8])
def test_lambert_branch_against_mpmath(u):
    with mp.workdps(60):
        expected = -1 - mp.re(mp.lambertw(-mp.exp(-1 - mp.mpf(u)), -1))
    assert lambert_excess(u) == pytest.approx(float(expected), rel=1e-12, abs=1e-25)


@given(st.floats(1e-4, 1e3), st.floats(0.01, 10))
def test_critical_temperature_against_mpmath_and_its_inverses(size, delta):
    temperature = ig.critical_temperature(HMX, size, delta)
    assert temperature == pytest.approx(float(known.temperature_at(delta, size)), rel=1e-13)
    assert ig.critical_size(HMX, temperature, delta) == pytest.approx(size, rel=1e-11)
    assert ig.log_delta(HMX, size, temperature) == pytest.approx(np.log(delta), abs=1e-11)


def test_arrays_broadcast():
    assert ig.critical_temperature(HMX, [[0.1], [1]], [1, 2, 3]).shape == (2, 3)


def test_logs_reach_where_floats_overflow():
    huge = ig.Material(density=1e200, activation_energy=3e6, frequency_factor=1e300, reaction_heat=1e9, conductivity=1)
    expected = known.temperature_at(2, 1, {"rho": 1e200, "E": 3e6, "A": 1e300, "Q": 1e9, "k": 1})
    assert ig.critical_temperature(huge, 1, 2) == pytest.approx(float(expected), rel=1e-12)


def test_no_critical_temperature_is_said():
    with pytest.raises(ig.NoCriticalityError, match="no critical temperature"):
        ig.critical_temperature(HMX, 1e-20, 3.32)
    hot = float(known.HMX["E"] / known.R) * 0.3
    with pytest.raises(ig.NoCriticalityError, match="criticality vanishes"):
        ig.critical_temperature(HMX, 1e-16, float(known.delta(hot, 1e-16)))


@pytest.mark.parametrize("size", [-1, 0, np.nan, np.inf, "big"])
def test_bad_size_is_refused(size):
    with pytest.raises(ig.InputError, match="size is"):
        ig.critical_temperature(HMX, size, 3.32)


def test_cooled_exact_body_is_self_consistent():
    found = ig.criticality(HMX, ig.Body("sphere", 0.1, heat_transfer=5, exact_arrhenius=True))
    assert found.biot == pytest.approx(5 * 0.1 / 0.345)
    expected = ig.critical_delta("sphere", biot=found.biot, epsilon=float(known.R) * found.temperature / 3.054e5)
    assert float(known.delta(found.temperature, 0.1)) == pytest.approx(expected, rel=1e-7)


def test_bridgewire_against_the_formulas():
    igniter = ig.Igniter(ig.load_material("LTNR"), 3e-9, 120)
    scale = 1.0897e6 * 10**15.4 * 3e-9 * 120 / 687
    temperature = ig.ignition_temperature(igniter, [0.04, 1e-3])
    assert temperature == pytest.approx(1.88e5 / float(known.R) / np.log(scale / np.array([0.04, 1e-3])), rel=1e-13)
    assert ig.ignition_power(igniter, temperature) == pytest.approx([0.04, 1e-3], rel=1e-12)
    assert ig.ignition_current(igniter, temperature[0], 4) == pytest.approx(0.1, rel=1e-12)
    with pytest.raises(ig.NoCriticalityError):
        ig.ignition_temperature(igniter, scale)
