from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import known
import mpmath as mp
import numpy as np
import pytest
from scipy.special import j1, jn_zeros

import ignition as ig

MATERIAL = replace(ig.load_material("HMX"), specific_heat=1000)
DIFFUSIVITY = 0.345 / 1790 / 1000


@pytest.mark.parametrize("shape", ["slab", "cylinder", "sphere"])
@pytest.mark.parametrize("heat_transfer", [None, 10])
def test_runs_away_just_above_the_critical_temperature_and_settles_just_below(shape, heat_transfer):
    body = ig.Body(shape, 0.05, heat_transfer=heat_transfer, exact_arrhenius=True)
    critical = ig.criticality(MATERIAL, body).temperature
    above, below = (
        ig.time_to_runaway(MATERIAL, body, initial=critical - 20, ambient=critical + step, duration=1e8)
        for step in (0.1, -0.1)
    )
    assert above.time_to_runaway is not None
    assert above.error < 1e-3
    assert below.time_to_runaway is None


def test_threads_do_not_disturb_each_other():
    def when(ambient):
        body = ig.Body("sphere", 0.05)
        return ig.time_to_runaway(MATERIAL, body, initial=293, ambient=ambient, duration=1e6).time_to_runaway

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(when, [490, 500])) == [when(490), when(500)]


def test_a_very_large_body_takes_the_adiabatic_time():
    rise = 12 * known.R * 480**2 / 3.054e5
    exact = mp.quad(lambda t: 1000 / (9.5e6 * 8.94e26) * mp.exp(3.054e5 / (known.R * t)), [480, 490, 480 + rise])
    assert ig.adiabatic_time(MATERIAL, 480) == pytest.approx(float(exact), rel=1e-9)
    found = ig.time_to_runaway(MATERIAL, ig.Body("sphere", 50), initial=480, ambient=480, duration=1e6)
    assert found.time_to_runaway == pytest.approx(float(exact), rel=1e-4)


@pytest.mark.parametrize("shape", ["slab", "cylinder", "sphere"])
def test_pure_conduction_matches_the_series(shape):
    n, zeros = np.arange(1, 40), jn_zeros(0, 39)
    roots, weights = {
        "slab": ((n - 0.5) * np.pi, 2 * (-1.0) ** (n + 1) / ((n - 0.5) * np.pi)),
        "cylinder": (zeros, 2 / (zeros * j1(zeros))),
        "sphere": (n * np.pi, 2 * (-1.0) ** (n + 1)),
    }[shape]
    found = ig.time_to_runaway(MATERIAL, ig.Body(shape, 0.1), initial=280, ambient=320, duration=0.002 / DIFFUSIVITY)
    assert found.centre[-1] == pytest.approx(320 - 40 * weights @ np.exp(-0.2 * roots**2), abs=2e-3)


def test_a_short_spike_in_a_long_history_is_not_stepped_over():
    history = [0, 1e6, 1e6 + 1, 1e6 + 900, 1e6 + 901, 2e6], [300, 300, 560, 560, 300, 300]
    found = ig.time_to_runaway(MATERIAL, ig.Body("sphere", 0.02), initial=300, ambient=history, duration=2e6)
    assert 1e6 < found.time_to_runaway < 1e6 + 901


def test_consumption_caps_the_rise_at_the_adiabatic_one():
    weak = replace(MATERIAL, reaction_heat=2e4)
    found = ig.time_to_runaway(weak, ig.Body("slab", 50), initial=520, ambient=520, duration=1e6, consumption=True)
    assert found.time_to_runaway is None
    assert found.hottest.max() == pytest.approx(520 + 2e4 / 1000, abs=0.01)


def test_what_is_not_known_is_refused():
    with pytest.raises(ig.InputError, match="specific_heat"):
        ig.time_to_runaway(ig.load_material("HMX"), ig.Body("slab", 1), initial=300, ambient=400, duration=1)


@pytest.mark.parametrize(("rise", "runs_away"), [(2.9, False), (3.1, True)])
def test_runaway_is_a_self_heating_of_three_times_the_reactions_own_scale(rise, runs_away):
    weak = replace(MATERIAL, reaction_heat=rise * float(known.R) * 520**2 / 3.054e5 * 1000)
    found = ig.time_to_runaway(weak, ig.Body("slab", 50), initial=520, ambient=520, duration=1e6, consumption=True)
    assert (found.time_to_runaway is not None) == runs_away
