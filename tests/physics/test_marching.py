from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import ignition as ig

R = 8.31446261815324
MATERIAL = ig.Material(
    density=1000,
    activation_energy=1e5,
    frequency_factor=1e11,
    reaction_heat=2e5,
    conductivity=0.2,
    specific_heat=2000,
)


@pytest.mark.parametrize(("initial", "ambient"), [(400, 280), (280, 400)])
def test_a_body_that_only_cools_or_warms_has_no_self_heating(initial, ambient):
    """It starts over 9 RT²/E from its ambient, and its reaction gives under 1e-8 K."""
    inert = replace(MATERIAL, frequency_factor=1e-3)
    found = ig.time_to_runaway(inert, ig.Body("sphere", 0.1), initial=initial, ambient=ambient, duration=1e4)
    assert (found.time_to_runaway, found.stopped) == (None, False)
    assert found.self_heating == pytest.approx(0, abs=1e-6)


def test_a_stirred_body_against_an_ode_solver():
    """It warms from 40 K below its ambient, so its twin and its ambient differ throughout."""

    def rates(_, state):
        temperature, share = state
        rate = 1e11 * np.exp(-1e5 / R / temperature) * (1 - share)
        return [100 * rate - 3 * 5 / (0.25 * 2e6) * (temperature - 333.15), rate]

    time = np.arange(0, 60_000.0)
    exact = solve_ivp(rates, time[[0, -1]], [293.15, 0], "LSODA", time, rtol=1e-11, atol=1e-11).y[0]
    excess = exact - 333.15 + 40 * np.exp(-3e-5 * time)
    body = ig.Body("sphere", 0.25, heat_transfer=5, stirred=True)
    found = ig.time_to_runaway(MATERIAL, body, initial=293.15, ambient=333.15, duration=time[-1], consumption=True)
    assert found.time_to_runaway == pytest.approx(np.diff(excess).argmax() + 0.5, rel=1e-3)
    assert found.self_heating == pytest.approx(excess.max(), abs=0.05)
    assert found.centre[-1] == pytest.approx(exact[-1], abs=0.05)
